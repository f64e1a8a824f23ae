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

// directives holds those that each version adds. In an earlier one, a line that begins with such a word is text.
var directives = [][]string{
	{"show", "if", "claim", "choice", "right if"},
	{"about", "pace", "until", "turn", "right", "wrong", "reply"},
	{"knobs", "step", "answer", "within", "goal"},
}

var directivePattern = regexp.MustCompile(`^(?i)([a-z]+|right if)\s*:\s*(.*)$`)

// pageParser gathers lines into paragraphs and pages.
type pageParser struct {
	*Lesson
	open     paragraph // the one being read
	margin   int       // the indent of the page's heading
	replying bool      // text continues the last reply
	stage    Stage     // of the last page that is not [ask]
	lost     bool      // a heading was wrong, so the order of the pages says nothing
}

func (l *Lesson) parsePages(lines []line, last int) {
	p := pageParser{Lesson: l}
	for _, n := range append(lines, line{number: last}) {
		if !l.sound(n.number, p.take(n)) {
			p.page().faulty = true
		}
	}
	for i, page := range l.Pages {
		for _, name := range page.Show {
			v, _ := findView(name)
			l.studied[page.About] |= v.needs
		}
		if page.faulty {
			continue
		}
		before := len(l.mistakes)
		if len(page.paragraphs) == 0 {
			l.complain(page.line, "this page has no text: write some under its heading")
		}
		if page.Question != nil {
			l.checkQuestion(page)
		}
		l.Pages[i].faulty = len(l.mistakes) > before
	}
	p.checkStages(last)
}

func (p *pageParser) page() *Page { return &p.Pages[len(p.Pages)-1] }

func (p *pageParser) take(n line) error {
	heading, directive := headingPattern.FindStringSubmatch(n.text), directivePattern.FindStringSubmatch(n.text)
	replying := p.replying
	switch p.replying = false; {
	case n.text == "":
		p.endParagraph()
		return nil
	case heading != nil:
		p.endParagraph()
		p.margin = n.indent
		err := p.beginPage(n.number, strings.ToLower(heading[1]), heading[2])
		p.lost = p.lost || err != nil
		return err
	case directive != nil && slices.Contains(slices.Concat(directives[:p.version]...), strings.ToLower(directive[1])):
		return p.direct(n.number, strings.ToLower(directive[1]), directive[2])
	case replying:
		return p.addReply(n.text, true)
	}
	return p.addText(n)
}

// beginPage adds a page even if it is out of place, so that its lines are still checked.
func (p *pageParser) beginPage(number int, name, heading string) error {
	page := Page{Stage: Stage(slices.Index(stageNames, name)), Heading: heading, Show: []string{"gap"}, About: len(p.Runs) - 1, line: number}
	page.Knobs = p.everyKnob()
	if len(p.Pages) > 0 {
		previous := p.page()
		page.Show, page.About, page.Knobs = previous.Show, previous.About, previous.Knobs
	}
	if page.Stage == Predicting || page.Stage >= Closing {
		page.Question = &Question{lesson: p.Lesson, within: defaultWithin}
	}
	err := p.checkOrder(page, name)
	if page.Stage != Asking && err == nil {
		p.stage = page.Stage
	}
	page.MayTurn = p.stage >= Trying || err != nil
	p.Pages = append(p.Pages, page)
	return err
}

func (p *pageParser) everyKnob() (all []int) {
	for i := range p.Knobs {
		all = append(all, i)
	}
	return all
}

func (p *pageParser) checkOrder(page Page, name string) error {
	stage := page.Stage
	twin := slices.IndexFunc(p.Pages, func(other Page) bool { return other.Question != nil && other.Heading == page.Heading })
	switch {
	case stage < 0:
		return fmt.Errorf("unknown heading [%s]: use [read], [predict], [try], [explain], [ask] or [why]", name)
	case stage == Closing && p.version < 2, stage == Asking && p.version < 3:
		return fmt.Errorf("[%s] is not in version %d: change the first line to %q", stage, p.version, versionLine)
	case p.stage == Closing:
		return fmt.Errorf("a lesson ends on one question, [why]: remove this [%s], or make that one [ask]", stage)
	case p.version >= 3 && page.Question != nil && twin >= 0:
		return fmt.Errorf("answers are kept by heading, and the question on line %d has this one: write another", p.Pages[twin].line)
	case stage < p.stage && (p.version < 3 || p.stage != Explaining || stage == Trying):
		return fmt.Errorf("[%s] comes after [%s]: keep to the order [read], [predict], [try], [explain], [why]", stage, p.stage)
	case stage == Predicting && p.stage == Predicting:
		return errors.New("one prediction waits for its [try] and [explain]: move this [predict] after them")
	}
	return nil
}

// addText adds to the open paragraph. An indented line is a formula, which
// stands by itself under the same conditions as the text around it.
func (p *pageParser) addText(n line) error {
	pieces, err := p.compileTemplate(n.text, measured)
	if err == nil && p.version >= 2 {
		pieces, err = pieces.withTerms()
	}
	if len(p.open.lines) == 0 {
		p.open.line = n.number
	}
	lines, formula := p.open.lines, n.indent >= p.margin+2
	if last := len(lines) - 1; last >= 0 && !formula && !lines[last].formula {
		lines[last].text = slices.Concat(lines[last].text, template{{literal: " "}}, pieces)
	} else {
		p.open.lines = append(p.open.lines, textLine{pieces, formula})
	}
	return err
}

func (p *pageParser) endParagraph() {
	open := p.open
	switch p.open = (paragraph{}); {
	case len(open.lines) > 0:
		p.page().paragraphs = append(p.page().paragraphs, open)
	case open.line > 0:
		p.complain(open.line, "this has no text to go with: put its paragraph on the next line, with no blank line between")
	}
}

func (p *pageParser) direct(number int, key, value string) error {
	if len(p.open.lines) > 0 {
		p.endParagraph()
	}
	list := strings.Fields(strings.ReplaceAll(value, ",", " "))
	switch key {
	case "show":
		return p.show(list)
	case "knobs":
		return p.offer(list)
	case "choice":
		return p.addOption(Option{Text: value, line: number}, "a choice", Predicting)
	case "right":
		return p.addOption(Option{Text: value, line: number, right: always}, "an answer", Closing, Asking)
	case "wrong":
		return p.addOption(Option{Text: value, line: number, right: never}, "an answer", Closing, Asking)
	case "reply":
		return p.addReply(value, false)
	case "within":
		return p.setWithin(value)
	case "about":
		return p.about(value)
	case "turn":
		return p.turn(value)
	case "pace", "until", "step":
		return p.count(key, value)
	}
	return p.addTest(number, key, value)
}

// addTest takes the directives that hold an expression.
func (p *pageParser) addTest(number int, key, value string) error {
	e, err := p.compile(value, measured)
	if err == nil && !e.truth && key != "answer" {
		err = fmt.Errorf("%s is a number, and %s needs a condition: compare it with <, > or =", text.Quote(value), key)
	}
	if err != nil {
		if key == "if" { // the paragraph cannot be checked
			p.open.conditions = append(p.open.conditions, *never)
		}
		return err
	}
	t := &test{number, value, e}
	switch key {
	case "answer":
		return p.setNumber(t)
	case "goal":
		return p.setGoal(t)
	case "right if":
		return p.addCondition(t)
	case "if":
		p.open.conditions = append(p.open.conditions, *t)
	default:
		p.open.claims = append(p.open.claims, *t)
	}
	p.open.line = number
	return nil
}

func (p *pageParser) show(views []string) error {
	for i, name := range views {
		views[i] = strings.ToLower(name)
	}
	p.page().Show = views
	return p.checkViews(views)
}

func (p *pageParser) offer(names []string) error {
	var knobs []int
	for _, name := range names {
		knobs = append(knobs, p.Knobs.index(name))
	}
	if len(knobs) == 0 || slices.Contains(knobs, -1) || len(slices.Compact(slices.Sorted(slices.Values(knobs)))) < len(knobs) {
		p.page().Knobs = p.everyKnob()
		return fmt.Errorf("knobs takes one or more of %s, each once", p.Knobs.names())
	}
	p.page().Knobs = knobs
	return nil
}

func (p *pageParser) about(name string) error {
	if p.page().About = slices.Index(p.Runs, name); p.page().About < 0 {
		return fmt.Errorf("%s is no run: the runs are %s", text.Quote(name), strings.Join(p.Runs, ", "))
	}
	return nil
}

func (p *pageParser) turn(value string) error {
	if !p.page().MayTurn {
		return errors.New("the knob stays at its start until [try]: move this line to a later page")
	}
	t, err := p.parseTurn(value)
	if err != nil {
		return fmt.Errorf("turn is %s: give %w", text.Quote(value), err)
	}
	p.page().turns = append(p.page().turns, t)
	return nil
}

// count reads the page's pace, its last iteration, or the step of its figures.
func (p *pageParser) count(key, value string) error {
	n, err := strconv.Atoi(value)
	switch {
	case err != nil || n < 1 || n > mostMaxIter:
		return fmt.Errorf("%s is %s: give a whole number from 1 to %d", key, text.Quote(value), mostMaxIter)
	case key == "pace":
		p.page().Pace = lab.Pace(n)
	case key == "step":
		p.page().Step = n
	default:
		p.page().Until = n
	}
	return nil
}

// checkStages wants a prediction, and after each a [try] and then an [explain].
func (p *pageParser) checkStages(last int) {
	lacks := func(from int, stage Stage) bool {
		missing := !p.lost && p.NextPage(from, stage) < 0
		if missing {
			p.complain(last, "the lesson has no [%s] page: it needs [predict], [try] and [explain], in that order", stage)
		}
		return missing
	}
	lacks(0, Predicting)
	for i, page := range p.Pages {
		if page.Stage == Predicting && !lacks(i, Trying) && !lacks(i, Explaining) && p.NextPage(i, Explaining) < p.NextPage(i, Trying) && !p.lost {
			p.complain(page.line, "this prediction has no [try] page before its [explain]: add one")
		}
	}
}
