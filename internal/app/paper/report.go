package paper

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// Legend explains the columns of the tables.
const Legend = `Paper, Here    iterations until the gap to the optimum is under the tolerance;
               "never" is not within the paper's 10000 seconds
Certify        iterations until a run that is given no optimum can prove as much
Paper×, Here×  speed-up over PDHG in seconds
*              saddle's default method, which is not in the paper
`

// Table lays the report out.
func (r Report) Table() export.Table {
	t := export.Table{Title: fmt.Sprintf("%s on %s, tolerance %g", r.title, r.Input, r.Tol), Notes: r.notes()}
	names := []string{"Method", "Paper", "Here", "Certify", "Seconds", "Paper×", "Here×"}
	if r.figure {
		names = []string{"Method", "Here", "Certify", "Seconds", "Gap", "Violation", "Here×"}
	}
	for i, name := range names {
		t.Columns = append(t.Columns, export.Column{Name: name, Numeric: i > 0})
	}
	for _, row := range r.Rows {
		cells := row.cells(r.Rows[0])
		var line []string
		for _, name := range names {
			line = append(line, cells[name])
		}
		t.Rows = append(t.Rows, line)
	}
	return t
}

// cells returns the row's text by column.
func (row Row) cells(pdhg Row) map[string]string {
	cells := map[string]string{"Method": row.Method, "Paper": "never", "Here": "-", "Certify": row.Certified.cost(result.Iterations)}
	if row.Default {
		cells["Method"], cells["Paper"] = row.Method+" *", ""
	}
	if p := row.Published; p != nil {
		cells["Paper"], cells["Paper×"] = strconv.Itoa(p.Iterations), ratio(pdhg.Published.Seconds/p.Seconds)
	}
	m := row.Measured
	if m == nil {
		return cells
	}
	cells["Here"], cells["Seconds"] = m.cost(result.Iterations), m.cost(result.Seconds)
	cells["Gap"], cells["Violation"] = fmt.Sprintf("%.1e", m.Gap), fmt.Sprintf("%.1e", m.Violation)
	if base := pdhg.Measured; base != nil && m.Status == solve.Converged && !lab.Unreachable(base.Status) {
		cells["Here×"] = ratio(float64(base.Seconds / m.Seconds))
		if base.Status != solve.Converged {
			cells["Here×"] = ">" + cells["Here×"]
		}
	}
	return cells
}

func ratio(x float64) string {
	if x < 1 {
		return strconv.FormatFloat(x, 'g', 2, 64)
	}
	return strconv.FormatFloat(x, 'f', 1, 64)
}

func (m *Measurement) cost(metric result.Metric) string {
	if m == nil {
		return ""
	}
	return export.Cost(result.Run{Status: m.Status, Iterations: m.Iterations, Seconds: m.Seconds}, metric)
}

func (r Report) notes() []string {
	var notes []string
	if !r.PapersInput {
		notes = append(notes, fmt.Sprintf("Not the paper's input, so counts differ. Its optimum is certified to %.1e.", r.Accuracy))
	}
	if r.figure {
		notes = append(notes, "The paper gives a figure, not counts. Gap and violation must both arrive.")
	}
	if slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Measured == nil }) {
		notes = append(notes, "Rows marked - take minutes; --full runs them.")
	}
	if r.PapersInput && r.Problem == "graphcut" {
		notes = append(notes, "The published 411 is of a block-diagonal M₂; here M₂ is as the paper states.")
	}
	return notes
}
