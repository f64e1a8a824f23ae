package fused

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// tv is the engine for a tvProblem.
//
// For an edge of weight w it holds w·z, so that nothing is divided by w, which
// can be tiny. The weights then only bound the multipliers.
type tv struct {
	tvProblem
	Settings
	storage
	metric *metric.Scaled
	block  *metric.Part // of the edges

	data     grid.Plane
	bound    edges
	step, m1 grid.Plane // M₁⁻¹ and M₁
	// How many leading bounds are equal in a row and in half a row, and how many steps.
	uniformDown, uniformRight, uniformSteps int

	x     grid.Plane
	z     edges
	sweep *pairSweep

	value, residual, variation, least rowSums
	boundPass                         *grid.Wave
}

func newTV(p tvProblem, machine *compute.Machine, m *metric.Scaled, settings Settings) *tv {
	e := &tv{tvProblem: p, Settings: settings, storage: newStorage(p.d, machine), metric: m, block: m.Parts[len(m.Parts)-1]}
	s := e.shape
	values := terms.Expand(p.values, s.Pixels())
	if e.data = s.Pack(s.NewPlane(), values); p.fit == fitL1 {
		e.lower, e.upper = floats.Min(values), floats.Max(values)
	}
	e.findBounds()
	e.x, e.z = e.newStatePlane(), edges{e.newStatePlane(), e.newStatePlane()}
	for _, sums := range []*rowSums{&e.value, &e.residual, &e.variation, &e.least} {
		*sums = make(rowSums, s.Height())
	}
	switch {
	case len(m.M1) == 1:
		e.m1, e.uniformSteps = s.Repeat(s.NewRow()), e.uniformRight
	case e.Diagonal && p.d.Weights == nil && len(m.Parts[0].Weights) == 2*s.Pixels():
		e.m1 = s.Degrees() // whose rows are shared
	default:
		e.m1 = s.NewPlane()
	}
	e.step = s.Like(e.m1)
	e.SetSteps(m.Steps)
	if e.Rounds > 0 {
		e.sweep = newPairSweep(e, e.Rounds, e.relaxWithin, e.relaxBetween)
	} else {
		e.sweep = newPairSweep(e, 1, e.ascendWithin, e.ascendBetween)
	}
	e.boundPass = e.newRowPass(e.boundRow)
	return e
}

func (e *tv) findBounds() {
	s := e.shape
	e.bound.down, e.bound.right = s.Edges(e.lambda)
	if e.d.Weights == nil {
		// The padding is level from row to row, so its vertical edges may have a bound too.
		if s.Rows > 1 {
			copy(e.bound.down[0], slices.Repeat([]float64{e.lambda}, s.Width()))
		}
		e.uniformDown, e.uniformRight = s.Width(), (s.Cols-1)/2
		return
	}
	weigh := func(lambda grid.Plane, weights []float64) grid.Plane {
		bound, packed := s.NewPlane(), s.NewRow()
		for i, row := range bound {
			s.PackRow(packed, weights[i*s.Cols:])
			e.kernels.AddProduct(row, packed, lambda[i])
		}
		return bound
	}
	e.bound = edges{weigh(e.bound.down, e.d.Weights), weigh(e.bound.right, e.d.Weights[s.Pixels():])}
}

func (e *tv) SetSteps(steps metric.Steps) {
	s, m := e.shape, e.metric
	if m.Set(steps); len(m.M1) == 1 {
		s.Fill(e.m1[0], s.Cols, m.M1[0])
		s.Fill(e.step[0], s.Cols, m.Step[0])
		return
	}
	s.Pack(e.m1, m.M1)
	s.Pack(e.step, m.Step)
}

func (e *tv) Step() float64 {
	e.sweep.Run()
	return e.metric.Passes(float64(e.Rounds))
}

func (e *tv) Measure() (objective, violation float64) {
	return e.value.total() + e.variation.total(), e.violation()
}

func (e *tv) violation() float64 { return math.Sqrt(e.residual.total() / float64(e.shape.Pixels())) }

func (e *tv) Primal(x []float64) { e.shape.Unpack(x, e.x) }

func (e *tv) Dual(z []float64) {
	e.unpackEdges(z, e.z)
	for i, w := range e.d.Weights {
		if w > 0 {
			z[i] /= w
		}
	}
}

func (e *tv) Set(x, z []float64) {
	s := e.shape
	s.Pack(e.x, x)
	e.packEdges(e.z, z)
	// The bound is λw, and 0 on an edge that is not there.
	for i := range e.x {
		e.kernels.MulAdd(e.z.down[i], compute.Zero, e.z.down[i], e.bound.down[i], 1/e.lambda)
		e.kernels.MulAdd(e.z.right[i], compute.Zero, e.z.right[i], e.bound.right[i], 1/e.lambda)
	}
}
