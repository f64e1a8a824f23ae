package race

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/screen"
)

// column is a column of the table and how to fill it.
type column struct {
	layout.Column
	cell func(lab.RunState) string
}

// wideTable is the width from which the table spells its headings out.
const wideTable = 100

func (m *Model) resultColumns(w int) []column {
	// A narrow table has one speed-up, in the cost that the charts are drawn against.
	iterations, speedUp := "Iter.", func(r lab.RunState) string {
		up := r.SpeedUp
		ratios := map[result.Metric]float64{result.Iterations: up.Iterations, result.Seconds: up.Seconds, result.Passes: up.Passes}
		return speedUpText(up, ratios[m.charts.Axis.Cost()], "", "")
	}
	if w >= wideTable {
		iterations, speedUp = "Iterations", func(r lab.RunState) string { return speedUpText(r.SpeedUp, r.SpeedUp.Iterations, " fewer", " more") }
	}
	violationDrop := 6
	if m.Constrained() {
		violationDrop = 2
	}
	return []column{
		{layout.Column{Title: "Status", Min: 9}, m.statusCell},
		{layout.Column{Title: iterations, Min: 5, Right: true}, started(func(r lab.RunState) string { return strconv.Itoa(r.Iterations) })},
		{layout.Column{Title: "Seconds", Right: true, Drop: m.costDrop(result.Seconds, 3)}, started(func(r lab.RunState) string { return number.Seconds(r.Seconds) })},
		{layout.Column{Title: "Passes", Right: true, Drop: m.costDrop(result.Passes, 5)}, started(func(r lab.RunState) string { return passesText(r.Passes) })},
		{layout.Column{Title: "Gap", Min: 6, Right: true, Drop: 1}, started(func(r lab.RunState) string { return number.Scientific(r.Gap) })},
		{layout.Column{Title: "Violation", Right: true, Drop: violationDrop + 2}, started(func(r lab.RunState) string { return number.Scientific(r.Violation) })},
		{layout.Column{Title: "Objective", Min: 11, Right: true, Drop: 9}, started(func(r lab.RunState) string { return roster.ObjectiveText(r.Objective) })},
		{layout.Column{Title: "vs PDHG", Min: len(speedUp(lab.RunState{SpeedUp: lab.SpeedUp{Iterations: 2}})), Right: true, Drop: 2}, speedUp},
		{layout.Column{Title: "in seconds", Min: 13, Right: true, Drop: 7},
			func(r lab.RunState) string { return speedUpText(r.SpeedUp, r.SpeedUp.Seconds, " faster", " slower") }},
		{layout.Column{Title: "in passes", Min: 11, Right: true, Drop: m.costDrop(result.Passes, 4) + 4},
			func(r lab.RunState) string { return speedUpText(r.SpeedUp, r.SpeedUp.Passes, " fewer", " more") }},
	}
}

// costDrop keeps the column of the cost that the charts are drawn against, however narrow the table.
func (m *Model) costDrop(metric result.Metric, otherwise int) int {
	if m.charts.Axis.Cost() == metric {
		return 0
	}
	return otherwise
}

func passesText(passes float64) string {
	if math.IsNaN(passes) {
		return number.None
	}
	return export.Amount(passes, result.Passes)
}

// cursorColumns read each run at the cursor, or at its end if it stopped before.
func (m *Model) cursorColumns() []column {
	at := func(cell func(lab.Point) string) func(lab.RunState) string {
		return func(r lab.RunState) string {
			if p, ok := m.charts.Axis.Read(r.Trace); ok {
				return cell(p)
			}
			return number.None
		}
	}
	tau := func(p lab.Point) string {
		if p.Tau == 0 {
			return number.None
		}
		return number.Short(p.Tau)
	}
	return []column{
		{layout.Column{Title: "Iteration", Right: true}, at(func(p lab.Point) string { return strconv.Itoa(p.Iteration) })},
		{layout.Column{Title: "Seconds", Right: true, Drop: 2}, at(func(p lab.Point) string { return number.Seconds(p.Seconds) })},
		{layout.Column{Title: "Passes", Right: true, Drop: m.costDrop(result.Passes, 3)}, at(func(p lab.Point) string { return passesText(p.Passes) })},
		{layout.Column{Title: "Gap", Min: 7, Right: true}, at(func(p lab.Point) string { return number.Scientific(p.Gap) })},
		{layout.Column{Title: "Violation", Right: true, Drop: 1}, at(func(p lab.Point) string { return number.Scientific(p.Violation) })},
		{layout.Column{Title: "Objective", Min: 11, Right: true, Drop: 4}, at(func(p lab.Point) string { return roster.ObjectiveText(p.Objective) })},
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

func (m *Model) statusCell(run lab.RunState) string {
	th := m.Theme
	switch {
	case lab.LacksMemory(run.Err):
		return th.Bad.Render("no memory")
	case run.Err != nil:
		return th.Bad.Render("can't run")
	case run.Status == solve.Converged && run.Note != "":
		return th.Warn.Render(string(run.Status) + "*") // the set-up panel and i give the note
	case run.Status == solve.Converged:
		return th.Good.Render(string(run.Status))
	case lab.Unreachable(run.Status):
		return th.Bad.Render(string(run.Status))
	case run.Levelled:
		return th.Warn.Render("levelled")
	case run.Status != solve.Running:
		return th.Warn.Render(safetext.Terminal(string(run.Status)))
	case m.Snapshot.Phase != lab.Racing:
		return th.Muted.Render("waiting")
	case m.Snapshot.Paused:
		return th.Muted.Render("paused")
	}
	return string(run.Status)
}

func (m *Model) nameCell(i int, selected bool) string {
	th, run := m.Theme, m.Snapshot.Runs[i]
	marker, color, name := " ", th.Style(th.Series(i)), screen.RunName(run.Method)
	if run.Label != "" {
		name = safetext.Terminal(run.Label)
	}
	if author := m.Authors[run.Method.Normalized()]; author != "" {
		name = author + ": " + name
	}
	if m.Hidden[run.ID] {
		color, name = th.Faint, "(hidden) "+name
	}
	if selected {
		marker = th.Title.Render("▸")
	}
	if run.Method.Overstep > 1 {
		name = "! " + name
	}
	return marker + color.Bold(true).Reverse(selected).Render(strconv.Itoa(i+1)) + " " + color.Bold(selected).Render(name)
}

// tableLines returns the heading and a line for each run, w wide.
func (m *Model) tableLines(title string, columns []column, selected, w int) []string {
	specs := []layout.Column{{Title: "   " + title, Min: min(w/3, 30), Flex: true}}
	for _, c := range columns {
		specs = append(specs, c.Column)
	}
	rows := make([][]string, len(m.Snapshot.Runs))
	for i, run := range m.Snapshot.Runs {
		rows[i] = []string{m.nameCell(i, i == selected)}
		// Minor columns give way before a name is cut, up to a point.
		specs[0].Min = max(specs[0].Min, min(layout.Width(m.Theme.Text(rows[i][0])), w*3/7))
		for _, c := range columns {
			rows[i] = append(rows[i], c.cell(run))
		}
	}
	return layout.Table(m.Theme, specs, rows, w)
}

func (m *Model) tableView(r layout.Rect) string {
	title, columns := "Method", m.resultColumns(r.W)
	if m.charts.Axis.HasCursor() && m.focus != picturesOnly {
		title, columns = m.charts.Axis.CursorTitle(), m.cursorColumns()
	}
	_, selected, _ := m.Selected()
	lines := m.tableLines(title, columns, selected, r.W-1)
	lines = slices.Delete(lines, 1, 1+m.plan.firstRun)
	return layout.Fit(m.Theme, strings.Join(lines, "\n"), r.W, r.H)
}
