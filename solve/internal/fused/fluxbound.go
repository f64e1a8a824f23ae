package fused

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/poisson"
	"gonum.org/v1/gonum/floats"
)

// mostScale limits how far a multiplier is scaled up, since one that is only
// rounding error would otherwise pass for a proof.
const mostScale = 100

// LowerBound returns the dual value of g's potential, scaled so that its
// steepest slope ‖H·Dz‖ is 1.
func (g *FluxGrid) LowerBound() float64 {
	g.boundPass.Run()
	return max(0, -g.work.total()*min(1/(g.H*math.Sqrt(slices.Max(g.steepest))), mostScale))
}

func (g *FluxGrid) boundRow(_, i int) {
	s, z, below := g.Shape, g.z[i], g.z[min(i+1, len(g.z)-1)]
	steepest := 0.0
	for parity := range 2 {
		under, beside, has := s.Part(below, parity), s.Right(z, parity), s.Part(g.has.right[i], parity)
		for k, v := range s.Part(z, parity) {
			down, right := under[k]-v, (beside[k]-v)*has[k]
			if slope := down*down + right*right; slope > steepest {
				steepest = slope
			}
		}
	}
	g.steepest[i], g.work[i] = steepest, floats.Dot(z, g.mass[i])
}

// repairCycles leave about 1e-5 of a residual for the comb to carry.
const repairCycles = 5

// FluxRepair makes a copy of a flux feasible, for an upper bound.
type FluxRepair struct {
	*FluxGrid
	equation       *poisson.Grid
	flux           edges
	left           grid.Plane // the residual after the correction
	length         rowSums
	comb           *comb
	imbalance      float64 // what rounding can explain
	start, correct *grid.Wave
}

// NewFluxRepair returns a repair that reads g's flux.
func NewFluxRepair(g *FluxGrid) *FluxRepair {
	s := g.Shape
	r := &FluxRepair{
		FluxGrid: g, equation: poisson.New(s, g.kernels, g.team).WithCycles(), flux: edges{s.NewPlane(), s.NewPlane()},
		left: s.NewPlane(), length: make(rowSums, s.Rows), comb: newComb(s), imbalance: 1e-9*floats.Norm(g.Mass, 1) + 1e-15,
	}
	r.start = g.newRowPass(r.startRow)
	r.correct = grid.NewWave(g.team, s.Rows, s.Width(), []grid.Reach{grid.Own, grid.Above}, r.correctRow)
	return r
}

// UpperBound returns the length of the flux m + H·Dφ, where H²DᵀDφ = div m − Mass,
// plus that of a flux which carries what the Poisson solve left. It is +Inf if
// the mass does not add up to 0, since no flux is feasible then.
func (r *FluxRepair) UpperBound() float64 {
	r.start.Run()
	r.equation.Cycles(repairCycles)
	r.correct.Run()
	carried, _, left := r.comb.carry(r.left)
	if math.Abs(left) > r.imbalance {
		return math.Inf(1)
	}
	return r.length.total() + carried/r.H
}

func (r *FluxRepair) startRow(_, i int) {
	r.flux.copyRow(r.m, i)
	floats.ScaleTo(r.equation.Source[i], 1/(r.H*r.H), r.residual[i])
}

func (r *FluxRepair) correctRow(stage, i int) {
	if stage == 0 {
		const none = 1e-300 // shortens nothing, and keeps 0/0 away
		r.length[i] = r.shrinkRow(r.flux, r.equation.U, i, r.H, none)
	} else {
		r.balanceRow(r.left[i], r.equation.Source[i], r.flux, i, 0)
	}
}
