package fused

import (
	"math"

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
	share    edges      // for isotropic TV
	// How many leading bounds are equal in half a row, and how many steps.
	uniformBounds, uniformSteps int

	x grid.Plane
	z edges

	pairs     []pair
	wave      *grid.Wave
	lastStage int
	activity  *activity

	least       rowSums // the lower bound
	staleBounds []tileSet
	boundPass   *grid.Wave
}

func newTV(p tvProblem, machine *compute.Machine, m *metric.Scaled, settings Settings) *tv {
	e := &tv{tvProblem: p, Settings: settings, storage: newStorage(p.d, machine), metric: m, block: m.Parts[len(m.Parts)-1]}
	s := e.shape
	values := terms.Expand(p.values, s.Pixels())
	if e.data = s.Pack(s.NewPlane(), values); p.fit == fitL1 {
		e.lower, e.upper = floats.Min(values), floats.Max(values)
	}
	if e.findBounds(); p.isotropic {
		e.findShares()
	}
	e.x, e.z = e.newStatePlane(), edges{e.newStatePlane(), e.newStatePlane()}
	epochs := max(e.Rounds, 1)
	e.planWave(epochs)
	// The x-step reaches one pixel and an epoch two. Two more keep the rim of what is awake still.
	e.activity = newActivity(s, len(e.pairs), 2*epochs+3)
	switch {
	case len(m.M1) == 1:
		e.m1, e.uniformSteps = s.Repeat(s.NewRow()), e.uniformBounds
	case e.Diagonal && p.d.Weights == nil && len(m.Parts[0].Weights) == 2*s.Pixels():
		e.m1 = s.Degrees() // whose rows are shared
	default:
		e.m1 = s.NewPlane()
	}
	e.step = s.Like(e.m1)
	e.SetSteps(m.Steps)
	e.least, e.staleBounds, e.boundPass = make(rowSums, s.Height()), e.activity.observe(), e.newRowPass(e.boundRow)
	return e
}

func (e *tv) findBounds() {
	s := e.shape
	e.bound.down, e.bound.right = s.Edges(e.lambda)
	if e.d.Weights == nil {
		e.uniformBounds = (s.Cols - 1) / 2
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
	e.activity.setTau(steps.Primal)
	if m.Set(steps); len(m.M1) == 1 {
		s.Fill(e.m1[0], s.Cols, m.M1[0])
		s.Fill(e.step[0], s.Cols, m.Step[0])
		return
	}
	s.Pack(e.m1, m.M1)
	s.Pack(e.step, m.Step)
}

func (e *tv) Step() float64 {
	e.wave.Run()
	e.activity.advance()
	return e.metric.Passes(float64(e.Rounds))
}

// Stepped returns the share of the tiles that the last step did not skip.
func (e *tv) Stepped() float64 { return e.activity.share(e.activity.wasAwake) }

func (e *tv) Measure() (objective, violation float64) {
	f, variation, violation := e.totals()
	return f + variation, violation
}

// totals counts the variation of sleeping tiles with f.
func (e *tv) totals() (f, variation, violation float64) {
	var total sums
	for i := range e.pairs {
		total.add(e.pairs[i].sums)
		total.value += e.pairs[i].asleep
	}
	return total.value, total.variation, math.Sqrt(total.residual / float64(e.shape.Pixels()))
}

// State lets the caller change any tile between steps, so none sleeps from then on.
func (e *tv) State() [][]float64 {
	e.activity.disable()
	return e.state
}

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
	e.activity.wake()
	s.Pack(e.x, x)
	e.packEdges(e.z, z)
	// The bound is λw, and 0 on an edge that is not there.
	for i := range e.x {
		e.kernels.MulAdd(e.z.down[i], compute.Zero, e.z.down[i], e.bound.down[i], 1/e.lambda)
		e.kernels.MulAdd(e.z.right[i], compute.Zero, e.z.right[i], e.bound.right[i], 1/e.lambda)
	}
}
