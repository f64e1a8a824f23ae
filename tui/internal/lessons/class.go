package lessons

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

const noChoice = -1

// class is a lesson being taken.
type class struct {
	*lesson.Session
	state         *screen.State
	figures       *figures
	number        int
	leave, finish func()

	page      int
	choice    int
	predicted bool // the choice is made for good
	explained bool // the student has come to the explanation, so the table is filled in
	zoomed    bool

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
	return &class{Session: session, state: s, figures: newFigures(s, session), number: number, choice: noChoice}, nil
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
	}
	c.figures.refresh()
}

func (c *class) busy() bool { return c.Measuring() || c.figures.busy() }

func (c *class) current() lesson.Page { return c.Pages[c.page] }

func (c *class) asking() bool { return c.current().Stage == lesson.Predicting && !c.predicted }

func (c *class) mayTurn() bool { return c.current().MayTurn() }

func (c *class) keys() keys.Table {
	const group = "In a lesson"
	next := "next"
	switch {
	case c.asking() && c.choice != noChoice:
		next = "predict"
	case c.below > 0 && !c.asking():
		next = "more"
	case c.page == len(c.Pages)-1:
		next = "finish"
	}
	knob := "turn " + c.Knob.Name
	if !c.mayTurn() {
		knob = ""
	}
	return keys.Table{
		{Keys: []string{"left", "right"}, Label: "←/→", Short: knob, Help: "turn the knob, once you have predicted", Group: group,
			Do: keys.Step(func(d int) { c.turn(c.At + d) }, "left")},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "choose", Help: "choose a prediction", Group: group, Off: !c.asking(), Do: keys.Step(c.moveChoice, "up")},
		keys.Binding{Help: "choose that prediction", Group: group, Off: !c.asking()}.Digits(len(c.Choices), c.choose),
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
	}
}

func (c *class) turn(at int) {
	if !c.mayTurn() {
		c.state.Notify("The knob comes after your prediction. Press enter to go on.")
		return
	}
	c.Turn(at)
}

func (c *class) choose(index int) { c.choice, c.followChoice = index, true }

func (c *class) moveChoice(direction int) {
	c.choose(min(max(c.choice+direction, 0), len(c.Choices)-1))
}

// pickChoice takes a click: the first chooses, and a second predicts.
func (c *class) pickChoice(index int) {
	if c.asking() && c.choice == index {
		c.next()
	} else if c.asking() {
		c.choice = index
	}
}

func (c *class) next() {
	switch {
	case c.zoomed:
		c.zoomed = false
	case c.below > 0 && (!c.asking() || c.choice == noChoice):
		c.scroll += max(c.fold-1, 1)
	case c.asking() && c.choice == noChoice:
		c.state.Notify("Choose an answer with ↑ and ↓ first. A wrong guess teaches just as much.")
	case c.page == len(c.Pages)-1:
		c.finish()
	default:
		c.predicted = c.predicted || c.asking()
		c.goTo(c.page + 1)
	}
}

// goTo turns to a page, but not past a prediction that is still to be made.
func (c *class) goTo(page int) {
	if !c.predicted {
		page = min(page, c.FirstPage(lesson.Predicting))
	}
	if !slices.Equal(c.Pages[page].Show, c.current().Show) {
		c.figures.first = 0
	}
	c.page, c.scroll, c.below = page, 0, 0
	c.explained = c.explained || c.current().Stage == lesson.Explaining
	if !c.mayTurn() {
		c.Turn(c.Knob.Start)
	} else if c.explained {
		c.Hurry()
	}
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
