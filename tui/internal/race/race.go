// Package race is the Race screen: the settings, charts, pictures and table of
// up to eight methods running side by side.
package race

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/race/charts"
	"github.com/saddle/saddle/tui/internal/race/pictures"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/race/setup"
	"github.com/saddle/saddle/tui/internal/race/table"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Model is the Race screen. It places its panes, and passes keys and the mouse to them.
type Model struct {
	*roster.Roster
	setup    *setup.Pane
	charts   *charts.Pane
	pictures *pictures.Pane
	table    *table.Pane

	fullCharts bool // they fill the screen, unless the gallery does
	welcome    bool // the first start's words are on show
	plan       plan // of the last View, for the mouse
	front      bool
}

// New returns the Race screen.
func New(s *screen.State) *Model {
	runs := roster.New(s)
	m := &Model{Roster: runs, charts: charts.New(runs), pictures: pictures.New(runs)}
	m.table = table.New(runs, m.charts)
	m.setup = setup.New(runs, func() {
		m.welcome = false
		m.charts.Axis.Reset()
		m.pictures.Reset()
	})
	return m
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
		m.setup.Announce()
	case tea.MouseMsg:
		cmd = m.onMouse(msg)
	}
	m.watch()
	return cmd
}

func (m *Model) onMouse(mouse tea.MouseMsg) tea.Cmd {
	switch p, x, y := m.plan, mouse.X, mouse.Y; {
	case m.pictures.Mouse(mouse):
	case p.charts.Contains(x, y):
		m.charts.Mouse(mouse)
	case p.table.Contains(x, y):
		m.table.Mouse(mouse)
	case p.setup.Contains(x, y):
		return m.setup.Mouse(mouse)
	}
	return nil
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
