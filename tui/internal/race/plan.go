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

// filled reports whether one pane fills the screen above the table.
func (m *Model) filled() bool { return m.fullCharts || m.pictures.Gallery }

const (
	chartsHeight     = 16 // what the table leaves for the charts, if it can
	leastPicture     = 6  // rows, with the border
	narrowSide, side = 28, 38

	// From this size the pictures can be large, beside a large gap.
	roomyWidth, roomyHeight = 96, 26
)

// arrange lays out a screen of w×h by priority: the table, the settings and the
// gap, then the violation, then the pictures, which take what is left.
func (m *Model) arrange(w, h int) plan {
	var p plan
	if m.welcome && !m.filled() {
		p.welcome = layout.Rect{W: w, H: welcomeHeight(h)}
	}
	rows := min(len(m.Snapshot.Runs), max(h-p.welcome.H-chartsHeight-1, h/5)) + 1
	p.table = layout.Rect{Y: h - rows, W: w, H: rows}
	r := layout.Rect{Y: p.welcome.H, W: w, H: h - rows - p.welcome.H}
	switch roomy := r.W >= roomyWidth && r.H >= roomyHeight; {
	case m.pictures.Gallery:
		p.picture = r
	case m.fullCharts:
		p.charts = r
	case r.W < narrowSide+charts.MinWidth-8:
		p.setup = r
	case roomy && m.Saved():
		m.arrangeSaved(&p, r)
	case roomy:
		m.arrangeRoomy(&p, r)
	case m.Planar():
		m.arrangePortrait(&p, r)
	default:
		m.arrangeCompact(&p, r)
	}
	return p
}

// arrangeSaved has no pictures to place:
//
//	gap
//	set-up  minor chart
func (m *Model) arrangeSaved(p *plan, r layout.Rect) {
	p.charts, r = r.CutTop(r.H - max(r.H*2/5, min(m.setup.Height(), r.H/2)))
	p.setup, p.minorChart = r.CutLeft(max(side, r.W/3))
}

// arrangeRoomy makes the gap and the selected run's picture as large as can be.
// If the set-up needs its whole column, the picture takes its companion's place.
//
//	set-up   gap
//	picture  companion  minor chart
func (m *Model) arrangeRoomy(p *plan, r layout.Rect) {
	const leastLarge = 10
	width := min(max(m.pictures.FrameWidth(r.H-m.setup.FoldedHeight()), side), r.W*2/5)
	left, right := r.CutLeft(width)
	p.setup, p.picture = left.CutTop(m.setup.Height())
	small := &p.companion
	switch {
	case p.picture.H < leastLarge:
		p.setup, right = r.CutLeft(side)
		p.picture, small = layout.Rect{}, &p.picture
	case m.Planar():
		p.charts = right
		return
	case m.pictures.FrameWidth(p.picture.H) <= width*3/5: // there is room for two
		p.companion, p.picture = p.picture.CutLeft(width / 2)
		p.charts = right
		return
	}
	p.charts, right = right.CutTop(r.H - r.H*2/5)
	*small, p.minorChart = right.CutLeft(min(m.pictures.FrameWidth(right.H), right.W-charts.MinWidth, right.W*2/5))
}

// arrangeCompact gives the charts the whole height and most of the width:
//
//	set-up              gap
//	companion  picture  violation
//
// In a wide window the picture has a column of its own, and in a tall one it goes under its companion.
func (m *Model) arrangeCompact(p *plan, r layout.Rect) {
	p.setup, p.charts = r.CutLeft(min(max(r.W/5+12, narrowSide), side))
	if m.Saved() {
		return
	}
	w, free := p.setup.W, r.H-m.setup.LeastHeight(p.setup.W)
	whole, half := m.pictures.FrameHeight(w), m.pictures.FrameHeight(w/2)
	const words = 4 // lines that the set-up keeps if the pictures can be large
	var under layout.Rect
	switch column := m.pictures.FrameWidth(r.H); {
	case p.charts.W-column > r.W/2:
		if p.charts, p.picture = p.charts.CutLeft(p.charts.W - column); free >= leastPicture {
			p.setup, p.companion = p.setup.CutTop(r.H - min(free, whole))
		}
	case free-words > 2*half:
		p.setup, under = p.setup.CutTop(r.H - min(free-words, 2*whole))
		p.companion, p.picture = under.CutTop(under.H / 2)
	case free >= leastPicture:
		p.setup, under = p.setup.CutTop(r.H - min(free, max(half, leastPicture)))
		p.companion, p.picture = under.CutLeft(w / 2)
	}
}

// arrangePortrait is for a problem in two variables, whose paths say more than its curves:
//
//	set-up  portrait
//	gap
func (m *Model) arrangePortrait(p *plan, r layout.Rect) {
	p.setup, p.picture = r.CutLeft(min(max(r.W*2/5, narrowSide), side))
	if width := 2*r.H + 8; p.picture.W-width >= charts.MinWidth {
		p.charts, p.picture = p.picture.CutLeft(p.picture.W - width)
	} else if least := m.setup.LeastHeight(p.setup.W); r.H-least >= charts.MinHeight {
		p.setup, p.charts = p.setup.CutTop(least)
	}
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
		layout.Part{Rect: p.welcome, Draw: m.welcomeView},
		layout.Part{Rect: p.setup, Draw: m.setup.View},
		layout.Part{Rect: p.minorChart, Draw: m.charts.Second}, // before the gap, whose frame the mouse needs
		layout.Part{Rect: p.charts, Draw: chartsView},
		layout.Part{Rect: p.companion, Draw: m.pictures.Companion},
		layout.Part{Rect: p.picture, Draw: pictureView},
		layout.Part{Rect: p.table, Draw: func(r layout.Rect) string { return m.table.View(r, !m.pictures.Gallery) }},
	)
}
