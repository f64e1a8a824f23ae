package lessons

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/screen"
)

// class is a lesson being taken.
type class struct {
	*lesson.Session
	state         *screen.State
	figures       *figures
	number        int
	leave, finish func()
	remember      func()

	page     int
	furthest int // the last page that the student has come to
	focus    int // which of the page's knobs the arrows turn
	answers
	finished bool
	zoomed   bool

	polls     polls  // nil unless the lesson is being presented
	revealing bool   // the page's answer is to be revealed, once it is measured
	voter     *Voter // nil unless it is someone else's, in a Mirror

	scroll       int
	below, fold  int // as last drawn: the lines of text out of sight below, and those in sight
	followChoice bool
	roomy        bool // the window is large, so the text is a tall column
}

func newClass(s *screen.State, l *lesson.Lesson, number int) (*class, error) {
	options := lab.RaceOptions{Share: s.Share}
	if s.Guest != nil {
		if err := allowed(*s.Guest, l); err != nil {
			return nil, fmt.Errorf("lesson %d cannot run here: %w", number, err)
		}
		options.Timeout = s.Timeout
	}
	session := l.NewSession(options)
	return &class{
		Session: session, state: s, figures: newFigures(s, session), number: number,
		answers: answers{given: map[int][]string{}, cursor: noChoice}, remember: func() {},
	}, nil
}

// allowed holds a lesson to a guest's limits. The host who named the lesson named its files too.
func allowed(guest screen.Guest, l *lesson.Lesson) error {
	if guest.MaxRuns > 0 && len(l.Runs) > guest.MaxRuns {
		return fmt.Errorf("it has %d runs, and this server allows %d", len(l.Runs), guest.MaxRuns)
	}
	for _, e := range l.Experiments {
		if size := e.Setup.Problem.Size(); guest.MaxSize > 0 && size > guest.MaxSize {
			return fmt.Errorf("it needs size %d, and this server allows %d", size, guest.MaxSize)
		}
	}
	return nil
}

func (c *class) suspend() {
	c.Suspend()
	c.figures.stop()
}

func (c *class) close() {
	c.Close()
	c.figures.stop()
}

func (c *class) poll() {
	if c.Poll() && c.current().MayTurn {
		c.Hurry()
		c.remember()
	}
	c.figures.refresh()
}

func (c *class) busy() bool { return c.Measuring() || c.figures.busy() }

func (c *class) current() lesson.Page { return c.Pages[c.page] }

func (c *class) status() string {
	return fmt.Sprintf("lesson %d · page %d of %d", c.number, c.page+1, len(c.Pages))
}

// explained reports whether the student has seen how a page's prediction came out, so the table is filled in.
func (c *class) explained(page int) bool { return c.furthest >= c.Explanation(page) }

func (c *class) knob() lesson.Knob { return c.Knobs[c.current().Knobs[c.focus]] }

func (c *class) moveFocus(direction int) {
	c.focus = form.Cycle(c.focus, direction, len(c.current().Knobs))
}

func (c *class) nudge(direction int) { c.turn(c.focus, c.knob().Index(c.At)+direction) }

// turn sets one of the page's knobs to its value with that index, if it has one.
func (c *class) turn(focus, index int) {
	switch c.focus = focus; {
	case !c.current().MayTurn && c.explained(c.page) && !c.predicting():
		c.state.Notify("The knob stays at its start on this page.")
	case !c.current().MayTurn:
		c.state.Notify("The knob comes after your prediction. Press enter to go on.")
	case index >= 0 && index < len(c.knob().Values):
		c.Turn(c.knob().With(c.At, index))
	}
}

func (c *class) next() {
	c.chooseFavourite()
	switch {
	case c.zoomed:
		c.zoomed = false
	case c.below > 0 && (!c.asking() || c.cursor == noChoice && c.typed == ""):
		c.scroll += max(c.fold-1, 1)
	case c.asking():
		c.commit()
	case c.replying && !c.solved(c.page):
		c.cursor, c.replying = noChoice, false
	default:
		c.turnPage()
	}
}

func (c *class) turnPage() {
	if c.page == len(c.Pages)-1 {
		c.finish()
		return
	}
	c.goTo(c.page + 1)
}

// nextLabel says what next will do.
func (c *class) nextLabel() string {
	switch {
	case c.asking() && c.predicting():
		return "predict"
	case c.asking():
		return "answer"
	case c.replying && !c.solved(c.page):
		return "try again"
	case c.page < len(c.Pages)-1:
		return "next"
	}
	return "finish"
}

// goTo turns to a page, but not past a prediction that is still to be made.
func (c *class) goTo(page int) {
	for i := range page {
		if c.Pages[i].Stage == lesson.Predicting && !c.answered(i) {
			page = i
			break
		}
	}
	if !slices.Equal(c.Pages[page].Show, c.current().Show) {
		c.figures.first = 0
	}
	if !slices.Equal(c.Pages[page].Knobs, c.current().Knobs) {
		c.focus = 0
	}
	c.page, c.furthest, c.scroll, c.below = page, max(c.furthest, page), 0, 0
	c.cursor, c.typed, c.replying, c.revealing = noChoice, "", false, false
	c.figures.about, c.figures.presses = c.current().About, 0
	if c.Show(c.current()); c.current().MayTurn && c.explained(page) {
		c.Hurry()
	}
	c.remember()
}

// step is how far figures with steps have come, from 0. An answer takes them one further.
func (c *class) step() int {
	step := max(c.current().Step-1, 0) + c.figures.presses
	if c.current().Stage == lesson.Asking && c.told(c.page) {
		step++
	}
	return step
}

func (c *class) escape() {
	if c.zoomed {
		c.zoomed = false
		return
	}
	c.leave()
}

func (c *class) explore() {
	e := c.Experiments[c.At]
	if err := c.state.Load(e.Setup, e.Methods...); err != nil {
		c.state.Fail(err)
		return
	}
	c.state.Show(screen.Race)
}
