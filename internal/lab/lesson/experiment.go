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

// planExperiments works out the race at each value of the knob.
func (l *Lesson) planExperiments(fields []field) error {
	for at := range l.Knob.Values {
		e, err := l.planExperiment(fields, at)
		if err != nil {
			return err
		}
		l.Experiments = append(l.Experiments, e)
	}
	if first, last := l.Experiments[0], l.Experiments[len(l.Experiments)-1]; first.equal(last) {
		return l.mistake(find(fields, "knob").line, "the knob changes nothing: put {%s} in a run or a setting", l.Knob.Name)
	}
	return nil
}

func find(fields []field, key string) field {
	return fields[slices.IndexFunc(fields, func(f field) bool { return f.key == key })]
}

func (e Experiment) equal(other Experiment) bool {
	a, b := e.Setup, other.Setup
	return a.Tol == b.Tol && a.MaxIter == b.MaxIter && maps.Equal(a.Problem.Set, b.Problem.Set) && slices.Equal(e.Methods, other.Methods)
}

func (l *Lesson) planExperiment(fields []field, at int) (Experiment, error) {
	named := find(fields, "problem")
	l.problemLine = named.line
	kind, err := problem.Lookup(named.value)
	if err != nil {
		return Experiment{}, l.mistake(named.line, "%w", err)
	}
	e := Experiment{Setup: lab.Setup{Problem: problem.Spec{Problem: kind.Name}, MaxSide: maxSide, Tol: kind.Tol, MaxIter: defaultMaxIter}}
	for _, f := range fields {
		if f.key == "file" {
			e.Setup.Problem.Files = append(e.Setup.Problem.Files, l.beside(f.value))
		}
	}
	if e.Setup.Problem, err = e.Setup.Problem.Expanded(); err != nil {
		return Experiment{}, l.mistake(find(fields, "file").line, "%w", err)
	}
	for _, f := range fields {
		if err := l.apply(&e, f, at); err != nil {
			if strings.Contains(f.value, "{") {
				err = fmt.Errorf("at %s, %w", l.Knob.Setting(at), err)
			}
			return Experiment{}, l.mistake(f.line, "%w", err)
		}
	}
	if err := e.Setup.Problem.Validate(); err != nil {
		return Experiment{}, l.mistake(named.line, "%w", err)
	}
	return e, nil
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
		e.Setup.Problem, err = e.Setup.Problem.WithBeside(f.key, value, l.beside)
	}
	return err
}

// substitute puts the knob's value into a setting, with none of a text's rounding.
func (l *Lesson) substitute(source string, at int) (string, error) {
	pieces, err := l.compileTemplate(source, knobOnly)
	var b strings.Builder
	for _, p := range pieces {
		b.WriteString(p.literal)
		if p.value.eval != nil {
			b.WriteString(strconv.FormatFloat(p.value.eval(scope{at: at}), 'g', 12, 64))
		}
	}
	return b.String(), err
}
