package race

import (
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/race/pictures"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Exhibit draws single panels of the Race screen, for another screen that has a
// race of its own. Each is exactly w×h.
type Exhibit struct {
	charts   *charts.Pane
	pictures *pictures.Pane
}

// NewExhibit returns the panels for the race in s, whose runs go by these names.
func NewExhibit(s *screen.State, names []string) Exhibit {
	runs := roster.New(s)
	runs.Names = names
	e := Exhibit{charts.New(runs), pictures.New(runs)}
	e.charts.Axis.ShowAll = true // there is no key to zoom out
	return e
}

// BeginFrame must come before each frame's panels.
func (e Exhibit) BeginFrame() { e.pictures.BeginFrame() }

// Busy reports whether a picture is waiting to catch up with its run.
func (e Exhibit) Busy() bool { return e.pictures.Behind() }

// Gap charts each run's objective gap.
func (e Exhibit) Gap(w, h int) string { return e.charts.Gap(layout.Rect{W: w, H: h}) }

// Passes charts each run's objective gap against its passes over A.
func (e Exhibit) Passes(w, h int) string {
	e.charts.Axis.Metric = result.Passes
	defer func() { e.charts.Axis.Metric = "" }()
	return e.Gap(w, h)
}

// Violation charts each run's violation.
func (e Exhibit) Violation(w, h int) string { return e.charts.Second(layout.Rect{W: w, H: h}) }

// Pictures draws the input beside each run's iterate.
func (e Exhibit) Pictures(w, h int) string { return e.PicturesOf(problem.ShowX, w, h) }

// SeekOptima has the race find what the pictures of the error need.
func (e Exhibit) SeekOptima() {
	e.pictures.Subject = problem.ShowError
	e.pictures.SeekOptima()
}

// PicturesOf draws a subject of each run, with its legend. The race must watch them.
func (e Exhibit) PicturesOf(subject problem.Subject, w, h int) string {
	e.pictures.Subject = subject
	return e.pictures.All(layout.Rect{W: w, H: h})
}
