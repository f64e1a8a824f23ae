package certify

import (
	"math"
	"slices"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// LowerAtZero returns the bound of z = 0, which is the sum of the terms' least values.
func (c *Certifier) LowerAtZero() float64 {
	if c.atZero == nil {
		c.prepareDual()
		clear(c.y)
		clear(c.z)
		c.atZero = []float64{c.dualValue()}
	}
	return c.atZero[0]
}

func (c *Certifier) dualValue() float64 { return -c.f.Conjugate(c.y) - c.TermConjugates(c.z) }

// loadDual sets z, and y = −Aᵀz.
func (c *Certifier) loadDual(at Iterate) {
	c.prepareDual()
	at.Dual(c.z)
	c.minusAdjoint(c.y, c.z)
}

func (c *Certifier) minusAdjoint(dst, z []float64) {
	c.a.Adjoint(dst, z)
	c.Scale(-1, dst)
}

// Lower returns a lower bound, or −Inf. It takes conjugate gradients only if allowed.
func (c *Certifier) Lower(at Iterate, iterate bool) float64 {
	if own, ok := at.(interface{ LowerBound() float64 }); ok {
		return own.LowerBound()
	}
	if c.Kind == Poisson && c.poisson == nil {
		c.prepare()
		if c.poisson = c.newPoissonRepair(); c.poisson == nil {
			c.Kind = Gram
		}
	}
	switch {
	case c.Kind == Gram && iterate:
		return c.repairedLower(at, c.F)
	case c.Kind == Gram:
		return math.Inf(-1)
	}
	if c.loadDual(at); c.Kind == Poisson && !c.repairByPoisson() {
		return math.Inf(-1)
	}
	if c.Kind >= Scaled {
		c.shrink(c.slopes, c.Kind > Scaled)
	}
	return c.dualValue()
}

// LowerOnFace returns the bound of the problem without those ends of f's box that x does
// not touch, if some are far, and otherwise −Inf. A far end magnifies the least error in z.
func (c *Certifier) LowerOnFace(at Iterate) float64 {
	c.prepare()
	at.Primal(c.x)
	if !c.hasFarEnd() {
		return math.Inf(-1)
	}
	return c.repairedLower(at, c.face())
}

// hasFarEnd reports whether f's box has a finite end that is far from x, for the size of x.
func (c *Certifier) hasFarEnd() bool {
	const far = 100
	f, _ := c.F.(prox.Piecewise)
	for j := 0; c.domain != nil && j < c.Cols; j++ {
		for _, end := range [2]float64{f.At(j).Lower, f.At(j).Upper} {
			if terms.Finite(end) && math.Abs(end-c.x[j]) > far*c.Scales.X {
				return true
			}
		}
	}
	return false
}

// face returns f without the ends of its box that x does not touch.
func (c *Certifier) face() prox.Function {
	f, ok := c.F.(prox.Piecewise)
	if !ok || c.domain == nil {
		return c.F
	}
	lower, upper := slices.Repeat([]float64{math.Inf(-1)}, c.Cols), slices.Repeat([]float64{math.Inf(1)}, c.Cols)
	for j, x := range c.x {
		if p := f.At(j); x <= p.Lower {
			lower[j] = p.Lower
		}
		if p := f.At(j); x >= p.Upper {
			upper[j] = p.Upper
		}
	}
	f.Lower, f.Upper = lower, upper
	return f
}

// shrink scales y into the slopes of f, and z with it; if z has moved, into its own too.
func (c *Certifier) shrink(slopes prox.Set, moved bool) {
	gauge := 0.0
	if slopes != nil {
		gauge = slopes.Gauge(c.y)
	}
	for k, t := range c.Terms {
		if moved && c.termSlopes[k] != nil {
			gauge = max(gauge, c.termSlopes[k].Gauge(t.Of(c.z)))
		}
	}
	if gauge > 1 {
		c.Scale(1/gauge, c.y)
		c.Scale(1/gauge, c.z)
	}
}

// repairedLower moves z so that y = −Aᵀz has a multiple among the slopes of f. What y then
// still misses by is charged at the present x.
func (c *Certifier) repairedLower(at Iterate, f prox.Function) float64 {
	c.prepare()
	at.Primal(c.x)
	c.loadDual(at)
	slopes := prox.ConjugateDomainOf(f)
	if slopes != nil && !c.repairDual(c.z, func(dst, y []float64) { c.mendSlopes(slopes, dst, y) }) {
		return math.Inf(-1)
	}
	if c.shrink(slopes, true); slopes != nil {
		slopes.Project(c.y, c.y)
	}
	c.minusAdjoint(c.spareX, c.z)
	missed := 0.0
	for j, y := range c.y {
		miss := math.Abs(y - c.spareX[j])
		if slopes != nil && miss > 8*repaired*c.dualFix.size[j] {
			return math.Inf(-1) // shrinking took y off a slope that it must keep
		}
		missed += miss * math.Abs(c.x[j])
	}
	return -f.Conjugate(c.y) - c.TermConjugates(c.z) - missed
}

// mendSlopes moves to the nearest slope those entries of y that shrinking cannot mend.
func (c *Certifier) mendSlopes(slopes prox.Set, dst, y []float64) {
	const nearZero = 0x1p-100
	floats.ScaleTo(c.spareX, nearZero, y)
	slopes.Project(c.spareX, c.spareX)
	slopes.Project(dst, y)
	for j, v := range y {
		if c.spareX[j] == nearZero*v {
			dst[j] = v
		}
	}
}

// repairDual moves z until mend leaves y = −Aᵀz as it is. c.y must start as that.
func (c *Certifier) repairDual(z []float64, mend func(dst, y []float64)) bool {
	if c.dualFix == nil {
		c.dualFix = c.newCorrection(true)
	}
	fix, largest := c.dualFix, 0.0
	for k, t := range c.Terms {
		largest = max(largest, floats.Norm(t.Of(z), math.Inf(1))/c.Scales.Terms[k].Z)
	}
	for k, t := range c.Terms {
		z, weight, free := t.Of(z), t.Of(fix.weight), hasRoom(t)
		own := floats.Norm(z, math.Inf(1))
		for i, v := range z {
			// A multiplier that must keep its sign moves in proportion to itself.
			if weight[i] = own * math.Abs(v); free(i) {
				weight[i] = math.Pow(max(own, 1e-6*largest*c.Scales.Terms[k].Z), 2)
			}
			t.Of(c.ax)[i] = math.Abs(v) + 1e-3*own
		}
	}
	c.absAdjoint(fix.size, c.ax)
	return c.correct(fix, z, c.y, mend, nil)
}

// hasRoom returns whether each row's multiplier may take either sign at little cost.
func hasRoom(t terms.Term) func(row int) bool {
	if g, ok := t.G.(prox.Piecewise); ok {
		return func(row int) bool {
			p := g.At(row)
			return p.Lower == p.Upper || p.MinSlope < 0 && p.MaxSlope > 0
		}
	}
	room := !t.Constraint() && absorbing(t.G, t.Rows())
	return func(int) bool { return room }
}
