package tuning

import (
	"slices"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Shape is what the constants need to know of a problem's leading terms.
type Shape string

// The first four have one local term, and differ in the fit beside it.
const (
	Kinked   Shape = "kinked"
	Curved   Shape = "curved"   // strongly convex
	Linear   Shape = "linear"   // on a box
	Partial  Shape = "partial"  // it differs from entry to entry, and may leave some free
	Equation Shape = "equation" // the local term is one
	Coupled  Shape = "coupled"  // several local terms
	Viewed   Shape = "viewed"   // local terms and a stored matrix
	Mixed    Shape = "mixed"    // local terms and others
	General  Shape = "general"  // no local term
)

// ShapeOf takes no product.
func ShapeOf(p *terms.Problem) Shape {
	leading := p.Leading()
	others := slices.DeleteFunc(slices.Clone(leading), func(t terms.Term) bool { return t.Coupling() == terms.Local })
	switch _, isEquation := leading[0].Target(); {
	case len(others) == len(leading):
		return General
	case slices.ContainsFunc(others, terms.Term.Stored):
		return Viewed
	case len(others) > 0:
		return Mixed
	case len(leading) > 1:
		return Coupled
	case isEquation:
		return Equation
	}
	f, piecewise := p.Fit().(prox.Piecewise)
	switch _, uniform := terms.Uniform(f); {
	case prox.ConvexityOf(p.Fit()) > 0:
		return Curved
	case piecewise && f.ConjugateDomain() == nil && slices.Equal(f.MinSlope, f.MaxSlope):
		return Linear
	case piecewise && !uniform:
		return Partial
	}
	return Kinked
}
