package export

import (
	"io"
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
	t := Table{Columns: columnsNamed("method", "status", "iterations", "seconds", "objective", "gap", "violation",
		"cut_short", "inner", "tau", "p", "lambda", "size", "passes", "relax", "certified", "note")}
	for _, r := range f.Overlaid(f.Runs) {
		certified := ""
		if r.Certified != nil {
			certified = strconv.FormatBool(*r.Certified)
		}
		t.Rows = append(t.Rows, slices.Concat([]string{
			r.Method, string(r.Status), strconv.Itoa(r.Iterations), exact(r.Seconds), exact(r.Objective), exact(r.Gap), exact(r.Violation),
			strconv.FormatBool(r.CutShort), r.Value(result.Inner), r.Value(result.Tau), r.Value(result.P),
		}, problemSettings(f, r.Cell), []string{exact(result.Passes.Of(r)), r.Value(result.Relax), certified, r.Note}))
	}
	return t.Write(w, CSV)
}

// writeTraces writes a line for each point of each run.
func writeTraces(w io.Writer, f result.File) error {
	t := Table{Columns: columnsNamed("method", "iteration", "seconds", "objective", "gap", "violation", "tau", "lambda", "size", "passes")}
	for _, r := range f.Overlaid(f.Runs) {
		for _, p := range r.Trace {
			t.Rows = append(t.Rows, slices.Concat([]string{
				r.Method, strconv.Itoa(p.Iteration), exact(p.Seconds), exact(p.Objective), exact(p.Gap), exact(p.Violation), exact(p.Tau),
			}, problemSettings(f, r.Cell), []string{exact(result.Passes.At(p))}))
		}
	}
	return t.Write(w, CSV)
}

// problemSettings returns the λ and size of a cell, swept or not.
func problemSettings(f result.File, c result.Cell) []string {
	var values []string
	for _, axis := range []result.Axis{result.Lambda, result.Size} {
		value := c.Value(axis)
		if value == "" {
			value = f.Problem.Settings[string(axis)]
		}
		values = append(values, value)
	}
	return values
}
