package race

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/screen"
)

func (m *Model) onMouse(mouse tea.MouseMsg) tea.Cmd {
	p, wheel, clicked := m.plan, screen.Wheel(mouse), screen.Clicked(mouse)
	switch x, y := mouse.X, mouse.Y; {
	case m.pictures.Mouse(mouse):
	case p.charts.Contains(x, y):
		m.charts.Mouse(mouse)
	case p.table.Contains(x, y):
		m.table.Mouse(mouse)
	case p.setup.Contains(x, y) && wheel != 0:
		m.form.Move(m.fields(), wheel)
	case p.form.Contains(x, y) && clicked && !m.Saved():
		return m.form.Click(m.fields(), x-p.form.X, y-p.form.Y, p.form.W)
	}
	return nil
}
