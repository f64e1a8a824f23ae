package sweep

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	engine "github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/exporter"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Keys implements screen.Screen.
func (m *Model) Keys() keys.Table {
	if m.editing && m.live() {
		return append(m.form.Keys(m.fields()),
			keys.Binding{Keys: []string{"esc", "s"}, Short: "back to the results", Group: "Settings", Do: keys.Run(func() { m.editing = false })})
	}
	const cells, sweep = "Cells", "Sweep"
	idle, nothing := !m.live(), m.selected() == nil
	view, race, other := "compare", "race this cell", m.metric.Next(m.file.Metrics())
	if m.fair {
		view, race = "map", "race each method at its best"
	}
	return keys.Table{
		{Keys: []string{"left", "right", "up", "down"}, Label: "←↑↓→", Help: "select a cell", Group: cells, Do: m.move},
		{Keys: []string{"enter"}, Short: "race", Help: race, Group: cells, Off: nothing, Do: keys.Run(func() { m.state.Fail(m.race()) })},
		{Keys: []string{"z"}, Short: "refine", Help: "sweep more finely around this cell", Group: cells, Off: idle || nothing,
			Do: keys.Run(func() { m.state.Fail(m.refine()) })},
		{Keys: []string{"esc", "backspace"}, Short: "back", Help: "undo the last refinement", Group: cells, Off: idle || len(m.grid().undo) == 0, Do: keys.Run(m.back)},
		{Keys: []string{"s"}, Short: "set-up", Help: "edit the method and the ranges", Group: sweep, Off: idle, Do: keys.Run(func() { m.editing = true })},
		{Keys: []string{"x"}, Short: string(other), Help: "show iterations, seconds or passes over A", Group: sweep, Do: keys.Run(func() {
			m.metric = other
			m.show(m.file)
		})},
		{Keys: []string{"v"}, Short: view, Help: "heat map, or each method at its best", Group: sweep, Do: keys.Run(m.switchView)},
		{Keys: []string{"e"}, Short: "export", Help: "save, export, or show the command", Group: sweep, Off: m.file.Format == 0, Do: keys.Run(func() {
			m.state.Open(exporter.New(m.state, exporter.Source{File: m.file, Options: export.Options{Metric: m.metric}}))
		})},
		{Keys: []string{"a"}, Short: "other axis", Help: "sweep p, the inner iterator, λ or the size", Group: sweep, Off: idle || m.fair, Do: keys.Run(m.nextAxis)},
		{Keys: []string{" "}, Label: "space", Short: "pause", Help: "pause or resume", Group: sweep, Off: m.job == nil && !m.paused, Do: keys.Run(m.togglePause)},
		{Keys: []string{"r"}, Short: "restart", Help: "start again on the paper's grid", Group: sweep, Off: idle, Do: keys.Run(func() {
			m.halt()
			m.earlier = nil
			m.reset()
			m.start()
		})},
	}
}

// live reports whether there is a problem to sweep.
func (m *Model) live() bool { return !m.opened() && !m.stale && m.kind != "" }

func (m *Model) move(key tea.KeyMsg) tea.Cmd {
	across := map[tea.KeyType]int{tea.KeyLeft: -1, tea.KeyRight: 1}[key.Type]
	m.step(across, map[tea.KeyType]int{tea.KeyUp: -1, tea.KeyDown: 1}[key.Type])
	return nil
}

func (m *Model) step(across, down int) {
	if m.fair {
		m.family = max(min(m.family+down, len(m.standings())-1), 0)
		return
	}
	m.follow = false
	m.heat.Move(across, down)
}

func (m *Model) mouse(event tea.MouseMsg) tea.Cmd {
	a := m.areas
	switch wheel := screen.Wheel(event); {
	case wheel != 0:
		m.step(0, wheel)
	case !screen.Clicked(event):
	case a.form.Contains(event.X, event.Y) && m.live():
		m.editing = true
		return m.form.Click(m.fields(), event.X-a.form.X-1, event.Y-a.form.Y-1, a.form.W-2)
	case a.main.Contains(event.X, event.Y):
		m.editing = false
		x, y := event.X-a.main.X-1, event.Y-a.main.Y-1
		if m.fair {
			m.clickStanding(x, y)
		} else if m.heat.Click(x, y) {
			m.follow = false
		}
	}
	return nil
}

// selected returns the selected cell, or nil.
func (m *Model) selected() *result.Tile {
	if !m.fair {
		return m.heat.Selected()
	}
	if all := m.standings(); len(all) > 0 {
		return &all[min(m.family, len(all)-1)].Tile
	}
	return nil
}

func (m *Model) switchView() {
	if m.fair = !m.fair; m.live() {
		m.follow = true
		m.start()
	}
}

func (m *Model) togglePause() {
	if m.paused {
		m.start()
		return
	}
	m.halt()
	m.paused = m.progress.Finished < m.progress.Total
}

// race sends the selected cell to the Race screen, or each method's best.
func (m *Model) race() error {
	chosen := m.selected().Cell
	cells := []result.Cell{chosen}
	if m.fair {
		cells = nil
		for _, s := range m.standings() {
			if s.Variant == chosen.Variant && len(cells) < lab.MaxRuns {
				cells = append(cells, s.Cell)
			}
		}
	}
	methods := make([]solve.Method, len(cells))
	for i, cell := range cells {
		var err error
		if methods[i], err = solve.ParseMethod(cell.Method); err != nil {
			return err
		}
	}
	setup := m.state.Snapshot.Setup
	var err error
	if setup.Problem, err = engine.SpecOf(setup.Problem, chosen.Variant); err != nil {
		return err
	}
	switch {
	case m.fair || m.opened():
		err = m.state.Load(setup, methods...)
	case chosen.Variant != result.Variant{}:
		if err = m.state.Load(setup); err == nil {
			err = m.state.AddRun(methods[0])
		}
	default:
		if err = m.state.AddRun(methods[0]); err == nil {
			m.state.Race.Restart()
		}
	}
	if err == nil {
		m.state.Show(screen.Race)
	}
	return err
}
