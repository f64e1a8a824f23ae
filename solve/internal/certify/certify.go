// Package certify derives from any iterate (x, z) bounds L ≤ Φ* ≤ U, its residuals,
// and proofs that a problem is infeasible or unbounded.
package certify

import (
	"math"
	"slices"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// Kind is how the lower bound −f*(−Aᵀz) − g*(z) is made finite.
type Kind int

// The kinds, in the order in which they are tried.
const (
	Plain   Kind = iota // f* is finite, or nothing is known of it
	Box                 // f is restricted to a box that holds a solution
	Scaled              // z shrinks until −Aᵀz is in the domain of f*
	Poisson             // a Poisson solve corrects the multiplier of some differences, and then z shrinks
	Gram                // a solve with AᵀA corrects z, and then z shrinks
)

// Choose returns the kind of lower bound that a problem's terms allow.
func Choose(p *terms.Problem) Kind {
	// A finite f* can still be steep, if f's own box is wide or f is a small term among several.
	finite := prox.ConjugateDomainOf(p.F) == nil
	if f, _ := p.F.(prox.Piecewise); finite && len(p.Terms) == 1 && (f.Domain() == nil || slices.Equal(f.MinSlope, f.MaxSlope)) {
		return Plain
	}
	if _, _, ok := p.SolutionBox(); ok {
		return Box
	}
	switch {
	case finite:
		return Plain
	case absorbing(p.F, p.Cols):
		return Scaled
	case pivot(p) >= 0 && (len(p.Terms) == 1 || slices.ContainsFunc(p.Terms, balancesMean)):
		return Poisson
	}
	return Gram
}

// absorbing reports whether every point has a multiple among f's slopes: whether 0 is
// inside them.
func absorbing(f prox.Function, n int) bool {
	set := prox.ConjugateDomainOf(f)
	if set == nil || (terms.Term{G: f}).GroupWeight() > 0 {
		return true
	}
	if _, alike := terms.Uniform(f); alike {
		n = 1
	}
	ones := slices.Repeat(compute.One, n)
	up := set.Gauge(ones)
	floats.Scale(-1, ones)
	return terms.Finite(up + set.Gauge(ones))
}

// Iterate gives copies of x and z.
type Iterate interface {
	Primal(dst []float64)
	Dual(dst []float64)
}

// Certifier makes its vectors on first need, since many runs need few of them.
type Certifier struct {
	*compute.Problem
	Kind Kind

	a          *compute.Operator
	f          *compute.Function
	slopes     prox.Set   // the domain of f*
	termSlopes []prox.Set // and of each gₖ*
	domain     prox.Set   // of f
	columns    []float64

	x, y, z, ax []float64
	spareX      []float64
	spareZ      []float64
	step        [1]float64 // room to pass a step for all coordinates
	atZero      []float64  // the bound of z = 0, once it is known
	violation   float64    // of the last point that Upper returned

	// Passes is the run's work so far, a share of which conjugate gradients may take.
	Passes             float64
	spent, lastFailure int // steps of those

	fluxes             *flows
	poisson            *poissonRepair
	dualFix, primalFix *correction
	rays               *rays
}

// New returns the certifier of a problem.
func New(p *compute.Problem) *Certifier {
	c := &Certifier{Problem: p, Kind: Choose(p.Problem), f: p.FShards, slopes: prox.ConjugateDomainOf(p.F), domain: prox.DomainOf(p.F)}
	if c.Kind == Box {
		lower, upper, _ := p.SolutionBox()
		f := p.F.(prox.Piecewise)
		f.Lower, f.Upper = tightened(f.Lower, lower, math.Max), tightened(f.Upper, upper, math.Min)
		c.f = p.Function(f, p.Cols)
	}
	for _, t := range p.Terms {
		c.termSlopes = append(c.termSlopes, prox.ConjugateDomainOf(t.G))
	}
	return c
}

func tightened(ends []float64, end float64, tighter func(a, b float64) float64) []float64 {
	if ends == nil {
		return []float64{end}
	}
	ends = slices.Clone(ends)
	for j := range ends {
		ends[j] = tighter(ends[j], end)
	}
	return ends
}

// prepareDual makes room for z and Aᵀz.
func (c *Certifier) prepareDual() {
	if c.a == nil {
		c.a, c.z = c.Operator(c.A, true), c.NewDual()
	}
	if c.y == nil {
		c.y = c.NewPrimal()
	}
}

// prepare also makes room for x and Ax, and one more vector of each length.
func (c *Certifier) prepare() {
	if c.prepareDual(); c.x == nil {
		c.x, c.ax, c.spareX, c.spareZ = c.NewPrimal(), c.NewDual(), c.NewPrimal(), c.NewDual()
	}
}

// Iterative reports whether a bound may take conjugate gradients, which can cost
// hundreds of products and fail.
func (c *Certifier) Iterative() bool {
	return c.Kind == Gram || slices.ContainsFunc(c.Terms, func(t terms.Term) bool { return t.Constraint() && !c.balances(t) })
}

// SolvesPoisson reports whether a bound takes a Poisson solve.
func (c *Certifier) SolvesPoisson() bool {
	return c.Kind == Poisson || slices.ContainsFunc(c.Terms, c.balances)
}

// Lags reports whether the lower bound pays in the first order for a z that is not feasible.
func (c *Certifier) Lags() bool { return c.Kind != Plain && c.Kind != Gram || len(c.Terms) > 1 }
