// Package picker is the dialog that chooses a file. One line of text both
// filters the current folder and takes a path, which the list follows. A file of
// several arrays opens as a folder does.
package picker

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Model is a screen.Dialog.
type Model struct {
	theme  *theme.Theme
	title  string
	done   func(path string) tea.Cmd
	cancel func()

	folder  string // absolute
	file    string // in folder, while its arrays are listed
	entries []*entry
	matches []*entry
	cursor  int // in matches
	input   textinput.Model
	err     error

	first int         // the first match drawn
	area  layout.Rect // where the last View put the list
}

// New returns a picker that opens at start: a folder, a file to highlight, or
// empty for the working folder. Choosing a readable file calls done with its
// path, relative if it is under the working folder, or with FILE:NAME for one of
// its arrays; Escape calls cancel. The caller dismisses the dialog.
func New(th *theme.Theme, title, start string, done func(path string) tea.Cmd, cancel func()) *Model {
	m := &Model{theme: th, title: title, done: done, cancel: cancel, input: form.Input(th)}
	m.input.CharLimit = 4096
	path, err := filepath.Abs(start)
	if err != nil { // the working folder is gone
		path = separator
	}
	file, name := format.SplitName(path)
	if name != "" && m.openArrays(file, name) {
		return m
	}
	path = file
	highlight := ""
	for !isFolder(path) && filepath.Dir(path) != path {
		path, highlight = filepath.Dir(path), filepath.Base(path)
	}
	m.folder, m.entries = path, []*entry{newEntry(parentName, true)} // a way out, if it cannot be read
	m.setText("")
	m.open(path, highlight)
	return m
}

// Keys takes every key, since any character may be part of a name.
func (m *Model) Keys() keys.Table {
	typed, none := m.input.Value() != "", len(m.matches) == 0
	step := func(by int, negative ...string) func(tea.KeyMsg) tea.Cmd {
		return keys.Step(func(direction int) { m.move(direction * by) }, negative...)
	}
	return keys.Table{
		{Keys: []string{"enter"}, Short: "open", Do: keys.Cmd(m.choose)},
		{Keys: []string{"esc"}, Short: "cancel", Do: keys.Run(m.cancel)},
		{Keys: []string{"up", "down", "ctrl+p", "ctrl+n"}, Label: "↑/↓", Short: "choose", Off: none, Do: step(1, "up", "ctrl+p")},
		{Keys: []string{"tab"}, Short: "complete", Off: none, Do: keys.Run(m.complete)},
		{Keys: []string{"left", "backspace"}, Label: "←", Short: "parent folder", Off: typed, Do: keys.Run(m.up)},
		{Keys: []string{"right"}, Off: typed, Do: keys.Run(func() { m.enterSelected() })},
		{Keys: []string{"pgup", "pgdown"}, Do: step(max(m.area.H-1, 1), "pgup")},
		{Keys: []string{"home", "end"}, Off: typed, Do: step(len(m.matches), "home")},
		{Do: m.edit},
	}
}

// Update scrolls with the wheel. A click highlights a name, and a second opens it.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	mouse, ok := msg.(tea.MouseMsg)
	if !ok {
		return nil
	}
	if turn := screen.Wheel(mouse); turn != 0 {
		m.move(turn)
	}
	at := m.first + mouse.Y - m.area.Y
	if !screen.Clicked(mouse) || !m.area.Contains(mouse.X, mouse.Y) || at >= len(m.matches) {
		return nil
	}
	if at == m.cursor {
		return m.choose()
	}
	m.move(at - m.cursor)
	return nil
}

func (m *Model) move(by int) {
	m.cursor, m.err = max(min(m.cursor+by, len(m.matches)-1), 0), nil
}

func (m *Model) setText(text string) {
	m.input.SetValue(safetext.Terminal(text))
	m.input.CursorEnd()
	m.refilter()
}

func (m *Model) refilter() {
	m.matches, m.cursor, m.first, m.err = filter(m.entries, m.input.Value()), 0, 0, nil
	if len(m.matches) > 1 && m.input.Value() == "" && m.matches[0].name == parentName {
		m.cursor = 1
	}
}

// open shows a folder with one name highlighted, and reports whether it could.
func (m *Model) open(folder, highlight string) bool {
	entries, err := list(folder)
	if err != nil {
		m.err = err
		return false
	}
	m.folder, m.file = folder, ""
	m.show(entries, highlight)
	return true
}

func (m *Model) show(entries []*entry, highlight string) {
	m.entries = entries
	m.setText("")
	if at := slices.IndexFunc(m.matches, func(e *entry) bool { return e.name == highlight }); at >= 0 {
		m.cursor = at
	}
}

func (m *Model) up() {
	shown := filepath.Join(m.folder, m.file)
	m.open(filepath.Dir(shown), filepath.Base(shown))
}

// enterSelected reports whether a folder or a file of several arrays is
// highlighted, and opens it.
func (m *Model) enterSelected() bool {
	if len(m.matches) == 0 {
		return false
	}
	switch e := m.matches[m.cursor]; {
	case !e.folder:
		return m.file == "" && m.openArrays(filepath.Join(m.folder, e.name), "")
	case e.name == parentName:
		m.up()
	default:
		m.open(filepath.Join(m.folder, e.name), "")
	}
	return true
}

func (m *Model) choose() tea.Cmd {
	switch {
	case m.enterSelected(), m.file != "" && len(m.matches) == 0:
		return nil
	case m.file != "":
		return m.done(fromHere(filepath.Join(m.folder, m.file)) + ":" + m.matches[m.cursor].name)
	}
	path := resolve(m.folder, m.input.Value()) // what is not listed may yet exist
	if len(m.matches) > 0 {
		path = filepath.Join(m.folder, m.matches[m.cursor].name)
	}
	if isFolder(path) {
		m.open(path, "")
		return nil
	}
	file, _ := format.SplitName(path) // a table's column is not listed, but can be typed
	if m.err = checkFile(file); m.err != nil {
		return nil
	}
	return m.done(fromHere(path))
}

func checkFile(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() { // reading a pipe or a device might never end
		return fmt.Errorf("%s is not an ordinary file", filepath.Base(path))
	}
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("no such file: %s", fromHere(path))
	} else if err != nil {
		return cannotOpen(path, err)
	}
	return file.Close()
}

// complete extends the text as far as all names agree, and then to the highlighted one.
func (m *Model) complete() {
	typed := m.input.Value()
	shared := sharedStart(m.matches, typed)
	if len(m.matches) > 1 && m.cursor == 0 && utf8.RuneCountInString(shared) > utf8.RuneCountInString(typed) {
		m.setText(shared)
	} else if !m.enterSelected() {
		m.setText(m.matches[m.cursor].label)
	}
}

func (m *Model) edit(key tea.KeyMsg) tea.Cmd {
	before := m.input.Value()
	if key.Paste {
		pasted := unwrap(string(key.Runes))
		if key.Runes = []rune(pasted); isRooted(pasted) {
			m.input.Reset()
		}
	}
	m.input, _ = m.input.Update(key) // its only commands blink and paste
	if m.input.Value() != before {
		m.follow(m.input.Value())
	}
	return nil
}

// follow moves to the folder that text names, if any, and filters by the rest.
func (m *Model) follow(text string) {
	folder, name := filepath.Split(text)
	switch {
	case strings.Contains(name, ":") && m.followName(text):
	case folder != "" && isFolder(resolve(m.folder, folder)):
		m.matches, m.cursor = nil, 0
		if m.open(resolve(m.folder, folder), "") {
			m.setText(name)
		}
	case safetext.Terminal(text) != text:
		m.setText(text)
	default:
		m.refilter()
	}
}
