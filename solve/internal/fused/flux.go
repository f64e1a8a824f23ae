package fused

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/poisson"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// flux is the engine for: minimise weight·Σ‖mᵢⱼ‖₂ subject to −h·Dᵀm = supply. With
// M₂ = τh²DᵀD, its z-step is a Poisson equation for z⁺ − z.
type flux struct {
	Settings
	storage
	metric    *metric.Scaled
	h, weight float64
	supply    grid.Plane
	reference float64 // ‖supply‖², or 1 if that is 0
	has       edges   // 1 on the edges that exist

	m        edges
	z        grid.Plane
	residual grid.Plane // div m − supply

	tau, gain    float64       // of M₁, and the scalar factor of M₂⁻¹
	change       *poisson.Grid // z⁺ − z, if M₂ is not diagonal
	rhs          grid.Plane
	share        grid.Plane // what z takes of the right-hand side, if M₂ is diagonal
	stages       int
	wave, finish *grid.Wave

	length, missed rowSums
}

func newFlux(p *compute.Problem, m *metric.Scaled, settings Settings) *flux {
	g, _ := p.Terms[0].Poisson()
	supply, _ := p.Terms[0].Target()
	supply = terms.Expand(supply, p.Rows)
	e := &flux{
		Settings: settings, storage: newStorage(g.Gradient, p.Machine), metric: m, h: g.H, weight: p.F.(prox.Paired).PairWeight(),
		reference: cmp.Or(floats.Dot(supply, supply), 1), length: make(rowSums, g.Rows), missed: make(rowSums, g.Rows),
	}
	s := e.shape
	e.supply = s.Pack(s.NewPlane(), supply)
	e.has.down, e.has.right = s.Edges(1)
	e.m, e.z, e.residual = edges{e.newStatePlane(), e.newStatePlane()}, e.newStatePlane(), e.newStatePlane()

	stages := []grid.Reach{grid.Own, grid.Above}
	if e.Rounds > 0 {
		e.change = poisson.New(s, e.kernels, e.team)
		e.rhs = e.change.Source
	}
	switch {
	case e.Multigrid:
		e.change.WithCycles()
		e.finish = e.newRowPass(func(_, i int) { e.addChange(i) })
	case e.Rounds > 0:
		stages = append(stages, grid.Own)
		for range 2*e.Rounds - 1 {
			stages = append(stages, grid.Both)
		}
		stages = append(stages, grid.Own)
	case e.Diagonal:
		degrees := s.Degrees()
		e.share = s.Map(s.Like(degrees), degrees, func(degree float64) float64 { return 1 / degree })
	default:
		e.share = s.Repeat(e.ones)
	}
	e.stages, e.wave = len(stages), grid.NewWave(e.team, s.Rows, s.Width(), stages, e.visit)
	if e.rhs == nil {
		e.rhs = e.wave.Scratch(s.Width())
	}
	e.findResidual()
	e.SetSteps(m.Steps)
	return e
}

func (e *flux) findResidual() {
	for i, residual := range e.residual {
		e.balanceRow(residual, e.rhs[i], e.m, i, 0)
	}
}

func (e *flux) SetSteps(steps metric.Steps) {
	m := e.metric
	m.Set(steps)
	switch block := m.Parts[0]; {
	case e.Diagonal:
		e.tau, e.gain = 1/(2*e.h), m.Overstep/e.h
	case e.Rounds > 0:
		e.tau, e.gain = m.Step[0], 1/(block.Scale*e.h*e.h)
	default:
		e.tau, e.gain = m.Step[0], 1/block.Weights[0]
	}
}

func (e *flux) Step() float64 {
	e.wave.Run()
	if !e.Multigrid {
		return float64(max(e.Rounds, 1))
	}
	e.change.Cycles(e.Rounds)
	e.finish.Run()
	return 1 + poisson.CyclePasses*float64(e.Rounds)
}

func (e *flux) visit(stage, i int) {
	switch {
	case stage == 0:
		e.length[i] = e.shrinkRow(e.m, e.z, i, e.tau*e.h, e.tau*e.weight)
	case stage == 1:
		e.missed[i] = e.balanceRow(e.residual[i], e.rhs[i], e.m, i, e.gain)
		if e.share != nil {
			e.kernels.AddProduct(e.z[i], e.rhs[i], e.share[i])
		}
	case stage < e.stages-1:
		e.change.Sweep(stage-2, i)
	default:
		e.addChange(i)
	}
}

func (e *flux) addChange(i int) { e.kernels.AddProduct(e.z[i], e.change.U[i], e.ones) }

func (e *flux) Measure() (objective, violation float64) {
	return e.weight * e.length.total(), math.Sqrt(e.missed.total() / e.reference)
}

func (e *flux) Primal(m []float64) { e.unpackEdges(m, e.m) }
func (e *flux) Dual(z []float64)   { e.shape.Unpack(z, e.z) }

func (e *flux) Set(m, z []float64) {
	e.packEdges(e.m, m)
	e.shape.Pack(e.z, z)
	e.findResidual()
}
