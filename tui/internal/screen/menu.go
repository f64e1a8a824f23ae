package screen

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
)

// Item is one choice of a menu.
type Item struct {
	Name    string // as the command line spells it
	Title   string
	About   string // a line of explanation
	Note    string // a word or two at the right
	Current bool
	Unfit   bool // it can be chosen, but will not work here
	Choose  func()
}

// menu is a dialog that lists choices.
type menu struct {
	state *State
	title string
	items []Item
	at    int
	typed string
	first int   // the first line shown
	lines []int // the item on each line shown
}

// NewMenu returns a dialog that lists items, each with its explanation.
// Typing the start of a name or title moves to it.
func NewMenu(s *State, title string, items []Item) Dialog {
	return &menu{state: s, title: title, items: items, at: max(slices.IndexFunc(items, func(i Item) bool { return i.Current }), 0)}
}

func (m *menu) Keys() keys.Table {
	return keys.Table{
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "move", Do: keys.Step(m.move, "up")},
		{Keys: []string{"pgup", "pgdown"}, Do: keys.Step(m.page, "pgup")},
		{Keys: []string{"enter"}, Short: "choose", Do: keys.Run(m.choose)},
		{Keys: []string{"esc"}, Short: "cancel", Do: keys.Run(m.state.Dismiss)},
		{Label: "a-z", Short: "find by name", Do: m.find},
	}
}

func (m *menu) move(direction int) { m.at, m.typed = (m.at+direction+len(m.items))%len(m.items), "" }

func (m *menu) page(direction int) {
	m.move(min(max(m.at+direction*len(slices.Compact(slices.Clone(m.lines))), 0), len(m.items)-1) - m.at)
}

func (m *menu) choose() {
	m.state.Dismiss()
	if item := m.items[m.at]; !item.Current {
		item.Choose()
	}
}

func (m *menu) find(key tea.KeyMsg) tea.Cmd {
	typed := m.typed + strings.ToLower(string(key.Runes))
	if len(key.Runes) == 0 {
		m.typed = ""
		return nil
	}
	at := slices.IndexFunc(m.items, func(i Item) bool { return i.Name == typed })
	if at < 0 {
		at = slices.IndexFunc(m.items, func(i Item) bool {
			return strings.HasPrefix(i.Name, typed) || strings.HasPrefix(strings.ToLower(i.Title), typed)
		})
	}
	if at >= 0 {
		m.at, m.typed = at, typed
	}
	return nil
}

func (m *menu) Update(msg tea.Msg) tea.Cmd {
	mouse, ok := msg.(tea.MouseMsg)
	switch line := mouse.Y - 1; {
	case !ok:
	case Wheel(mouse) != 0:
		m.move(Wheel(mouse))
	case Clicked(mouse) && mouse.X >= 0 && line >= 0 && line < len(m.lines):
		m.at = m.lines[line]
		m.choose()
	case Clicked(mouse):
		m.state.Dismiss()
	}
	return nil
}

func (m *menu) View(w, h int) string {
	const widest = 100
	th := m.state.Theme
	panel := layout.Panel{Title: m.title, Note: m.typed, Focused: true, Padded: true}
	innerW, innerH := panel.Inner(w, h)
	longest := 40
	for _, item := range m.items {
		longest = max(longest, layout.Width(th.Text(item.About))+4)
	}
	width := min(innerW, longest, widest)

	var lines []string
	var owners []int
	for i, item := range m.items {
		block := m.itemLines(item, i == m.at, width)
		if i == m.at {
			m.first = min(max(m.first, len(lines)+len(block)-innerH), len(lines))
		}
		lines, owners = append(lines, block...), append(owners, slices.Repeat([]int{i}, len(block))...)
	}
	m.first = max(min(m.first, len(lines)-innerH), 0)
	end := min(m.first+innerH, len(lines))
	if m.lines = owners[m.first:end]; end < len(lines) {
		panel.Foot = "↓ more"
	}
	return panel.Render(th, strings.Join(lines[m.first:end], "\n"), width+w-innerW, end-m.first+h-innerH)
}

func (m *menu) itemLines(item Item, focused bool, w int) []string {
	th := m.state.Theme
	marker, dot, title, about := " ", "○", th.Bold, th.Muted
	if item.Current {
		dot = "●"
	}
	if item.Unfit {
		title = th.Muted
	}
	if focused {
		marker, title, about = "▸", th.Selected, th.Plain
	}
	lines := []string{layout.Ends(th, th.Title.Render(marker)+" "+th.Accent.Render(dot)+title.Render(" "+item.Title+" "), th.Muted.Render(item.Note), w)}
	for _, line := range layout.Paragraph(th, about, item.About, w-4) {
		lines = append(lines, "    "+line)
	}
	return lines
}
