package lesson

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// template is text with expressions in it.
type template []piece

// piece is some literal text, and then a number unless value is zero.
type piece struct {
	literal string
	term    bool // the literal is a term that the text explains here
	source  string
	value   expression
}

func (l *Lesson) compileTemplate(source string, v vocabulary) (template, error) {
	var pieces template
	for {
		before, rest, found := strings.Cut(source, "{")
		before = strings.ReplaceAll(before, "}}", "}")
		if !found {
			return append(pieces, piece{literal: before}), nil
		}
		if after, doubled := strings.CutPrefix(rest, "{"); doubled {
			pieces, source = append(pieces, piece{literal: before + "{"}), after
			continue
		}
		inside, after, closed := strings.Cut(rest, "}")
		if !closed {
			return nil, errors.New("a { is not closed on its line: add }, or write {{ for the brace itself")
		}
		value, err := l.compile(inside, v)
		if err != nil {
			return nil, err
		}
		if value.truth {
			return nil, fmt.Errorf(`%s is a condition, not a number: put it on an "if:" line above the paragraph`, text.Quote(inside))
		}
		pieces, source = append(pieces, piece{literal: before, source: inside, value: value}), after
	}
}

// withTerms makes a piece of each [[term]].
func (t template) withTerms() (template, error) {
	var pieces template
	for _, p := range t {
		for strings.Contains(p.literal, "[[") {
			before, rest, _ := strings.Cut(p.literal, "[[")
			term, after, closed := strings.Cut(rest, "]]")
			if !closed {
				return nil, errors.New("a [[ is not closed on its line: add ]] after the term")
			}
			pieces, p.literal = append(pieces, piece{literal: before}, piece{literal: term, term: true}), after
		}
		pieces = append(pieces, p)
	}
	return pieces, nil
}

// Span is a stretch of text.
type Span struct {
	Text     string
	Measured bool // a number that was filled in
	Term     bool // a term that is explained here
}

// Line is prose to be wrapped, or a formula.
type Line struct {
	Spans   []Span
	Formula bool
}

// Paragraph is a paragraph with its numbers filled in.
type Paragraph struct {
	Lines []Line
	// Refuted is why the measurements do not bear the paragraph out, or nil.
	Refuted Mistakes
}

// Findings are a lesson's measurements at every position of its knobs.
type Findings struct {
	lesson *Lesson
	trials []*trial
}

// scope may be called on nil, for what is not measured.
func (f *Findings) scope(at int) scope {
	if f == nil {
		return scope{at: at}
	}
	return scope{f.trials, at}
}

// Text returns a page as it reads at a position of the knobs. With no findings,
// which are nil until measured, it stops before the first paragraph that needs
// them, and reports that it is not whole.
func (p Page) Text(f *Findings, at int) (paragraphs []Paragraph, whole bool) {
	s := f.scope(at)
	for _, source := range p.paragraphs {
		if f == nil && source.waits() {
			return paragraphs, false
		}
		if !source.shown(s) {
			continue
		}
		paragraph := Paragraph{Lines: source.fill(s)}
		if f != nil {
			paragraph.Refuted = f.refute(source, []int{at})
		}
		paragraphs = append(paragraphs, paragraph)
	}
	return paragraphs, true
}

// Terms returns the terms that the page explains.
func (p Page) Terms() []string {
	var terms []string
	for _, paragraph := range p.paragraphs {
		for _, line := range paragraph.lines {
			for _, piece := range line.text {
				if piece.term {
					terms = append(terms, piece.literal)
				}
			}
		}
	}
	return terms
}

// Plain returns the page's text as one line, at a position of the knobs.
func (p Page) Plain(f *Findings, at int) string {
	paragraphs, _ := p.Text(f, at)
	var b strings.Builder
	for _, paragraph := range paragraphs {
		for _, line := range paragraph.Lines {
			for _, span := range line.Spans {
				b.WriteString(span.Text)
			}
			b.WriteByte(' ')
		}
	}
	return strings.Join(strings.Fields(b.String()), " ")
}

func (p paragraph) waits() bool { return len(p.conditions) > 0 || len(p.numbers()) > 0 }

func (p paragraph) numbers() []piece {
	var numbers []piece
	for _, line := range p.lines {
		for _, piece := range line.text {
			if piece.value.eval != nil {
				numbers = append(numbers, piece)
			}
		}
	}
	return numbers
}

func (p paragraph) fill(s scope) []Line {
	lines := make([]Line, len(p.lines))
	for i, line := range p.lines {
		lines[i].Formula = line.formula
		for _, piece := range line.text {
			lines[i].Spans = append(lines[i].Spans, Span{Text: piece.literal, Term: piece.term})
			if piece.value.eval != nil {
				lines[i].Spans = append(lines[i].Spans, Span{Text: piece.value.format(s), Measured: true})
			}
		}
	}
	return lines
}

// Labels names the rows of the lesson's table: each run's iterations, then its own rows.
func (l *Lesson) Labels() []string {
	labels := slices.Clone(l.Runs)
	for _, r := range l.rows {
		labels = append(labels, r.label)
	}
	return labels
}

// Cell returns the table's entry for a row, at a position of the knobs.
func (f *Findings) Cell(row, at int) string {
	if runs := len(f.lesson.Runs); row >= runs {
		return f.lesson.rows[row-runs].value.format(scope{f.trials, at})
	}
	return Count(f.result(row, at))
}

// Travel returns a run's iterations at a position of the knobs, and those
// that x and z took to come near their ends. All are +Inf unless it converged.
func (f *Findings) Travel(run, at int) (iterations, x, z float64) {
	o := &f.trials[at].runs[run]
	return o.iterations(), o.ifConverged(float64(o.travel.X)), o.ifConverged(float64(o.travel.Z))
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// format rounds for prose: to a whole number from 10, and below that to two digits.
func (e expression) format(s scope) string {
	v, digits := e.eval(s), 2
	if e.exact {
		digits = -1
	}
	switch size := math.Abs(v); {
	case e.truth && v != 0:
		return "yes"
	case e.truth:
		return "no"
	case !finite(v):
		return "–"
	case e.words != nil:
		return e.words[int(v)]
	case size >= 10 && size < 1e7 && !e.exact:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return text.Short(v, digits)
}

// Count writes a run's iterations for a lesson's table.
func Count(r lab.Result) string {
	switch r.Status {
	case solve.Converged, solve.Running:
		return strconv.Itoa(r.Iterations)
	case solve.Diverged:
		return string(r.Status)
	}
	return ">" + strconv.Itoa(r.Iterations)
}
