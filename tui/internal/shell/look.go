package shell

import "github.com/saddle/saddle/internal/files/prefs"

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

// otherChartStyle names what b changes to, or is empty if there is no choice.
func (m *Model) otherChartStyle() string {
	if m.state.Theme.ASCII {
		return ""
	}
	return string(m.state.NextChartStyle())
}

func (m *Model) stepChartStyle() {
	if m.state.Theme.ASCII {
		m.state.Notify("Dots and pixels need a UTF-8 terminal, and this one is in ASCII mode.")
		return
	}
	m.state.StepChartStyle()
}
