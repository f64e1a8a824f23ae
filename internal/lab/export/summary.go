package export

import (
	"fmt"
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
		instance, built := f.Instance(group.Name.Variant)
		if built {
			if line := optimumNote(instance.Optimum, group.Runs, f.Settings.Tol, f.Sweep != nil); line != "" {
				lines = append(lines, prefix+line)
			}
		}
		for _, line := range append(runNotes(group.Runs, instance.Optimum.Note), keptNotes(group.Runs)...) {
			lines = append(lines, prefix+line)
		}
		if best, _ := group.Best(result.Iterations); f.Sweep == nil && !lab.Unreachable(best.Status) {
			lines = append(lines, solutionNotes(best, len(group.Runs) > 1)...)
		}
		if f.Sweep != nil && (prefix == "" || len(group.Runs) > 1) {
			for _, line := range winnerNotes(group, f.Metrics()) {
				lines = append(lines, prefix+line)
			}
		}
	}
	lines = append(lines, pathNotes(f)...)
	if slices.ContainsFunc(f.Runs, func(r result.Run) bool { return r.CutShort }) {
		lines = append(lines, "Cells cut short were far behind another; their costs are lower bounds.")
	}
	if missing := len(f.Missing()); missing > 0 {
		lines = append(lines, fmt.Sprintf("Not run: %d of the sweep's %d cells.", missing, missing+len(f.Runs)))
	}
	return append(lines, f.OverlayNotes()...)
}

// runNotes gives each note once, after the runs that have it unless all do. It leaves out one that has been said.
func runNotes(runs []result.Run, said string) []string {
	const mostNamed = 3
	var lines []string
	methods := map[string][]string{}
	for _, run := range runs {
		if run.Note != "" && run.Note != said && methods[run.Note] == nil {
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

// optimumNote leaves out the bounds that a sweep's cells put on a given optimum,
// since those depend on how it was split.
func optimumNote(o result.Optimum, runs []result.Run, tol float64, sweep bool) string {
	if o.Status != "" {
		return fmt.Sprintf("The problem is %s. %s", o.Status, o.Note)
	}
	var sentences []string
	switch {
	case o.Estimated:
		return fmt.Sprintf("The optimum is about %.10g, from residuals of %.1e. It is not certified.", o.Value, o.Accuracy)
	case o.Given:
		standing := "is taken on trust"
		if o.RuledOut(tol) {
			standing = "cannot be right"
		}
		sentences = append(sentences, fmt.Sprintf("Gaps are against the given optimum %.10g, which %s.", o.Value, standing))
	}
	if o.Lower.Finite() && o.Upper.Finite() && (!o.Given || !sweep) || o.RuledOut(tol) {
		sentences = append(sentences, fmt.Sprintf("The optimum is in %s%s.", Interval(o.Lower, o.Upper), certainty(o, runs, tol)))
	}
	return strings.Join(sentences, " ")
}

// Interval writes bounds to ten figures, or as many more as tell them apart.
func Interval(lower, upper result.Number) string {
	figures := 10
	for figures < 17 && solve.Gap(float64(lower), float64(upper)) > 1e-13 && number(lower, 'g', figures) == number(upper, 'g', figures) {
		figures++
	}
	end := func(bound result.Number, none string) string {
		if !bound.Finite() {
			return none
		}
		return number(bound, 'g', figures)
	}
	return "[" + end(lower, "−∞") + ", " + end(upper, "∞") + "]"
}

// certainty says how close the bounds are. It says "certified" only of bounds that are within the tolerance.
func certainty(o result.Optimum, runs []result.Run, tol float64) string {
	width := solve.Gap(float64(o.Lower), float64(o.Upper))
	// The solver takes an optimum for 0 only if the bounds hold 0. Its certificate is then finer than their relative width.
	holdZero := o.Lower <= 0 && o.Upper >= 0
	tookForZero := holdZero && width > tol && slices.ContainsFunc(runs, func(r result.Run) bool {
		return r.Converged() && (r.Certified == nil || *r.Certified)
	})
	switch {
	case tookForZero:
		return ", which counts as 0, so the gap is absolute"
	case width <= tol:
		return fmt.Sprintf(", certified to %.1e", width)
	case holdZero || !result.Number(width).Finite():
		return ""
	}
	return fmt.Sprintf(", a relative width of %.1e", width)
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
