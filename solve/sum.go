package solve

import (
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

// Term is G(A·x). A nil A means G(x).
type Term struct {
	G prox.Function
	A linops.Operator
}

// Sum returns the problem of minimising the sum of the terms over x of n entries.
// F takes as many of the terms as still leave it a closed-form proximal map: those
// of x itself or of a multiple entry by entry, and linear ones. inF says which.
// The rest are stacked in G and A, in order.
func Sum(n int, terms ...Term) (p Problem, inF []bool) {
	inF = make([]bool, len(terms))
	var f prox.Piecewise
	for _, linear := range []bool{false, true} {
		for k, term := range terms {
			if g, ok := term.ofCoordinates(n); ok && !inF[k] && (linear || !isLinear(g)) {
				if !slices.Contains(inF, true) {
					f, inF[k] = g, true
				} else if sum, ok := f.Add(g, n); ok {
					f, inF[k] = sum, true
				}
			}
		}
	}
	p.F = f
	// Beside a table, f stays piecewise so that x can be preconditioned.
	table := slices.ContainsFunc(terms, func(t Term) bool { return isTable(t.A) && linops.DiagonalOf(t.A) == nil })
	if k := slices.IndexFunc(terms, func(t Term) bool { return t.A == nil }); k >= 0 && !table && !slices.Contains(inF, true) {
		p.F, inF[k] = terms[k].G, true
	}

	var g prox.Concat
	var a linops.Stack
	for k, term := range terms {
		if !inF[k] {
			if term.A == nil {
				term.A = linops.Identity(n)
			}
			rows, _ := term.A.Dims()
			g, a = append(g, prox.Part{Size: rows, Function: term.G}), append(a, term.A)
		}
	}
	switch len(a) {
	case 0:
		p.G, p.A = prox.Zero{}, linops.Identity(n)
	case 1:
		p.G, p.A = g[0].Function, a[0]
	default:
		p.G, p.A = g, a
	}
	return p, inF
}

// ofCoordinates returns the term as a piecewise function of x itself, if it is one.
func (t Term) ofCoordinates(n int) (prox.Piecewise, bool) {
	rows, cols := n, n
	if t.A != nil {
		rows, cols = t.A.Dims()
	}
	g, ok := prox.Canonical(t.G).(prox.Piecewise)
	if !ok || cols != n || prox.Check(t.G, rows) != nil || linops.Check(t.A) != nil {
		return g, false
	}
	if t.A == nil {
		return g, true
	}
	if d := linops.DiagonalOf(t.A); d != nil {
		return g.Stretch(d)
	}
	if !isLinear(g) {
		return g, false
	}
	// ⟨s, Ax⟩ = ⟨Aᵀs, x⟩.
	slope, onX := make([]float64, rows), make([]float64, n)
	constant := g.Value(slope)
	for i := range slope {
		slope[i] = g.At(i).MinSlope
	}
	t.A.Adjoint(onX, slope)
	return prox.Piecewise{MinSlope: onX, MaxSlope: onX, Constant: constant}, true
}

func isLinear(g prox.Piecewise) bool {
	return g.Domain() == nil && slices.Equal(g.MinSlope, g.MaxSlope)
}
