package shell

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/actions"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/lookup"
	"github.com/saddle/saddle/tui/internal/screen"
)

// roomyFooter is the width from which the footer has room for minor keys.
const roomyFooter = 120

// glossaryKey is in the footer where there is room, and always on the screens that teach.
func (m *Model) glossaryKey(group string) keys.Binding {
	b := keys.Binding{Keys: []string{"/", "f2"}, Help: "the glossary, with this screen's terms first", Group: group, Do: keys.Run(m.openGlossary)}
	if tab := m.state.Tab; m.width >= roomyFooter || m.width >= 2*screen.MinWidth && (tab == screen.Lessons || tab == screen.Theory) {
		b.Short = "glossary"
	}
	return b
}

func (m *Model) openGlossary() {
	view := m.current().View(max(m.width, screen.MinWidth), max(m.height, minHeight)-headerHeight-footerHeight)
	m.state.Open(lookup.New(m.state, view))
}

// actionsKey is in the footer where there is room, and always on the Race screen, which has the most keys.
func (m *Model) actionsKey(group string) keys.Binding {
	b := keys.Binding{Keys: []string{":"}, Help: "search every action, and do one", Group: group, Do: keys.Run(m.openActions)}
	if m.width >= roomyFooter || m.width >= 2*screen.MinWidth && m.state.Tab == screen.Race && m.connected == nil {
		b.Short = "actions"
	}
	return b
}

// openActions lists this screen's actions, then those of the others.
func (m *Model) openActions() {
	var all []actions.Action
	add := func(tab screen.Tab, table keys.Table) {
		for _, b := range table {
			all = append(all, actions.Action{Binding: b, Tab: tab})
		}
	}
	add("", slices.Concat(m.current().Keys(), m.globalKeys()))
	for i, page := range m.pages {
		if i != m.front {
			// Being off, it only turns the page.
			add(page.Tab, keys.Table{{Keys: []string{"tab"}, Help: "go to the " + string(page.Tab) + " screen", Off: true}})
			add(page.Tab, page.Screen.Keys())
		}
	}
	m.state.Open(actions.New(m.state, all, m.perform))
}

// perform presses an action's key on its screen, so that it does just what the key would.
func (m *Model) perform(a actions.Action, key tea.KeyMsg) tea.Cmd {
	var turned tea.Cmd
	if a.Tab != "" {
		m.state.Show(a.Tab)
		turned = m.turnPage()
	}
	if !a.Off {
		return tea.Batch(turned, m.onKey(key))
	}
	if a.Do != nil {
		m.state.Notify("That does not apply now: " + a.Words() + ".")
	}
	return turned
}
