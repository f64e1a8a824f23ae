package export

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// WriteTables writes the runs as a table. A sweep of several methods gets a second
// one, with each method at its best, and a suite gets its problems and its methods.
// CSV has the runs alone, in full precision.
func WriteTables(w io.Writer, f result.File, format Format, o Options) error {
	var tables []Table
	switch families := len(f.ByFamily()); {
	case format == CSV:
		return writeRecords(w, f)
	case f.Suite() != nil:
		tables = benchmarkTables(f, format, cmp.Or(o.Metric, result.Iterations))
	case f.Sweep == nil || families == len(f.ByVariant()) || families == len(f.Runs):
		tables = []Table{runsTable(f, format)}
	default:
		tables = []Table{runsTable(f, format), fairTable(f, format)}
	}
	separator := ""
	for _, t := range tables {
		fmt.Fprint(w, separator)
		if err := t.Write(w, format); err != nil {
			return err
		}
		if separator = "\n"; format == LaTeX {
			separator = "\n\\bigskip\n"
		}
	}
	return nil
}

// field is a column and how to fill it.
type field struct {
	Column
	of func(result.Run) string
}

// runsTable lists the runs. LaTeX is for a paper, so it names the methods in words,
// marks a run that fell short with ">" in place of a status, and has no objective.
func runsTable(f result.File, format Format) Table {
	paper := format == LaTeX
	cost := func(r result.Run, m result.Metric) string {
		if paper || f.Sweep != nil && !lab.Unreachable(r.Status) {
			return Cost(r, m)
		}
		return Amount(m.Of(r), m)
	}
	fields := []field{
		{Column{Name: "Method"}, func(r result.Run) string { return methodName(result.Cell{Method: r.Method}, format) }},
		{Column{Name: "λ", Numeric: true}, func(r result.Run) string { return r.Value(result.Lambda) }},
		{Column{Name: "Size", Numeric: true}, func(r result.Run) string { return r.Value(result.Size) }},
	}
	for _, axis := range slices.DeleteFunc(slices.Clone(f.Varied()), result.Axis.OfMethod) {
		fields = append(fields, field{Column{Name: axis.Name(), Numeric: true}, func(r result.Run) string { return r.Value(axis) }})
	}
	fields = append(fields, []field{
		{Column{Name: "Status"}, status},
		{Column{Name: "Iterations", Numeric: true}, func(r result.Run) string { return cost(r, result.Iterations) }},
		{Column{Name: "Seconds", Numeric: true}, func(r result.Run) string { return cost(r, result.Seconds) }},
		{Column{Name: "Passes", Numeric: true}, func(r result.Run) string { return cost(r, result.Passes) }},
		{Column{Name: "Objective", Numeric: true}, func(r result.Run) string { return number(r.Objective, 'g', 9) }},
		{Column{Name: "Gap", Numeric: true}, func(r result.Run) string { return number(r.Gap, 'e', 1) }},
		{Column{Name: "Violation", Numeric: true}, func(r result.Run) string { return number(r.Violation, 'e', 1) }},
	}...)
	fields = slices.DeleteFunc(fields, func(c field) bool {
		return c.Name == "Objective" && (paper || f.Sweep != nil) || c.Name == "Violation" && !f.Problem.Constrained ||
			c.Name == "Status" && paper && !slices.ContainsFunc(f.Runs, func(r result.Run) bool { return r.Tol != nil }) ||
			c.Name == "Passes" && !slices.ContainsFunc(f.Runs, func(r result.Run) bool { return r.Passes > 0 })
	})
	if f.Sweep == nil {
		fields = append(fields, speedUpFields(f, paper)...)
	} else {
		fields = append(append(fields, qualityFields(f)...), bestField(f))
	}
	t := tabulate(f.Overlaid(f.Runs), fields)
	t.Title, t.Notes = heading(f), notes(f)
	if spec := f.Problem.Spec(); !spec.IsUsual() {
		t.Notes = slices.Insert(t.Notes, 0, "The formula is "+spec.Objective()+".")
	}
	if paper && slices.ContainsFunc(f.Overlaid(f.Runs), func(r result.Run) bool { return !r.Converged() && !lab.Unreachable(r.Status) }) {
		t.Notes = append(t.Notes, "A cost marked > is of a run that did not reach the tolerance.")
	}
	return t
}

// tabulate leaves out the columns that would be empty.
func tabulate(runs []result.Run, fields []field) Table {
	t := Table{Rows: make([][]string, len(runs))}
	for _, c := range fields {
		if len(runs) > 0 && !slices.ContainsFunc(runs, func(r result.Run) bool { return c.of(r) != "" }) {
			continue
		}
		t.Columns = append(t.Columns, c.Column)
		for i, run := range runs {
			t.Rows[i] = append(t.Rows[i], c.of(run))
		}
	}
	return t
}

func heading(f result.File) string {
	if suite := f.Suite(); suite != nil {
		title := "suite " + f.Benchmark(result.Iterations).Title(f)
		if slices.ContainsFunc(suite, func(e result.Entry) bool { return e.Settings.Tol != suite[0].Settings.Tol }) {
			return title
		}
		return title + ", tolerance " + result.FormatSetting(suite[0].Settings.Tol)
	}
	return f.Problem.Title() + ", tolerance " + result.FormatSetting(f.Settings.Tol)
}

func status(r result.Run) string {
	if r.Tol != nil {
		return r.Outcome() + " at " + result.FormatSetting(*r.Tol)
	}
	return r.Outcome()
}

// methodName is the name that --method reads back, except in LaTeX.
func methodName(c result.Cell, format Format) string {
	if format == LaTeX {
		return c.Title()
	}
	return c.String()
}

// IsBaseline reports whether speed-ups are measured against the cell's method.
func IsBaseline(c result.Cell) bool { return c.Family().Method == string(solve.PDHG) }

func speedUpFields(f result.File, paper bool) []field {
	i := slices.IndexFunc(f.Runs, func(r result.Run) bool { return IsBaseline(r.Cell) })
	if i < 0 {
		return nil
	}
	fields := []field{
		{Column{Name: "vs PDHG", Numeric: true}, func(r result.Run) string { return SpeedUp(f.Runs[i], r, result.Iterations) }},
		{Column{Name: "in time", Numeric: true, Attached: true}, func(r result.Run) string { return SpeedUp(f.Runs[i], r, result.Seconds) }},
		{Column{Name: "in passes", Numeric: true, Attached: true}, func(r result.Run) string { return SpeedUp(f.Runs[i], r, result.Passes) }},
	}
	if paper { // a page has no room for the third
		return fields[:2]
	}
	return fields
}

// qualityFields measure the solutions of a sweep over several problems.
func qualityFields(f result.File) []field {
	extra := func(name, key string, format byte, precision int) field {
		return field{Column{Name: name, Numeric: true}, func(r result.Run) string {
			if value, ok := r.Extras[key]; ok {
				return number(value, format, precision)
			}
			return ""
		}}
	}
	switch {
	case len(f.ByVariant()) < 2:
		return nil
	case f.Has(result.Error):
		return []field{extra("PSNR", result.PSNR, 'f', 2), extra("SSIM", result.SSIM, 'f', 4), extra("Error", result.Error, 'f', 4)}
	}
	return []field{extra("Fit", result.Fit, 'g', 5), extra("Penalty", result.Penalty, 'g', 5)}
}

func bestField(f result.File) field {
	marks := map[result.Cell][]string{}
	for _, group := range f.ByVariant() {
		for _, m := range f.Metrics() {
			if best, ok := group.Best(m); ok && len(group.Runs) > 1 {
				marks[best.Cell] = append(marks[best.Cell], string(m))
			}
		}
	}
	for _, path := range f.Paths() {
		if path.Best >= 0 {
			best := path.Solutions[path.Best].Cell
			marks[best] = append([]string{"★ quality"}, marks[best]...)
		}
	}
	return field{Column{Name: "Best by"}, func(r result.Run) string { return strings.Join(marks[r.Cell], ", ") }}
}
