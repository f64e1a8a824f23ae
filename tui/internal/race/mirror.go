package race

import (
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/race/pictures"
	"github.com/saddle/saddle/tui/internal/race/setup"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Scene is a Race screen as others may see it. Only its feed changes.
type Scene struct {
	feed       screen.Feed
	selected   int
	hidden     map[lab.RunID]bool
	authors    map[solve.Method]string
	fullCharts bool
	setup      setup.Look
	charts     charts.Look
	pictures   pictures.Look
}

// Scene returns the race, and how this screen is looking at it.
func (m *Model) Scene() *Scene {
	m.watch()
	_, selected, _ := m.Selected()
	return &Scene{m.Race, selected, maps.Clone(m.Hidden), m.Authors, m.fullCharts, m.setup.Look(), m.charts.Look, m.pictures.Look}
}

// lookAs takes all of a scene but its race.
func (m *Model) lookAs(s *Scene) {
	m.Select(s.selected)
	m.setup.SetLook(s.setup)
	m.Hidden, m.Authors, m.fullCharts, m.charts.Look, m.pictures.Look = s.hidden, s.authors, s.fullCharts, s.charts, s.pictures
}

// Copy starts a race of this screen's own on the scene's problem and methods.
func (m *Model) Copy(s *Scene) error {
	race := s.feed.Snapshot()
	var methods []solve.Method
	for _, run := range race.Runs {
		methods = append(methods, run.Method)
	}
	if err := m.Begin(race.Setup, methods, s.charts.Axis.Cost(), nil); err != nil {
		return err
	}
	m.Select(s.selected)
	m.setup.SetLook(s.setup)
	m.charts.Axis.Log = s.charts.Axis.Log
	return nil
}

// Begin brings a fresh race to the front, charted against a cost. Authors may say whose each method is.
func (m *Model) Begin(start lab.Setup, methods []solve.Method, cost result.Metric, authors map[solve.Method]string) error {
	if err := m.Load(start, slices.Clone(methods)...); err != nil {
		return err
	}
	m.Race.SetPaused(false)
	_, selected, _ := m.Selected()
	m.lookAs(&Scene{selected: selected, hidden: map[lab.RunID]bool{}, authors: authors, charts: charts.Look{Axis: charts.Axis{Metric: cost}}})
	m.welcome = false
	m.Show(screen.Race)
	return nil
}

// Mirror draws another explorer's Race screen, for this terminal.
type Mirror struct {
	m      *Model
	shared *screen.State
}

// NewMirror returns a mirror for the terminal of s. Call Show before anything else.
func NewMirror(s *screen.State) Mirror { return Mirror{New(s.Mirror()), s} }

// Show brings the mirror up to date with a scene.
func (r Mirror) Show(s *Scene) {
	r.m.Feed = s.feed
	r.m.lookAs(s)
	r.m.Refresh()
}

// View draws the scene at exactly w×h.
func (r Mirror) View(w, h int) string { return r.m.View(w, h) }

// Snapshot returns the race as it is drawn.
func (r Mirror) Snapshot() lab.Snapshot { return r.m.Snapshot }

// Status says what the race is doing.
func (r Mirror) Status() string { return r.m.Status() }

// Busy reports whether the next frame may differ though the scene does not.
func (r Mirror) Busy() bool { return r.m.Snapshot.Busy || r.m.Busy() }

// OpenDetails shows the problem, its optimum and the command that reproduces the race.
func (r Mirror) OpenDetails() { r.shared.Open(screen.NewReader(r.shared, "Details", 96, r.m.details)) }
