package fused

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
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
	massNorm float64   // ‖Mass‖², or 1 if that is 0
	has      edges     // 1 on the edges that exist
	spare    []float64 // a row to discard

	m        edges
	z        grid.Plane
	residual grid.Plane // div m − Mass

	work, steepest rowSums
	boundPass      *grid.Wave
}

// NewFluxGrid stores p, with m = 0 and z = 0.
func NewFluxGrid(p FluxProblem, kernels *kernel.Set, team *grid.Team) *FluxGrid {
	s := p.Shape
	g := &FluxGrid{
		FluxProblem: p, lattice: newLattice(s, kernels, team),
		mass: s.Pack(s.NewPlane(), p.Mass), spare: s.NewRow(),
	}
	g.has.down, g.has.right = s.Edges(1)
	for _, c := range p.Mass {
		g.massNorm += c * c
	}
	if g.massNorm == 0 {
		g.massNorm = 1
	}
	return g.Fork()
}

// Fork returns the same problem with a flux and a potential of its own, at 0.
func (g *FluxGrid) Fork() *FluxGrid {
	s, fork := g.Shape, *g
	fork.m, fork.z, fork.residual = edges{s.NewPlane(), s.NewPlane()}, s.NewPlane(), s.NewPlane()
	fork.work, fork.steepest, fork.boundPass = make(rowSums, s.Rows), make(rowSums, s.Rows), g.newRowPass(fork.boundRow)
	fork.findResidual()
	return &fork
}

func (g *FluxGrid) findResidual() {
	for i, residual := range g.residual {
		g.balanceRow(residual, g.spare, g.m, i, 0)
	}
}

// Follow copies the flux and potential of the grid that g was forked from.
func (g *FluxGrid) Follow(from *FluxGrid) {
	for i := range g.z {
		g.m.copyRow(from.m, i)
		copy(g.z[i], from.z[i])
		copy(g.residual[i], from.residual[i])
	}
}

// Primal copies m out, the vertical components first.
func (g *FluxGrid) Primal(m []float64) { g.unpackEdges(m, g.m) }

// SetPrimal stores an m from another engine.
func (g *FluxGrid) SetPrimal(m []float64) {
	g.packEdges(g.m, m)
	g.findResidual()
}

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
