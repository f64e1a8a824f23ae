package certify

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

const (
	// A direction that misses a ray's conditions by less than this share is repaired.
	nearRay = 1e-4
	// A ray's value must exceed this share of its terms, or rounding could explain it.
	rayMargin = 1e3 * epsilon
)

// rays holds where the iterate was, since the iterates of a problem with no solution
// move along a ray that proves it (Applegate, Díaz, Lu and Lubin, 2024).
type rays struct {
	x, z, scratch []float64
	radius        float64 // see LeastSolution
}

// Rays tests the iterate's move since the last call. unbounded means that the objective
// falls for ever along a direction that the constraints allow, if they can be met at all.
// Both rays hold to rounding.
func (c *Certifier) Rays(at Iterate) (infeasible, unbounded bool) {
	c.prepare()
	if c.rays == nil {
		c.rays = &rays{x: c.NewPrimal(), z: c.NewDual(), scratch: make([]float64, max(c.Rows, c.Cols))}
	}
	r := c.rays
	at.Primal(c.x)
	at.Dual(c.z)
	c.Combine(r.x, 1, c.x, -1, r.x)
	c.Combine(r.z, 1, c.z, -1, r.z)
	if r.radius = 0; c.Constrained() {
		for k, t := range c.Terms {
			// A multiplier that is falling to 0 is no part of the ray, and may point at a far bound.
			for i, free := 0, hasRoom(t); c.Domain(k) != nil && i < t.Rows(); i++ {
				if row := t.First + i; !free(i) && r.z[row]*c.z[row] <= 0 {
					r.z[row] = 0
				}
			}
		}
		// The way from the constraints to Ax is a second candidate.
		if infeasible = c.separates(r.z); !infeasible {
			c.a.Apply(r.z, c.x)
			c.project(c.ax, r.z)
			c.Combine(r.z, 1, r.z, -1, c.ax)
			infeasible = c.separates(r.z)
		}
	}
	unbounded = c.slopes != nil && c.descends(r.x)
	c.Copy(r.x, c.x)
	c.Copy(r.z, c.z)
	return infeasible, unbounded
}

// LeastSolution returns a norm that every feasible x exceeds, if the last call of Rays found
// one far over that of the iterate, and otherwise 0.
func (c *Certifier) LeastSolution() float64 {
	if c.rays == nil {
		return 0
	}
	return c.rays.radius
}

// bounded sets dst to the part of v along which a set is bounded. nil is the whole space.
func (r *rays) bounded(set prox.Set, dst, v []float64) {
	const far = 0x1p300
	if set == nil {
		clear(dst)
		return
	}
	beyond := floats.ScaleTo(r.scratch[:len(v)], far, v)
	set.Project(beyond, beyond)
	for i, entry := range v {
		if dst[i] = entry; beyond[i] == far*entry {
			dst[i] = 0
		}
	}
}

// support is the value of [prox.Set.Support], where nil is the whole space.
func support(set prox.Set, y []float64) (value, rest float64) {
	if set == nil {
		return 0, floats.Norm(y, 2)
	}
	return set.Support(y)
}

// separates reports whether ⟨d, Ax⟩ is greater for every x in the domain of f than the
// constraints allow, for a d near the given one. That is Farkas's proof of infeasibility.
func (c *Certifier) separates(direction []float64) bool {
	d := c.spareZ
	for _, domain := range []prox.Set{c.domain, prox.DomainOf(c.face())} {
		copy(d, direction)
		value, rest, missed := c.farkas(d, domain)
		if !(value < 0 && missed <= nearRay) {
			continue
		}
		if _, all := support(c.domain, c.y); domain == nil || rest == all {
			if radius := -value / rest; radius > 1e3*c.Norm(c.x) && radius < math.Inf(1) {
				c.rays.radius = radius
			}
		}
		// The ray must at least rule out the present x.
		if value+rest*c.Norm(c.x) > 0 || !c.repairDual(d, func(dst, y []float64) { c.rays.bounded(domain, dst, y) }) {
			continue
		}
		if value, _, missed = c.farkas(d, domain); value < 0 && missed <= 4*repaired {
			return true
		}
	}
	return false
}

// farkas drops the part of d along which the constraints are not bounded, and sets y = −Aᵀd. It
// returns their supports' sum, with a margin for rounding, and what y has along which the
// domain is not bounded: its length, and its largest share of an entry's terms.
func (c *Certifier) farkas(d []float64, domain prox.Set) (value, rest, missed float64) {
	for k, t := range c.Terms {
		d := t.Of(d)
		c.rays.bounded(c.Domain(k), d, d)
		own, _ := support(c.Domain(k), d)
		value += own + rayMargin*(math.Abs(own)+floats.Norm(d, 1)*c.Scales.Terms[k].Mean)
		floats.AddConst(1e-3*floats.Norm(d, math.Inf(1)), absolute(t.Of(c.ax), d))
	}
	c.absAdjoint(c.spareX, c.ax)
	c.minusAdjoint(c.y, d)
	scratch := kernel.Borrow(c.Cols)
	defer scratch.Return()
	part := scratch.Values
	c.rays.bounded(domain, part, c.y)
	for j, y := range c.y {
		if value += rayMargin * c.spareX[j] * math.Abs(c.x[j]); y != part[j] {
			missed = max(missed, math.Abs(y)/c.spareX[j])
		}
	}
	own, rest := support(domain, c.y)
	return value + own, rest, missed
}

// descends reports whether the objective's slope far along a direction near d is negative.
// That slope is the support function of the conjugates' domains.
func (c *Certifier) descends(d []float64) bool {
	c.rays.bounded(c.slopes, d, d)
	if value, missed := c.farSlope(d); !(value < 0 && missed <= nearRay) {
		return false
	}
	if c.primalFix == nil {
		c.primalFix = c.newCorrection(false)
	}
	fix := c.primalFix
	copy(fix.size, c.spareZ)
	floats.Div(absolute(fix.weight, d), c.columnSizes())
	if !c.correct(fix, d, c.ax, c.boundedSlopes, nil) {
		return false
	}
	c.rays.bounded(c.slopes, d, d)
	value, missed := c.farSlope(d)
	return value < 0 && missed <= 4*repaired
}

func (c *Certifier) boundedSlopes(dst, ad []float64) {
	for k, t := range c.Terms {
		c.rays.bounded(c.termSlopes[k], t.Of(dst), t.Of(ad))
	}
}

// farSlope sets Ad and the sizes of its entries' terms. It returns the slope, with a margin,
// and the largest share of those sizes along which a term's slopes have no limit.
func (c *Certifier) farSlope(d []float64) (value, missed float64) {
	columns, largest := c.columnSizes(), 0.0
	for j, v := range d {
		largest = max(largest, math.Abs(v)*columns[j])
	}
	for j, v := range d {
		c.y[j] = math.Abs(v) + 1e-3*largest/columns[j]
	}
	c.absApply(c.spareZ, c.y)
	c.a.Apply(c.ax, d)
	value, _ = support(c.slopes, d)
	size := c.Scales.F.Slope * floats.Norm(d, 1)
	scratch := kernel.Borrow(c.Rows)
	defer scratch.Return()
	part := scratch.Values
	c.boundedSlopes(part, c.ax)
	for k, t := range c.Terms {
		own, _ := support(c.termSlopes[k], t.Of(part))
		value, size = value+own, size+c.Scales.Terms[k].Slope*floats.Sum(t.Of(c.spareZ))
	}
	for i, v := range c.ax {
		if v != part[i] {
			missed = max(missed, math.Abs(v)/c.spareZ[i])
		}
	}
	return value + 1e3*rayMargin*size, missed
}

// Recedes reports whether the objective falls along the ray through x as far as can be seen,
// though its slope tends to 0. No x then attains the infimum.
func (c *Certifier) Recedes(at Iterate) bool {
	c.prepare()
	at.Primal(c.x)
	first, violation := c.MeasureAt(c.x)
	before := first
	for range 8 {
		c.Scale(16, c.x)
		objective, now := c.MeasureAt(c.x)
		if !(objective <= before) || now > violation {
			return false
		}
		before = objective
	}
	return before < first
}
