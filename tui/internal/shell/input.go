package shell

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

// onKeys takes apart keys that a slow link delivered in one piece.
func (m *Model) onKeys(key tea.KeyMsg) tea.Cmd {
	m.state.Notice = screen.Notice{}
	m.clock.hurry(time.Now())
	m.clock.press(key.String())
	if key.Type != tea.KeyRunes || key.Paste || key.Alt {
		return m.onKey(key)
	}
	var cmds []tea.Cmd
	for _, r := range key.Runes {
		cmds = append(cmds, m.onKey(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}}), m.turnPage())
		m.refresh()
	}
	return tea.Batch(cmds...)
}

func (m *Model) onKey(key tea.KeyMsg) tea.Cmd {
	if key.Type == tea.KeyCtrlC {
		return tea.Quit
	}
	cmd, _ := slices.Concat(m.localKeys(), m.globalKeys()).Dispatch(key)
	return cmd
}

// localKeys returns the keys of whatever is in front. What cannot be seen takes none.
func (m *Model) localKeys() keys.Table {
	switch {
	case m.tooSmall():
		return nil
	case m.state.Dialog != nil:
		return m.state.Dialog.Keys()
	}
	return m.current().Keys()
}

func (m *Model) globalKeys() keys.Table {
	const group = "Everywhere"
	s := m.state
	if s.Dialog != nil && !m.tooSmall() {
		return nil
	}
	turn := func(direction int) { s.Show(m.pages[form.Cycle(m.front, direction, len(m.pages))].Tab) }
	table := keys.Table{
		{Keys: []string{"tab", "shift+tab"}, Help: "next screen; shift+tab goes back", Group: group, Do: keys.Step(turn, "shift+tab")},
		{Keys: []string{"b"}, Short: m.otherChartStyle(), Help: "draw curves in lines, braille dots or, if the terminal can, pixels", Group: group, Do: keys.Run(m.stepChartStyle)},
		{Keys: []string{"T"}, Help: "use colours for a light background, or for a dark one", Group: group, Do: keys.Run(m.toggleTheme)},
		m.actionsKey(group),
		m.glossaryKey(group),
		{Keys: []string{"?", "f1"}, Short: "help", Help: "this help", Group: group, Do: keys.Run(m.openHelp)},
		{Keys: []string{"q"}, Short: "quit", Help: "quit, leaving the results on the terminal", Group: group, Do: keys.Cmd(func() tea.Cmd { return tea.Quit })},
	}
	if m.connected != nil {
		table = append(m.connected.GlobalKeys(), table...)
		if m.width < roomyFooter { // the class's keys need the room
			table[slices.IndexFunc(table, func(b keys.Binding) bool { return b.Keys[0] == "b" })].Short = ""
		}
	}
	if m.CanSuspend {
		table = append(table, keys.Binding{Keys: []string{"ctrl+z"}, Help: "suspend", Group: group, Do: keys.Cmd(func() tea.Cmd { return tea.Suspend })})
	}
	return table
}

func (m *Model) openHelp() {
	m.state.Open(newHelp(m.state, slices.Concat(m.current().Keys(), m.globalKeys())))
}

func (m *Model) onMouse(mouse tea.MouseMsg) tea.Cmd {
	m.clock.press("")
	if screen.Clicked(mouse) {
		m.state.Notice = screen.Notice{}
	}
	switch {
	case m.tooSmall():
		return nil
	case m.state.Dialog != nil:
		mouse.X, mouse.Y = mouse.X-m.dialogAt.X, mouse.Y-m.dialogAt.Y
		return m.state.Dialog.Update(mouse)
	case mouse.Y >= headerHeight:
		mouse.Y -= headerHeight
		return m.current().Update(mouse)
	case screen.Clicked(mouse):
		for i, area := range m.tabAreas() {
			if area.Contains(mouse.X, mouse.Y) {
				m.state.Show(m.pages[i].Tab)
			}
		}
	}
	return nil
}
