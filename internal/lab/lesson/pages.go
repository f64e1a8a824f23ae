package lesson

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

const maxChoices = 6

var directivePattern = regexp.MustCompile(`^(?i)(show|if|claim|choice|right if)\s*:\s*(.*)$`)

// pageParser gathers lines into paragraphs and pages.
type pageParser struct {
	*Lesson
	open   paragraph // the one being read
	margin int       // the indent of the page's heading
}

func (l *Lesson) parsePages(lines []line, last int) error {
	p := pageParser{Lesson: l}
	for _, n := range append(lines, line{number: last}) {
		if err := p.take(n); err != nil {
			if _, placed := errors.AsType[*Mistake](err); placed {
				return err
			}
			return l.mistake(n.number, "%w", err)
		}
	}
	return l.checkComplete(last)
}

func (p *pageParser) page() *Page { return &p.Pages[len(p.Pages)-1] }

func (p *pageParser) take(n line) error {
	heading, directive := headingPattern.FindStringSubmatch(n.text), directivePattern.FindStringSubmatch(n.text)
	switch {
	case n.text == "":
		return p.endParagraph()
	case heading != nil:
		if err := p.endParagraph(); err != nil {
			return err
		}
		p.margin = n.indent
		return p.beginPage(n.number, strings.ToLower(heading[1]), heading[2])
	case directive != nil:
		return p.direct(n.number, strings.ToLower(directive[1]), directive[2])
	}
	return p.addText(n)
}

func (p *pageParser) beginPage(number int, name, heading string) error {
	stage := Stage(slices.Index(stageNames, name))
	if stage < 0 {
		return fmt.Errorf("unknown heading [%s]: use [read], [predict], [try] or [explain]", name)
	}
	page := Page{Stage: stage, Heading: heading, Show: []string{"gap"}, line: number}
	if len(p.Pages) > 0 {
		previous := p.page()
		switch page.Show = previous.Show; {
		case stage < previous.Stage:
			return fmt.Errorf("[%s] comes after [%s]: keep to the order [read], [predict], [try], [explain]", stage, previous.Stage)
		case stage == Predicting && previous.Stage == Predicting:
			return errors.New("a lesson asks for one prediction: remove this [predict], or make a second lesson")
		}
	}
	p.Pages = append(p.Pages, page)
	return nil
}

// addText adds to the open paragraph. An indented line is a formula, which
// stands by itself under the same conditions as the text around it.
func (p *pageParser) addText(n line) error {
	pieces, err := p.compileTemplate(n.text, measured)
	if err != nil {
		return err
	}
	if len(p.open.lines) == 0 {
		p.open.line = n.number
	}
	lines, formula := p.open.lines, n.indent >= p.margin+2
	if last := len(lines) - 1; last >= 0 && !formula && !lines[last].formula {
		lines[last].text = slices.Concat(lines[last].text, template{{literal: " "}}, pieces)
		return nil
	}
	p.open.lines = append(p.open.lines, textLine{pieces, formula})
	return nil
}

func (p *pageParser) endParagraph() error {
	open := p.open
	switch p.open = (paragraph{}); {
	case len(open.lines) > 0:
		p.page().paragraphs = append(p.page().paragraphs, open)
	case open.line > 0:
		return p.mistake(open.line, "this has no text to go with: put its paragraph on the next line, with no blank line between")
	}
	return nil
}

func (p *pageParser) direct(number int, key, value string) error {
	if len(p.open.lines) > 0 {
		if err := p.endParagraph(); err != nil {
			return err
		}
	}
	switch key {
	case "show":
		return p.show(strings.Fields(strings.ToLower(strings.ReplaceAll(value, ",", " "))))
	case "choice":
		return p.addChoice(number, value)
	}
	holds, err := p.compile(value, measured)
	if err != nil {
		return err
	}
	if !holds.truth {
		return fmt.Errorf("%s is a number, and %s needs a condition: compare it with <, > or =", text.Quote(value), key)
	}
	t := &test{number, value, holds}
	switch key {
	case "if":
		p.open.conditions = append(p.open.conditions, *t)
	case "claim":
		p.open.claims = append(p.open.claims, *t)
	default:
		last := len(p.Choices) - 1
		if last < 0 || p.Choices[last].right != nil {
			return errors.New(`"right if:" belongs under a "choice:" line, one for each choice`)
		}
		p.Choices[last].right = t
		return nil
	}
	p.open.line = number
	return nil
}

func (p *pageParser) show(views []string) error {
	const most = 4
	if len(views) == 0 || len(views) > most {
		return fmt.Errorf("show takes from 1 to %d of %s", most, strings.Join(Views(), ", "))
	}
	for i, view := range views {
		switch {
		case !slices.Contains(Views(), view):
			return fmt.Errorf("unknown view %s: use %s", text.Quote(view), strings.Join(Views(), ", "))
		case slices.Contains(views[:i], view):
			return fmt.Errorf("%s is shown twice: name it once", view)
		case view == "portrait" && p.Experiments[0].Setup.Problem.Problem != "toy":
			return errors.New("only toy has a portrait: show pictures, or change the problem")
		}
	}
	p.page().Show = views
	return nil
}

func (p *pageParser) addChoice(number int, words string) error {
	switch {
	case p.page().Stage != Predicting:
		return errors.New("a choice belongs under [predict]: move it there")
	case words == "":
		return errors.New("the choice is empty: write it after the colon")
	case strings.Contains(words, "{"):
		return errors.New("a choice comes before the measurements, so it takes no {…}: write the number out")
	case len(p.Choices) == maxChoices:
		return fmt.Errorf("a prediction has at most %d choices: remove one", maxChoices)
	}
	p.Choices = append(p.Choices, Choice{Text: words, line: number})
	return nil
}

func (l *Lesson) checkComplete(last int) error {
	for _, stage := range []Stage{Predicting, Trying, Explaining} {
		if l.FirstPage(stage) < 0 {
			return l.mistake(last, "the lesson has no [%s] page: it needs [predict], [try] and [explain], in that order", stage)
		}
	}
	for _, page := range l.Pages {
		if len(page.paragraphs) == 0 {
			return l.mistake(page.line, "this page has no text: write some under its heading")
		}
	}
	if len(l.Choices) < 2 {
		return l.mistake(l.Pages[l.FirstPage(Predicting)].line, `a prediction needs two choices or more: add "choice:" lines`)
	}
	for _, c := range l.Choices {
		if c.right == nil {
			return l.mistake(c.line, `nothing says when this choice is right: add "right if: CONDITION" under it`)
		}
	}
	return nil
}

// FirstPage returns the index of the stage's first page, or −1.
func (l *Lesson) FirstPage(stage Stage) int {
	return slices.IndexFunc(l.Pages, func(p Page) bool { return p.Stage == stage })
}
