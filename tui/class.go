package tui

import (
	"github.com/saddle/saddle/internal/files/prefs"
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
	Class      *Class // nil for none
	Name       string // any text; it is made safe, short and unique
	MayPresent bool
	Follow     bool // open on the presenter's screen, and solve nothing until the guest leaves it
}

// progress returns where a guest's settings and answers are kept.
func (s Seat) progress() *prefs.Store { return &prefs.Store{} }

func (o Options) seated() bool { return o.Seat.Class != nil && o.Guest != nil }

func (o Options) onlyFollows() bool { return o.seated() && o.Seat.Follow }

func (o Options) classScreen(state *screen.State, racing *race.Model, course *lessons.Model) *class.Model {
	options := class.Options{Room: &o.Seat.Class.room, Name: o.Seat.Name, MayPresent: o.Seat.MayPresent, Race: racing, Lessons: course}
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
