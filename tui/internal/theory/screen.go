package theory

import (
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Model is the Theory screen.
type Model struct {
	state   *screen.State
	worker  *study.Worker
	report  study.Report
	exhibit race.Exhibit

	views   []View
	front   int
	presses int
	before  *replaced // what the guaranteed set-up replaced

	tabs, runs []layout.Rect // where they were last drawn
}

// replaced is a race that can be gone back to.
type replaced struct {
	setup    lab.Setup
	methods  []solve.Method
	selected int
}

// New returns the screen. It computes nothing until it is shown.
func New(s *screen.State) *Model {
	return &Model{state: s, worker: study.NewWorker(s.Share), views: Views(), exhibit: race.NewExhibit(s, nil)}
}

// Keys implements screen.Screen.
func (m *Model) Keys() keys.Table {
	const group = "Theory"
	then := func(action func()) func(tea.KeyMsg) tea.Cmd {
		return keys.Run(func() { action(); m.poll() })
	}
	turn := func(direction int) { m.front = form.Cycle(m.front, direction, len(m.views)) }
	choose := func(direction int) {
		m.state.StepSelection(direction)
		m.poll()
	}
	guarantee := keys.Binding{
		Keys: []string{"g"}, Short: "guaranteed set-up", Group: group, Do: then(m.loadGuaranteed),
		Help: "switch to rof with a ridge, where every assumption holds; again, to go back",
	}
	if m.inGuaranteed() {
		guarantee.Short, guarantee.Do = "go back", then(m.goBack)
	}
	run, _, selected := m.state.Selected()
	return keys.Table{
		{
			Keys: []string{" ", "enter"}, Label: "space", Short: "next colour", Help: "update the next colour, in the Colours view",
			Group: group, Off: m.views[m.front].Name != coloursView.Name, Do: keys.Run(func() { m.presses++ }),
		},
		{Keys: []string{"left", "right"}, Label: "←/→", Short: "view", Help: "previous or next view", Group: group, Do: keys.Step(turn, "left")},
		keys.Binding{Help: "go to a view", Group: group}.Digits(len(m.views), func(index int) { m.front = index }),
		{
			Keys: []string{"up", "down", "[", "]"}, Label: "↑/↓", Short: "run", Help: "select a run; so do [ and ]",
			Group: group, Off: len(m.state.Snapshot.Runs) < 2, Do: keys.Step(choose, "up", "["),
		},
		guarantee,
		{
			Keys: []string{"o"}, Short: "overstep", Help: "add a copy of the run that breaks the step condition", Group: group,
			Off: !selected || run.Method.Overstep > 1 || m.state.Saved(), Do: then(m.overstep),
		},
	}
}

func (m *Model) inGuaranteed() bool {
	setup, _ := study.Guaranteed()
	return m.before != nil && m.state.Snapshot.Setup.Problem.Problem == setup.Problem.Problem
}

func (m *Model) loadGuaranteed() {
	s := m.state
	_, selected, _ := s.Selected()
	before, saved := &replaced{s.Snapshot.Setup, s.Methods(), selected}, s.Saved()
	setup, methods := study.Guaranteed()
	if g := s.Guest; g != nil && g.MaxRuns > 0 {
		methods = methods[max(len(methods)-g.MaxRuns, 0):]
	}
	if g := s.Guest; g != nil && g.MaxSize > 0 {
		setup.Problem.Set[problem.KeySize] = strconv.Itoa(min(setup.Problem.Size(), g.MaxSize))
	}
	if err := s.Load(setup, methods...); err != nil {
		s.Fail(err)
	} else if !saved {
		m.before = before
	}
}

func (m *Model) goBack() {
	m.state.Fail(m.state.Load(m.before.setup, m.before.methods...))
	m.state.Select(m.before.selected)
	m.before = nil
}

func (m *Model) overstep() {
	run, _, _ := m.state.Selected()
	run.Method.Overstep = 10
	if err := m.state.AddRun(run.Method); err != nil {
		m.state.Fail(err)
		return
	}
	m.state.Notify("This run's M₂ is a tenth of what it should be. It may diverge.")
}

// Update implements screen.Screen.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case screen.Shown, screen.Tick:
		m.poll()
	case screen.Hidden:
		m.stop()
	case tea.MouseMsg:
		m.onMouse(msg)
		m.poll()
	}
	return nil
}

func (m *Model) onMouse(mouse tea.MouseMsg) {
	if !screen.Clicked(mouse) {
		return
	}
	for i, area := range m.tabs {
		if area.Contains(mouse.X, mouse.Y) {
			m.front = i
			return
		}
	}
	for i, area := range m.runs {
		if area.Contains(mouse.X, mouse.Y) {
			m.state.Select(i)
			return
		}
	}
	if m.views[m.front].Name == coloursView.Name {
		m.presses++
	}
}

// poll asks about the selected run, and takes in what is ready.
func (m *Model) poll() {
	_, selected, _ := m.state.Selected()
	if m.obstacle() != "" {
		m.stop()
		return
	}
	m.worker.Ask(study.Request{Instance: m.state.Snapshot.Instance.Instance, Methods: m.state.Methods(), Selected: selected})
	m.report = m.worker.Report()
}

func (m *Model) stop() {
	m.worker.Stop()
	m.report = study.Report{}
}

// obstacle says why there is no run to study, or is empty.
func (m *Model) obstacle() string {
	switch now := m.state.Snapshot; {
	case m.state.Saved():
		return "Opened results hold no iterates to study. Start a race on the Race screen, or press g."
	case now.Phase == lab.Failed:
		return "The problem could not be set up: the Race screen says why. Or press g."
	case now.Instance == nil || now.Phase == lab.Building:
		return "Setting up the problem…"
	case len(now.Runs) == 0:
		return "There is no run to study. Add one on the Race screen, or press g."
	}
	return ""
}

// Status implements screen.Screen.
func (m *Model) Status() string {
	run, index, ok := m.state.Selected()
	if !ok {
		return ""
	}
	return m.runLabel(index, run)
}

// Busy implements screen.Screen.
func (m *Model) Busy() bool { return m.report.Busy }

// Close implements screen.Screen.
func (m *Model) Close() { m.worker.Close() }
