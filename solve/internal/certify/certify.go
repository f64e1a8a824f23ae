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
	Poisson             // a Poisson solve corrects a gradient's multiplier, and then z shrinks
	Gram                // conjugate gradients on AᵀA correct z, and then z shrinks
)

// Choose returns the kind of lower bound that a problem's terms allow.
func Choose(p *terms.Problem) Kind {
	if prox.ConjugateDomainOf(p.F) == nil {
		return Plain
	}
	if _, _, ok := p.SolutionBox(); ok {
		return Box
	}
	switch {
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
	if set == nil || (terms.Term{G: f}).PairWeight() > 0 {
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
	hasRoom    []bool     // whether 0 is inside that
	domain     prox.Set   // of f
	columns    []float64

	x, y, z, ax []float64
	flows       *flows
	nullSpace   *nullSpace
	correction  [2]*correction // of z and of x
	residuals   *residuals
	rays        *rays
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

func (c *Certifier) prepare() {
	if c.a == nil {
		c.a, c.x, c.y, c.z, c.ax = c.Operator(c.A, true), c.NewPrimal(), c.NewPrimal(), c.NewDual(), c.NewDual()
	}
}

// Iterative reports whether a bound takes conjugate gradients, which may cost
// hundreds of products and fail.
func (c *Certifier) Iterative() bool {
	_, _, isFlow := c.Flow()
	return c.Kind == Gram || c.Constrained() && !isFlow
}

// LowerAtZero returns the bound of z = 0, which is the sum of the terms' least values.
func (c *Certifier) LowerAtZero() float64 {
	c.prepare()
	clear(c.y)
	clear(c.z)
	return c.dualValue()
}

func (c *Certifier) dualValue() float64 { return -c.f.Conjugate(c.y) - c.TermConjugates(c.z) }

// Lower returns a lower bound, or −Inf. It takes conjugate gradients only if allowed.
func (c *Certifier) Lower(at Iterate, iterate bool) float64 {
	if own, ok := at.(interface{ LowerBound() float64 }); ok {
		return own.LowerBound()
	}
	if c.Kind == Gram && !iterate {
		return math.Inf(-1)
	}
	c.prepare()
	at.Dual(c.z)
	c.a.Adjoint(c.y, c.z)
	c.Scale(-1, c.y)
	if c.Kind == Poisson && !c.repairByPoisson() || c.Kind == Gram && !c.repairDual() {
		return math.Inf(-1)
	}
	if c.Kind >= Scaled {
		gauge := c.slopes.Gauge(c.y)
		for k, t := range c.Terms {
			if c.Kind > Scaled && c.termSlopes[k] != nil {
				gauge = max(gauge, c.termSlopes[k].Gauge(t.Of(c.z)))
			}
		}
		if gauge > 1 {
			c.Scale(1/gauge, c.y)
			c.Scale(1/gauge, c.z)
		}
	}
	return c.dualValue()
}

// Upper returns the objective at a point near x that meets the constraints, or +Inf.
// It takes conjugate gradients only if allowed. infeasible is true if it has found
// that there is no such point.
func (c *Certifier) Upper(at Iterate, iterate bool) (upper float64, infeasible bool) {
	g, supply, isFlow := c.Flow()
	if !c.Constrained() || !isFlow && !iterate {
		return math.Inf(1), false
	}
	c.prepare()
	at.Primal(c.x)
	c.a.Apply(c.ax, c.x)
	if isFlow && g.H > 0 && c.domain == nil {
		if !c.balanceFlux(g, supply) {
			return math.Inf(1), true
		}
		return c.FShards.Value(c.x), false
	}
	if !iterate || !c.repairPrimal() {
		return math.Inf(1), false
	}
	value, _ := c.TermValues(c.ax)
	return c.FShards.Value(c.x) + value, false
}
