// Package sweep is the Sweep screen: a heat map of one method over τ, p and the
// like, every method in the race at its own best settings, the solutions along λ,
// and the race's methods over a suite. It sweeps only while it is in front.
package sweep

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	engine "github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/heatmap"
	"github.com/saddle/saddle/tui/internal/screen"
)

// keptSweeps is how many earlier sweeps are remembered, for their finished cells.
const keptSweeps = 16

// view is a way to sweep, and to show the result.
type view int

const (
	mapView   view = iota // one method's heat map
	fairView              // each method at its best
	pathView              // the solutions along λ
	suiteView             // many problems
	viewCount
)

// grid is what one view sweeps.
type grid struct {
	axes engine.Axes
	undo []engine.Axes // from before each refinement
}

// Model is the screen.
type Model struct {
	state *screen.State
	ctx   context.Context
	close context.CancelFunc

	view     view
	grids    [viewCount]grid
	problems string // the built-in suite to sweep
	method   solve.Method
	followed solve.Method // the selected run's, when the screen was last shown
	full     bool
	kind     string // the problem that the settings above were made for
	metric   result.Metric
	editing  bool // the keys go to the form
	paused   bool

	job      *job // nil when nothing is being solved
	stale    bool // the race has changed since the job began, or may have
	earlier  []result.File
	file     result.File
	progress engine.Progress
	err      error

	watched Watched
	source  *result.File // the opened results that were last shown
	pinned  bool

	heat     heatmap.Map
	path     pathPane
	suite    suitePane
	follow   bool // the selection goes to the best cell, until the user moves it
	family   int  // the selected row of the fair view
	mapBelow bool // the fair view last had room for the map too
	form     *form.Form
	areas    areas
}

// New returns the screen, which starts to sweep when it is shown.
func New(state *screen.State) *Model {
	m := &Model{state: state, metric: result.Iterations, form: form.New(state.Theme, result.Tau.Symbol()), follow: true, problems: "imaging"}
	m.grids[suiteView].axes = engine.Axes{}
	m.ctx, m.close = context.WithCancel(context.Background())
	return m
}

// Update implements screen.Screen.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case screen.Shown:
		m.stale = true
		m.poll()
	case screen.Tick:
		m.poll()
	case screen.Hidden:
		m.halt()
	case tea.MouseMsg:
		return m.mouse(msg)
	}
	return nil
}

// Busy implements screen.Screen.
func (m *Model) Busy() bool { return m.job != nil || m.watching() }

// Close implements screen.Screen.
func (m *Model) Close() { m.close() }

// Status implements screen.Screen.
func (m *Model) Status() string {
	cells := fmt.Sprintf("%d of %d cells", m.progress.Finished, m.progress.Total)
	switch {
	case m.watching():
		return "sweeping · " + cells
	case m.opened() && m.watched == nil:
		return "saved results"
	case m.err != nil:
		return "failed"
	case m.stale:
		return "setting up"
	case m.paused:
		return "paused · " + cells
	case m.job == nil && m.progress.Total == 1:
		return "done · 1 cell"
	case m.job == nil:
		return fmt.Sprintf("done · %d cells", m.progress.Total)
	case m.progress.Certifying.Status == solve.Running && len(m.progress.Started) == 0:
		return "certifying the optimum"
	}
	return "sweeping · " + cells
}

// poll takes in the sweep's progress, and starts it once the race has a problem.
func (m *Model) poll() {
	race := m.state.Snapshot
	switch {
	case m.stale && m.opened(), m.watching():
		m.showOpened()
	case m.stale && (race.Instance == nil || race.Phase == lab.Building || race.Phase == lab.Failed):
		m.err = race.Err
		m.show(result.File{})
	case m.stale:
		if m.kind != race.Instance.Spec.Problem {
			m.reset()
		}
		m.followSelection()
		m.start()
	case m.job != nil:
		m.collect()
	}
}

func (m *Model) collect() {
	ended := m.job.ended()
	m.progress = m.job.Progress()
	m.show(m.job.File())
	if ended {
		m.err = m.job.err
		m.retire()
	}
}

// followSelection takes up the method of the race's selected run, unless it has
// done so already: a method chosen here stays until another run is selected.
func (m *Model) followSelection() {
	run, _, ok := m.state.Selected()
	if method := engine.Untuned(run.Method); ok && run.Err == nil && method != m.followed {
		m.setMethod(method)
		m.followed = method
	}
}

// setMethod also moves τ to the method's own range, unless the user has changed the range.
func (m *Model) setMethod(method solve.Method) {
	kind := m.state.Snapshot.Instance.Spec.Kind()
	if slices.Equal(m.grids[mapView].axes[result.Tau], engine.PaperGrid(kind, m.method)[result.Tau]) {
		m.grids[mapView].axes = maps.Clone(m.grids[mapView].axes)
		m.grids[mapView].axes[result.Tau] = engine.PaperGrid(kind, method)[result.Tau]
	}
	m.method, m.follow = method, true
	for _, axis := range []result.Axis{result.Inner, result.Relax} { // these may not suit it
		if _, err := (engine.Plan{Methods: []solve.Method{method}, Axes: engine.Axes{axis: m.grids[mapView].axes[axis]}}).Cells(m.state.Snapshot.Instance.Spec); err != nil {
			m.grids[mapView].axes = maps.Clone(m.grids[mapView].axes)
			delete(m.grids[mapView].axes, axis)
		}
	}
}

// reset goes back to the paper's grid and the selected run's method.
func (m *Model) reset() {
	kind := m.state.Snapshot.Instance.Spec.Kind()
	m.kind, m.method, m.follow = kind.Name, engine.PaperMethod(kind), true
	m.grids[mapView], m.grids[fairView] = grid{axes: engine.PaperGrid(kind)}, grid{axes: engine.PaperGrid(kind)}
	m.grids[pathView] = grid{axes: engine.Axes{result.Lambda: m.lambdas(3)}}
	if m.view == pathView && m.off(result.Lambda) != "" {
		m.view = mapView
	}
	m.followed = solve.Method{}
	m.followSelection()
}

// start sweeps the current settings, in place of any sweep under way.
func (m *Model) start() {
	m.halt()
	m.stale, m.paused = false, false
	if m.job, m.err = m.startJob(); m.err != nil {
		m.show(result.File{})
		return
	}
	m.collect()
}

// halt stops the sweep, and keeps its finished cells.
func (m *Model) halt() {
	if m.job != nil {
		m.job.stop()
		m.retire()
	}
}

func (m *Model) retire() {
	m.earlier = slices.Insert(m.earlier[:min(len(m.earlier), keptSweeps-1)], 0, m.job.File())
	m.progress = m.job.Progress()
	m.progress.Started, m.job = nil, nil
	m.show(m.earlier[0])
}

func (m *Model) show(file result.File) {
	if m.file = file; !slices.Contains(file.Metrics(), m.metric) {
		m.metric = result.Iterations
	}
	switch m.view {
	case suiteView:
		m.suite.set(file, m.metric)
		return
	case pathView:
		m.path.set(file, m.follow)
	}
	m.heat.Metric, m.heat.Started = m.metric, m.progress.Started
	m.heat.SetGrid(file.Grid())
	if groups := file.ByVariant(); m.follow && len(groups) > 0 {
		if best, ok := groups[0].Best(m.metric); ok {
			m.heat.Select(best.Cell)
		}
	}
}

func (m *Model) grid() *grid { return &m.grids[m.view] }

// Summary implements screen.Summarizer.
func (m *Model) Summary() string {
	if len(m.file.Runs) == 0 || m.watched != nil && m.opened() { // its owner reports that
		return ""
	}
	var out strings.Builder
	_ = export.WriteTables(&out, m.file, export.Text, export.Options{Metric: m.metric}) // a Builder cannot fail
	for _, command := range m.file.Commands {
		fmt.Fprintln(&out, result.CommandLine(command))
	}
	return m.state.Theme.Text(out.String())
}
