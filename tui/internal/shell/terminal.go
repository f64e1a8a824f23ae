package shell

import (
	"fmt"
	"image"
	"image/color"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/graphics"
	"github.com/saddle/saddle/tui/internal/query"
	"github.com/saddle/saddle/tui/internal/theme"
)

// askDirectly asks for the background where there is no graphics.Writer to do it.
func (m *Model) askDirectly() tea.Cmd {
	t := m.state.Terminal
	if m.state.Theme.Pixels != nil || t.Direct == nil || !t.FollowBackground {
		return nil
	}
	return func() tea.Msg {
		fmt.Fprint(t.Direct, query.Background)
		return nil
	}
}

// drawsPixels is false too where the program's output does not go through a graphics.Writer.
func (m *Model) drawsPixels() bool {
	return m.state.Theme.Pixels != nil && m.state.Terminal.Graphics != graphics.Off
}

// ask sends the questions for a window of a new size, whose font may be new too.
func (m *Model) ask(size tea.WindowSizeMsg) tea.Cmd {
	t, pixels := &m.state.Terminal, m.state.Theme.Pixels
	if pixels != nil && !m.asked && (t.FollowBackground || m.drawsPixels()) { // curves in pixels are drawn on it
		pixels.Ask(query.Background)
	}
	if m.drawsPixels() {
		if !m.asked && !t.Multiplexed {
			pixels.Ask(query.KittyProbe)
		}
		if !m.asked {
			pixels.Ask(query.Attributes)
		}
		pixels.Ask(query.Sizes)
		if m.answers.Window = image.Pt(size.Width, size.Height); t.DriverSize != nil {
			m.answers.DriverSize = t.DriverSize()
		}
	}
	m.asked = true
	if cmd := m.followAnswers(); !pixels.Active() {
		return cmd
	}
	return tea.ClearScreen // terminals differ in what a resize does to pictures
}

func (m *Model) followAnswers() tea.Cmd {
	t, th := &m.state.Terminal, m.state.Theme
	if m.answers.Background != nil {
		th.Background, _ = color.RGBAModel.Convert(m.answers.Background).(color.RGBA)
	}
	if c := th.Background; t.FollowBackground && c.A > 0 {
		th.SetLight(theme.Luma(c.R, c.G, c.B) >= 128)
		t.FollowBackground = false
	}
	if m.drawsPixels() && th.Pixels.SetTerminal(m.answers.Terminal(t.Graphics)) {
		m.state.StyleCharts()
		return tea.ClearScreen
	}
	return nil
}

// pictureAllowance is for pixels what budget is for text. A key may spend ahead, so that its result shows at once.
func (m *Model) pictureAllowance(now time.Time) graphics.Allowance {
	a := graphics.Allowance{Now: now, PerSecond: 1.3 * budget(false, m.width*m.height)}
	if now.Before(m.clock.hurried) {
		a.Ahead = keyCredit
	}
	return a
}
