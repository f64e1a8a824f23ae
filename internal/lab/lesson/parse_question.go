package lesson

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

const (
	maxChoices    = 6
	defaultWithin = 0.01
)

// question returns that of the open page, if it is of one of these stages.
func (p *pageParser) question(noun string, stages ...Stage) (*Question, error) {
	if !slices.Contains(stages, p.page().Stage) {
		return nil, fmt.Errorf("%s belongs under [%s]: move it there", noun, stages[0])
	}
	return p.page().Question, nil
}

// addOption takes a nil right for a choice, whose condition comes next.
func (p *pageParser) addOption(o Option, noun string, stages ...Stage) error {
	q, err := p.question(noun, stages...)
	if err != nil {
		return err
	}
	first := slices.IndexFunc(q.Options, isRight)
	switch {
	case o.Text == "":
		err = fmt.Errorf("%s cannot be empty: write it after the colon", noun)
	case strings.Contains(o.Text, "{"):
		err = fmt.Errorf("%s takes no {…}: write the number out", noun)
	case len(q.Options) == maxChoices:
		err = fmt.Errorf("a question has at most %d choices: remove one", maxChoices)
	case p.version >= 3 && slices.Contains(q.Texts(), o.Text):
		err = errors.New("the question has this answer already: remove one of the two")
	case first >= 0 && isRight(o):
		err = fmt.Errorf(`the answer on line %d is right already: make one of the two "wrong:"`, q.Options[first].line)
	}
	q.Options = append(q.Options, o)
	return err
}

// always is the condition of an option that the lesson itself calls right.
var always, never = constant(true), constant(false)

func constant(holds bool) *test {
	return &test{expression: expression{eval: func(scope) float64 { return truth(holds) }, truth: true}}
}

func isRight(o Option) bool { return o.right == always }

func (p *pageParser) addCondition(t *test) error {
	q := p.page().Question
	if q == nil || len(q.Options) == 0 || q.Options[len(q.Options)-1].right != nil {
		return errors.New(`"right if:" belongs under a "choice:" line, one for each choice`)
	}
	q.Options[len(q.Options)-1].right = t
	return nil
}

// addReply begins the last answer's reply, or with more set continues it.
func (p *pageParser) addReply(words string, more bool) error {
	var reply *string
	switch q := p.page().Question; {
	case q == nil || p.page().Stage == Predicting:
	case len(q.Options) > 0:
		reply = &q.Options[len(q.Options)-1].Reply
	case p.version >= 3:
		reply = &q.Reply
	}
	switch {
	case reply == nil || !more && *reply != "":
		return errors.New(`"reply:" belongs under a "right:" or "wrong:" line, one for each answer`)
	case strings.Contains(words, "{"):
		return errors.New("a reply takes no {…}: quote numbers under [explain]")
	}
	*reply, p.replying = strings.TrimSpace(*reply+" "+words), true
	return nil
}

func (p *pageParser) setNumber(t *test) error {
	q, err := p.question("a number to find", Asking, Predicting, Closing)
	switch {
	case err != nil:
		return err
	case q.number != nil:
		return fmt.Errorf("the answer was given on line %d: keep one of the two", q.number.line)
	case t.truth:
		return fmt.Errorf("%s is a condition, and answer needs a number", text.Quote(t.source))
	}
	q.number, p.page().MayTurn = t, false
	return nil
}

func (p *pageParser) setWithin(value string) error {
	q := p.page().Question
	number, relative := strings.CutSuffix(value, "%")
	within, err := text.Number(strings.TrimSpace(number))
	switch {
	case !q.TakesNumber() && !p.page().faulty:
		return errors.New(`"within:" belongs under an "answer:" line`)
	case err != nil || within < 0:
		return fmt.Errorf("within is %s: give a distance such as 0.05, or a share such as 10%%", text.Quote(value))
	case relative:
		within /= 100
	}
	if q != nil {
		q.within, q.absolute = within, !relative
	}
	return nil
}

func (p *pageParser) setGoal(t *test) error {
	q, err := p.question("a goal", Asking)
	switch {
	case err != nil:
		return err
	case q.goal != nil:
		return fmt.Errorf("the goal was given on line %d: join the two with and", q.goal.line)
	}
	q.goal, p.page().MayTurn = t, true
	return nil
}

// checkQuestion complains of what a page's question lacks.
func (l *Lesson) checkQuestion(page Page) {
	q := page.Question
	switch kinds := truth(q.TakesNumber()) + truth(q.HasGoal()) + truth(len(q.Options) > 0); {
	case kinds > 1:
		l.complain(page.line, `a page asks one thing: keep its choices, its "answer:" or its "goal:"`)
	case q.TakesNumber() && len(page.turns) > 0:
		l.complain(page.line, `a number is judged with the knobs at their start: remove this page's "turn:"`)
	case q.TakesNumber(), q.HasGoal():
	case page.Stage == Predicting && len(q.Options) < 2:
		l.complain(page.line, `a prediction needs two choices or more: add "choice:" lines`)
	case page.Stage != Predicting && (len(q.Options) < 2 || !slices.ContainsFunc(q.Options, isRight)):
		l.complain(page.line, `[%s] needs one "right:" answer, and one "wrong:" or more`, page.Stage)
	}
	for _, o := range q.Options {
		if o.right == nil {
			l.complain(o.line, `nothing says when this choice is right: add "right if: CONDITION" under it`)
		} else if page.Stage != Predicting && o.Reply == "" {
			l.complain(o.line, `this answer gets no reply: add "reply: TEXT" under it`)
		}
	}
}
