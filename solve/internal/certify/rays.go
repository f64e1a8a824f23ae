package certify

import (
	"math"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// rayTol is how nearly a direction must meet the conditions of a ray.
const rayTol = 1e-8

// rays holds where the iterate was, since the iterates of a problem with no solution
// move along a ray that proves it (Applegate, Díaz, Lu and Lubin, 2024).
type rays struct{ x, z, size []float64 }

// Rays tests the iterate's move since the last call. unbounded means that the objective
// falls for ever along a direction that the constraints allow, if they can be met at all.
func (c *Certifier) Rays(at Iterate) (infeasible, unbounded bool) {
	c.prepare()
	if c.rays == nil {
		c.rays = &rays{c.NewPrimal(), c.NewDual(), make([]float64, max(c.Rows, c.Cols))}
	}
	r := c.rays
	at.Primal(c.x)
	at.Dual(c.z)
	c.Combine(r.x, 1, c.x, -1, r.x)
	c.Combine(r.z, 1, c.z, -1, r.z)
	if c.Constrained() {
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

// support is [prox.Set.Support], where nil is the whole space.
func support(set prox.Set, y []float64) (value, rest float64) {
	if set == nil {
		return 0, floats.Norm(y, 2)
	}
	return set.Support(y)
}

// relativeSupport is support, with the rest measured against a size for each entry.
// It overwrites y.
func relativeSupport(set prox.Set, y, size []float64) (value, rest float64) {
	value, _ = support(set, y)
	for i, s := range size {
		if s > 0 {
			y[i] /= s
		}
	}
	_, rest = support(set, y)
	return value, rest
}

// separates reports whether ⟨d, Ax⟩ is greater for every x in the domain of f than the
// constraints allow. That is Farkas's proof of infeasibility.
func (c *Certifier) separates(d []float64) bool {
	var value, size, worst float64
	clear(c.ax)
	for k, t := range c.Terms {
		d, largest := t.Of(d), floats.Norm(t.Of(d), math.Inf(1))
		if c.Domain(k) == nil || largest == 0 {
			clear(d)
			continue
		}
		own, rest := c.Domain(k).Support(d)
		c.Domain(k).Project(t.Of(c.ax), t.Of(c.ax))
		value, size, worst = value+own, size+c.Norm(d)*c.Norm(t.Of(c.ax)), max(worst, rest/largest)
		for i := range d {
			t.Of(c.ax)[i] = largest
		}
	}
	sizes := c.rays.size[:c.Cols]
	c.absAdjoint(sizes, c.ax)
	c.a.Adjoint(c.y, d)
	c.Scale(-1, c.y)
	// What the direction misses by must not explain its value at the present x.
	_, missed := support(c.domain, c.y)
	own, rest := relativeSupport(c.domain, c.y, sizes)
	return max(worst, rest) <= rayTol && value+own < -rayTol*(size+math.Abs(own))-1e3*missed*c.Norm(c.x)
}

// descends reports whether the objective's slope far along d is negative. That slope
// is the support function of the conjugates' domains.
func (c *Certifier) descends(d []float64) bool {
	columns, largest := c.columnSizes(), 0.0
	for j, v := range d {
		largest = max(largest, math.Abs(v)*columns[j])
	}
	for j := range c.y {
		c.y[j] = largest / columns[j]
	}
	sizes := c.rays.size[:c.Rows]
	c.absApply(sizes, c.y)
	c.a.Apply(c.ax, d)
	size := c.Scales.F.Slope * floats.Norm(d, 1)
	value, worst := relativeSupport(c.slopes, d, c.y)
	for k, t := range c.Terms {
		size += c.Scales.Terms[k].Slope * floats.Norm(t.Of(c.ax), 1)
		own, rest := relativeSupport(c.termSlopes[k], t.Of(c.ax), t.Of(sizes))
		value, worst = value+own, max(worst, rest)
	}
	return worst <= rayTol && value < -1e3*rayTol*size
}
