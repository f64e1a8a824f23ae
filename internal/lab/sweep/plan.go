// Package sweep runs methods over a grid of settings, on one problem or a suite,
// one thread to a cell and as many cells at once as there are cores.
//
// Its results do not depend on the order in which cells run, so a sweep that is
// resumed, or split into shards and merged, gives the same iteration counts.
package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// maxCells is the most cells that a sweep can have.
const maxCells = 4096

// Plan says what to sweep.
type Plan struct {
	Methods []solve.Method // which may include Default
	Axes    Axes
	// Goal holds for every cell. Its Reference is zero, or one that the user gave.
	Goal    lab.Goal
	OwnTol  bool // each of a suite's problems has its usual tolerance, not the Goal's
	Full    bool // cut no cell short
	Certify bool // solve no reference, so that each cell stops on its own certificate
}

// Default stands for each problem's default method.
var Default = solve.Method{Preconditioner: problem.DefaultMethod}.Normalized()

// ParseMethod is [solve.ParseMethod], but also reads the name of Default.
func ParseMethod(text string) (solve.Method, error) {
	if text == problem.DefaultMethod {
		return Default, nil
	}
	return solve.ParseMethod(text)
}

// MethodOn returns m, or the problem's default method for Default.
func MethodOn(p solve.Problem, m solve.Method) solve.Method {
	if m == Default {
		return solve.Best(p)
	}
	return m
}

func methodOf(c result.Cell, p solve.Problem) (solve.Method, error) {
	m, err := ParseMethod(c.Method)
	return MethodOn(p, m), err
}

// Cells checks the plan against its problem, without building anything, and
// returns its cells in order.
func (p Plan) Cells(spec problem.Spec) ([]result.Cell, error) {
	variants, err := p.variants(spec)
	if err != nil {
		return nil, err
	}
	return p.cells(variants)
}

// variants crosses a problem with the axes.
func (p Plan) variants(spec problem.Spec) ([]*variant, error) {
	names := []result.Variant{{}}
	for _, axis := range p.Axes.OfProblem() {
		if p.Goal.Reference.Known {
			return nil, fmt.Errorf("each %s has its own optimum: leave out --optimum", axis.Symbol())
		}
		if len(names)*len(p.Axes[axis]) > maxCells {
			return nil, errTooMany
		}
		var crossed []result.Variant
		for _, name := range names {
			for _, value := range p.Axes[axis] {
				crossed = append(crossed, name.With(axis, value))
			}
		}
		names = crossed
	}
	variants := make([]*variant, len(names))
	for i, name := range names {
		changed, err := name.Apply(spec)
		if err != nil {
			return nil, err
		}
		variants[i] = &variant{Instance: result.Instance{Variant: name}, spec: changed, goal: p.Goal}
	}
	return variants, nil
}

func (p Plan) cells(variants []*variant) ([]result.Cell, error) {
	methods, err := p.methods()
	if err != nil {
		return nil, err
	}
	if len(methods)*len(variants) > maxCells {
		return nil, errTooMany
	}
	var cells []result.Cell
	for _, v := range variants {
		for name := range methods {
			cells = append(cells, result.Cell{Method: name, Variant: v.Variant})
		}
	}
	slices.SortFunc(cells, result.Cell.Compare)
	return cells, nil
}

func (p Plan) header() *result.Sweep {
	header := &result.Sweep{Cut: cutFactor, Certify: p.Certify, Varied: p.Axes.others()}
	if p.Full {
		header.Cut = 0
	}
	return header
}

// methods crosses the methods with the axes.
func (p Plan) methods() (methods map[string]solve.Method, err error) {
	methods = map[string]solve.Method{}
	for _, m := range p.Methods {
		methods[m.String()] = m.Normalized()
	}
	// The inner iterator decides which other keys apply.
	for _, axis := range slices.Concat([]result.Axis{result.Inner, result.Tau, result.P, result.Relax}, p.Axes.others()) {
		if !axis.OfMethod() {
			continue
		}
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
			m, err := methods[name].With(axis.Name(), value)
			if methods[name] == Default {
				err = fmt.Errorf("the default method is whole, and takes no %s: name a --method", axis.Name())
			}
			if err == nil {
				crossed[m.String()], varied[name], taken = m, true, true
			} else if !slices.Contains([]result.Axis{result.Tau, result.P, result.Inner}, axis) || (result.Cell{Method: name}).Value(axis) != "" {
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
		if err := MethodOn(on, methods[name]).Validate(on); err != nil {
			return err
		}
	}
	return err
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
