// Package keys has the table of keys that drives dispatch, the footer and the
// help, so that the three cannot disagree.
package keys

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Binding ties keys to an action.
type Binding struct {
	Keys  []string // as tea.KeyMsg spells them: "a", "left", " ". None means every key, for typing
	Label string   // the keys as shown; the first key if empty
	Short string   // a word or two for the footer; empty keeps it out of the footer
	Help  string   // a phrase for the help; Short if empty
	Group string   // the heading in the help
	Off   bool     // does nothing now: listed in the help, but not in the footer
	Do    func(key tea.KeyMsg) tea.Cmd
}

// Run makes an action of a function that needs no key and starts no command.
func Run(f func()) func(tea.KeyMsg) tea.Cmd {
	return func(tea.KeyMsg) tea.Cmd {
		f()
		return nil
	}
}

// Cmd makes an action of a function that needs no key.
func Cmd(f func() tea.Cmd) func(tea.KeyMsg) tea.Cmd {
	return func(tea.KeyMsg) tea.Cmd { return f() }
}

// Pair makes an action that calls f with −1 for the named keys and +1 for the binding's others.
func Pair(f func(direction int) tea.Cmd, negative ...string) func(tea.KeyMsg) tea.Cmd {
	return func(key tea.KeyMsg) tea.Cmd {
		if slices.Contains(negative, key.String()) {
			return f(-1)
		}
		return f(1)
	}
}

// Step is Pair for a function that starts no command.
func Step(f func(direction int), negative ...string) func(tea.KeyMsg) tea.Cmd {
	return Pair(func(direction int) tea.Cmd {
		f(direction)
		return nil
	}, negative...)
}

// Digits returns b with the keys from 1 to n, or to 9, which call f with an index from 0.
func (b Binding) Digits(n int, f func(index int)) Binding {
	n = min(n, 9)
	b.Keys, b.Label = strings.Split("123456789"[:n], ""), "1-"+strconv.Itoa(n)
	b.Do = func(key tea.KeyMsg) tea.Cmd {
		f(int(key.Runes[0] - '1'))
		return nil
	}
	return b
}

// Words says what the binding does, or nothing if it is not to be listed.
func (b Binding) Words() string { return cmp.Or(b.Help, b.Short) }

// Named returns the keys that its label stands for, without their synonyms.
func (b Binding) Named() []string {
	if b.Label == "" {
		return b.Keys[:1]
	}
	spelt := strings.NewReplacer("←", "left", "→", "right", "↑", "up", "↓", "down", "/", " ").Replace(b.Label)
	named := slices.DeleteFunc(strings.Fields(spelt), func(name string) bool { return !slices.Contains(b.Keys, name) })
	switch {
	case len(named) > 0:
		return named
	case b.Label == "space":
		return []string{" "}
	}
	return b.Keys
}

// Shown returns its keys as a terminal shows them.
func (b Binding) Shown(th *theme.Theme) string {
	switch {
	case b.Label == "" && len(b.Keys) > 0:
		return b.Keys[0]
	case th.ASCII:
		return strings.NewReplacer("←", "left", "→", "right", "↑", "up", "↓", "down").Replace(b.Label)
	}
	return b.Label
}

// Table lists bindings, the most useful first. The first that matches a key wins.
type Table []Binding

// Dispatch runs the action bound to key, and reports whether there was one.
func (t Table) Dispatch(key tea.KeyMsg) (tea.Cmd, bool) {
	name := key.String()
	for _, b := range t {
		if !b.Off && b.Do != nil && (len(b.Keys) == 0 || slices.Contains(b.Keys, name)) {
			return b.Do(key), true
		}
	}
	return nil, false
}

// Typing reports whether the table takes every key.
func (t Table) Typing() bool {
	return slices.ContainsFunc(t, func(b Binding) bool { return !b.Off && b.Do != nil && len(b.Keys) == 0 })
}

// Footer lists as many of the keys that work now as fit in w cells.
func (t Table) Footer(th *theme.Theme, w int) string {
	var hints []string
	for _, b := range t {
		if b.Off || b.Short == "" {
			continue
		}
		hint := th.Text(th.Title.Render(b.Shown(th)) + " " + th.Muted.Render(b.Short))
		if w -= layout.Width(hint); w < 0 {
			break
		}
		hints, w = append(hints, hint), w-2
	}
	return strings.Join(hints, "  ")
}

// Help returns one section of lines, at most w wide, for each group of keys.
func (t Table) Help(th *theme.Theme, w int) [][]string {
	labelWidth := 0
	for _, b := range t {
		labelWidth = max(labelWidth, layout.Width(th.Text(b.Shown(th))))
	}
	var sections [][]string
	place := map[string]int{}
	for _, b := range t {
		text := b.Words()
		if text == "" {
			continue
		}
		i, seen := place[b.Group]
		if !seen {
			i, place[b.Group] = len(sections), len(sections)
			sections = append(sections, nil)
			if b.Group != "" {
				sections[i] = []string{th.Bold.Render(b.Group)}
			}
		}
		label := th.Title.Render(b.Shown(th))
		for _, line := range layout.Wrap(th, text, w-labelWidth-2) {
			sections[i] = append(sections[i], layout.Left(th, label, labelWidth+2)+line)
			label = ""
		}
	}
	return sections
}

// Press returns the press of a key, given as tea.KeyMsg spells it.
func Press(name string) tea.KeyMsg {
	for kind := tea.KeyF20; kind <= tea.KeyBackspace; kind++ {
		if kind != tea.KeyRunes && kind.String() == name {
			if kind == tea.KeySpace {
				return tea.KeyMsg{Type: kind, Runes: []rune{' '}}
			}
			return tea.KeyMsg{Type: kind}
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}
