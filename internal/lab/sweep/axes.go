package sweep

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// Axes holds the values of each swept setting, spelt as in a flag. A setting
// with no values stays as the method or the problem has it.
type Axes map[result.Axis][]string

// names lists the axes that have values: those with a flag of their own, then the rest.
func (a Axes) names() []result.Axis {
	return slices.DeleteFunc(slices.Concat(result.Axes, a.others()), func(axis result.Axis) bool { return len(a[axis]) == 0 })
}

func (a Axes) others() []result.Axis {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a)), func(axis result.Axis) bool {
		return len(a[axis]) == 0 || slices.Contains(result.Axes, axis)
	})
}

// OfProblem lists the axes that change the problem.
func (a Axes) OfProblem() []result.Axis { return slices.DeleteFunc(a.names(), result.Axis.OfMethod) }

// Vary adds the axis that NAME=VALUES describes, for a sweep of these problems.
func (a Axes) Vary(assignment string, specs ...problem.Spec) error {
	name, list, ok := strings.Cut(assignment, "=")
	if !ok {
		return fmt.Errorf("%s is not NAME=VALUES, as in seed=1:3", text.Quote(assignment))
	}
	axis, err := resolve(strings.TrimLeft(strings.TrimSpace(name), "-"), specs)
	if err != nil {
		return err
	}
	if len(a[axis]) > 0 {
		return fmt.Errorf("%s is varied twice: give one list", axis)
	}
	a[axis], err = ParseAxis(axis, list)
	return err
}

// resolve takes a name for the first that it can be: a flag of one of the problems,
// a --let number, a method's key, or a name that a typed formula has yet to be given.
func resolve(name string, specs []problem.Spec) (result.Axis, error) {
	axis := result.Axis(name)
	key, let := result.KeyAxis(axis.Name()), result.LetAxis(axis.Name())
	flag, isFlag := axis.Flag()
	switch some := func(has func(problem.Spec) bool) bool { return slices.ContainsFunc(specs, has) }; {
	case name == "method."+axis.Name() && key.OfMethod():
		return key, nil
	case flag.Repeated:
		return "", fmt.Errorf("--%s cannot be varied: vary a --let number by its own name", name)
	case isFlag && some(func(s problem.Spec) bool { return slices.ContainsFunc(s.Kind().Settings(), keyed(name)) }):
		return axis, nil
	case some(func(s problem.Spec) bool { return takes(s, let) }):
		return let, nil
	case name == axis.Name() && key.OfMethod():
		return key, nil
	case isFlag: // the table of problems says where it applies
		return axis, nil
	case len(specs) == 1 && !specs[0].IsUsual() && slices.Contains(word.FindAllString(specs[0].Objective(), -1), axis.Name()):
		return let, nil
	}
	return "", fmt.Errorf("there is no %s to vary: name a problem's flag, a --let number or a method's key", text.Quote(name))
}

var word = regexp.MustCompile(`[\pL_][\pL\d_]*`)

func keyed(key string) func(problem.Setting) bool {
	return func(s problem.Setting) bool { return s.Key == key }
}

// takes reports whether a problem has the setting that an axis varies.
func takes(spec problem.Spec, axis result.Axis) bool {
	if !axis.IsLet() {
		return slices.ContainsFunc(spec.Settings(), keyed(string(axis)))
	}
	return slices.ContainsFunc(strings.Split(spec.Value(problem.KeyLet), "\n"), func(line string) bool {
		name, _, _ := strings.Cut(line, "=")
		return strings.TrimSpace(name) == axis.Name()
	})
}

// Complete gives a problem's formula the first value of each varied name that has none, so that it can be built.
func (a Axes) Complete(spec problem.Spec) (problem.Spec, error) {
	var first result.Variant
	for _, axis := range a.OfProblem() {
		if axis.IsLet() && !takes(spec, axis) {
			first = first.With(axis, a[axis][0])
		}
	}
	return first.Apply(spec)
}

// columnTaus is the grid for columns, whose τ is a pure number: 1 is coordinate descent.
var columnTaus = []float64{2, 1, 0.3, 0.1, 0.03}

// PaperGrid returns the paper's range of τ and p for a kind of problem, or the
// range of columns if that is the preconditioner of all the methods.
func PaperGrid(kind problem.Kind, methods ...solve.Method) Axes {
	grid, taus := Axes{result.P: {"1", "2", "3"}}, kind.Taus
	onPrimal := func(m solve.Method) bool {
		return !slices.ContainsFunc(solve.Preconditioners(), func(c solve.Choice) bool { return c.OnDual && c.Name == string(m.Preconditioner) })
	}
	if len(methods) > 0 && !slices.ContainsFunc(methods, onPrimal) {
		taus = columnTaus
	}
	for _, tau := range taus {
		grid[result.Tau] = append(grid[result.Tau], result.FormatSetting(tau))
	}
	return grid
}
