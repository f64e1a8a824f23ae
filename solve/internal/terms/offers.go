package terms

import (
	"math"
	"slices"

	"github.com/saddle/saddle/prox"
)

// Groups returns the groups that G is a sum over, if it is: single coordinates, or more.
func (t Term) Groups() (groups prox.Groups, ok bool) {
	if _, separable := t.G.(prox.Separable); separable {
		return groups, true
	}
	if g, grouped := prox.GroupedOf(t.G); grouped {
		return g.Groups(), true
	}
	return groups, false
}

// Grouped reports whether G has Groups.
func (t Term) Grouped() bool {
	_, ok := t.Groups()
	return ok
}

// NormWeight returns λ if G is λ‖·‖₁, and otherwise 0.
func (t Term) NormWeight() float64 {
	g, ok := Uniform(t.G)
	if !ok || g.Constant != 0 || !AllZero(g.Center) {
		return 0
	}
	if p := g.At(0); p.Smoothing == 0 && p.MinSlope == -p.MaxSlope && g.Domain() == nil && InRange(p.MaxSlope) {
		return p.MaxSlope
	}
	return 0
}

// GroupWeight returns λ if G is λ‖·‖₂,₁, and otherwise 0.
func (t Term) GroupWeight() float64 {
	if g, ok := prox.GroupedOf(t.G); ok {
		return g.GroupWeight()
	}
	return 0
}

// PairWeight is GroupWeight if the groups lie in two planes, and otherwise 0.
func (t Term) PairWeight() float64 {
	if groups, _ := t.Groups(); groups.Planes() == 2 {
		return t.GroupWeight()
	}
	return 0
}

// LineWeight returns λ if the term is λ‖Dx‖₁, and otherwise 0. On one row or column
// the ℓ₂,₁ norm is the same.
func (t Term) LineWeight() float64 {
	switch d := t.Edges(); {
	case d == nil:
		return 0
	case min(d.Rows, d.Cols) == 1:
		return max(t.NormWeight(), t.PairWeight())
	}
	return t.NormWeight()
}

// Target returns c if G is the constraint Ax = c. It may be one value for all rows.
func (t Term) Target() (c []float64, ok bool) {
	g, ok := t.G.(prox.Piecewise)
	if !ok || len(g.Lower) == 0 || !slices.Equal(g.Lower, g.Upper) || !AllZero(g.MinSlope) || !AllZero(g.MaxSlope) || g.Constant != 0 {
		return nil, false
	}
	return g.Lower, true
}

// Cycles reports whether the term is an equation whose z-step is a Poisson equation.
func (t Term) Cycles() bool {
	_, isEquation := t.Target()
	g, ok := t.Poisson()
	return isEquation && ok && g.Transposed
}

// Constrained reports whether some term confines Aₖx to a set.
func (p *Problem) Constrained() bool {
	return slices.ContainsFunc(p.Terms, Term.Constraint)
}

// Constraint reports whether the term confines Ax to a set.
func (t Term) Constraint() bool { return prox.DomainOf(t.G) != nil }

// Quadratic reports whether every term is a weighted sum of squares.
func (p *Problem) Quadratic() bool {
	return !slices.ContainsFunc(p.Terms, func(t Term) bool {
		g, ok := t.G.(prox.Piecewise)
		return !ok || g.Convexity() == 0 || g.Domain() != nil
	})
}

// Uniform returns f if it is piecewise, and alike at all coordinates but for its center.
func Uniform(f prox.Function) (prox.Piecewise, bool) {
	g, ok := f.(prox.Piecewise)
	return g, ok && max(len(g.Smoothing), len(g.MinSlope), len(g.MaxSlope), len(g.Lower), len(g.Upper)) <= 1
}

// AllZero is also true of nil.
func AllZero(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != 0 })
}

// Expand returns n values, given n, one for all, or nil for zeros.
func Expand(values []float64, n int) []float64 {
	switch len(values) {
	case n:
		return values
	case 0:
		return make([]float64, n)
	}
	return slices.Repeat(values, n)
}

// Within this range a setting's square, its inverse and their products with the
// data stay finite.
const (
	MinSetting = 1e-100
	MaxSetting = 1e100
)

// InRange reports whether v is from MinSetting to MaxSetting.
func InRange(v float64) bool { return v >= MinSetting && v <= MaxSetting }

// Finite is false for NaN too.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
