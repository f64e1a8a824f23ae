package certify

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// absAdjoint sets dst = |A|ᵀ·z, for z ≥ 0. For a term with no stored entries it takes
// the norm in their place.
func (c *Certifier) absAdjoint(dst, z []float64) {
	clear(dst)
	for k, t := range c.Terms {
		a, ok := t.A.(linops.Matrix)
		if !ok {
			floats.AddConst(c.Scales.Terms[k].Norm*floats.Max(t.Of(z)), dst)
			continue
		}
		for i, v := range t.Of(z) {
			columns, values := a.Row(i)
			for e, value := range values {
				dst[kernel.Column(columns, e)] += math.Abs(value) * v
			}
		}
	}
}

// absApply sets dst = |A|·x, for x ≥ 0, in the same way.
func (c *Certifier) absApply(dst, x []float64) {
	clear(dst)
	for k, t := range c.Terms {
		a, ok := t.A.(linops.Matrix)
		if !ok {
			floats.AddConst(c.Scales.Terms[k].Norm*floats.Max(x), t.Of(dst))
			continue
		}
		for i := range t.Rows() {
			columns, values := a.Row(i)
			for e, value := range values {
				dst[t.First+i] += math.Abs(value) * x[kernel.Column(columns, e)]
			}
			if terms.AllZero(values) {
				dst[t.First+i] = c.Scales.Terms[k].Mean // its data can only be held against the others'
			}
		}
	}
}

// columnSizes returns the size of each column of A over their mean, with the terms in
// common units. An empty column gets 1.
func (c *Certifier) columnSizes() []float64 {
	if c.columns == nil {
		z := make([]float64, c.Rows)
		for k, t := range c.Terms {
			floats.AddConst(c.Scales.Terms[k].Z, t.Of(z))
		}
		c.columns = make([]float64, c.Cols)
		c.absAdjoint(c.columns, z)
		mean := floats.Sum(c.columns) / float64(c.Cols)
		for j, size := range c.columns {
			if c.columns[j] = size / mean; !terms.InRange(c.columns[j]) {
				c.columns[j] = 1
			}
		}
	}
	return c.columns
}
