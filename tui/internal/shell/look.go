package shell

import "github.com/saddle/saddle/internal/files/prefs"

// otherChartStyle names what b changes to, or is empty if there is no choice.
func (m *Model) otherChartStyle() string {
	switch {
	case m.state.Theme.ASCII:
		return ""
	case m.state.Braille:
		return "lines"
	}
	return "dots"
}

func (m *Model) toggleBraille() {
	if m.state.Theme.ASCII {
		m.state.Notify("Braille needs a UTF-8 terminal, and this one is in ASCII mode.")
		return
	}
	m.state.ToggleBraille()
}

func (m *Model) toggleTheme() {
	s, name := m.state, "light"
	if s.Theme.Light {
		name = "dark"
	}
	s.Terminal.FollowBackground = false
	s.Theme.SetLight(!s.Theme.Light)
	s.Notify("Colours for a " + name + " background. T changes back.")
	s.Remember(func(p *prefs.Prefs) { p.Theme = name })
}
