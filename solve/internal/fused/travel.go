package fused

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
)

// tvMarks is where Travel last found a [TV] engine.
type tvMarks struct {
	x      grid.Plane
	inflow grid.Plane // Dᵀz, if M₂ = τDDᵀ
	z      edges      // else z itself
	weight edges      // 1/w², which undoes holding w·z

	primal, dual rowSums
	wave         *grid.Wave
}

func newTVMarks(e *TV) *tvMarks {
	s := e.Shape
	m := &tvMarks{
		x:      s.NewPlane(),
		primal: make(rowSums, s.Height()), dual: make(rowSums, s.Height()),
	}
	m.wave = e.newRowPass(e.trackRow)
	if e.steps.Epochs > 0 {
		m.inflow = s.NewPlane()
		e.marked = []grid.Plane{m.x, m.inflow}
		return m
	}
	unweigh := func(bound grid.Plane) grid.Plane {
		return s.Map(s.Like(bound), bound, func(b float64) float64 {
			return min(e.Lambda*e.Lambda/(b*b), math.MaxFloat64)
		})
	}
	m.z, m.weight = edges{s.NewPlane(), s.NewPlane()}, edges{unweigh(e.bound.down), unweigh(e.bound.right)}
	e.marked = []grid.Plane{m.x, m.z.down, m.z.right}
	return m
}

// Travel returns ‖Δx‖_M₁ and ‖Δz‖_M₂ since it was last called.
func (e *TV) Travel() (primal, dual float64) {
	e.marks.wave.Run()
	scale := e.tau
	if e.steps.Epochs == 0 {
		scale *= e.steps.Flat
	}
	return math.Sqrt(e.marks.primal.total()), math.Sqrt(scale * e.marks.dual.total())
}

func (e *TV) trackRow(_, i int) {
	s, k, m := e.Shape, e.kernels, e.marks
	m.primal[i] = e.moved(m.x[i], e.x[i], e.mass[i])
	if m.inflow == nil {
		m.dual[i] = e.moved(m.z.down[i], e.z.down[i], m.weight.down[i]) +
			e.moved(m.z.right[i], e.z.right[i], m.weight.right[i])
		return
	}
	m.dual[i] = 0
	for parity := range 2 {
		up, down, left, right := e.around(e.z, i, parity)
		m.dual[i] += k.Track(s.Part(m.inflow[i], parity), s.Part(e.ones, parity), up, down, left, right)
	}
}

// fluxMarks is where Travel last found a [Flux] engine.
type fluxMarks struct {
	m            edges
	slope        edges      // Dz, if M₂ = τH²DᵀD
	z            grid.Plane // else z itself
	primal, dual rowSums
	wave         *grid.Wave
}

func newFluxMarks(e *Flux) *fluxMarks {
	s := e.Shape
	m := &fluxMarks{m: edges{s.NewPlane(), s.NewPlane()}, primal: make(rowSums, s.Rows), dual: make(rowSums, s.Rows), wave: e.newRowPass(e.trackRow)}
	if e.steps.Epochs > 0 {
		m.slope = edges{s.NewPlane(), s.NewPlane()}
	} else {
		m.z = s.NewPlane()
	}
	return m
}

// Travel returns ‖Δm‖_M₁ and ‖Δz‖_M₂ since it was last called.
func (e *Flux) Travel() (primal, dual float64) {
	e.marks.wave.Run()
	return math.Sqrt(e.marks.primal.total() / e.tau), math.Sqrt(e.marks.dual.total() / e.gain)
}

func (e *Flux) trackRow(_, i int) {
	s, k, m, z := e.Shape, e.kernels, e.marks, e.z[i]
	m.primal[i] = e.moved(m.m.down[i], e.m.down[i], e.ones) + e.moved(m.m.right[i], e.m.right[i], e.ones)
	if m.z != nil {
		m.dual[i] = e.moved(m.z[i], z, e.ones)
		return
	}
	m.dual[i] = k.Track(m.slope.down[i], e.has.down[i], e.z[min(i+1, s.Rows-1)], z, e.zero, e.zero)
	for parity := range 2 {
		m.dual[i] += k.Track(s.Part(m.slope.right[i], parity), s.Part(e.has.right[i], parity), s.Right(z, parity), s.Part(z, parity), e.zero, e.zero)
	}
}
