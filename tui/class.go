package tui

import (
	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/tui/internal/class"
	"github.com/saddle/saddle/tui/internal/lessons"
	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Class joins guests' explorers, so that one can present to the others, take
// their votes and set them a challenge. They must all have the same Guest and
// Lessons. The zero value is an empty class.
type Class struct{ room class.Room }

// Seat is one guest's place in a Class.
type Seat struct {
	Class      *Class // nil for no Class screen
	Name       string // any text; it is made safe, short and unique
	MayPresent bool
	Follow     bool   // open on the presenter's screen, and solve nothing until the guest leaves it
	Invitation string // a line that says how others can join, shown while there is no challenge and nothing to follow

	student *classroom.Student // nil for a guest whom the class will not know again
}

// Seat returns a place for the holder of a key, which is any text that tells
// students apart, or empty for none. The seats of one key share a vote, a place
// on the board and progress through the lessons.
func (c *Class) Seat(key, name string) Seat {
	return Seat{Class: c, Name: name, student: c.room.Student(key, name)}
}

// Enrol notes that the holder of a key belongs to the class.
func (c *Class) Enrol(key string) error { return c.room.Enrol(key) }

// Enrolled reports whether Enrol has been called for a key.
func (c *Class) Enrolled(key string) bool { return c.room.Enrolled(key) }

// Record restores the class from a folder, and keeps it there until stop is
// called. It must come before any Seat. A write that fails later goes to report.
func (c *Class) Record(folder string, report func(error)) (stop func() error, err error) {
	return c.room.Record(folder, report)
}

// progress returns where a guest's settings and answers are kept.
func (s Seat) progress() *prefs.Store {
	if s.student == nil {
		return &prefs.Store{}
	}
	return &s.student.Progress
}

func (o Options) seated() bool { return o.Seat.Class != nil && o.Guest != nil }

func (o Options) onlyFollows() bool { return o.seated() && o.Seat.Follow }

func (o Options) classScreen(state *screen.State, racing *race.Model, course *lessons.Model) *class.Model {
	options := class.Options{Room: &o.Seat.Class.room, Student: o.Seat.student, MayPresent: o.Seat.MayPresent, Invitation: o.Seat.Invitation, Race: racing, Lessons: course}
	if options.Student == nil {
		options.Student = options.Room.Student("", o.Seat.Name)
	}
	if o.onlyFollows() {
		options.Start = func() error { return o.load(state) }
		state.Show(screen.Class)
	}
	return class.New(state, options)
}

// Attending reports whether the guest is following a presenter, and so is not
// idle though they press no key. It may be called from any goroutine.
func (m *Model) Attending() bool {
	pages := m.shell.Pages()
	c, seated := pages[len(pages)-1].Screen.(*class.Model)
	return seated && c.Attending()
}
