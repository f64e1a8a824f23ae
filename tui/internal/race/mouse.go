package race

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/screen"
)

func (m *Model) onMouse(mouse tea.MouseMsg) tea.Cmd {
	p, wheel, clicked := m.plan, screen.Wheel(mouse), screen.Clicked(mouse)
	switch x, y := mouse.X, mouse.Y; {
	case m.onPictureMouse(mouse):
	case p.charts.Contains(x, y):
		m.onChartMouse(mouse)
	case p.table.Contains(x, y) && wheel != 0:
		m.StepSelection(wheel)
	case p.table.Contains(x, y) && clicked && y > p.table.Y:
		m.Select(p.firstRun + y - p.table.Y - 1)
	case p.setup.Contains(x, y) && wheel != 0:
		m.form.Move(m.fields(), wheel)
	case p.form.Contains(x, y) && clicked && !m.Saved():
		return m.form.Click(m.fields(), x-p.form.X, y-p.form.Y, p.form.W)
	case p.picture.Contains(x, y) && clicked && m.Planar():
		m.onPictureClick(tile{run: theInput})
	}
	return nil
}

// onChartMouse zooms with the wheel, and places or drags the cursor with the left button.
func (m *Model) onChartMouse(mouse tea.MouseMsg) {
	if m.axis.frame.W <= 0 {
		return
	}
	x := m.axis.frame.XAt(mouse.X - m.plan.charts.X - 1)
	switch wheel := screen.Wheel(mouse); {
	case wheel != 0:
		m.axis.zoom(-wheel, 1.4, x)
	case mouse.Action == tea.MouseActionRelease:
	case mouse.Button == tea.MouseButtonLeft:
		m.axis.placeCursor(x)
	case mouse.Button == tea.MouseButtonRight:
		m.axis.reset()
	}
}
