package export

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// notes are the lines under the table of runs.
func notes(f result.File) []string {
	var lines []string
	for _, group := range f.ByVariant() {
		prefix := ""
		if variant := group.Name.Variant.String(); variant != "" {
			prefix = "With " + variant + ": "
		}
		if instance, ok := f.Instance(group.Name.Variant); ok {
			if line := optimumNote(instance.Optimum, group.Runs, f.Sweep != nil); line != "" {
				lines = append(lines, prefix+line)
			}
		}
		for _, line := range runNotes(group.Runs) {
			if !slices.ContainsFunc(lines, func(said string) bool { return strings.HasPrefix(said, prefix) && strings.HasSuffix(said, line) }) {
				lines = append(lines, prefix+line)
			}
		}
		if best, _ := group.Best(result.Iterations); f.Sweep == nil && !lab.Unreachable(best.Status) {
			lines = append(lines, extraNotes(best)...)
		}
		if f.Sweep != nil && (prefix == "" || len(group.Runs) > 1) {
			for _, line := range winnerNotes(group, f.Metrics()) {
				lines = append(lines, prefix+line)
			}
		}
	}
	if slices.ContainsFunc(f.Runs, func(r result.Run) bool { return r.CutShort }) {
		lines = append(lines, "Cells cut short were far behind another; their costs are lower bounds.")
	}
	if missing := len(f.Missing()); missing > 0 {
		lines = append(lines, fmt.Sprintf("Not run: %d of the sweep's %d cells.", missing, missing+len(f.Runs)))
	}
	return append(lines, f.OverlayNotes()...)
}

// runNotes gives each note once, after the runs that have it unless all do.
func runNotes(runs []result.Run) []string {
	const mostNamed = 3
	var lines []string
	methods := map[string][]string{}
	for _, run := range runs {
		if run.Note != "" && methods[run.Note] == nil {
			lines = append(lines, run.Note)
		}
		methods[run.Note] = append(methods[run.Note], run.Method)
	}
	for i, note := range lines {
		switch names := methods[note]; {
		case len(names) == len(runs):
		case len(names) > mostNamed:
			lines[i] = fmt.Sprintf("%d of the runs: %s", len(names), note)
		default:
			lines[i] = strings.Join(names, " and ") + ": " + note
		}
	}
	return lines
}

// extraNotes are the problem's own figures.
func extraNotes(run result.Run) []string {
	var lines []string
	for _, key := range slices.Sorted(maps.Keys(run.Extras)) {
		if !run.Extras[key].Finite() {
			continue
		}
		name := strings.Replace(key, "_", " in ", 1) // keys are QUANTITY_UNIT
		if !run.Converged() {
			name += " so far, not converged"
		}
		lines = append(lines, fmt.Sprintf("%s: %s", name, number(run.Extras[key], 'g', 6)))
	}
	return lines
}

// optimumNote leaves out the bounds that a sweep's cells put on a given optimum,
// since those depend on how it was split.
func optimumNote(o result.Optimum, runs []result.Run, sweep bool) string {
	bounds := ""
	if o.Lower.Finite() && o.Upper.Finite() {
		accuracy := solve.Gap(float64(o.Lower), float64(o.Upper))
		if o.Accuracy < result.Number(accuracy) && !o.Given { // an optimum of 0 has an absolute one
			accuracy = float64(o.Accuracy)
		}
		bounds = fmt.Sprintf("[%.10g, %.10g], certified to %.1e", o.Lower, o.Upper, accuracy)
		if !o.Value.Finite() && tookForZero(runs, accuracy) {
			bounds = fmt.Sprintf("[%.10g, %.10g], which counts as 0, so the gap is absolute", o.Lower, o.Upper)
		}
	}
	switch {
	case o.Status != "":
		return fmt.Sprintf("The problem is %s. %s", o.Status, o.Note)
	case o.Estimated:
		return fmt.Sprintf("The optimum is about %.10g, from residuals of %.1e. It is not certified.", o.Value, o.Accuracy)
	case o.Given && bounds != "" && !sweep:
		return fmt.Sprintf("Gaps are against the given optimum %.10g. The optimum is in %s.", o.Value, bounds)
	case o.Given:
		return fmt.Sprintf("Gaps are against the given optimum %.10g.", o.Value)
	case bounds == "":
		return ""
	}
	return "The optimum is in " + bounds + "."
}

// tookForZero reports whether a run's own certificate is far finer than the
// relative width of the bounds, as only an absolute gap can be.
func tookForZero(runs []result.Run, width float64) bool {
	const rounding = 1e-9
	return width > rounding && slices.ContainsFunc(runs, func(r result.Run) bool {
		return r.Converged() && (r.Certified == nil || *r.Certified) && float64(r.Gap) < width/2
	})
}

func winnerNotes(group result.Group, metrics []result.Metric) []string {
	var lines []string
	for _, m := range metrics {
		best, ok := group.Best(m)
		if lab.NoOptimum(best.Status) {
			return nil
		}
		if !ok {
			return []string{fmt.Sprintf("No cell converged. The closest was %s, at a gap of %s.", best.Method, number(best.Gap, 'e', 1))}
		}
		count := fmt.Sprintf("%d iterations", best.Iterations)
		if best.Iterations == 1 {
			count = "1 iteration"
		}
		if m == result.Passes {
			count = Amount(m.Of(best), m) + " passes"
		}
		lines = append(lines, fmt.Sprintf("Best by %s: %s (%s, %s s)", m, best.Method, count, Amount(float64(best.Seconds), result.Seconds)))
	}
	return lines
}

// fairTable gives each method its own best τ and p, by each cost.
func fairTable(f result.File, format Format) Table {
	groups := map[result.Cell]result.Group{}
	baselines := map[result.Variant]result.Group{}
	var names []result.Run
	for _, group := range f.ByFamily() {
		groups[group.Name] = group
		names = append(names, result.Run{Cell: group.Name})
		if IsBaseline(group.Name) {
			baselines[group.Name.Variant] = group
		}
	}
	fields := []field{{Column{Name: "Method"}, func(r result.Run) string { return methodName(r.Cell, format) }}}
	for _, metric := range f.Metrics() {
		best := func(g result.Group) result.Run {
			run, _ := g.Best(metric)
			return run
		}
		fields = append(fields,
			field{Column{Name: metric.Heading(), Numeric: true}, func(r result.Run) string { return Cost(best(groups[r.Cell]), metric) }},
			field{Column{Name: "at", Attached: true}, func(r result.Run) string { return best(groups[r.Cell]).Tuning() }},
			field{Column{Name: "vs PDHG", Numeric: true, Attached: true}, func(r result.Run) string {
				return SpeedUp(best(baselines[r.Variant]), best(groups[r.Cell]), metric)
			}})
	}
	t := tabulate(names, fields)
	t.Title = "Each method at its own best settings"
	return t
}
