package fused

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
)

// TV is the fused engine for a [TVProblem].
type TV struct {
	*TVGrid
	steps        Steps
	columns      grid.Plane // the part of M₁ that τ leaves alone
	step, mass   grid.Plane // M₁⁻¹ and M₁
	tau          float64    // of M₂, overstep included
	uniformSteps int        // leading equal steps in half a row
	sweep        *pairSweep

	fit, force, variation rowSums
	marks                 *tvMarks
}

// NewTV returns an engine that steps g's iterate.
func NewTV(g *TVGrid, steps Steps, tau float64) *TV {
	s := g.Shape
	sums := func() rowSums { return make(rowSums, s.Height()) }
	e := &TV{TVGrid: g, steps: steps, fit: sums(), force: sums(), variation: sums()}
	switch {
	case steps.Columns != nil:
		e.columns = s.Pack(s.NewPlane(), steps.Columns)
	case steps.Diagonal:
		e.columns = s.Degrees()
	default:
		e.columns, e.uniformSteps = s.Repeat(g.zero), g.uniformRight
	}
	e.step, e.mass = s.Like(e.columns), s.Like(e.columns)
	e.SetTau(tau)
	if steps.Epochs > 0 {
		e.sweep = newPairSweep(g, steps.Epochs, e.relaxWithin, e.relaxBetween)
	} else {
		e.sweep = newPairSweep(g, 1, e.ascendWithin, e.ascendBetween)
	}
	if steps.Tracked {
		e.marks = newTVMarks(e)
	}
	e.fit[0] = g.fitAtZero()
	return e
}

func (g *TVGrid) fitAtZero() (value float64) {
	for _, d := range g.Data {
		switch g.Fit {
		case FitL1:
			value += g.Weight * math.Abs(d)
		case FitQuadratic:
			value += g.Weight / 2 * d * d
		case FitBox:
		}
	}
	return value
}

// SetTau changes τ.
func (e *TV) SetTau(tau float64) {
	e.tau = tau / e.steps.Overstep
	e.Shape.Map(e.mass, e.columns, func(column float64) float64 { return column + e.steps.Identity/tau })
	e.Shape.Map(e.step, e.mass, func(mass float64) float64 { return 1 / mass })
}

// Step takes one outer iteration.
func (e *TV) Step() { e.sweep.Run() }

// Measure returns the objective, and the root mean square of M₁(x⁺ − x).
func (e *TV) Measure() (objective, violation float64) {
	return e.fit.total() + e.variation.total(), e.violation()
}

func (e *TV) violation() float64 { return math.Sqrt(e.force.total() / float64(e.Shape.Pixels())) }
