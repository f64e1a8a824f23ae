package sweep

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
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
	const cells, sweep, views = "Cells", "Sweep", "Views"
	idle, other := !m.live(), m.metric.Next(m.file.Metrics())
	_, _, raceable := m.toRace()
	race := [...]string{"race this cell", "race each method at its best", "race with this λ", "race this problem"}[m.view]
	show := func(key string, v view, short, help string, off bool) keys.Binding {
		if m.view == v {
			v, short, off = mapView, "map", m.opened() && v == suiteView
		}
		return keys.Binding{Keys: []string{key}, Short: short, Help: help, Group: views, Off: off, Do: keys.Run(func() { m.switchView(v) })}
	}
	noPath := m.opened() && len(m.file.Paths()) == 0 || !m.opened() && (idle || m.off(result.Lambda) != "")
	return keys.Table{
		{Keys: []string{"left", "right", "up", "down"}, Label: "←↑↓→", Help: "select a cell", Group: cells, Do: m.move},
		{Keys: []string{"enter"}, Short: "race", Help: race, Group: cells, Off: !raceable, Do: keys.Run(func() { m.state.Fail(m.race()) })},
		show("v", fairView, "compare", "each method at its best, or the heat map", m.opened() && m.view == suiteView),
		show("l", pathView, "best λ", "choose λ by its solutions, or the heat map", noPath),
		show("m", suiteView, "suite", "profile the methods over many problems, or the heat map", idle || m.state.Guest != nil),
		{Keys: []string{"z"}, Short: "refine", Help: "sweep more finely around this cell", Group: cells, Off: idle || m.selected() == nil,
			Do: keys.Run(func() { m.state.Fail(m.refine()) })},
		{Keys: []string{"esc", "backspace"}, Short: "back", Help: "undo the last refinement", Group: cells, Off: idle || len(m.grid().undo) == 0, Do: keys.Run(m.back)},
		{Keys: []string{"s"}, Short: "set-up", Help: "edit the method and the ranges", Group: sweep, Off: idle, Do: keys.Run(func() { m.editing = true })},
		{Keys: []string{"x"}, Short: string(other), Help: "show iterations, seconds or passes over A", Group: sweep, Do: keys.Run(func() {
			m.metric = other
			m.show(m.file)
		})},
		{Keys: []string{"esc"}, Short: "close", Help: "leave these results, and sweep the race's problem", Group: views, Off: !m.pinned || m.state.Saved(),
			Do: keys.Run(func() {
				m.pinned, m.view, m.stale = false, mapView, true
				m.poll()
			})},
		{Keys: []string{"e"}, Short: "export", Help: "save, export, or show the command", Group: sweep, Off: m.file.Format == 0, Do: keys.Run(func() {
			m.state.Open(exporter.New(m.state, exporter.Source{File: m.file, Options: export.Options{Metric: m.metric}}))
		})},
		{Keys: []string{"a"}, Short: "other axis", Help: "sweep p, the inner iterator, λ or the size", Group: sweep, Off: idle || m.view != mapView, Do: keys.Run(m.nextAxis)},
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
	switch m.view {
	case fairView:
		m.family = max(min(m.family+down, len(m.standings())-1), 0)
	case suiteView:
		m.suite.move(down)
	case pathView:
		m.follow = false
		m.path.move(across, down)
	default:
		m.follow = false
		m.heat.Move(across, down)
	}
}

func (m *Model) mouse(event tea.MouseMsg) tea.Cmd {
	a := m.areas
	switch wheel := screen.Wheel(event); {
	case wheel != 0:
		m.step(0, wheel)
	case !screen.Clicked(event):
	case m.view == suiteView:
		m.suite.click(event.X, event.Y)
	case m.view == pathView:
		m.follow = !m.path.click(event.X, event.Y) && m.follow
	case a.form.Contains(event.X, event.Y) && m.live():
		m.editing = true
		return m.form.Click(m.fields(), event.X-a.form.X-1, event.Y-a.form.Y-1, a.form.W-2)
	case a.main.Contains(event.X, event.Y):
		m.editing = false
		x, y := event.X-a.main.X-1, event.Y-a.main.Y-1
		if m.view == fairView {
			m.clickStanding(x, y)
		} else if m.heat.Click(x, y) {
			m.follow = false
		}
	}
	return nil
}

// selected returns the selected cell, or nil.
func (m *Model) selected() *result.Tile {
	switch m.view {
	case mapView:
		return m.heat.Selected()
	case pathView:
		return m.path.selected()
	case suiteView:
		return nil
	}
	if all := m.standings(); len(all) > 0 {
		return &all[min(m.family, len(all)-1)].Tile
	}
	return nil
}

func (m *Model) switchView(v view) {
	if m.live() {
		m.halt()
	}
	if m.view, m.follow = v, true; m.live() {
		m.start()
	} else {
		m.show(m.file)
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
