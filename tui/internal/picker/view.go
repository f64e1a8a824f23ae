package picker

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/layout"
)

const (
	maxWidth, maxHeight = 80, 26
	minWidth, minHeight = 16, 7 // below these the border and the folder give way to the list
	sizeWidth           = 8
)

// View draws the dialog at w×h, or at its own largest size if that is less.
func (m *Model) View(w, h int) string {
	w, h = min(w, maxWidth), min(h, maxHeight)
	if w <= 0 || h <= 0 {
		return ""
	}
	if w < minWidth || h < minHeight {
		m.area = layout.Rect{Y: 1, W: w, H: h - 1}
		return layout.Fit(m.theme, layout.Stack(m.prompt(w), m.body()), w, h)
	}
	panel := layout.Panel{Title: safetext.Terminal(m.title), Focused: true, Padded: true}
	innerW, innerH := panel.Inner(w, h)
	m.area = layout.Rect{X: 2, Y: 4, W: innerW, H: innerH - 3}
	folder := m.theme.Bold.Render(m.clipMiddle(safetext.Terminal(fromHome(m.folder)+m.file), innerW))
	rule := m.theme.Faint.Render(strings.Repeat("─", innerW))
	body := layout.Stack(folder, m.prompt(innerW), rule, m.body())
	panel.Foot = m.position()
	return panel.Render(m.theme, body, w, h)
}

func (m *Model) prompt(w int) string {
	if width := max(w-3, 1); width != m.input.Width {
		m.input.Width = width
		m.input.SetCursor(m.input.Position()) // scrolls the text to the new width
	}
	m.input.Placeholder = "type to filter, or paste a path"
	if m.file != "" {
		m.input.Placeholder = "choose one of its arrays"
	}
	return m.theme.Accent.Render("› ") + m.input.View()
}

func (m *Model) position() string {
	if len(m.matches) <= m.area.H {
		return ""
	}
	return fmt.Sprintf("%d of %d", m.cursor+1, len(m.matches))
}

// body is the list, scrolled to the cursor, with any error on its last line.
func (m *Model) body() string {
	th, problem := m.theme, ""
	if m.err != nil && m.area.H > 0 {
		problem = th.Bad.Render(layout.Clip(th, safetext.Terminal(m.err.Error()), m.area.W))
		m.area.H--
	}
	m.first = max(min(m.first, m.cursor, len(m.matches)-m.area.H), m.cursor-m.area.H+1, 0)
	var lines []string
	for at := m.first; at < min(len(m.matches), m.first+m.area.H); at++ {
		lines = append(lines, m.line(m.matches[at], at == m.cursor))
	}
	if hint := m.emptyHint(); hint != "" {
		lines = append(lines, "  "+th.Muted.Render(hint))
	}
	return layout.Stack(layout.Fit(th, strings.Join(lines, "\n"), m.area.W, m.area.H), problem)
}

func (m *Model) emptyHint() string {
	folder, _ := filepath.Split(m.input.Value())
	switch {
	case m.err != nil:
	case folder != "":
		return "There is no such folder."
	case len(m.matches) == 0:
		return "No name here matches."
	case len(m.matches) == 1 && m.matches[0].name == parentName && m.input.Value() == "":
		return "No files here."
	}
	return ""
}

func (m *Model) line(e *entry, selected bool) string {
	th, w := m.theme, m.area.W
	name, style, size := e.label, th.Plain, ""
	if e.folder {
		name, style = name+separator, th.Accent
	} else if w >= 3*sizeWidth {
		if e.size == "" {
			e.size = describeSize(filepath.Join(m.folder, e.name))
		}
		size = layout.Right(th, e.size, min(max(sizeWidth, layout.Width(th.Text(e.size))), w/2)) + " "
	}
	room := w - 2 - layout.Width(size)
	name = layout.Left(th, m.clipMiddle(name, room), room)
	if selected {
		return th.Selected.Render(th.Text("▸ ") + name + size)
	}
	return "  " + style.Render(name) + th.Muted.Render(size)
}

// clipMiddle keeps the end of a long name, where its number and extension are.
func (m *Model) clipMiddle(name string, w int) string {
	name = m.theme.Text(name)
	width, tail := layout.Width(name), w/2
	if width <= w {
		return name
	}
	end := ansi.TruncateLeft(name, width-tail, "")
	return layout.Clip(m.theme, name, w-layout.Width(end)) + end
}
