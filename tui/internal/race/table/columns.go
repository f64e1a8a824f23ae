package table

import (
	"fmt"
	"math"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/race/roster"
)

// column is a column of the table and how to fill it.
type column struct {
	layout.Column
	cell func(lab.RunState) string
}

// wideTable is the width from which the table spells its headings out.
const wideTable = 100

func (p *Pane) resultColumns(w int) []column {
	// A narrow table has one speed-up, in the cost that the charts are drawn against.
	iterations, speedUp := "Iter.", func(r lab.RunState) string {
		up := r.SpeedUp
		ratios := map[result.Metric]float64{result.Iterations: up.Iterations, result.Seconds: up.Seconds, result.Passes: up.Passes}
		return speedUpText(up, ratios[p.charts.Axis.Cost()], "", "")
	}
	if w >= wideTable {
		iterations, speedUp = "Iterations", func(r lab.RunState) string { return speedUpText(r.SpeedUp, r.SpeedUp.Iterations, " fewer", " more") }
	}
	violationDrop := 6
	if p.Constrained() {
		violationDrop = 2
	}
	return []column{
		{layout.Column{Title: "Status", Min: 9}, p.statusCell},
		{layout.Column{Title: iterations, Min: 5, Right: true}, started(func(r lab.RunState) string { return strconv.Itoa(r.Iterations) })},
		{layout.Column{Title: "Seconds", Right: true, Drop: p.costDrop(result.Seconds, 3)}, started(func(r lab.RunState) string { return number.Seconds(r.Seconds) })},
		{layout.Column{Title: "Passes", Right: true, Drop: p.costDrop(result.Passes, 5)}, started(func(r lab.RunState) string { return passesText(r.Passes) })},
		{layout.Column{Title: "Gap", Min: 6, Right: true, Drop: 1}, started(func(r lab.RunState) string { return number.Scientific(r.Gap) })},
		{layout.Column{Title: "Violation", Right: true, Drop: violationDrop + 2}, started(func(r lab.RunState) string { return number.Scientific(r.Violation) })},
		p.errorColumn(func(r lab.RunState) int { return r.Iterations }),
		{layout.Column{Title: "Objective", Min: 11, Right: true, Drop: 9}, started(func(r lab.RunState) string { return roster.ObjectiveText(r.Objective) })},
		{layout.Column{Title: "vs PDHG", Min: len(speedUp(lab.RunState{SpeedUp: lab.SpeedUp{Iterations: 2}})), Right: true, Drop: 2}, speedUp},
		{layout.Column{Title: "in seconds", Min: 13, Right: true, Drop: 7},
			func(r lab.RunState) string { return speedUpText(r.SpeedUp, r.SpeedUp.Seconds, " faster", " slower") }},
		{layout.Column{Title: "in passes", Min: 11, Right: true, Drop: p.costDrop(result.Passes, 4) + 4},
			func(r lab.RunState) string { return speedUpText(r.SpeedUp, r.SpeedUp.Passes, " fewer", " more") }},
	}
}

// costDrop keeps the column of the cost that the charts are drawn against, however narrow the table.
func (p *Pane) costDrop(metric result.Metric, otherwise int) int {
	if p.charts.Axis.Cost() == metric {
		return 0
	}
	return otherwise
}

func (p *Pane) statusCell(run lab.RunState) string {
	outcome := p.Outcome(run)
	return outcome.Style.Render(outcome.Word)
}

// errorColumn gives the error against the truth at an iteration of each run, while that is charted.
func (p *Pane) errorColumn(iteration func(lab.RunState) int) column {
	if !p.charts.ChartsError() {
		return column{cell: func(lab.RunState) string { return "" }}
	}
	return column{layout.Column{Title: "Error", Right: true}, func(r lab.RunState) string {
		if e := roster.ErrorAt(r.Trace, iteration(r)); e > 0 {
			return fmt.Sprintf("%.3g%%", 100*e)
		}
		return number.None
	}}
}

func passesText(passes float64) string {
	if math.IsNaN(passes) {
		return number.None
	}
	return export.Amount(passes, result.Passes)
}

// cursorColumns read each run at the cursor, or at its end if it stopped before.
func (p *Pane) cursorColumns() []column {
	at := func(cell func(lab.Point) string) func(lab.RunState) string {
		return func(r lab.RunState) string {
			if point, ok := p.charts.Axis.Read(r.Trace); ok {
				return cell(point)
			}
			return number.None
		}
	}
	tau := func(point lab.Point) string {
		if point.Tau == 0 {
			return number.None
		}
		return number.Short(point.Tau)
	}
	return []column{
		{layout.Column{Title: "Iteration", Right: true}, at(func(point lab.Point) string { return strconv.Itoa(point.Iteration) })},
		{layout.Column{Title: "Seconds", Right: true, Drop: 2}, at(func(point lab.Point) string { return number.Seconds(point.Seconds) })},
		{layout.Column{Title: "Passes", Right: true, Drop: p.costDrop(result.Passes, 3)}, at(func(point lab.Point) string { return passesText(point.Passes) })},
		{layout.Column{Title: "Gap", Min: 7, Right: true}, at(func(point lab.Point) string { return number.Scientific(point.Gap) })},
		{layout.Column{Title: "Violation", Right: true, Drop: 1}, at(func(point lab.Point) string { return number.Scientific(point.Violation) })},
		{layout.Column{Title: "Objective", Min: 11, Right: true, Drop: 4}, at(func(point lab.Point) string { return roster.ObjectiveText(point.Objective) })},
		p.errorColumn(func(r lab.RunState) int {
			point, _ := p.charts.Axis.Read(r.Trace)
			return point.Iteration
		}),
		{layout.Column{Title: "τ", Min: 6, Right: true, Drop: 3}, at(tau)},
	}
}

func started(cell func(lab.RunState) string) func(lab.RunState) string {
	return func(r lab.RunState) string {
		if r.Iterations == 0 {
			return number.None
		}
		return cell(r)
	}
}

// speedUpText writes one of a speed-up's ratios, with the word for better or worse if there is room for it.
func speedUpText(up lab.SpeedUp, ratio float64, better, worse string) string {
	switch {
	case ratio == 0, up.AtLeast && ratio < 1:
		return ""
	case up.AtLeast:
		return ">" + number.Times(ratio) + better
	case ratio < 1 && worse != "":
		return number.Times(1/ratio) + worse
	case ratio < 1:
		return strconv.FormatFloat(ratio, 'g', 2, 64) + "×"
	}
	return number.Times(ratio) + better
}
