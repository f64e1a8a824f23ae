package lessons

import (
	"cmp"
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/lab/classroom"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/keys"
)

// Voter is a follower.
type Voter struct {
	Guest *classroom.Student
	Vote  func(p *classroom.Poll, option int) (taken bool)
	// Answer gives a number, as it was typed.
	Answer func(p *classroom.Poll, answer string) (taken bool)
}

// polls has one for each question that a presenter has come to, by page. Followers read it, so it is replaced and never changed.
type polls map[int]*classroom.Poll

// openPoll asks the class the page's question, if it is new. A goal takes a copy of one's own, so it has no poll.
func (c *class) openPoll() {
	q := c.question()
	if q == nil || q.HasGoal() || c.polls[c.page] != nil {
		return
	}
	l, key, findings, page := c.Lesson, c.Key(), c.Findings, c.page
	c.polls = maps.Clone(c.polls)
	c.polls[page] = classroom.Ask(classroom.Question{Options: q.Texts(), Edit: func(p *prefs.Prefs, edit func(*prefs.Answer)) {
		progress := p.Lessons[key]
		l.Record(&progress, findings, page, edit)
		p.SetLesson(key, progress)
	}})
}

func (c *class) following() bool { return c.voter != nil }

// tally is that of a closed poll with no votes, if the page has no poll.
func (c *class) tally(page int) classroom.Tally {
	switch poll := c.polls[page]; {
	case poll == nil:
		return classroom.Tally{Mine: classroom.NoVote, Closed: true}
	case c.following():
		return poll.Tally(c.voter.Guest)
	default:
		return poll.Tally(nil)
	}
}

func (c *class) voting() bool { return !c.tally(c.page).Closed }

func (c *class) vote(option int) {
	if poll := c.polls[c.page]; poll != nil && c.voter.Vote(poll, option) {
		c.choose(option)
	}
}

func (c *class) voteNumber() {
	if answer, lack := c.draft(); lack != "" {
		c.state.Notify(lack)
	} else if c.voter.Answer != nil && c.voter.Answer(c.polls[c.page], answer) {
		c.typed = ""
	}
}

// answerByVote makes a follower's votes their answers. The presenter's prediction stands in for a missing one.
func (c *class) answerByVote(presenters []string) {
	asked := c.Prediction(c.page)
	c.given, c.borrowed = map[int][]string{asked: presenters}, true
	if mine := c.tally(asked).MyAnswer; mine != "" && c.answered(asked) {
		c.given[asked], c.borrowed = []string{mine}, false
	}
	t, replied := c.tally(c.page), c.replying
	if c.cursor, c.replying = t.Mine, false; t.Revealed && !c.predicting() {
		c.given[c.page] = []string{c.question().Truth(c.Findings)}
		if c.replying = len(t.Right) > 0; c.replying {
			c.cursor = t.Right[0]
		}
	}
	if c.replying != replied {
		c.scroll = 0
	}
}

// settlePolls closes the voting once the presenter has gone past it, and reveals what the page gives away.
func (c *class) settlePolls() {
	for page, poll := range c.polls {
		q, revealing := c.Pages[page].Question, c.revealing && page == c.page
		switch settled := (c.told(page) || revealing) && q.Ready(c.Findings); {
		case settled && q.TakesNumber():
			poll.Judge(func(answer string) string { return q.Correct(c.Findings, answer) })
		case settled:
			poll.Reveal(q.Right(c.Findings))
		case revealing || c.Pages[page].Stage == lesson.Predicting && c.answered(page):
			poll.Close()
		}
	}
}

func (c *class) revealKey(group string) keys.Table {
	if c.polls == nil {
		return nil
	}
	return keys.Table{{Keys: []string{"R"}, Short: "reveal", Help: "end the vote, and show everyone the tally and the answer", Group: group,
		Off: c.polls[c.page] == nil || c.tally(c.page).Revealed, Do: keys.Run(c.reveal)}}
}

func (c *class) reveal() {
	switch q := c.question(); {
	case !c.predicting() && q.Ready(c.Findings):
		c.cursor = slices.Index(q.Texts(), q.Truth(c.Findings))
		c.give(q.Truth(c.Findings))
	case c.Err != nil:
		c.state.Fail(c.Err)
	default:
		c.revealing = true
	}
}

// chooseFavourite lets a presenter who has given nothing go on with the class's prediction.
func (c *class) chooseFavourite() {
	switch t := c.tally(c.page); {
	case !c.predicting() || !c.asking() || t.Total == 0:
	case c.question().TakesNumber():
		c.typed = cmp.Or(c.typed, commonest(t.Answers)[0].answer)
	case c.cursor == noChoice:
		c.cursor = t.Favourite()
	}
}
