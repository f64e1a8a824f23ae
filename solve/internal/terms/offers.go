package terms

import (
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

// Gradient returns the term's operator if it is a gradient, and otherwise nil.
func (t Term) Gradient() *linops.Gradient {
	if a, ok := t.A.(linops.OnGrid); ok && !a.Grid().Transposed {
		return a.Grid().Gradient
	}
	return nil
}

// Stored reports whether the entries of the term's operator are cheap to list.
func (t Term) Stored() bool {
	return !slices.ContainsFunc(Parts(t.A), func(a linops.Operator) bool {
		return !linops.Listed(a)
	})
}

// Grouped reports whether G is a sum over single coordinates or over pairs.
func (t Term) Grouped() bool {
	_, separable := t.G.(prox.Separable)
	_, paired := t.G.(prox.Paired)
	return separable || paired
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

// PairWeight returns λ if G is λ‖·‖₂,₁, and otherwise 0.
func (t Term) PairWeight() float64 {
	if g, ok := t.G.(prox.Paired); ok {
		return g.PairWeight()
	}
	return 0
}

// LineWeight returns λ if the term is λ‖Dx‖₁, and otherwise 0. On one row or column
// the ℓ₂,₁ norm is the same.
func (t Term) LineWeight() float64 {
	switch d := t.Gradient(); {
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

// Flow returns the grid and the supply c if the problem's one term is div x = c.
func (p *Problem) Flow() (g linops.Grid, supply []float64, ok bool) {
	a, onGrid := p.Terms[0].A.(linops.OnGrid)
	if len(p.Terms) > 1 || !onGrid || !a.Grid().Transposed {
		return g, nil, false
	}
	supply, ok = p.Terms[0].Target()
	return a.Grid(), supply, ok
}

// Constrained reports whether some term confines Aₖx to a set.
func (p *Problem) Constrained() bool {
	return slices.ContainsFunc(p.Terms, func(t Term) bool { return prox.DomainOf(t.G) != nil })
}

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

// Entries counts the operator's entries, as a measure of a product's work. For one
// that does not store them it is a guess.
func Entries(a linops.Operator) (count int) {
	for _, part := range Parts(a) {
		rows, cols := part.Dims()
		switch part := part.(type) {
		case linops.Matrix:
			for i := range rows {
				_, values := part.Row(i)
				count += len(values)
			}
		case *linops.Stencil:
			count += part.Entries()
		case linops.OnGrid:
			count += 2 * max(rows, cols)
		default:
			count += 32 * max(rows, cols)
		}
	}
	return max(count, 1)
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
