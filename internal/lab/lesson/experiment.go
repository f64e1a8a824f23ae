package lesson

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

const (
	defaultMaxIter = 10_000
	mostMaxIter    = 1_000_000
	maxSide        = 256 // a larger picture is reduced, so that the knob answers soon
)

func isProblemFlag(key string) bool {
	return slices.ContainsFunc(problem.Flags(), func(s problem.Setting) bool { return s.Key == key })
}

// planExperiments works out the race at each position of the knobs.
func (l *Lesson) planExperiments(fields []field) []Experiment {
	var all []Experiment
	for at := range l.Knobs.positions() {
		all = append(all, l.planExperiment(fields, at))
	}
	for _, f := range fields {
		if f.key != "knob" || l.mistakes != nil {
			continue
		}
		if k := l.Knobs[l.Knobs.index(f.name)]; all[0].equal(all[k.With(0, len(k.Values)-1)]) {
			l.complain(f.line, "the knob changes nothing: put {%s} in a run or a setting", k.Name)
		}
	}
	return all
}

func lineOf(fields []field, key string) int {
	return fields[slices.IndexFunc(fields, func(f field) bool { return f.key == key })].line
}

func (e Experiment) equal(other Experiment) bool {
	a, b := e.Setup, other.Setup
	return a.Tol == b.Tol && a.MaxIter == b.MaxIter && maps.Equal(a.Problem.Set, b.Problem.Set) && slices.Equal(e.Methods, other.Methods)
}

func (l *Lesson) planExperiment(fields []field, at int) Experiment {
	l.problemLine = lineOf(fields, "problem")
	kind, err := problem.Lookup(l.problemName)
	if !l.sound(l.problemLine, err) {
		return Experiment{}
	}
	e := Experiment{Setup: lab.Setup{Problem: problem.Spec{Problem: kind.Name}, MaxSide: maxSide, Tol: kind.Tol, MaxIter: defaultMaxIter}}
	for _, f := range fields {
		if f.key == "file" {
			e.Setup.Problem.Files = append(e.Setup.Problem.Files, l.beside(f.value))
		}
	}
	if e.Setup.Problem, err = e.Setup.Problem.Expanded(); err != nil {
		l.complain(lineOf(fields, "file"), "%w", err)
		return Experiment{}
	}
	for _, f := range fields {
		err := l.apply(&e, f, at)
		if err != nil && strings.Contains(f.value, "{") {
			err = fmt.Errorf("at %s, %w", l.Knobs.Setting(at), err)
		}
		if !l.badKnob || !strings.Contains(f.value, "{") {
			l.sound(f.line, err)
		}
	}
	if l.mistakes == nil {
		l.sound(l.problemLine, e.Setup.Problem.Validate())
	}
	return e
}

// beside returns where a file that the lesson names is.
func (l *Lesson) beside(name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(l.File), name)
}

func (l *Lesson) apply(e *Experiment, f field, at int) error {
	if !isProblemFlag(f.key) && !slices.Contains([]string{"run", "tol", "max-iter"}, f.key) {
		return nil
	}
	value, err := l.substitute(f.value, at)
	if err != nil {
		return err
	}
	switch f.key {
	case "run":
		m, err := solve.ParseMethod(value)
		e.Methods = append(e.Methods, m)
		return err
	case "tol":
		if e.Setup.Tol, err = text.Number(value); err != nil || e.Setup.Tol < 0 {
			return fmt.Errorf("tol is %s: give a number from 0 up, such as 1e-4 or 0.001", text.Quote(value))
		}
	case "max-iter":
		n, err := text.Number(value)
		if err != nil || n < 1 || n > mostMaxIter || n != math.Trunc(n) {
			return fmt.Errorf("max-iter is %s: give a whole number from 1 to %d", text.Quote(value), mostMaxIter)
		}
		e.Setup.MaxIter = int(n)
	default:
		spec, err := e.Setup.Problem.WithBeside(f.key, value, l.beside)
		if err != nil {
			return err
		}
		e.Setup.Problem = spec
	}
	return nil
}

// substitute puts the knob's value into a setting, with none of a text's rounding.
func (l *Lesson) substitute(source string, at int) (string, error) {
	pieces, err := l.compileTemplate(source, knobOnly)
	var b strings.Builder
	for _, p := range pieces {
		b.WriteString(p.literal)
		if p.value.words != nil {
			b.WriteString(p.value.format(scope{at: at}))
		} else if p.value.eval != nil {
			b.WriteString(strconv.FormatFloat(p.value.eval(scope{at: at}), 'g', 12, 64))
		}
	}
	return b.String(), err
}
