package lesson

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab"
)

// directivePatterns holds each version's directives. In version 1 a line that begins with a later one is text.
var directivePatterns = map[int]*regexp.Regexp{
	1: regexp.MustCompile(`^(?i)(show|if|claim|choice|right if)\s*:\s*(.*)$`),
	2: regexp.MustCompile(`^(?i)(show|about|pace|until|turn|if|claim|choice|right if|right|wrong|reply)\s*:\s*(.*)$`),
}

// pageParser gathers lines into paragraphs and pages.
type pageParser struct {
	*Lesson
	open     paragraph // the one being read
	margin   int       // the indent of the page's heading
	replying bool      // text continues the last reply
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
	for _, page := range l.Pages {
		for _, name := range page.Show {
			v, _ := findView(name)
			l.studied[page.About] |= v.needs
		}
	}
	return l.checkComplete(last)
}

func (p *pageParser) page() *Page { return &p.Pages[len(p.Pages)-1] }

func (p *pageParser) take(n line) error {
	heading, directive := headingPattern.FindStringSubmatch(n.text), directivePatterns[p.version].FindStringSubmatch(n.text)
	replying := p.replying
	switch p.replying = false; {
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
	case replying:
		return p.addReply(n.text, true)
	}
	return p.addText(n)
}

func (p *pageParser) beginPage(number int, name, heading string) error {
	stage := Stage(slices.Index(stageNames, name))
	if stage < 0 {
		return fmt.Errorf("unknown heading [%s]: use [read], [predict], [try], [explain] or [why]", name)
	}
	if stage == Asking && p.version < 2 {
		return fmt.Errorf("[why] is not in version 1: change the first line to %q", versionLine)
	}
	page := Page{Stage: stage, Heading: heading, Show: []string{"gap"}, About: len(p.Runs) - 1, Turn: -1, line: number}
	if len(p.Pages) > 0 {
		previous := p.page()
		switch page.Show, page.About = previous.Show, previous.About; {
		case stage < previous.Stage:
			return fmt.Errorf("[%s] comes after [%s]: keep to the order [read], [predict], [try], [explain], [why]", stage, previous.Stage)
		case stage == Predicting && previous.Stage == Predicting:
			return errors.New("a lesson asks for one prediction: remove this [predict], or make a second lesson")
		case previous.Stage == Asking:
			return errors.New("a lesson ends on one question: remove this [why]")
		}
	}
	p.Pages = append(p.Pages, page)
	return nil
}

// addText adds to the open paragraph. An indented line is a formula, which
// stands by itself under the same conditions as the text around it.
func (p *pageParser) addText(n line) error {
	pieces, err := p.compileTemplate(n.text, measured)
	if err == nil && p.version >= 2 {
		pieces, err = pieces.withTerms()
	}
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
	case "right", "wrong":
		return p.addAnswer(number, value, key == "right")
	case "reply":
		return p.addReply(value, false)
	case "about":
		return p.about(value)
	case "turn":
		return p.turn(value)
	case "pace", "until":
		return p.play(key, value)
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
	p.page().Show = views
	return p.checkViews(views)
}

func (p *pageParser) about(name string) error {
	if p.page().About = slices.Index(p.Runs, name); p.page().About < 0 {
		return fmt.Errorf("%s is no run: the runs are %s", text.Quote(name), strings.Join(p.Runs, ", "))
	}
	return nil
}

func (p *pageParser) turn(label string) error {
	value, err := text.Number(label)
	switch p.page().Turn = slices.Index(p.Knob.Values, value); {
	case !p.page().MayTurn():
		return errors.New("the knob stays at its start until [try]: move this line to a later page")
	case err != nil || p.page().Turn < 0:
		return fmt.Errorf("turn is %s: give one of the knob's values (%s)", text.Quote(label), strings.Join(p.Knob.Labels, " "))
	}
	return nil
}

// play reads the page's pace or its last iteration.
func (p *pageParser) play(key, value string) error {
	n, err := strconv.Atoi(value)
	switch {
	case err != nil || n < 1 || n > mostMaxIter:
		return fmt.Errorf("%s is %s: give a whole number from 1 to %d", key, text.Quote(value), mostMaxIter)
	case key == "pace":
		p.page().Pace = lab.Pace(n)
	default:
		p.page().Until = n
	}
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
	return l.checkQuestions()
}

// FirstPage returns the index of the stage's first page, or −1.
func (l *Lesson) FirstPage(stage Stage) int {
	return slices.IndexFunc(l.Pages, func(p Page) bool { return p.Stage == stage })
}
