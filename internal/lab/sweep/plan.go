// Package sweep runs methods over a grid of settings, one thread to a cell and
// as many cells at once as there are cores.
//
// Its results do not depend on the order in which cells run, so a sweep that is
// resumed, or split into shards and merged, gives the same iteration counts.
package sweep

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// maxCells is the most cells that a sweep can have.
const maxCells = 4096

// Plan says what to sweep.
type Plan struct {
	Methods []solve.Method
	Axes    Axes
	// Goal holds for every cell. Its Reference is zero, or one that the user gave.
	Goal lab.Goal
	Full bool // cut no cell short
}

// Cells checks the plan against its problem, without building anything, and
// returns its cells in order.
func (p Plan) Cells(spec problem.Spec) ([]result.Cell, error) {
	if p.Goal.Reference.Known && len(p.Axes[result.Lambda])+len(p.Axes[result.Size]) > 0 {
		return nil, errors.New("each λ and size has its own optimum: leave out --optimum")
	}
	methods, err := p.methods()
	if err != nil {
		return nil, err
	}
	lambdas, sizes := p.values(result.Lambda), p.values(result.Size)
	if len(methods)*len(lambdas) > maxCells/len(sizes) {
		return nil, errTooMany
	}
	var cells []result.Cell
	for _, size := range sizes {
		for _, lambda := range lambdas {
			var v result.Variant // "" leaves a zero
			v.Lambda, _ = strconv.ParseFloat(lambda, 64)
			v.Size, _ = strconv.Atoi(size)
			if _, err := SpecOf(spec, v); err != nil {
				return nil, err
			}
			for name := range methods {
				cells = append(cells, result.Cell{Method: name, Variant: v})
			}
		}
	}
	slices.SortFunc(cells, result.Cell.Compare)
	return cells, nil
}

// values has one empty value for an axis that is not swept.
func (p Plan) values(axis result.Axis) []string {
	if len(p.Axes[axis]) == 0 {
		return []string{""}
	}
	return p.Axes[axis]
}

// methods crosses the methods with the axes.
func (p Plan) methods() (methods map[string]solve.Method, err error) {
	methods = map[string]solve.Method{}
	for _, m := range p.Methods {
		methods[m.String()] = m.Normalized()
	}
	for _, axis := range []result.Axis{result.Inner, result.Tau, result.P, result.Relax} {
		if methods, err = cross(methods, axis, p.Axes[axis]); err != nil {
			return nil, err
		}
	}
	return methods, nil
}

// cross gives each method each value that it takes; one that takes none stays as it is.
// A value that none takes is an error. The paper's grid goes with any method, so τ, p
// and inner are passed over where no method has them.
func cross(methods map[string]solve.Method, axis result.Axis, values []string) (map[string]solve.Method, error) {
	crossed, varied := map[string]solve.Method{}, map[string]bool{}
	names := slices.Sorted(maps.Keys(methods))
	for _, value := range values {
		var refusal error
		taken := false
		for _, name := range names {
			m, err := methods[name].With(string(axis), value)
			if err == nil {
				crossed[m.String()], varied[name], taken = m, true, true
			} else if axis == result.Relax || (result.Cell{Method: name}).Value(axis) != "" {
				refusal = cmp.Or(refusal, err)
			}
			if len(crossed) > maxCells {
				return nil, errTooMany
			}
		}
		if !taken && refusal != nil {
			return nil, refusal
		}
	}
	for name, m := range methods {
		if !varied[name] {
			crossed[name] = m
		}
	}
	return crossed, nil
}

// Validate says why one of the plan's methods cannot run on the problem.
func (p Plan) Validate(on solve.Problem) error {
	methods, err := p.methods()
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		if err := methods[name].Validate(on); err != nil {
			return err
		}
	}
	return err
}

// SpecOf returns the spec of a variant of a problem.
func SpecOf(spec problem.Spec, v result.Variant) (problem.Spec, error) {
	for _, axis := range problemAxes {
		if value := (result.Cell{Variant: v}).Value(axis); value != "" {
			var err error
			if spec, err = spec.With(string(axis), value); err != nil {
				return spec, err
			}
		}
	}
	return spec, spec.Validate()
}

// problemAxes change the problem. They are spelt as its settings are.
var problemAxes = []result.Axis{result.Lambda, result.Size}

// Command returns the arguments to saddle that run the plan.
func (p Plan) Command(spec problem.Spec) []string {
	var flags []string
	for _, m := range p.Methods {
		cell := result.Cell{Method: m.String()}
		for axis, values := range p.Axes {
			takes := func(value string) bool {
				_, err := m.With(string(axis), value)
				return err == nil
			}
			if slices.ContainsFunc(values, takes) || len(values) > 0 && axis == result.P {
				cell = cell.Without(axis)
			}
		}
		flags = append(flags, "--method", cell.Method)
	}
	spec.Set = maps.Clone(spec.Set)
	for _, axis := range result.Axes {
		if values := p.Axes[axis]; len(values) > 0 {
			delete(spec.Set, string(axis))
			flags = append(flags, "--"+string(axis), strings.Join(values, ","))
		}
	}
	if p.Full {
		flags = append(flags, "--full")
	}
	return slices.Concat([]string{"sweep"}, spec.Args(), flags, result.GoalFlags(spec, p.Goal, p.Goal.Reference.Known))
}

// PaperMethod is the method that the paper sweeps on a kind of problem: the
// first in its race that has inner iterations, or else ADMM-optimal, untuned.
func PaperMethod(kind problem.Kind) solve.Method {
	for _, m := range kind.Methods(solve.Problem{}) {
		if m.P > 0 {
			return Untuned(m)
		}
	}
	return Untuned(solve.Method{Preconditioner: solve.ADMM})
}

// Untuned returns m with the default τ and p.
func Untuned(m solve.Method) solve.Method {
	m.Tau, m.P = solve.AutoTau, 0
	return m.Normalized()
}
