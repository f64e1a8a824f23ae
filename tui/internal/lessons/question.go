package lessons

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/layout"
)

// addQuestion adds what there is to answer with, and what the student has been told.
func (c *class) addQuestion(p *prose, w int) {
	switch q := c.question(); {
	case q == nil:
	case q.TakesNumber():
		c.addNumber(p, w)
	case q.HasGoal():
		c.addGoal(p, w)
	default:
		c.addOptions(p, w)
	}
}

func (c *class) addReply(p *prose, text string, w int) {
	if text != "" {
		p.add(c.wrap(lesson.Line{Spans: []lesson.Span{{Text: text}}}, w)...)
	}
}

// addOptions lists the options. Over a reply a small window has room only for the one chosen.
func (c *class) addOptions(p *prose, w int) {
	th, q, pointer, tally := c.state.Theme, c.question(), c.cursor, c.tally(c.page)
	if c.predicting() && c.answered(c.page) {
		pointer = slices.Index(q.Texts(), c.last(c.page))
	}
	p.lines = append(p.lines, "")
	for i, option := range q.Texts() {
		marker, lead, style := " ", th.Title, th.Plain
		if i == pointer {
			marker, style = "▸", th.Title
		}
		if !c.predicting() && slices.Contains(c.given[c.page], option) && (i != pointer || c.replying) {
			if marker, lead = "✗", th.Warn; q.Accepts(c.Findings, option) {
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
		if !c.replying || c.roomy || i == pointer || i == tally.Mine {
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
	if c.replying {
		c.addReply(p, q.Options[pointer].Reply, w)
	}
	if c.replying && tally.Mine != classroom.NoVote && tally.Mine != pointer {
		c.addReply(p, "On your vote: "+q.ReplyTo(tally.MyAnswer), w)
	}
}

func (c *class) addNumber(p *prose, w int) {
	th, q := c.state.Theme, c.question()
	var lines []string
	switch {
	case c.predicting() && c.answered(c.page):
		lines = []string{th.Title.Render("▸ " + c.last(c.page))}
	case c.predicting() || !c.answered(c.page):
	case c.solved(c.page):
		lines = []string{th.Good.Render("✓ " + q.Truth(c.Findings))}
	case c.told(c.page):
		lines = layout.Paragraph(th, th.Warn, "✗ It is "+q.Truth(c.Findings)+", not "+c.last(c.page)+".", w)
	case q.Excess(c.Findings, c.last(c.page)) > 0:
		lines = layout.Paragraph(th, th.Warn, "✗ "+c.last(c.page)+" is too high. Try again.", w)
	default:
		lines = layout.Paragraph(th, th.Warn, "✗ "+c.last(c.page)+" is too low. Try again.", w)
	}
	if c.following() && c.voting() || !c.following() && c.asking() {
		lines = append(lines, th.Title.Render("Your number: ")+th.Bold.Render(c.typed)+th.Selected.Render(" "))
	}
	if p.add(lines...); !c.predicting() && c.told(c.page) {
		c.addReply(p, q.Reply, w)
	}
}

func (c *class) addGoal(p *prose, w int) {
	th, q, setting := c.state.Theme, c.question(), c.Knobs.Setting(c.At)
	switch met := q.Accepts(c.Findings, setting); {
	case met && c.solved(c.page):
		p.add(layout.Paragraph(th, th.Good, "✓ This meets the goal.", w)...)
		c.addReply(p, q.Reply, w)
	case met:
		p.add(layout.Paragraph(th, th.Good, "✓ This meets the goal. Enter hands it in.", w)...)
	case slices.Contains(c.given[c.page], setting):
		p.add(layout.Paragraph(th, th.Warn, "✗ This falls short. Go on turning, or skip with page down.", w)...)
	case q.Ready(c.Findings):
		p.add(th.Muted.Render("This falls short of the goal."))
	}
}

// verdict recalls the prediction while the student tries it, and judges it on
// the first page of the explanation.
func (c *class) verdict(w int) []string {
	th, asked := c.state.Theme, c.Prediction(c.page)
	if !c.answered(asked) {
		return nil
	}
	q, mine, who := c.Pages[asked].Question, c.last(asked), "You"
	if c.borrowed {
		who = "The presenter"
	}
	switch {
	case c.current().Stage == lesson.Trying:
		return layout.Paragraph(th, th.Muted, who+" predicted: "+mine, w)
	case c.page != c.Explanation(c.page) || c.Findings == nil:
		return nil
	case q.Accepts(c.Findings, mine):
		return layout.Paragraph(th, th.Good, "✓ "+who+" predicted right: "+mine, w)
	}
	guess, truth, between := "✗ "+who+" predicted: "+mine, "Measured: "+cmp.Or(q.Truth(c.Findings), "none of the choices."), "  "
	if layout.Width(th.Text(guess+between+truth)) > w {
		between = "\n"
	}
	return layout.Paragraph(th, th.Warn, guess+between+truth, w)
}
