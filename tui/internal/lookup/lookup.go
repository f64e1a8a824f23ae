// Package lookup is the glossary's dialog.
package lookup

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/lab/glossary"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theme"
)

const (
	widest       = 108
	headingWidth = 22
	searchLines  = 2
)

// dialog lists the terms, those of the screen behind it first.
type dialog struct {
	state  *screen.State
	behind []*glossary.Entry
	search textinput.Model

	top, height int  // the first line in sight, and how many there are
	more        bool // some are below

	lines    []string // for laidOut
	laidOut  string
	laidOutW int
}

// New returns the glossary, to stand over a screen that shows the given view.
func New(s *screen.State, view string) screen.Dialog {
	return &dialog{state: s, behind: glossary.In(ansi.Strip(view)), search: form.Input(s.Theme)}
}

func (d *dialog) Keys() keys.Table {
	scroll := func(direction int) { d.top += direction }
	page := func(direction int) { d.top += direction * max(d.height-1, 1) }
	return keys.Table{
		{Keys: []string{"esc", "enter", "f2"}, Short: "close", Do: keys.Run(d.state.Dismiss)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "scroll", Do: keys.Step(scroll, "up")},
		{Keys: []string{"pgup", "pgdown"}, Label: "pgdn", Short: "next page", Off: !d.more && d.top == 0, Do: keys.Step(page, "pgup")},
		{Label: "type", Short: "to search", Do: func(key tea.KeyMsg) (cmd tea.Cmd) {
			d.search, cmd = d.search.Update(key)
			d.top = 0
			return cmd
		}},
	}
}

func (d *dialog) Update(msg tea.Msg) tea.Cmd {
	if mouse, ok := msg.(tea.MouseMsg); ok {
		d.top += 3 * screen.Wheel(mouse)
	}
	return nil
}

func (d *dialog) View(w, h int) string {
	th, panel := d.state.Theme, layout.Panel{Title: "Glossary", Focused: true, Padded: true}
	w = min(w, widest)
	innerW, innerH := panel.Inner(w, h)
	if query := d.search.Value(); query != d.laidOut || innerW != d.laidOutW {
		d.lines, d.laidOut, d.laidOutW = d.layOut(strings.TrimSpace(query), innerW), query, innerW
	}
	d.height = max(innerH-searchLines, 1)
	d.top = max(min(d.top, len(d.lines)-d.height), 0)
	if d.more = d.top+d.height < len(d.lines); d.more {
		panel.Foot = "↓ more"
	}
	const prompt = "Search: "
	d.search.Width = max(innerW-len(prompt)-1, 1)
	shown := d.lines[d.top:min(d.top+d.height, len(d.lines))]
	return panel.Render(th, strings.Join(slices.Concat([]string{th.Muted.Render(prompt) + d.search.View(), ""}, shown), "\n"), w, h)
}

func (d *dialog) layOut(query string, w int) []string {
	th := d.state.Theme
	if query != "" {
		if found := search(query); len(found) > 0 {
			return entryLines(th, found, w)
		}
		return layout.Paragraph(th, th.Muted, "Nothing matches. Greek letters go by their names, such as tau.", w)
	}
	lines := append([]string{th.Bold.Render("All terms"), ""}, entryLines(th, glossary.All(), w)...)
	if len(d.behind) == 0 {
		return lines
	}
	return slices.Concat([]string{th.Bold.Render("On this screen"), ""}, entryLines(th, d.behind, w), lines)
}

// search returns the entries with that very name, then those whose names hold it, then those whose text does.
func search(query string) []*glossary.Entry {
	ascii := &theme.Theme{Options: theme.Options{ASCII: true}}
	fold := func(s string) string { return strings.ToLower(ascii.Text(s)) }
	folded := fold(query)
	var ranked [5][]*glossary.Entry
	for _, e := range glossary.All() {
		spellings := e.Spellings()
		rank := slices.Index([]bool{
			slices.Contains(spellings, query),
			slices.ContainsFunc(spellings, func(s string) bool { return ascii.Text(s) == query }),
			slices.ContainsFunc(spellings, func(s string) bool { return fold(s) == folded }),
			slices.ContainsFunc(spellings, func(s string) bool { return strings.Contains(fold(s), folded) }),
			strings.Contains(fold(e.Text), folded),
		}, true)
		if rank >= 0 {
			ranked[rank] = append(ranked[rank], e)
		}
	}
	return slices.Concat(ranked[:]...)
}

// entryLines sets each heading in a column beside its text.
func entryLines(th *theme.Theme, entries []*glossary.Entry, w int) []string {
	left := min(headingWidth, w/4+2)
	var lines []string
	for _, e := range entries {
		heading, text := layout.Paragraph(th, th.Title, e.Heading(), left-2), layout.Wrap(th, e.Text, w-left)
		height := max(len(heading), len(text)) + 1
		lines = append(lines, strings.Split(layout.Beside(
			layout.Fit(th, strings.Join(heading, "\n"), left, height), layout.Fit(th, strings.Join(text, "\n"), w-left, height)), "\n")...)
	}
	return lines
}
