package race

import (
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Exhibit draws single panels of the Race screen, for another screen that has a
// race of its own. Each is exactly w×h.
type Exhibit struct{ m *Model }

// NewExhibit returns the panels for the race in s, whose runs go by these names.
func NewExhibit(s *screen.State, names []string) Exhibit {
	m := New(s)
	m.names = names
	m.axis.showAll = true // there is no key to zoom out
	return Exhibit{m}
}

// BeginFrame must come before each frame's panels.
func (e Exhibit) BeginFrame() {
	e.m.plan = plan{}
	e.m.pictures.beginFrame(e.m.Snapshot.Instance)
}

// Busy reports whether a picture is waiting to catch up with its run.
func (e Exhibit) Busy() bool { return e.m.Busy() }

// Gap charts each run's objective gap.
func (e Exhibit) Gap(w, h int) string { return e.chart(0, w, h) }

// Violation charts each run's violation.
func (e Exhibit) Violation(w, h int) string { return e.chart(1, w, h) }

func (e Exhibit) chart(index, w, h int) string {
	m := e.m
	if text, _ := m.obstacle(); text != "" {
		return m.chartsView(layout.Rect{W: w, H: h})
	}
	m.fitAxis()
	return m.chartPanel(m.quantities(2 * minChartHeight)[index], w, h, true)
}

// Pictures draws the input beside each run's iterate.
func (e Exhibit) Pictures(w, h int) string { return e.m.galleryView(layout.Rect{W: w, H: h}) }
