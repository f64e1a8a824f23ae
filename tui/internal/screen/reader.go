package screen

import (
	"strings"

	"github.com/charmbracelet/bubbles/viewport"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
)

// reader is a dialog of text that scrolls.
type reader struct {
	state *State
	title string
	width int
	body  func(w int) []string
	view  viewport.Model
}

// NewReader returns a dialog, at most width wide inside, that shows the lines
// which body makes for the width that there is.
func NewReader(s *State, title string, width int, body func(w int) []string) Dialog {
	return &reader{state: s, title: title, width: width, body: body}
}

func (r *reader) scroll(lines int) tea.Cmd {
	r.view.SetYOffset(r.view.YOffset + lines)
	return nil
}

func (r *reader) Keys() keys.Table {
	fits := r.view.AtTop() && r.view.AtBottom()
	page := func(direction int) tea.Cmd { return r.scroll(direction * max(r.view.Height-1, 1)) }
	return keys.Table{
		{Keys: []string{"esc", "enter", "q", "?", "i"}, Short: "close", Do: keys.Run(r.state.Dismiss)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "scroll", Off: fits, Do: keys.Pair(r.scroll, "up")},
		{Keys: []string{"pgup", "pgdown", " "}, Label: "space", Short: "next page", Off: fits, Do: keys.Pair(page, "pgup")},
	}
}

func (r *reader) Update(msg tea.Msg) tea.Cmd {
	if mouse, ok := msg.(tea.MouseMsg); ok {
		return r.scroll(3 * Wheel(mouse))
	}
	return nil
}

func (r *reader) View(w, h int) string {
	panel := layout.Panel{Title: r.title, Focused: true, Padded: true}
	innerW, innerH := panel.Inner(w, h)
	lines := r.body(min(innerW, r.width))
	r.view.Width, r.view.Height = min(innerW, r.width), min(innerH, len(lines))
	r.view.SetContent(strings.Join(lines, "\n"))
	r.scroll(0) // a taller window may leave the offset past the end
	if !r.view.AtBottom() {
		panel.Foot = "↓ more"
	}
	return panel.Render(r.state.Theme, r.view.View(), r.view.Width+w-innerW, r.view.Height+h-innerH)
}
