package lessons

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/exporter"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/picker"
)

const (
	listWidth = 92
	welcome   = "If you know gradient descent, you can start at lesson 0. Each takes a few minutes: read, predict, turn a knob, see the result explained, and say why. Press / for the meaning of any term."
)

func (m *Model) listKeys() keys.Table {
	const group = "Lessons"
	table := keys.Table{
		{Keys: []string{"enter", " "}, Short: "begin", Help: "begin the lesson, or go on with it", Group: group, Do: keys.Run(func() { m.open(m.cursor, true) })},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "choose", Help: "choose a lesson", Group: group, Do: keys.Step(m.move, "up")},
		{Keys: strings.Split("0123456789", ""), Label: "0-9", Help: "begin that lesson", Group: group, Do: func(key tea.KeyMsg) tea.Cmd {
			m.open(int(key.Runes[0]-'0'), true)
			return nil
		}},
		{Keys: []string{"r"}, Help: "begin the lesson afresh; your first answers stay on the sheet", Group: group, Do: keys.Run(func() { m.open(m.cursor, false) })},
	}
	answers := keys.Binding{Keys: []string{"a"}, Short: "answers", Help: "write your answers as Markdown, to hand in", Group: group, Do: keys.Run(m.handIn)}
	if exporter.CanDownload(m.state) {
		answers.Do = keys.Cmd(m.download)
		table = append(table, answers)
	}
	if m.state.Guest == nil {
		table = append(table, answers,
			keys.Binding{Keys: []string{"o"}, Short: "open a file", Help: "open a lesson from a file", Group: group, Do: keys.Run(m.pick)})
	}
	return table
}

func (m *Model) move(direction int) { m.cursor = min(max(m.cursor+direction, 0), len(m.entries)-1) }

func (m *Model) pick() {
	m.state.Open(picker.New(m.state.Theme, "Open a lesson", "", func(path string) tea.Cmd {
		m.state.Dismiss()
		index, err := m.add(path)
		if err == nil {
			err = m.begin(index, true)
		}
		m.state.Fail(err)
		return nil
	}, m.state.Dismiss))
}

func (m *Model) listView(w, h int) (string, []target) {
	th, width := m.state.Theme, min(w-2, listWidth)
	lines := append(layout.Paragraph(th, th.Plain, welcome, width), "")
	// Each lesson takes a line for its title, and if all fit, its summary and a gap.
	each := min(max((h-len(lines))/len(m.entries), 1), 3)
	// With one line each, the summary of the lesson under the pointer comes last.
	summary := each == 1 && len(lines)+len(m.entries)+2 <= h
	if len(lines)+len(m.entries) > h {
		lines = nil
	}
	shown := min(len(m.entries), h-len(lines))
	first := min(max(m.cursor-shown/2, 0), len(m.entries)-shown)
	left, top := (w-width)/2, (h-len(lines)-shown*each)/3+min(h-len(lines)-shown*each, 1)
	var targets []target
	progress := m.state.Remembered().Lessons
	for i := first; i < first+shown; i++ {
		targets = append(targets, target{layout.Rect{X: left, Y: top + len(lines), W: width, H: each}, func() { m.open(i, true) }})
		lines = append(lines, m.entryLines(i, progress[m.entries[i].Key()])[:each]...)
	}
	if summary {
		lines = append(lines, "", th.Muted.Render(m.entries[m.cursor].Summary))
		top = min(top, h-len(lines))
	}
	margin := strings.Repeat(" ", left)
	for i, line := range lines {
		lines[i] = margin + layout.Clip(th, line, width)
	}
	return layout.Fit(th, strings.Join(slices.Concat(make([]string, top), lines), "\n"), w, h), targets
}

func (m *Model) entryLines(i int, progress prefs.Lesson) []string {
	th, e := m.state.Theme, m.entries[i]
	marker, style := " ", th.Bold
	if i == m.cursor {
		marker, style = "▸", th.Title
	}
	title := style.Render(marker + layout.Right(th, strconv.Itoa(i), 2) + "  " + e.Title)
	if progress.Done {
		title += th.Good.Render("  ✓ done")
	} else if progress.Page > 0 {
		title += th.Muted.Render(fmt.Sprintf("  at page %d of %d", min(progress.Page+1, len(e.Pages)), len(e.Pages)))
	}
	if e.fromFile && m.state.Guest == nil {
		title += th.Muted.Render("  " + safetext.Terminal(e.File))
	}
	return []string{title, "     " + th.Muted.Render(e.Summary), ""}
}
