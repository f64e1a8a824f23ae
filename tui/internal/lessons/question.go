package lessons

import (
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/layout"
)

const noChoice = -1

// answers is what the student has said in this sitting of a lesson.
type answers struct {
	cursor     int   // the option under the pointer, or noChoice
	prediction int   // noChoice until it is made, and then for good
	given      []int // to the closing question, in order
	replying   bool  // the reply to the option under the pointer is on show
	borrowed   bool  // the prediction is the presenter's, since this follower did not vote
}

func (a answers) predicted() bool { return a.prediction != noChoice }

func (a answers) predictor() string {
	if a.borrowed {
		return "The presenter"
	}
	return "You"
}

// options returns what the present page offers to choose from.
func (c *class) options() []string { return c.Options(c.current().Stage) }

// asking reports whether the page waits for a choice.
func (c *class) asking() bool {
	stage := c.current().Stage
	return stage == lesson.Predicting && !c.predicted() || stage == lesson.Asking && !c.replying
}

// mayChoose is also true over a reply, so that the other replies can be read.
func (c *class) mayChoose() bool { return c.asking() || c.current().Stage == lesson.Asking }

func (c *class) solved() bool {
	return slices.ContainsFunc(c.given, func(i int) bool { return c.Answers[i].Right })
}

func (c *class) choose(index int) { c.cursor, c.replying, c.followChoice = index, false, true }

func (c *class) moveChoice(direction int) {
	c.choose(min(max(c.cursor+direction, 0), len(c.options())-1))
}

// pickChoice takes a click: the first chooses, and a second commits.
func (c *class) pickChoice(index int) {
	if c.asking() && c.cursor == index {
		c.commit()
	} else if c.mayChoose() {
		c.choose(index)
	}
}

// commit makes the option under the pointer the student's answer.
func (c *class) commit() {
	if c.current().Stage == lesson.Predicting {
		c.prediction = c.cursor
		c.goTo(c.page + 1)
		return
	}
	if c.replying, c.scroll = true, 0; !slices.Contains(c.given, c.cursor) {
		c.given = append(c.given, c.cursor)
	}
	c.remember()
}

// addOptions lists the options of a page. Over a reply a small window has room only for the one chosen.
func (c *class) addOptions(p *prose, index, w int) {
	th, stage, pointer := c.state.Theme, c.Pages[index].Stage, c.cursor
	if stage == lesson.Predicting && c.predicted() {
		pointer = c.prediction
	}
	replying, tally := stage == lesson.Asking && c.replying, c.tally(stage)
	p.lines = append(p.lines, "")
	for i, option := range c.Options(stage) {
		marker, lead, style := " ", th.Title, th.Plain
		if i == pointer {
			marker, style = "▸", th.Title
		}
		if stage == lesson.Asking && slices.Contains(c.given, i) && (i != pointer || replying) {
			if marker, lead = "✗", th.Warn; c.Answers[i].Right {
				marker, lead = "✓", th.Good
			}
			style = lead
		}
		if slices.Contains(tally.Right, i) {
			marker, lead, style = "✓", th.Good, th.Good
		} else if tally.Revealed && i == tally.Mine {
			marker, lead, style = "✗", th.Warn, th.Warn
		}
		var lines []string
		if !replying || c.roomy || i == pointer || i == tally.Mine {
			lines = layout.Wrap(th, option, w-4)
		}
		p.choices = append(p.choices, layout.Rect{Y: len(p.lines), W: w, H: len(lines)})
		margin := lead.Render(marker + strconv.Itoa(i+1) + ") ")
		for _, line := range lines {
			p.lines, margin = append(p.lines, margin+style.Render(line)), "    "
		}
		if c.roomy && c.seesTally(tally) {
			p.lines = append(p.lines, margin+c.bar(tally, i, w-8))
		}
	}
	if replying {
		p.add(c.wrap(lesson.Line{Spans: []lesson.Span{{Text: c.Answers[pointer].Reply}}}, w)...)
	}
	if replying && tally.Mine != classroom.NoVote && tally.Mine != pointer {
		p.add(c.wrap(lesson.Line{Spans: []lesson.Span{{Text: "On your vote: " + c.Answers[tally.Mine].Reply}}}, w)...)
	}
}

// verdict recalls the prediction while the student tries it, and judges it on
// the first page of the explanation.
func (c *class) verdict(w int) []string {
	th := c.state.Theme
	switch {
	case c.current().Stage == lesson.Trying:
		return layout.Paragraph(th, th.Muted, c.predictor()+" predicted: "+c.Choices[c.prediction].Text, w)
	case c.page != c.FirstPage(lesson.Explaining) || c.Findings == nil:
		return nil
	}
	mine, right := c.Choices[c.prediction].Text, c.Findings.Right()
	switch {
	case slices.Contains(right, c.prediction):
		return layout.Paragraph(th, th.Good, "✓ "+c.predictor()+" predicted right: "+mine, w)
	case len(right) == 0:
		return layout.Paragraph(th, th.Warn, "None of the choices came true.", w)
	}
	guess, truth, between := "✗ "+c.predictor()+" predicted: "+mine, "Measured: "+c.Choices[right[0]].Text, "  "
	if layout.Width(th.Text(guess+between+truth)) > w {
		between = "\n"
	}
	return layout.Paragraph(th, th.Warn, guess+between+truth, w)
}
