// Package lesson reads lessons from plain text, runs their experiments, and
// fills their words with what was measured.
//
// A lesson has one knob with a short list of values, so everything that a
// student can reach can be measured, and every claim checked. docs/teaching.md
// defines the format.
package lesson

import (
	"fmt"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// Lesson is a parsed lesson. Its text holds no control character.
type Lesson struct {
	File           string // as given; for a built-in lesson, its name in the binary
	Title, Summary string
	Knob           Knob
	Runs           []string     // their names
	Experiments    []Experiment // one for each value of the knob
	Pages          []Page
	Choices        []Choice // of the prediction
	Answers        []Answer // of the closing question, if there is one

	version     int
	rows        []row
	studied     map[int]depth // how closely the text looks at each run
	runLines    []int
	problemName string
	problemLine int
}

// Knob is the one setting that the student turns.
type Knob struct {
	Name   string
	Labels []string  // the values as they were written
	Values []float64 // rising
	Start  int       // an index of Values
}

// Setting names the knob at its value with that index, as in "τ = 0.1".
func (k Knob) Setting(at int) string { return k.Name + " = " + k.Labels[at] }

// Experiment is the race at one value of the knob.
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

// The stages, in the order that they come.
const (
	Reading Stage = iota
	Predicting
	Trying
	Explaining
	Asking
)

var stageNames = []string{"read", "predict", "try", "explain", "why"}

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
	Turn    int      // if not −1, coming to the page sets the knob to its value with this index

	line       int
	paragraphs []paragraph
}

// MayTurn reports whether the knob turns on this page. Until the prediction is
// made it stays at its start.
func (p Page) MayTurn() bool { return p.Stage >= Trying }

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

// Mistake is something wrong in a lesson's file.
type Mistake struct {
	File string
	Line int
	Err  error
}

func (m *Mistake) Error() string {
	return fmt.Sprintf("%s:%d: %v", safetext.Terminal(m.File), m.Line, m.Err)
}

func (m *Mistake) Unwrap() error { return m.Err }

func (l *Lesson) mistake(line int, format string, args ...any) error {
	return &Mistake{File: l.File, Line: line, Err: fmt.Errorf(format, args...)}
}
