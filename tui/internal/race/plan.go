package race

import (
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/charts"
)

// plan says where each part of the screen goes. A part that does not fit is empty.
type plan struct {
	welcome    layout.Rect
	setup      layout.Rect
	charts     layout.Rect // every chart, or only the gap's if there is a minorChart
	minorChart layout.Rect
	picture    layout.Rect // the selected run's, or the gallery
	companion  layout.Rect // the picture to compare it with
	table      layout.Rect
}

const (
	minPictureWidth = 12
	twoPictures     = 16 // the least height for two
	narrowChart     = 23 // the least width beside a portrait

	// From this size, the folded set-up leaves room for a picture under it.
	roomyWidth, roomyHeight = 96, 26
)

// filled reports whether one pane fills the screen above the table.
func (m *Model) filled() bool { return m.fullCharts || m.pictures.Gallery }

// arrange lays out a screen of w×h. As it shrinks, the pictures go first, then the charts.
func (m *Model) arrange(w, h int) plan {
	var p plan
	if m.welcome && !m.filled() && h >= welcomeNeeds {
		p.welcome = layout.Rect{W: w, H: welcomeHeight}
	}
	runs := len(m.Snapshot.Runs)
	rows := min(runs, max(h-p.welcome.H-14, h/4)) + 1
	p.table = layout.Rect{Y: h - rows, W: w, H: rows}

	switch r := (layout.Rect{Y: p.welcome.H, W: w, H: h - rows - p.welcome.H}); {
	case m.pictures.Gallery:
		p.picture = r
	case m.fullCharts:
		p.charts = r
	case r.W >= roomyWidth && r.H >= roomyHeight && !m.setup.Unfolded() && !m.Saved() && !m.Planar():
		m.arrangeFolded(&p, r)
	default:
		m.arrangeColumns(&p, r)
	}
	return p
}

// arrangeFolded makes the gap and the selected run's picture as large as can be:
//
//	set-up   gap
//	picture  companion  minor chart
func (m *Model) arrangeFolded(p *plan, r layout.Rect) {
	const leastSide = 38
	setupH := m.setup.Height()
	left, right := r.CutLeft(min(max(m.pictures.FrameWidth(r.H-setupH), leastSide), r.W*2/5))
	p.setup, p.picture = left.CutTop(setupH)
	var below layout.Rect
	p.charts, below = right.CutTop(r.H - r.H*2/5)
	p.companion, p.minorChart = below.CutLeft(min(m.pictures.FrameWidth(below.H), below.W-charts.MinWidth, below.W*2/5))
}

// arrangeColumns puts the set-up, the charts and the pictures side by side.
func (m *Model) arrangeColumns(p *plan, r layout.Rect) {
	side := min(max(r.W/5+3, 29), 38)
	if r.W-side < charts.MinWidth-8 {
		p.setup = r
		return
	}
	p.setup, r = r.CutLeft(side)
	width := m.pictureWidth(r.W, r.H)
	if width == r.W { // too narrow for both, so the gap goes underneath
		if p.picture = r; r.H >= 2*charts.MinHeight+2 {
			p.picture, p.charts = r.CutTop(r.H - charts.MinHeight)
		}
		return
	}
	p.charts, p.picture = r.CutLeft(r.W - width)
	if r.H >= twoPictures && !m.Planar() {
		p.companion, p.picture = p.picture.CutTop(r.H / 2)
	}
}

// pictureWidth returns how much of w goes to the column of pictures, h high.
func (m *Model) pictureWidth(w, h int) int {
	switch {
	case m.Saved():
		return 0
	case m.Planar() && w-w*5/9 < narrowChart:
		return w
	case m.Planar():
		return min(2*h, w*5/9)
	case h >= twoPictures:
		h /= 2
	}
	if width := min(m.pictures.FrameWidth(h), w*3/8, w-charts.MinWidth); width >= minPictureWidth {
		return width
	}
	return 0
}

// View implements screen.Screen.
func (m *Model) View(w, h int) string {
	m.plan = m.arrange(w, h)
	m.pictures.BeginFrame()
	p, pictureView, chartsView := m.plan, m.pictures.Main, m.charts.Stack
	if m.pictures.Gallery {
		pictureView = m.pictures.All
	}
	if !p.minorChart.Empty() {
		chartsView = m.charts.Gap
	}
	return layout.Compose(
		layout.Part{Rect: p.welcome, Draw: func(r layout.Rect) string { return m.welcomeView(r.W) }},
		layout.Part{Rect: p.setup, Draw: m.setup.View},
		layout.Part{Rect: p.minorChart, Draw: m.charts.Second}, // before the gap, whose frame the mouse needs
		layout.Part{Rect: p.charts, Draw: chartsView},
		layout.Part{Rect: p.companion, Draw: m.pictures.Companion},
		layout.Part{Rect: p.picture, Draw: pictureView},
		layout.Part{Rect: p.table, Draw: func(r layout.Rect) string { return m.table.View(r, !m.pictures.Gallery) }},
	)
}
