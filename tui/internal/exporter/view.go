package exporter

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/layout"
)

const (
	maxWidth   = 96
	titleWidth = 32
)

// View implements screen.Dialog.
func (m *Model) View(w, h int) string {
	th := m.state.Theme
	panel := layout.Panel{Title: "Save and export", Focused: true, Padded: true}
	w = min(w, maxWidth)
	inner, room := panel.Inner(w, h)
	var lines []string
	if len(m.items) == 0 {
		panel.Title = "Reproduce"
		lines = layout.Paragraph(th, th.Plain, "Guests cannot write files on this server. Run this on your own machine, with --save or --plot.", inner)
	} else {
		below := slices.Concat([]string{"", m.nameLine(inner)}, m.statusLines(inner))
		if m.state.Guest != nil {
			panel.Title, below = "Download", []string{""}
		}
		lines = append(m.itemLines(max(room-len(below), 1), inner), below...)
	}
	for i, command := range m.source.File.Commands {
		if i == 0 {
			lines = append(lines, th.Muted.Render("To reproduce this:"))
		}
		lines = append(lines, layout.Paragraph(th, th.Accent, result.CommandLine(command), inner)...)
	}
	if len(lines) > room {
		panel.Foot = "enlarge the window for the whole command"
	}
	return panel.Render(th, strings.Join(lines, "\n"), w, min(len(lines)+2, h))
}

func (m *Model) itemLines(room, w int) []string {
	th := m.state.Theme
	m.first = max(m.selected-room+1, 0)
	var lines []string
	for i := m.first; i < min(len(m.items), m.first+room); i++ {
		item := m.items[i]
		line := "  " + item.title
		if i == m.selected {
			line = th.Title.Render("▸ " + item.title)
		}
		line = layout.Left(th, line, min(titleWidth, w))
		for _, format := range item.formats {
			style := th.Muted
			if i == m.selected && format == m.format() {
				style = th.Selected
			}
			line += style.Render(" " + string(format) + " ")
		}
		lines = append(lines, line)
	}
	return lines
}

func (m *Model) nameLine(w int) string {
	const label = "File  "
	m.name.Width = max(w-len(label)-1, 1)
	m.name.SetCursor(m.name.Position()) // scrolls to the new width
	return m.state.Theme.Muted.Render(label) + m.name.View()
}

func (m *Model) statusLines(w int) []string {
	th := m.state.Theme
	switch {
	case m.stage == confirming:
		return layout.Paragraph(th, th.Warn, "That file exists. Overwrite it? y/n", w)
	case m.stage == writing:
		return []string{th.Muted.Render("Writing…")}
	case m.err != nil:
		return layout.Paragraph(th, th.Bad, safetext.Terminal(m.err.Error()), w)
	}
	return []string{""}
}
