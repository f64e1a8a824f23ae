package lessons

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"

	tea "github.com/charmbracelet/bubbletea"
)

const (
	noChoice  = classroom.NoVote
	mostTyped = 16 // characters of a number
	mostTries = 2  // at a number, before the student is told it
)

// answers is what the student has said in this sitting of a lesson.
type answers struct {
	given    map[int][]string // by page, in order; a prediction has one, for good
	cursor   int              // the option under the pointer, or noChoice
	typed    string           // the number so far
	replying bool             // the reply to the option under the pointer is on show
	borrowed bool             // the prediction is the presenter's, since this follower did not vote
}

func (a answers) answered(page int) bool { return len(a.given[page]) > 0 }

func (a answers) last(page int) string { return a.given[page][len(a.given[page])-1] }

func (c *class) question() *lesson.Question { return c.current().Question }

func (c *class) predicting() bool { return c.current().Stage == lesson.Predicting }

// solved reports whether the student has given a right answer on a page.
func (c *class) solved(page int) bool {
	return slices.ContainsFunc(c.given[page], func(answer string) bool { return c.Pages[page].Question.Accepts(c.Findings, answer) })
}

// told reports whether the student has seen the answer to a page's question.
func (c *class) told(page int) bool {
	if c.Pages[page].Stage == lesson.Predicting {
		return c.explained(page)
	}
	return c.solved(page) || c.Pages[page].Question.TakesNumber() && len(c.given[page]) >= mostTries
}

// asking reports whether the page waits for an answer.
func (c *class) asking() bool {
	switch q := c.question(); {
	case q == nil:
		return false
	case c.predicting():
		return !c.answered(c.page)
	case len(q.Options) > 0:
		return !c.replying
	}
	return !c.told(c.page)
}

// mayChoose is also true over a reply, so that the other replies can be read.
func (c *class) mayChoose() bool {
	return len(c.question().Texts()) > 0 && (c.asking() || !c.predicting())
}

func (c *class) choose(index int) { c.cursor, c.replying, c.followChoice = index, false, true }

func (c *class) moveChoice(direction int) {
	c.choose(min(max(c.cursor+direction, 0), len(c.question().Options)-1))
}

// pickChoice takes a click: the first chooses, and a second commits.
func (c *class) pickChoice(index int) {
	if c.asking() && c.cursor == index {
		c.commit()
	} else if c.mayChoose() {
		c.choose(index)
	}
}

// numberKeys type a number, while one is wanted.
func (c *class) numberKeys(group string, wanted bool) keys.Table {
	off := !wanted || !c.question().TakesNumber()
	return keys.Table{
		{Keys: []string{"0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", ",", "-", "−", "e"}, Label: "0-9", Short: "type a number",
			Help: "type the number that a page asks for", Group: group, Off: off, Do: func(key tea.KeyMsg) tea.Cmd {
				if c.followChoice = true; len(c.typed) < mostTyped {
					c.typed += key.String()
				}
				return nil
			}},
		{Keys: []string{"backspace"}, Off: off || c.typed == "", Do: keys.Run(func() {
			runes := []rune(c.typed)
			c.typed = string(runes[:len(runes)-1])
		})},
	}
}

// draft returns the answer that enter would give, or else says what is lacking.
func (c *class) draft() (answer, lack string) {
	switch q := c.question(); {
	case q.HasGoal():
		answer = c.Knobs.Setting(c.At)
	case q.TakesNumber() && !q.Takes(c.typed):
		return "", "Type a number first, such as 12 or -0.5."
	case q.TakesNumber():
		answer = c.typed
	case c.cursor == noChoice:
		return "", "Choose an answer with ↑ and ↓ first. A wrong guess teaches just as much."
	default:
		answer = q.Options[c.cursor].Text
	}
	return answer, ""
}

// commit makes the draft the student's answer.
func (c *class) commit() {
	switch answer, lack := c.draft(); {
	case lack != "":
		c.state.Notify(lack)
	case !c.predicting() && !c.question().Ready(c.Findings):
		c.state.Notify("The experiment is still being measured. Try again in a moment.")
	default:
		c.give(answer)
	}
}

func (c *class) give(answer string) {
	if !slices.Contains(c.given[c.page], answer) {
		c.given[c.page] = append(c.given[c.page], answer)
	}
	if c.predicting() {
		c.goTo(c.page + 1)
		return
	}
	c.replying, c.typed, c.scroll = c.cursor != noChoice, "", 0
	c.followChoice = !c.replying
	c.remember()
}
