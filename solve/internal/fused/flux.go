package fused

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/poisson"
	"gonum.org/v1/gonum/floats"
)

// Flux is the fused engine for a [FluxProblem]. With M₂ = τH²DᵀD, its z-step is
// a Poisson equation for z⁺ − z.
type Flux struct {
	*FluxGrid
	steps  Steps
	tau    float64       // of M₁
	gain   float64       // the scalar factor of M₂⁻¹
	change *poisson.Grid // z⁺ − z, if M₂ is not diagonal
	pull   grid.Plane
	share  grid.Plane // what z takes of the pull, if M₂ is diagonal
	stages int
	wave   *grid.Wave
	finish *grid.Wave

	length, missed rowSums
	marks          *fluxMarks
}

// NewFlux returns an engine that steps g's flux and potential.
func NewFlux(g *FluxGrid, steps Steps, tau float64) *Flux {
	s := g.Shape
	e := &Flux{FluxGrid: g, steps: steps, length: make(rowSums, s.Rows), missed: make(rowSums, s.Rows)}
	stages := []grid.Reach{grid.Own, grid.Above}
	if steps.Epochs > 0 {
		e.change = poisson.New(s, g.kernels, g.team)
		e.pull = e.change.Source
	}
	switch {
	case steps.Multigrid:
		e.change.WithCycles()
		e.finish = g.newRowPass(func(_, i int) { e.addChange(i) })
	case steps.Epochs > 0:
		stages = append(stages, grid.Own)
		for range 2*steps.Epochs - 1 {
			stages = append(stages, grid.Both)
		}
		stages = append(stages, grid.Own)
	case steps.Diagonal:
		degrees := s.Degrees()
		e.share = s.Map(s.Like(degrees), degrees, func(degree float64) float64 { return 1 / degree })
	default:
		e.share = s.Repeat(g.ones)
	}
	e.stages, e.wave = len(stages), grid.NewWave(g.team, s.Rows, s.Width(), stages, e.visit)
	if e.pull == nil {
		e.pull = e.wave.Scratch(s.Width())
	}
	if steps.Tracked {
		e.marks = newFluxMarks(e)
	}
	for i, residual := range g.residual {
		e.missed[i] = floats.Dot(residual, residual)
	}
	e.SetTau(tau)
	return e
}

// SetTau changes τ.
func (e *Flux) SetTau(tau float64) {
	switch e.tau = tau; {
	case e.steps.Diagonal:
		e.tau, e.gain = 1/(2*e.H), 1/e.H
	case e.steps.Epochs > 0:
		e.gain = 1 / (tau * e.H * e.H)
	default:
		e.gain = 1 / (tau * e.steps.Flat)
	}
	e.gain *= e.steps.Overstep
}

// Step takes one outer iteration.
func (e *Flux) Step() {
	e.wave.Run()
	if e.steps.Multigrid {
		e.change.Cycles(e.steps.Epochs)
		e.finish.Run()
	}
}

func (e *Flux) visit(stage, i int) {
	switch {
	case stage == 0:
		e.length[i] = e.shrinkRow(e.m, e.z, i, e.tau*e.H, e.tau)
	case stage == 1:
		e.missed[i] = e.balanceRow(e.residual[i], e.pull[i], e.m, i, e.gain)
		if e.share != nil {
			e.kernels.AddProduct(e.z[i], e.pull[i], e.share[i])
		}
	case stage < e.stages-1:
		e.change.Sweep(stage-2, i)
	default:
		e.addChange(i)
	}
}

func (e *Flux) addChange(i int) { e.kernels.AddProduct(e.z[i], e.change.U[i], e.ones) }

// Measure returns Σ‖mᵢⱼ‖₂ and ‖div m − Mass‖/‖Mass‖.
func (e *Flux) Measure() (objective, violation float64) {
	return e.length.total(), math.Sqrt(e.missed.total() / e.massNorm)
}
