package race

import "github.com/saddle/saddle/tui/internal/layout"

// plan says where each part of the screen goes. A part that does not fit is empty.
type plan struct {
	setup, form layout.Rect
	charts      layout.Rect
	pictures    layout.Rect
	table       layout.Rect
	firstRun    int // in the table, which scrolls if the window is short
	tiles       []tile
}

// tile is the place of one run's picture in the gallery.
type tile struct {
	layout.Rect
	run int // −1 for the input
}

const (
	minChartWidth   = 34
	minChartHeight  = 7  // with its border
	twoCharts       = 13 // the least height for two
	minPictureWidth = 12
	twoPictures     = 16 // the least height for two
	narrowChart     = 23 // the least width beside a portrait
)

// arrange lays out a screen of w×h. As it shrinks, the pictures go first, then the charts.
func (m *Model) arrange(w, h int) plan {
	var p plan
	runs := len(m.Snapshot.Runs)
	rows := min(runs, max(h-14, h/4)) + 1
	top := h - rows
	p.table = layout.Rect{Y: top, W: w, H: rows}
	_, selected, _ := m.Selected()
	p.firstRun = max(min(m.plan.firstRun, selected, runs-rows+1), selected-rows+2, 0)

	whole := layout.Rect{W: w, H: top}
	switch m.focus {
	case chartsOnly:
		p.charts = whole
		return p
	case picturesOnly:
		p.pictures = whole
		return p
	}

	side := min(max(w/5+3, 29), 38)
	if w-side < minChartWidth-8 {
		p.setup = whole
		return p
	}
	p.setup = layout.Rect{W: side, H: top}
	right := m.pictureWidth(w-side, top)
	if right == w-side { // too narrow for both, so the gap goes underneath
		below := 0
		if top >= 2*minChartHeight+2 {
			below = minChartHeight
		}
		p.pictures = layout.Rect{X: side, W: right, H: top - below}
		p.charts = layout.Rect{X: side, Y: top - below, W: right, H: below}
		return p
	}
	p.charts = layout.Rect{X: side, W: w - side - right, H: top}
	p.pictures = layout.Rect{X: w - right, W: right, H: top}
	return p
}

// pictureWidth returns how much of w goes to the column of pictures, h high.
func (m *Model) pictureWidth(w, h int) int {
	in := m.Snapshot.Instance
	if m.Saved() {
		return 0
	}
	// Two panels, each around a picture with two pixels to a line.
	wanted, most := 2*(h/2-2)+2, w*3/8
	if h < twoPictures {
		wanted = 2*(h-2) + 2
	}
	switch {
	case in == nil:
	case m.planar():
		wanted, most = 2*h, w*5/9
		if w-most < narrowChart {
			return w
		}
		return min(wanted, most)
	default:
		wanted = int(float64(wanted-2)*max(m.pictures.aspect(in), 0.75)) + 2
	}
	if width := min(wanted, most, w-minChartWidth); width >= minPictureWidth {
		return width
	}
	return 0
}

// View implements screen.Screen.
func (m *Model) View(w, h int) string {
	m.plan = m.arrange(w, h)
	m.pictures.beginFrame(m.Snapshot.Instance)
	p := m.plan
	var setup, charts, pictures string
	if !p.setup.Empty() {
		setup = m.setupView(p.setup)
	}
	if !p.charts.Empty() {
		charts = m.chartsView(p.charts)
	}
	if m.focus == picturesOnly {
		pictures = m.galleryView(p.pictures)
	} else if !p.pictures.Empty() {
		pictures = m.picturesView(p.pictures)
	}
	if p.charts.Y > 0 {
		charts, pictures = layout.Stack(pictures, charts), ""
	}
	return layout.Stack(layout.Beside(setup, charts, pictures), m.tableView(p.table))
}
