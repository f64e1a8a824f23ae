package lessons

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
)

// Voter is a follower.
type Voter struct {
	Guest *classroom.Student
	Vote  func(p *classroom.Poll, option int) (taken bool)
}

// polls has one for each question that a presenter has come to. Followers read it, so it is replaced and never changed.
type polls map[lesson.Stage]*classroom.Poll

// openPoll asks the class the page's question, if it has one that is new.
func (c *class) openPoll() {
	stage := c.current().Stage
	if c.polls[stage] != nil || len(c.Options(stage)) == 0 {
		return
	}
	key, title, question := c.Key(), c.Title, c.current().Plain(c.Findings, c.Knob.Start)
	c.polls = maps.Clone(c.polls)
	c.polls[stage] = classroom.Ask(classroom.Question{Options: c.Options(stage), Edit: func(p *prefs.Prefs, edit func(*prefs.Answer)) {
		l := p.Lessons[key]
		answer := &l.Prediction
		if stage == lesson.Asking {
			answer = &l.Why
		}
		l.Title, answer.Question = title, question
		edit(answer)
		p.SetLesson(key, l)
	}})
}

func (c *class) following() bool { return c.voter != nil }

// tally is that of a closed poll with no votes, if the stage has no poll.
func (c *class) tally(stage lesson.Stage) classroom.Tally {
	switch poll := c.polls[stage]; {
	case poll == nil:
		return classroom.Tally{Mine: classroom.NoVote, Closed: true}
	case c.following():
		return poll.Tally(c.voter.Guest)
	default:
		return poll.Tally(nil)
	}
}

func (c *class) voting() bool { return !c.tally(c.current().Stage).Closed }

func (c *class) vote(option int) {
	if poll := c.polls[c.current().Stage]; poll != nil && c.voter.Vote(poll, option) {
		c.choose(option)
	}
}

// answerByVote makes a follower's votes their answers. The presenter's prediction stands in for a missing one.
func (c *class) answerByVote(presenters int) {
	c.prediction, c.borrowed = presenters, true
	if mine := c.tally(lesson.Predicting).Mine; mine != classroom.NoVote && c.predicted() {
		c.prediction, c.borrowed = mine, false
	}
	t, replied := c.tally(c.current().Stage), c.replying
	c.cursor, c.given = t.Mine, nil
	if c.replying = c.current().Stage == lesson.Asking && t.Revealed; c.replying {
		c.cursor, c.given = t.Right[0], t.Right
	}
	if c.replying != replied {
		c.scroll = 0
	}
}

// settlePolls closes the voting once the presenter has gone past it, and reveals what the page gives away.
func (c *class) settlePolls() {
	switch poll := c.polls[lesson.Predicting]; {
	case poll == nil:
	case (c.explained || c.revealing) && c.Findings != nil:
		poll.Reveal(c.Findings.Right())
	case c.predicted() || c.revealing:
		poll.Close()
	}
	if poll := c.polls[lesson.Asking]; poll != nil && c.solved() {
		poll.Reveal([]int{c.rightAnswer()})
	}
}

func (c *class) rightAnswer() int {
	return slices.IndexFunc(c.Answers, func(a lesson.Answer) bool { return a.Right })
}

func (c *class) revealKey(group string) keys.Table {
	if c.polls == nil {
		return nil
	}
	stage := c.current().Stage
	return keys.Table{{Keys: []string{"R"}, Short: "reveal", Help: "end the vote, and show everyone the tally and the answer", Group: group,
		Off: c.polls[stage] == nil || c.tally(stage).Revealed, Do: keys.Run(c.reveal)}}
}

func (c *class) reveal() {
	switch {
	case c.current().Stage == lesson.Asking:
		c.cursor = c.rightAnswer()
		c.commit()
	case c.Err != nil:
		c.state.Fail(c.Err)
	default:
		c.revealing = true
	}
}

// chooseFavourite lets a presenter who has chosen nothing go on with the class's prediction.
func (c *class) chooseFavourite() {
	if c.current().Stage == lesson.Predicting && c.asking() && c.cursor == noChoice {
		c.cursor = c.tally(lesson.Predicting).Favourite()
	}
}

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
	th, t := c.state.Theme, c.tally(c.current().Stage)
	if t.Counts == nil {
		return ""
	}
	line := " " + c.pollState(t)
	if c.seesTally(t) && !c.roomy {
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
