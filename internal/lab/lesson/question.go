package lesson

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const maxChoices = 6

// Choice is an outcome that the student can predict.
type Choice struct {
	Text  string
	line  int
	right *test
}

// Answer is a reason that the student can give at the end, and what they are told then.
type Answer struct {
	Text, Reply string
	Right       bool
	line        int
}

// Options returns what there is to choose from on a page of that stage.
func (l *Lesson) Options(stage Stage) []string {
	var options []string
	switch stage {
	case Predicting:
		for _, c := range l.Choices {
			options = append(options, c.Text)
		}
	case Asking:
		for _, a := range l.Answers {
			options = append(options, a.Text)
		}
	}
	return options
}

func (p *pageParser) checkOption(words string, stage Stage, noun string) error {
	switch {
	case p.page().Stage != stage:
		return fmt.Errorf("%s belongs under [%s]: move it there", noun, stage)
	case words == "":
		return fmt.Errorf("%s cannot be empty: write it after the colon", noun)
	case strings.Contains(words, "{"):
		return fmt.Errorf("%s takes no {…}: write the number out", noun)
	case len(p.Options(stage)) == maxChoices:
		return fmt.Errorf("a question has at most %d choices: remove one", maxChoices)
	}
	return nil
}

func (p *pageParser) addChoice(number int, words string) error {
	err := p.checkOption(words, Predicting, "a choice")
	p.Choices = append(p.Choices, Choice{Text: words, line: number})
	return err
}

func (p *pageParser) addAnswer(number int, words string, right bool) error {
	err := p.checkOption(words, Asking, "an answer")
	if first := slices.IndexFunc(p.Answers, func(a Answer) bool { return a.Right }); err == nil && right && first >= 0 {
		err = fmt.Errorf(`the answer on line %d is right already: make one of the two "wrong:"`, p.Answers[first].line)
	}
	p.Answers = append(p.Answers, Answer{Text: words, Right: right, line: number})
	return err
}

// addReply begins the last answer's reply, or with more set continues it.
func (p *pageParser) addReply(words string, more bool) error {
	last := len(p.Answers) - 1
	switch {
	case last < 0 || !more && p.Answers[last].Reply != "":
		return errors.New(`"reply:" belongs under a "right:" or "wrong:" line, one for each answer`)
	case strings.Contains(words, "{"):
		return errors.New("a reply takes no {…}: quote numbers under [explain]")
	}
	p.Answers[last].Reply, p.replying = strings.TrimSpace(p.Answers[last].Reply+" "+words), true
	return nil
}

func (l *Lesson) checkQuestions() error {
	if len(l.Choices) < 2 {
		return l.mistake(l.Pages[l.FirstPage(Predicting)].line, `a prediction needs two choices or more: add "choice:" lines`)
	}
	for _, c := range l.Choices {
		if c.right == nil {
			return l.mistake(c.line, `nothing says when this choice is right: add "right if: CONDITION" under it`)
		}
	}
	why := l.FirstPage(Asking)
	if why >= 0 && (len(l.Answers) < 2 || !slices.ContainsFunc(l.Answers, func(a Answer) bool { return a.Right })) {
		return l.mistake(l.Pages[why].line, `[why] needs one "right:" answer, and one "wrong:" or more`)
	}
	for _, a := range l.Answers {
		if a.Reply == "" {
			return l.mistake(a.line, `this answer gets no reply: add "reply: TEXT" under it`)
		}
	}
	return nil
}
