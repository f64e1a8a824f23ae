package race

import (
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Exhibit draws single panels of the Race screen, for another screen that has a
// race of its own. Each is exactly w×h.
type Exhibit struct{ m *Model }

// NewExhibit returns the panels for the race in s, whose runs go by these names.
func NewExhibit(s *screen.State, names []string) Exhibit {
	m := New(s)
	m.Names = names
	m.charts.Axis.ShowAll = true // there is no key to zoom out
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
func (e Exhibit) Gap(w, h int) string { return e.m.charts.Gap(layout.Rect{W: w, H: h}) }

// Violation charts each run's violation.
func (e Exhibit) Violation(w, h int) string { return e.m.charts.Second(layout.Rect{W: w, H: h}) }

// Pictures draws the input beside each run's iterate.
func (e Exhibit) Pictures(w, h int) string { return e.PicturesOf(problem.ShowX, w, h) }

// SeekOptima has the race find what the pictures of the error need.
func (e Exhibit) SeekOptima() {
	e.m.subject = problem.ShowError
	e.m.seekOptima()
}

// PicturesOf draws a subject of each run, with its legend. The race must watch them.
func (e Exhibit) PicturesOf(subject problem.Subject, w, h int) string {
	e.m.subject = subject
	return e.m.galleryView(layout.Rect{W: w, H: h})
}
