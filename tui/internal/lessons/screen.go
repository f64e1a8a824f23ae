// Package lessons is the Lessons screen: a list, and the pages of one lesson
// beside its live experiment.
package lessons

import (
	"fmt"
	"slices"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Model is the Lessons screen.
type Model struct {
	state   *screen.State
	entries []entry
	cursor  int
	class   *class // the lesson that is open, or nil for the list
	sheet   string // the file that the answers are kept in, if any
	front   bool
	targets []target // of the last View
}

// entry is a lesson in the list.
type entry struct {
	*lesson.Lesson
	fromFile bool
}

// target is something on the screen that takes a click.
type target struct {
	area layout.Rect
	do   func()
}

// Options say how the screen starts.
type Options struct {
	First string   // a lesson's number or file, to open at once
	Files []string // lessons to list after the built-in ones
	Sheet string   // a file to keep the answers in; a guest has none
}

// New returns the screen. Nothing runs until it is shown.
func New(s *screen.State, o Options) (*Model, error) {
	m := &Model{state: s}
	if s.Guest == nil {
		m.sheet = o.Sheet
	}
	for _, l := range lesson.Builtin() {
		m.entries = append(m.entries, entry{Lesson: l})
	}
	for _, file := range o.Files {
		if _, err := m.add(file); err != nil {
			return nil, err
		}
	}
	if o.First == "" {
		m.cursor = max(slices.Index(m.done(), false), 0)
		if m.sheet != "" {
			m.handIn()
		}
		return m, nil
	}
	index, err := lesson.Number(o.First)
	if err == nil && index < 0 {
		index, err = m.add(o.First)
	}
	if err == nil {
		err = m.begin(index, true)
	}
	return m, err
}

// add reads a file into the list, in place of what it held before, and returns its index.
func (m *Model) add(file string) (int, error) {
	l, err := lesson.Read(file)
	if err != nil {
		return 0, err
	}
	at := slices.IndexFunc(m.entries, func(e entry) bool { return e.fromFile && e.File == file })
	if at < 0 {
		at, m.entries = len(m.entries), append(m.entries, entry{fromFile: true})
	}
	m.entries[at].Lesson = l
	return at, nil
}

// open begins a lesson. It reads a file again, so that its author sees each edit.
func (m *Model) open(index int, resume bool) {
	var err error
	if e := m.entries[index]; e.fromFile && m.state.Guest == nil {
		_, err = m.add(e.File)
	}
	if err == nil {
		err = m.begin(index, resume)
	}
	m.state.Fail(err)
}

func (m *Model) begin(index int, resume bool) error {
	c, err := newClass(m.state, m.entries[index].Lesson, index)
	if err != nil {
		return err
	}
	m.Close()
	if !resume || !c.resume(m.state.Remembered().Lessons[c.Key()]) {
		c.goTo(0)
	} else {
		m.state.Notify(fmt.Sprintf("Going on from page %d. To begin afresh, press esc and then r.", c.page+1))
	}
	c.leave, c.finish, c.remember = m.Close, m.finish, m.remember
	if m.class, m.cursor = c, index; m.front {
		c.Resume()
	}
	return nil
}

// finish ticks the lesson off, and returns to the list with the next one chosen.
func (m *Model) finish() {
	m.class.finished = true
	m.remember()
	m.Close()
	m.cursor = min(m.cursor+1, len(m.entries)-1)
}

// done reports, for each entry, whether it has been finished.
func (m *Model) done() []bool {
	progress, done := m.state.Remembered().Lessons, make([]bool, len(m.entries))
	for i, e := range m.entries {
		done[i] = progress[e.Key()].Done
	}
	return done
}

// Keys implements screen.Screen.
func (m *Model) Keys() keys.Table {
	if m.class != nil {
		return m.class.keys()
	}
	return m.listKeys()
}

// Update implements screen.Screen.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case screen.Shown:
		if m.front = true; m.class != nil {
			m.class.Resume()
		}
	case screen.Hidden:
		if m.front = false; m.class != nil {
			m.class.suspend()
		}
	case screen.Tick: // a window that is too small gets no View
		if m.class != nil {
			m.class.poll()
		}
	case tea.MouseMsg:
		m.onMouse(msg)
	}
	return nil
}

func (m *Model) onMouse(mouse tea.MouseMsg) {
	switch turn := screen.Wheel(mouse); {
	case turn != 0 && m.class != nil:
		m.class.scroll += turn
	case turn != 0:
		m.move(turn)
	case screen.Clicked(mouse):
		if at := slices.IndexFunc(m.targets, func(t target) bool { return t.area.Contains(mouse.X, mouse.Y) }); at >= 0 {
			m.targets[at].do()
		}
	}
}

// View implements screen.Screen.
func (m *Model) View(w, h int) (view string) {
	if m.class != nil {
		view, m.targets = m.class.view(w, h)
	} else {
		view, m.targets = m.listView(w, h)
	}
	return view
}

// Status implements screen.Screen.
func (m *Model) Status() string {
	if c := m.class; c != nil {
		return c.status()
	}
	finished := len(slices.DeleteFunc(m.done(), func(done bool) bool { return !done }))
	return strconv.Itoa(finished) + " of " + strconv.Itoa(len(m.entries)) + " done"
}

// Busy implements screen.Screen.
func (m *Model) Busy() bool { return m.class != nil && m.class.busy() }

// Close implements screen.Screen. It closes the lesson that is open.
func (m *Model) Close() {
	if m.class != nil {
		m.class.close()
		m.class = nil
	}
}
