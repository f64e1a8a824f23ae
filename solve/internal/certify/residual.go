package certify

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Residual measures how far (x, z) is from the conditions −Aᵀz ∈ ∂f(x) and
// Aₖx ∈ ∂gₖ*(zₖ), by the residuals r of one proximal step on each:
//
//	‖r_x‖·‖x‖ + Σ ‖r_zₖ‖·‖zₖ‖
//
// A step that is far too short is lost in rounding, so each term counts for at least its
// gap gₖ(v) + gₖ*(zₖ) − ⟨zₖ, v⟩, at the v in its domain that is nearest to Aₖx.
//
// That has the objective's units and estimates its error, but proves nothing. x and r_x
// are weighed by the sizes of A's columns.
func (c *Certifier) Residual(at Iterate) float64 {
	c.prepare()
	at.Primal(c.x)
	at.Dual(c.z)
	c.a.Apply(c.ax, c.x)
	c.a.Adjoint(c.y, c.z)

	c.project(c.spareZ, c.ax)

	var sum, adjointSize float64
	for k, t := range c.Terms {
		z, ax, s := t.Of(c.z), t.Of(c.ax), c.Scales.Terms[k]
		size := c.Norm(z)
		adjointSize += size * s.Norm
		step := cmp.Or(size, s.Z*math.Sqrt(float64(t.Rows()))) / max(c.Norm(ax), s.Gain*c.Scales.X*math.Sqrt(float64(t.Rows())))
		c.Combine(ax, 1, z, step, ax)
		c.step[0] = step
		c.GShards[k].ProxConjugate(ax, c.step[:])
		own, v := math.Sqrt(c.Distance(ax, z, compute.One))/step*max(size, c.Norm(ax)), t.Of(c.spareZ)
		if gap := c.GShards[k].Value(v) + c.GShards[k].Conjugate(z) - c.Dot(z, v); terms.Finite(gap) {
			own = max(own, gap)
		}
		sum += own
	}

	columns, steps, size := c.columnSizes(), c.spareX, 0.0
	for j, x := range c.x {
		size += x * x * columns[j] * columns[j]
	}
	size = max(math.Sqrt(size), c.Scales.X*math.Sqrt(float64(c.Cols)))
	step := min(size/adjointSize, c.Scales.X/c.Scales.Slope)
	for j := range steps {
		steps[j] = step / (columns[j] * columns[j])
	}
	c.MulAdd(c.y, c.x, -1, c.y, steps)
	c.FShards.Prox(c.y, c.y, steps)
	squares := 0.0
	for j, x := range c.x {
		r := (x - c.y[j]) * columns[j] / step
		squares += r * r
	}
	return sum + math.Sqrt(squares)*size
}
