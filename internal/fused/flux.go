package fused

import (
	"math"

	"github.com/saddle/saddle/internal/grid"
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/poisson"
)

// FluxProblem is: minimise Σ‖mᵢⱼ‖₂ subject to −H·Dᵀm = Mass, for H > 0.
type FluxProblem struct {
	Shape grid.Shape
	H     float64
	Mass  []float64
}

// FluxGrid is a [FluxProblem] stored for the kernels, with a flux m and a
// potential z on it.
type FluxGrid struct {
	FluxProblem
	lattice
	mass     grid.Plane
	massNorm float64 // ‖Mass‖², or 1 if that is 0
	has      edges   // 1 on the edges that exist
	m        edges
	z        grid.Plane
}

// NewFluxGrid stores p, with m = 0 and z = 0.
func NewFluxGrid(p FluxProblem, kernels *kernel.Set, team *grid.Team) *FluxGrid {
	s := p.Shape
	g := &FluxGrid{
		FluxProblem: p, lattice: newLattice(s, kernels, team),
		mass: s.Pack(s.NewPlane(), p.Mass), m: edges{s.NewPlane(), s.NewPlane()}, z: s.NewPlane(),
	}
	g.has.down, g.has.right = s.Edges(1)
	for _, c := range p.Mass {
		g.massNorm += c * c
	}
	if g.massNorm == 0 {
		g.massNorm = 1
	}
	return g
}

// Primal copies m out, the vertical components first.
func (g *FluxGrid) Primal(m []float64) { g.unpackEdges(m, g.m) }

// SetPrimal stores an m from another engine.
func (g *FluxGrid) SetPrimal(m []float64) { g.packEdges(g.m, m) }

// Dual copies z out.
func (g *FluxGrid) Dual(z []float64) { g.Shape.Unpack(z, g.z) }

// SetDual stores a z from another engine.
func (g *FluxGrid) SetDual(z []float64) { g.Shape.Pack(g.z, z) }

// shrinkRow adds gain·Dz to row i of m, shortens its vectors by tau, and returns
// their total length.
func (g *FluxGrid) shrinkRow(m edges, z grid.Plane, i int, gain, tau float64) (length float64) {
	s, below := g.Shape, z[min(i+1, len(z)-1)]
	for parity := range 2 {
		length += g.kernels.Shrink(s.Part(m.down[i], parity), s.Part(m.right[i], parity),
			s.Part(z[i], parity), s.Part(below, parity), s.Right(z[i], parity),
			s.Part(g.has.down[i], parity), s.Part(g.has.right[i], parity), gain, tau)
	}
	return length
}

// balanceRow updates the residual r = div m − Mass on row i, sets
// pull = gain·(2r⁺ − r), and returns Σ r⁺².
func (g *FluxGrid) balanceRow(residual, pull []float64, m edges, i int, gain float64) (squares float64) {
	s := g.Shape
	for parity := range 2 {
		up, down, left, right := g.around(m, i, parity)
		squares += g.kernels.Balance(s.Part(residual, parity), s.Part(pull, parity), s.Part(g.mass[i], parity),
			up, down, left, right, g.H, gain)
	}
	return squares
}

// Flux is the fused engine for a [FluxProblem]. With M₂ = τH²DᵀD, its z-step is
// a Poisson equation for z⁺ − z.
type Flux struct {
	*FluxGrid
	steps    Steps
	tau      float64 // of M₁
	gain     float64 // the scalar factor of M₂⁻¹
	residual grid.Plane
	change   *poisson.Grid // z⁺ − z, if M₂ is not diagonal
	pull     grid.Plane
	share    grid.Plane // what z takes of the pull, if M₂ is diagonal
	stages   int
	wave     *grid.Wave
	finish   *grid.Wave

	length, missed rowSums
	marks          *fluxMarks
}

// NewFlux returns an engine that steps g's flux and potential.
func NewFlux(g *FluxGrid, steps Steps, tau float64) *Flux {
	s := g.Shape
	e := &Flux{FluxGrid: g, steps: steps, residual: s.NewPlane(), length: make(rowSums, s.Rows), missed: make(rowSums, s.Rows)}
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
	for i := range s.Rows {
		e.missed[i] = g.balanceRow(e.residual[i], e.pull[i], g.m, i, 0)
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
