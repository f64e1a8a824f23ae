// Package race is the Race screen: the settings, charts, pictures and table of
// up to eight methods running side by side.
package race

import (
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/race/pictures"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/race/table"
	"github.com/saddle/saddle/tui/internal/runform"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Model is the Race screen.
type Model struct {
	*roster.Roster
	form       *form.Form
	welcome    bool // the first start's two lines are on show
	run        *runform.Form
	visited    map[string]visit // by problem name
	inputs     []problem.Spec   // the files opened so far
	charts     *charts.Pane
	table      *table.Pane
	pictures   *pictures.Pane
	fullCharts bool
	unfolded   bool
	plan       plan // of the last View, for the mouse
	front      bool
	announced  string // the notes on the input that were last shown
	refused    int    // runs that are known to have no memory
}

// visit is how a problem was left, so that coming back to it loses nothing.
type visit struct {
	setup   lab.Setup
	methods []solve.Method
}

// New returns the Race screen.
func New(s *screen.State) *Model {
	runs := roster.New(s)
	curves := charts.New(runs)
	return &Model{
		Roster: runs, charts: curves, pictures: pictures.New(runs), table: table.New(runs, &curves.Axis), form: form.New(s.Theme, runform.LabelTau),
		run: runform.New(s), visited: map[string]visit{},
	}
}

// Defaults returns the set-up and the runs that a race on spec starts with.
func Defaults(s *screen.State, spec problem.Spec) (lab.Setup, []solve.Method) {
	kind := spec.Kind()
	methods := kind.Methods(solve.Problem{})
	if g := s.Guest; g != nil && g.MaxRuns > 0 && len(methods) > g.MaxRuns {
		// The last is the fastest, which is the one to keep.
		methods = append(methods[:g.MaxRuns-1], methods[len(methods)-1])
	}
	return lab.Setup{Problem: withinLimit(s.Guest, spec), MaxSide: screen.InteractiveSide, Tol: kind.Tol}, methods
}

// withinLimit shrinks a sample whose default size is more than a guest may have.
func withinLimit(g *screen.Guest, spec problem.Spec) problem.Spec {
	if g != nil && g.MaxSize > 0 && spec.Set[problem.KeySize] == "" && spec.Size() > g.MaxSize {
		spec, _ = spec.With(problem.KeySize, strconv.Itoa(g.MaxSize)) // on an error, Load refuses the size
	}
	return spec
}

// Update implements screen.Screen.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case screen.Shown:
		m.front = true
	case screen.Hidden:
		m.front, m.welcome = false, false
		m.pictures.Unwatch()
	case screen.Tick:
		m.announceNotes()
		m.announceRefusals()
	case tea.MouseMsg:
		cmd = m.onMouse(msg)
	}
	m.watch()
	return cmd
}

func (m *Model) watch() {
	if m.front {
		m.pictures.Watch()
	}
}

// Busy reports whether a picture is waiting to catch up with its run.
func (m *Model) Busy() bool { return m.pictures.Behind() }

// Close implements screen.Screen. The race belongs to the shared state.
func (m *Model) Close() {}
