package fused

import (
	"math"

	"github.com/saddle/saddle/internal/grid"
	"github.com/saddle/saddle/internal/kernel"
)

// Fit is the kind of f in a [TVProblem].
type Fit int

// The fits, for data d.
const (
	FitL1        Fit = iota // Weight·‖x − d‖₁
	FitQuadratic            // (Weight/2)·‖x − d‖²
	FitBox                  // ⟨d, x⟩ on [Lower, Upper]
)

// TVProblem is: minimise f(x) + Lambda·‖diag(EdgeWeights)·D·x‖₁, for Lambda > 0.
// It is only read.
type TVProblem struct {
	Shape                grid.Shape
	Fit                  Fit
	Data                 []float64 // nil: zeros
	Weight, Lower, Upper float64
	Lambda               float64
	EdgeWeights          []float64 // nil: ones
}

// TVGrid is a [TVProblem] stored for the kernels, with a multiplier on it.
//
// For an edge of weight w it holds w·z, so that nothing is divided by w, which
// can be tiny. The weights then only bound the multipliers.
type TVGrid struct {
	TVProblem
	lattice
	data  grid.Plane
	bound edges
	z     edges
}

// NewTVGrid stores p, with z = 0.
func NewTVGrid(p TVProblem, kernels *kernel.Set, team *grid.Team) *TVGrid {
	s := p.Shape
	g := &TVGrid{
		TVProblem: p, lattice: newLattice(s, kernels, team),
		data: s.Pack(s.NewPlane(), p.Data), z: edges{s.NewPlane(), s.NewPlane()},
	}
	g.bound.down, g.bound.right = s.Edges(p.Lambda)
	if p.EdgeWeights != nil {
		weigh := func(lambda grid.Plane, weights []float64) grid.Plane {
			bound, packed := s.NewPlane(), s.NewRow()
			for i, row := range bound {
				s.PackRow(packed, weights[i*s.Cols:])
				kernels.AddProduct(row, packed, lambda[i])
			}
			return bound
		}
		g.bound = edges{weigh(g.bound.down, p.EdgeWeights), weigh(g.bound.right, p.EdgeWeights[s.Pixels():])}
	}
	return g
}

// Dual copies z out, the vertical edges first.
func (g *TVGrid) Dual(z []float64) {
	g.unpackEdges(z, g.z)
	for i, w := range g.EdgeWeights {
		if w > 0 {
			z[i] /= w
		}
	}
}

// SetDual stores a z from another engine, and overwrites its argument.
func (g *TVGrid) SetDual(z []float64) {
	for i, w := range g.EdgeWeights {
		z[i] *= w
	}
	g.packEdges(g.z, z)
}

// TV is the fused engine for a [TVProblem].
type TV struct {
	*TVGrid
	steps      Steps
	xCells     []float64
	x          grid.Plane
	columns    grid.Plane // the part of M₁ that τ leaves alone
	step, mass grid.Plane // M₁⁻¹ and M₁
	tau        float64    // of M₂, overstep included
	sweep      *pairSweep

	fit, force, variation rowSums
	marks                 *tvMarks
}

// NewTV returns an engine at x = 0 that steps g's multiplier.
func NewTV(g *TVGrid, steps Steps, tau float64) *TV {
	s := g.Shape
	sums := func() rowSums { return make(rowSums, s.Height()) }
	e := &TV{TVGrid: g, steps: steps, xCells: s.NewCells(), fit: sums(), force: sums(), variation: sums()}
	e.x = s.Split(e.xCells)
	switch {
	case steps.Columns != nil:
		e.columns = s.Pack(s.NewPlane(), steps.Columns)
	case steps.Diagonal:
		e.columns = s.Degrees()
	default:
		e.columns = s.Repeat(g.zero)
	}
	e.step, e.mass = s.Like(e.columns), s.Like(e.columns)
	e.SetTau(tau)
	if steps.Epochs > 0 {
		e.sweep = newPairSweep(g, steps.Epochs, 0, e.relaxWithin, e.relaxBetween)
	} else {
		e.sweep = newPairSweep(g, 1, 0, e.stepWithin, e.ascendBetween)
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
	if g.Fit == FitBox && (g.Lower > 0 || g.Upper < 0) {
		return math.Inf(1)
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

// Primal copies x out.
func (e *TV) Primal(x []float64) { e.Shape.Unpack(x, e.x) }
