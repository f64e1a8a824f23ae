package export

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// WriteTables writes the runs as a table. A sweep of several methods gets a
// second one, with each method at its best. CSV has the runs alone, in full precision.
func WriteTables(w io.Writer, f result.File, format Format) error {
	if format == CSV {
		return writeRecords(w, f)
	}
	if err := runsTable(f).Write(w, format); err != nil {
		return err
	}
	if families := len(f.ByFamily()); f.Sweep == nil || families == len(f.ByVariant()) || families == len(f.Runs) {
		return nil
	}
	fmt.Fprintln(w)
	return fairTable(f).Write(w, format)
}

// field is a column and how to fill it.
type field struct {
	Column
	of func(result.Run) string
}

func runsTable(f result.File) Table {
	fields := []field{
		{Column{"Method", false}, func(r result.Run) string { return r.Method }},
		{Column{"λ", true}, func(r result.Run) string { return r.Value(result.Lambda) }},
		{Column{"Size", true}, func(r result.Run) string { return r.Value(result.Size) }},
		{Column{"Status", false}, status},
		{Column{"Iterations", true}, func(r result.Run) string { return cost(f, r, result.Iterations) }},
		{Column{"Seconds", true}, func(r result.Run) string { return cost(f, r, result.Seconds) }},
		{Column{"Passes", true}, func(r result.Run) string { return cost(f, r, result.Passes) }},
		{Column{"Objective", true}, func(r result.Run) string { return number(r.Objective, 'g', 9) }},
		{Column{"Gap", true}, func(r result.Run) string { return number(r.Gap, 'e', 1) }},
		{Column{"Violation", true}, func(r result.Run) string { return number(r.Violation, 'e', 1) }},
	}
	fields = slices.DeleteFunc(fields, func(c field) bool {
		return c.Name == "Objective" && f.Sweep != nil || c.Name == "Violation" && !f.Problem.Constrained ||
			c.Name == "Passes" && !slices.ContainsFunc(f.Runs, func(r result.Run) bool { return r.Passes > 0 })
	})
	if f.Sweep == nil {
		fields = append(fields, speedUpFields(f)...)
	} else {
		fields = append(fields, bestField(f))
	}
	t := tabulate(f.Runs, fields)
	t.Title, t.Notes = heading(f), notes(f)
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
	return f.Problem.Title() + ", tolerance " + result.FormatSetting(f.Settings.Tol)
}

func status(r result.Run) string {
	if r.Tol != nil {
		return r.Outcome() + " at " + result.FormatSetting(*r.Tol)
	}
	return r.Outcome()
}

func cost(f result.File, r result.Run, m result.Metric) string {
	if f.Sweep == nil || r.Status == solve.Diverged {
		return Amount(m.Of(r), m)
	}
	return Cost(r, m)
}

// IsBaseline reports whether speed-ups are measured against the cell's method.
func IsBaseline(c result.Cell) bool { return c.Family().Method == string(solve.PDHG) }

func speedUpFields(f result.File) []field {
	i := slices.IndexFunc(f.Runs, func(r result.Run) bool { return IsBaseline(r.Cell) })
	if i < 0 {
		return nil
	}
	return []field{
		{Column{"vs PDHG", true}, func(r result.Run) string { return SpeedUp(f.Runs[i], r, result.Iterations) }},
		{Column{"in time", true}, func(r result.Run) string { return SpeedUp(f.Runs[i], r, result.Seconds) }},
		{Column{"in passes", true}, func(r result.Run) string { return SpeedUp(f.Runs[i], r, result.Passes) }},
	}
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
	return field{Column{"Best by", false}, func(r result.Run) string { return strings.Join(marks[r.Cell], ", ") }}
}
