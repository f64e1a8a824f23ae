// Package lesson reads lessons from plain text, runs their experiments, and
// fills their words with what was measured.
//
// A lesson has a few knobs with short lists of values, so everything that a
// student can reach can be measured, and every claim checked. docs/teaching.md
// defines the format.
package lesson

import (
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// Lesson is a parsed lesson. Its text holds no control character.
type Lesson struct {
	File           string // as given; for a built-in lesson, its name in the binary
	Title, Summary string
	Knobs          Knobs
	Runs           []string     // their names
	Experiments    []Experiment // one for each position of the knobs
	Pages          []Page

	version     int
	words       []string // that knobs have as values
	rows        []row
	studied     map[int]depth // how closely the text looks at each run
	runLines    []int
	problemName string
	problemLine int
	mistakes    Mistakes // in the text
	badKnob     bool     // one has no values to go by
}

// Experiment is the race at one position of the knobs.
type Experiment struct {
	Setup   lab.Setup
	Methods []solve.Method
}

// row is a line of the lesson's table, under those that count each run's iterations.
type row struct {
	label string
	value expression
}

// Stage is a part of a lesson.
type Stage int

// The stages, in the order that they come. Asking may come anywhere.
const (
	Reading Stage = iota
	Predicting
	Trying
	Explaining
	Closing
	Asking
)

var stageNames = []string{"read", "predict", "try", "explain", "why", "ask"}

// String returns the stage's name as a file spells it.
func (s Stage) String() string { return stageNames[s] }

// Page is one screenful of a stage.
type Page struct {
	Stage   Stage
	Heading string
	Show    []string // of Views, the most important first
	About   int      // the run that the views of one run show
	Pace    lab.Pace // if set, coming to the page replays the race at this speed
	Until   int      // if set, the race on show stops at this iteration
	Step    int      // if set, coming to the page puts figures that have steps at this one, from 1
	Knobs   []int    // those on show; the table has a column for each value of the first
	MayTurn bool     // otherwise they stay at their start, as they do for a prediction

	Question *Question // nil if it asks none

	line       int
	turns      []turn // made on coming to the page
	paragraphs []paragraph
	faulty     bool // it has a mistake, so it may lack a part
}

// NextPage returns the index of the stage's first page from that index on, or −1.
func (l *Lesson) NextPage(from int, stage Stage) int {
	if at := slices.IndexFunc(l.Pages[from:], func(p Page) bool { return p.Stage == stage }); at >= 0 {
		return from + at
	}
	return -1
}

// Prediction returns the index of the last [predict] up to a page, or else of the first.
func (l *Lesson) Prediction(page int) int {
	for ; page >= 0; page-- {
		if l.Pages[page].Stage == Predicting {
			return page
		}
	}
	return l.NextPage(0, Predicting)
}

// Explanation returns the index of the page that judges a page's Prediction.
func (l *Lesson) Explanation(page int) int { return l.NextPage(l.Prediction(page), Explaining) }

// paragraph is shown if all its conditions hold, and then its claims must.
type paragraph struct {
	line               int
	conditions, claims []test
	lines              []textLine
}

// textLine is prose to be wrapped, or a formula that keeps its own line.
type textLine struct {
	text    template
	formula bool
}

// test is a condition as it stands in the file.
type test struct {
	line   int
	source string
	expression
}
