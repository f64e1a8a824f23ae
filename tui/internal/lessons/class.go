package lessons

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"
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

	page int
	answers
	finished  bool
	explained bool // the student has come to the explanation, so the table is filled in
	zoomed    bool

	polls     polls  // nil unless the lesson is being presented
	revealing bool   // the prediction's answer is to be revealed, once it is measured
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
		answers: answers{cursor: noChoice, prediction: noChoice}, remember: func() {},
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
	if c.Poll() && c.mayTurn() {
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

func (c *class) mayTurn() bool { return c.current().MayTurn() }

func (c *class) keys() keys.Table {
	const group = "In a lesson"
	next := c.nextLabel()
	if c.below > 0 && !c.asking() {
		next = "more"
	}
	knob := "turn " + c.Knob.Name
	if !c.mayTurn() || c.current().Stage == lesson.Asking {
		knob = ""
	}
	return append(c.revealKey(group), keys.Table{
		{Keys: []string{"left", "right"}, Label: "←/→", Short: knob, Help: "turn the knob, once you have predicted", Group: group,
			Do: keys.Step(func(d int) { c.turn(c.At + d) }, "left")},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "choose", Help: "choose an answer", Group: group, Off: !c.asking(), Do: keys.Step(c.moveChoice, "up")},
		keys.Binding{Help: "choose that answer", Group: group, Off: !c.mayChoose()}.Digits(max(len(c.options()), 2), c.choose),
		{Keys: []string{" "}, Label: "space", Short: "colour", Help: "update the next colour, where colours are shown", Group: group,
			Off: !c.figures.shows("colours"), Do: keys.Run(c.figures.nextColour)},
		{Keys: []string{"enter", " ", "pgdown"}, Short: next, Help: "go on; so do space and page down", Group: group, Do: keys.Run(c.next)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Help: "scroll the text", Group: group, Do: keys.Step(func(d int) { c.scroll += d }, "up")},
		{Keys: []string{"v"}, Short: "view", Help: "bring the page's next figure to the front", Group: group,
			Off: len(c.current().Show) < 2, Do: keys.Run(c.figures.rotate)},
		{Keys: []string{"esc"}, Short: "list", Help: "leave for the list of lessons", Group: group, Do: keys.Run(c.escape)},
		{Keys: []string{"backspace", "pgup"}, Label: "bksp", Short: "back", Help: "go back a page; so does page up", Group: group,
			Off: c.page == 0, Do: keys.Run(func() { c.goTo(c.page - 1) })},
		{Keys: []string{"r"}, Short: "replay", Help: "replay the race slowly", Group: group, Do: keys.Run(c.Replay)},
		{Keys: []string{"z"}, Short: "zoom", Help: "give the figure the whole screen, or take it back", Group: group, Do: keys.Run(func() { c.zoomed = !c.zoomed })},
		{Keys: []string{"x"}, Help: "explore this experiment freely on the Race screen", Group: group, Do: keys.Run(c.explore)},
	}...)
}

func (c *class) turn(at int) {
	if !c.mayTurn() {
		c.state.Notify("The knob comes after your prediction. Press enter to go on.")
		return
	}
	c.Turn(at)
}

func (c *class) next() {
	switch c.chooseFavourite(); {
	case c.zoomed:
		c.zoomed = false
	case c.below > 0 && (!c.asking() || c.cursor == noChoice):
		c.scroll += max(c.fold-1, 1)
	case c.asking() && c.cursor == noChoice:
		c.state.Notify("Choose an answer with ↑ and ↓ first. A wrong guess teaches just as much.")
	case c.asking():
		c.commit()
	case c.page < len(c.Pages)-1:
		c.goTo(c.page + 1)
	case c.replying && !c.solved():
		c.cursor, c.replying = noChoice, false
	default:
		c.finish()
	}
}

// nextLabel says what next will do.
func (c *class) nextLabel() string {
	switch {
	case c.asking() && c.current().Stage == lesson.Asking:
		return "answer"
	case c.asking():
		return "predict"
	case c.page < len(c.Pages)-1:
		return "next"
	case c.replying && !c.solved():
		return "try again"
	}
	return "finish"
}

// goTo turns to a page, but not past a prediction that is still to be made.
func (c *class) goTo(page int) {
	if !c.predicted() {
		page = min(page, c.FirstPage(lesson.Predicting))
	}
	if !slices.Equal(c.Pages[page].Show, c.current().Show) {
		c.figures.first = 0
	}
	c.page, c.scroll, c.below, c.cursor, c.replying = page, 0, 0, noChoice, false
	c.explained = c.explained || c.current().Stage >= lesson.Explaining
	c.figures.about = c.current().About
	if c.Show(c.current()); c.mayTurn() && c.explained {
		c.Hurry()
	}
	c.remember()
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
