package export

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab/result"
)

// exact writes a number in full, and nothing for one that is not finite.
func exact[T ~float64](n T) string {
	if !result.Number(n).Finite() {
		return ""
	}
	return strconv.FormatFloat(float64(n), 'g', -1, 64)
}

func columnsNamed(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// writeRecords writes a line for each run, for programs to read.
func writeRecords(w io.Writer, f result.File) error {
	names := []string{"method", "status", "iterations", "seconds", "objective", "gap", "violation",
		"cut_short", "inner", "tau", "p", "lambda", "size", "passes", "relax", "certified", "note"}
	extras := map[string]bool{}
	for _, r := range f.Runs {
		for key := range r.Extras {
			extras[key] = true
		}
	}
	keys := slices.Sorted(maps.Keys(extras))
	t := Table{Columns: columnsNamed(append(withVaried(names, f), keys...)...)}
	for _, r := range f.Overlaid(f.Runs) {
		certified := ""
		if r.Certified != nil {
			certified = strconv.FormatBool(*r.Certified)
		}
		row := slices.Concat([]string{
			r.Method, string(r.Status), strconv.Itoa(r.Iterations), exact(r.Seconds), exact(r.Objective), exact(r.Gap), exact(r.Violation),
			strconv.FormatBool(r.CutShort),
		}, values(f, r.Cell, result.Inner, result.Tau, result.P, result.Lambda, result.Size),
			[]string{exact(result.Passes.Of(r)), r.Value(result.Relax), certified, r.Note}, varied(f, r.Cell))
		for _, key := range keys {
			row = append(row, exact(r.Extra(key)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t.Write(w, CSV)
}

// writeTraces writes a line for each point of each run.
func writeTraces(w io.Writer, f result.File) error {
	names := []string{"method", "iteration", "seconds", "objective", "gap", "violation", "tau", "lambda", "size", "passes"}
	t := Table{Columns: columnsNamed(withVaried(names, f)...)}
	for _, r := range f.Overlaid(f.Runs) {
		settings, last := values(f, r.Cell, result.Lambda, result.Size), varied(f, r.Cell)
		for _, p := range r.Trace {
			t.Rows = append(t.Rows, slices.Concat([]string{
				r.Method, strconv.Itoa(p.Iteration), exact(p.Seconds), exact(p.Objective), exact(p.Gap), exact(p.Violation), exact(p.Tau),
			}, settings, []string{exact(result.Passes.At(p))}, last))
		}
	}
	return t.Write(w, CSV)
}

// withVaried adds the headings of what varied returns. A name that is taken gets a prefix.
func withVaried(names []string, f result.File) []string {
	names = append(names, "problem")
	for _, axis := range f.Varied() {
		name := axis.Name()
		if name != string(axis) && slices.Contains(f.Varied(), result.Axis(name)) {
			name = string(axis)
		} else if slices.Contains(names, name) {
			name = "vary." + name
		}
		names = append(names, name)
	}
	return names
}

// varied returns a cell's problem, and its place on each axis that has no column of its own.
func varied(f result.File, c result.Cell) []string {
	return append([]string{cmp.Or(c.Problem, f.Problem.Words())}, values(f, c, f.Varied()...)...)
}

// values returns a cell's settings, swept or not.
func values(f result.File, c result.Cell, axes ...result.Axis) []string {
	settings := f.Entry(c.Variant).Problem.Settings
	values := make([]string, len(axes))
	for i, axis := range axes {
		values[i] = cmp.Or(c.Value(axis), settings[string(axis)])
	}
	return values
}
