// Package charts is the Race screen's pane of curves: the gap, and under it the
// violation, τ or the error, on one axis of time with a zoom and a cursor.
package charts

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/screen"
)

// MinWidth and MinHeight are the least size of a chart that reads well, with its border.
const (
	MinWidth  = 34
	MinHeight = 7
)

// Look is how the charts are being looked at, which a follower copies.
type Look struct {
	Axis  Axis
	extra extra
}

// Pane draws the charts.
type Pane struct {
	*roster.Roster
	Look
	curves []columns
	left   int // the column of the chart whose frame the axis has
}

// New returns the charts of a race.
func New(r *roster.Roster) *Pane { return &Pane{Roster: r} }

// Keys returns the charts' keys, which are off while they are out of sight. With arrows, those move the cursor too.
func (p *Pane) Keys(off, arrows bool) keys.Table {
	const group = "Charts"
	cursor := keys.Binding{Keys: []string{"<", ">", "shift+left", "shift+right"}, Label: "< >", Short: "cursor",
		Help: "move a cursor that reads off every run", Group: group, Off: off,
		Do: keys.Step(p.Axis.moveCursor, "<", "shift+left", "left")}
	if arrows {
		cursor.Keys, cursor.Label = append(cursor.Keys, "left", "right"), "←/→"
	}
	return keys.Table{
		cursor,
		{Keys: []string{"z", "Z"}, Label: "z/Z", Short: "zoom", Help: "zoom in or out, about the cursor", Group: group, Off: off,
			Do: keys.Step(p.Axis.zoomAtCursor, "Z")},
		{Keys: []string{"x"}, Short: "axis", Help: "plot against iterations, solver seconds or passes over A", Group: group, Off: off, Do: keys.Run(p.Axis.nextMetric)},
		{Keys: []string{"l"}, Help: "make that axis linear or logarithmic", Group: group, Off: off, Do: keys.Run(p.Axis.toggleLog)},
		{Keys: []string{"t"}, Help: "chart τ as it moves", Group: group, Off: off, Do: keys.Run(func() { p.toggle(tauChart) })},
		{Keys: []string{"g"}, Help: "chart the error against the ground truth, where that is known", Group: group, Off: off || !p.HasTruth(),
			Do: keys.Run(func() { p.toggle(errorChart) })},
	}
}

// Mouse zooms with the wheel, and places or drags the cursor with the left button.
func (p *Pane) Mouse(mouse tea.MouseMsg) {
	if p.Axis.frame.W <= 0 {
		return
	}
	x := p.Axis.frame.XAt(mouse.X - p.left - 1)
	switch wheel := screen.Wheel(mouse); {
	case wheel != 0:
		p.Axis.zoom(-wheel, 1.4, x)
	case mouse.Action == tea.MouseActionRelease:
	case mouse.Button == tea.MouseButtonLeft:
		p.Axis.placeCursor(x)
	case mouse.Button == tea.MouseButtonRight:
		p.Axis.Reset()
	}
}
