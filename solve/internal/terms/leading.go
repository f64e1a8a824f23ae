package terms

import (
	"slices"

	"github.com/saddle/saddle/prox"
)

// A term is light if it has at most one row to so many unknowns.
const lightShare = 64

// light is true of a term whose multiplier one step solves, or nearly: it is pointwise, or
// has a few rows.
func (t Term) light() bool {
	_, cols := t.A.Dims()
	return t.Rows() <= min(4, cols/lightShare) || t.Coupling() == Pointwise
}

// Leading returns the terms that decide the method: those that are not light, or else all.
func (p *Problem) Leading() []Term {
	if leading := slices.DeleteFunc(slices.Clone(p.Terms), Term.light); len(leading) > 0 {
		return leading
	}
	return p.Terms
}

// Fit returns the function of x itself that pulls hardest: f, unless a term's is far stronger.
func (p *Problem) Fit() prox.Function {
	if k := p.fitTerm(); k >= 0 {
		return p.Terms[k].G
	}
	return p.F
}

// FitsByF reports whether the fit is f.
func (p *Problem) FitsByF() bool { return p.fitTerm() < 0 }

// WithFitAsF returns the problem with f and the fit in each other's places, and the fit's
// term; or p and nil. A step takes f exactly, and so should take the stronger.
func (p *Problem) WithFitAsF() (*Problem, *Term) {
	k := p.fitTerm()
	if k < 0 {
		return p, nil
	}
	swapped := *p
	swapped.Terms = slices.Clone(p.Terms)
	swapped.F, swapped.Terms[k].G = p.Terms[k].G, p.F
	var g prox.Concat
	for _, t := range swapped.Terms {
		g = append(g, prox.Part{Size: t.Rows(), Function: t.G})
	}
	swapped.G = g
	return &swapped, &swapped.Terms[k]
}

func (p *Problem) fitTerm() int {
	const farStronger = 100
	return slices.IndexFunc(p.Terms, func(t Term) bool {
		if len(p.Terms) == 1 || t.Constraint() || prox.DomainOf(p.F) != nil || !t.isIdentity() {
			return false
		}
		f, g := prox.SizesOf(p.F, p.Cols), prox.SizesOf(t.G, p.Cols)
		size := max(f.Largest, g.Largest)
		return max(g.Slope, g.Curvature*size) > farStronger*max(f.Slope, f.Curvature*size)
	})
}

// Spread returns the range of the fit's data.
func (p *Problem) Spread() float64 {
	low, high := dataRange(p.Fit(), p.Cols)
	return max(high-low, 0)
}
