package lessons

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/tui/internal/layout"
)

// seesTally is false for a follower until the reveal, so that no one votes with the crowd.
func (c *class) seesTally(t classroom.Tally) bool {
	return t.Counts != nil && (t.Revealed || !c.following())
}

// bar draws an option's share of the votes in at most w cells, and then their number.
func (c *class) bar(t classroom.Tally, option, w int) string {
	th, style := c.state.Theme, c.state.Theme.Accent
	if slices.Contains(t.Right, option) {
		style = th.Good
	} else if t.Revealed {
		style = th.Muted
	}
	filled := int(math.Ceil(float64(t.Counts[option]*w) / float64(max(t.Total, 1))))
	return style.Render(strings.Repeat("━", filled)) + th.Faint.Render(strings.Repeat("─", w-filled)) + " " + style.Bold(true).Render(strconv.Itoa(t.Counts[option]))
}

// pollLine is the state of the page's vote on one line, or nothing. In a small window it holds the tally too.
func (c *class) pollLine(w int) string {
	th, t := c.state.Theme, c.tally(c.page)
	if t.Counts == nil {
		return ""
	}
	line := " " + c.pollState(t)
	if c.seesTally(t) && c.question().TakesNumber() {
		for _, n := range commonest(t.Answers) {
			line += th.Faint.Render(" │ ") + th.Title.Render(n.answer) + th.Muted.Render(" ×"+strconv.Itoa(n.votes))
		}
	} else if c.seesTally(t) && !c.roomy {
		const beside, widest = len(" | 1)  00"), 10
		each := min(max((w-layout.Width(th.Text(line)))/len(t.Counts)-beside, 0), widest)
		for i := range t.Counts {
			line += th.Faint.Render(" │ ") + th.Title.Render(fmt.Sprintf("%d) ", i+1)) + c.bar(t, i, each)
		}
	}
	return layout.Left(th, line, w)
}

func (c *class) pollState(t classroom.Tally) string {
	th, votes := c.state.Theme, strconv.Itoa(t.Total)+" votes"
	if t.Total == 1 {
		votes = "1 vote"
	}
	switch {
	case c.question().TakesNumber() && (t.Revealed || c.following() && !t.Closed):
		return c.numberState(t, votes)
	case t.Revealed && len(t.Right) == 0:
		return th.Warn.Render("None came true")
	case t.Revealed && slices.Contains(t.Right, t.Mine):
		return th.Good.Render(fmt.Sprintf("✓ Your %d is right", t.Mine+1))
	case t.Revealed && t.Mine != classroom.NoVote:
		return th.Warn.Render(fmt.Sprintf("✗ It is %d, not your %d", t.Right[0]+1, t.Mine+1))
	case t.Revealed:
		return th.Good.Render(fmt.Sprintf("✓ It is %d", t.Right[0]+1)) + th.Muted.Render(" · "+votes)
	case c.revealing && c.Findings == nil:
		return th.Bold.Render(votes) + th.Muted.Render(" · measuring…")
	case !c.following():
		return th.Bold.Render(votes)
	case t.Closed:
		return th.Muted.Render("The vote is over.")
	case t.Mine == classroom.NoVote:
		return th.Selected.Render(" Vote ") + th.Bold.Render(fmt.Sprintf(" Press a number from 1 to %d.", len(t.Counts)))
	}
	return th.Title.Render(fmt.Sprintf("You voted for %d.", t.Mine+1)) + th.Muted.Render(" Another number changes your vote.")
}

// numberState is pollState for a question that takes a number.
func (c *class) numberState(t classroom.Tally, votes string) string {
	th, q := c.state.Theme, c.question()
	switch {
	case t.Revealed && q.Accepts(c.Findings, t.MyAnswer):
		return th.Good.Render("✓ Your " + t.MyAnswer + " is right")
	case t.Revealed && t.MyAnswer != "":
		return th.Warn.Render("✗ It is " + q.Truth(c.Findings) + ", not your " + t.MyAnswer)
	case t.Revealed:
		return th.Good.Render("✓ It is "+q.Truth(c.Findings)) + th.Muted.Render(" · "+votes)
	case t.MyAnswer == "":
		return th.Selected.Render(" Vote ") + th.Bold.Render(" Type a number, and press enter.")
	}
	return th.Title.Render("You voted for "+t.MyAnswer+".") + th.Muted.Render(" Another number changes your vote.")
}

// count is how many gave one answer.
type count struct {
	answer string
	votes  int
}

// commonest takes sorted answers, and puts those with the most votes first.
func commonest(answers []string) (counts []count) {
	for i, answer := range answers {
		if i == 0 || answer != answers[i-1] {
			counts = append(counts, count{answer: answer})
		}
		counts[len(counts)-1].votes++
	}
	slices.SortStableFunc(counts, func(a, b count) int { return cmp.Compare(b.votes, a.votes) })
	return counts
}
