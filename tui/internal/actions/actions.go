// Package actions is the dialog that searches every screen's keys, and presses the one that is chosen.
package actions

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Action is a binding, and the screen that has it.
type Action struct {
	keys.Binding
	Tab screen.Tab // empty if it works where the dialog was opened
}

const (
	widest      = 104
	keyWidth    = 11
	searchLines = 2
)

type dialog struct {
	state  *screen.State
	all    []Action
	press  func(a Action, key tea.KeyMsg) tea.Cmd
	search textinput.Model

	found       []Action
	at, key     int // the action in focus, and which of its keys
	top, height int // the first action in sight, and how many are
}

// New returns the list of the actions that have words, those that do not apply last.
// Choosing one closes it and calls press.
func New(s *screen.State, all []Action, press func(a Action, key tea.KeyMsg) tea.Cmd) screen.Dialog {
	all = slices.DeleteFunc(all, func(a Action) bool { return a.Words() == "" || len(a.Keys) == 0 })
	off := func(a Action) int {
		if a.Off && a.Tab == "" {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b Action) int { return off(a) - off(b) })
	return &dialog{state: s, all: all, found: all, press: press, search: form.Input(s.Theme)}
}

// matching returns the actions on the key that the query names, then those that have all its words.
func matching(all []Action, query string) []Action {
	ascii := &theme.Theme{Options: theme.Options{ASCII: true}}
	fold := func(s string) string { return strings.ToLower(ascii.Text(s)) }
	var ranked [3][]Action
	for _, a := range all {
		text := fold(a.Words() + " " + a.Short)
		has := func(text string) bool {
			return !slices.ContainsFunc(strings.Fields(fold(query)), func(word string) bool { return !strings.Contains(text, word) })
		}
		if rank := slices.Index([]bool{slices.Contains(a.Keys, query), has(text), has(text + fold(" "+a.Group+" "+string(a.Tab)))}, true); rank >= 0 {
			ranked[rank] = append(ranked[rank], a)
		}
	}
	return slices.Concat(ranked[:]...)
}

func (d *dialog) Keys() keys.Table {
	none := len(d.found) == 0
	var choices []string
	if !none {
		choices = d.found[d.at].Named()
	}
	return keys.Table{
		{Keys: []string{"enter"}, Short: "do it", Off: none, Do: keys.Cmd(d.choose)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "move", Do: keys.Step(d.move, "up")},
		{Keys: []string{"pgup", "pgdown"}, Do: keys.Step(func(direction int) { d.move(direction * d.height) }, "pgup")},
		{Keys: []string{"left", "right"}, Label: "←/→", Short: "which key", Off: len(choices) < 2,
			Do: keys.Step(func(direction int) { d.key = form.Cycle(d.key, direction, len(choices)) }, "left")},
		{Keys: []string{"esc"}, Short: "close", Do: keys.Run(d.state.Dismiss)},
		{Label: "type", Short: "to search", Do: func(key tea.KeyMsg) tea.Cmd {
			d.search, _ = d.search.Update(key) // its only commands blink and paste
			d.found, d.at, d.key = matching(d.all, strings.TrimSpace(d.search.Value())), 0, 0
			return nil
		}},
	}
}

func (d *dialog) move(by int) { d.at, d.key = max(min(d.at+by, len(d.found)-1), 0), 0 }

func (d *dialog) choose() tea.Cmd {
	d.state.Dismiss()
	a := d.found[d.at]
	return d.press(a, keys.Press(a.Named()[d.key]))
}

func (d *dialog) Update(msg tea.Msg) tea.Cmd {
	mouse, ok := msg.(tea.MouseMsg)
	switch line := mouse.Y - 1 - searchLines; {
	case !ok:
	case screen.Wheel(mouse) != 0:
		d.move(screen.Wheel(mouse))
	case screen.Clicked(mouse) && mouse.X >= 0 && line >= 0 && line < min(d.height, len(d.found)-d.top):
		d.move(d.top + line - d.at)
		return d.choose()
	}
	return nil
}

func (d *dialog) View(w, h int) string {
	const prompt = "Search: "
	th, panel := d.state.Theme, layout.Panel{Title: "Actions", Focused: true, Padded: true}
	w = min(w, widest)
	innerW, innerH := panel.Inner(w, h)
	d.height = max(innerH-searchLines, 1)
	d.top = max(min(d.top, d.at, len(d.found)-d.height), d.at-d.height+1, 0)
	if d.top+d.height < len(d.found) {
		panel.Foot = "↓ more"
	}
	d.search.Width = max(innerW-len(prompt)-1, 1)
	lines := []string{th.Muted.Render(prompt) + d.search.View(), ""}
	for i := d.top; i < min(d.top+d.height, len(d.found)); i++ {
		lines = append(lines, d.line(d.found[i], i == d.at, innerW))
	}
	if len(d.found) == 0 {
		lines = append(lines, th.Muted.Render("Nothing matches."))
	}
	return panel.Render(th, strings.Join(lines, "\n"), w, h)
}

func (d *dialog) line(a Action, focused bool, w int) string {
	th := d.state.Theme
	marker, key, words, where := "  ", th.Title.Render(a.Shown(th)), th.Plain, string(a.Tab)
	if a.Off && a.Tab == "" {
		key, words, where = th.Muted.Render(a.Shown(th)), th.Muted, "not now"
	}
	if focused {
		marker, words, key = th.Title.Render("▸ "), words.Bold(true), th.Selected.Render(" "+a.Shown(th)+" ")
		if choices := a.Named(); len(choices) > 1 {
			key = th.Accent.Render("‹") + th.Selected.Render(" "+choices[d.key]+" ") + th.Accent.Render("›")
		}
	} else {
		key = " " + key
	}
	return layout.Left(th, marker+layout.Left(th, key, keyWidth)+words.Render(a.Words()), w-len(where)-1) + " " + th.Muted.Render(where)
}
