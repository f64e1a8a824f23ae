// Package table is the Race screen's pane of numbers, with a line for each run.
package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Pane draws the table.
type Pane struct {
	*roster.Roster
	charts *charts.Pane // what they chart is always shown, and their cursor is read off
	first  int          // the first run in sight
	top    int          // the line of the heading
}

// New returns the table of a race under its charts.
func New(r *roster.Roster, c *charts.Pane) *Pane { return &Pane{Roster: r, charts: c} }

// View draws the table, scrolled to the selected run. With atCursor it reads the runs off there, if there is one.
func (p *Pane) View(r layout.Rect, atCursor bool) string {
	title, columns := "Method", p.resultColumns(r.W)
	if atCursor && p.charts.Axis.HasCursor() {
		title, columns = p.charts.Axis.CursorTitle(), p.cursorColumns()
	}
	_, selected, _ := p.Selected()
	p.first, p.top = max(min(p.first, selected, len(p.Snapshot.Runs)-r.H+1), selected-r.H+2, 0), r.Y
	if below := len(p.Snapshot.Runs) - p.first - r.H + 1; below > 0 {
		title += fmt.Sprintf(" (↓ %d more)", below)
	} else if p.first > 0 {
		title += fmt.Sprintf(" (↑ %d more)", p.first)
	}
	lines := slices.Delete(p.tableLines(title, columns, selected, r.W-1), 1, 1+p.first)
	return layout.Fit(p.Theme, strings.Join(lines, "\n"), r.W, r.H)
}

// Results returns the whole table, at most w wide, with no run selected.
func (p *Pane) Results(w int) []string {
	lines := p.tableLines("Method", p.resultColumns(w), -1, w)
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return lines
}

// Mouse selects a run by the wheel or a click.
func (p *Pane) Mouse(mouse tea.MouseMsg) {
	if wheel := screen.Wheel(mouse); wheel != 0 {
		p.StepSelection(wheel)
	} else if screen.Clicked(mouse) && mouse.Y > p.top {
		p.Select(p.first + mouse.Y - p.top - 1)
	}
}

func (p *Pane) nameCell(i int, selected bool) string {
	th, run := p.Theme, p.Snapshot.Runs[i]
	marker, color, name := " ", th.Style(th.Series(i)), screen.RunName(run.Method)
	if run.Label != "" {
		name = safetext.Terminal(run.Label)
	}
	if author := p.Authors[run.Method.Normalized()]; author != "" {
		name = author + ": " + name
	}
	if p.Hidden[run.ID] {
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
func (p *Pane) tableLines(title string, columns []column, selected, w int) []string {
	specs := []layout.Column{{Title: "   " + title, Min: min(w/3, 30), Flex: true}}
	for _, c := range columns {
		specs = append(specs, c.Column)
	}
	rows := make([][]string, len(p.Snapshot.Runs))
	for i, run := range p.Snapshot.Runs {
		rows[i] = []string{p.nameCell(i, i == selected)}
		// Minor columns give way before a name is cut, up to a point.
		specs[0].Min = max(specs[0].Min, min(layout.Width(p.Theme.Text(rows[i][0])), w*3/7))
		for _, c := range columns {
			rows[i] = append(rows[i], c.cell(run))
		}
	}
	return layout.Table(p.Theme, specs, rows, w)
}
