package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/result"
)

// benchmarkTables gives each problem's costs, then each method's record.
func benchmarkTables(f result.File, format Format, m result.Metric) []Table {
	b := f.Benchmark(m)
	return []Table{problemsTable(f, b, format), scoresTable(f, b, format)}
}

func problemsTable(f result.File, b result.Benchmark, format Format) Table {
	t := Table{Title: heading(f) + ": " + b.Metric.Label(), Columns: []Column{{Name: "Problem"}}, Notes: failureNotes(f)}
	if b.MostRunsToAMedian > 1 {
		t.Title += ", the median over the seeds and the range"
	}
	for _, s := range b.Scores {
		t.Columns = append(t.Columns, Column{Name: methodName(result.Cell{Method: s.Method}, format), Numeric: true})
		if b.MostRunsToAMedian > 1 {
			t.Columns = append(t.Columns, Column{Attached: true})
		}
	}
	for _, p := range b.Problems {
		row := []string{p.Name.String()}
		for _, spread := range p.Costs {
			if row = append(row, CostText(spread.Median, b.Metric)); b.MostRunsToAMedian > 1 {
				row = append(row, Range(spread, b.Metric))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Range writes a spread's ends, as in "(90–112)", or nothing if they look the same.
func Range(s result.Spread, m result.Metric) string {
	low, high := CostText(s.Low, m), CostText(s.High, m)
	if low == high {
		return ""
	}
	return "(" + low + "–" + high + ")"
}

// Mean writes a method's shifted geometric mean.
func Mean(s result.Score, m result.Metric) string {
	if s.AtLeast {
		return ">" + Amount(float64(s.Mean), m)
	}
	return Amount(float64(s.Mean), m)
}

func scoresTable(f result.File, b result.Benchmark, format Format) Table {
	t := Table{Title: "Each method over all the problems", Columns: []Column{
		{Name: "Method"}, {Name: "Solved", Numeric: true}, {Name: "Best", Numeric: true}, {Name: "Median", Numeric: true},
	}}
	for _, s := range b.Scores {
		t.Rows = append(t.Rows, []string{
			methodName(result.Cell{Method: s.Method}, format), fmt.Sprintf("%d/%d", s.Solved, b.Finished), strconv.Itoa(s.Wins), CostText(s.Median, b.Metric),
		})
	}
	add := func(c Column, scores []result.Score, of func(result.Score) string) {
		t.Columns = append(t.Columns, c)
		for i, s := range scores {
			t.Rows[i] = append(t.Rows[i], of(s))
		}
	}
	best := "Best counts the problems on which no method took fewer " + b.Metric.Label() + "."
	median := "The median is of " + b.Metric.Label()
	if b.MostRunsToAMedian > 1 {
		add(Column{Attached: true}, b.Scores, func(s result.Score) string { return Range(s.Spread, b.Metric) })
		median += ", with its range over the seeds"
	}
	var shifts []string
	lead := "Mean "
	for _, m := range f.Metrics() {
		add(Column{Name: lead + string(m), Numeric: true, Attached: lead == ""}, f.Benchmark(m).Scores, func(s result.Score) string { return Mean(s, m) })
		lead = ""
		shifts = append(shifts, result.FormatSetting(m.Shift())+" "+string(m))
	}
	t.Notes = []string{best, median + ".", "The means are geometric, shifted by " + strings.Join(shifts, ", ") + "."}
	if slices.ContainsFunc(b.Scores, func(s result.Score) bool { return s.AtLeast }) {
		t.Notes = append(t.Notes, "A cost marked > counts a run that did not reach the tolerance.")
	}
	if n := count(f.Runs, func(r result.Run) bool { return r.Converged() && r.Certified != nil && !*r.Certified }); n > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("Of the runs that converged, %d are not certified; the CSV names them.", n))
	}
	if b.Finished < b.Of {
		t.Notes = append(t.Notes, fmt.Sprintf("Left out, since some of their runs are missing: %d of the %d problems.", b.Of-b.Finished, b.Of))
	}
	return t
}

func count(runs []result.Run, holds func(result.Run) bool) int {
	return len(runs) - len(slices.DeleteFunc(slices.Clone(runs), holds))
}

// failureNotes gives each problem's reasons for breaking down, each once.
func failureNotes(f result.File) []string {
	var lines []string
	for _, run := range f.Runs {
		line := run.Problem + ": " + run.Note
		if result.Unreachable(run.Status) && run.Note != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}
