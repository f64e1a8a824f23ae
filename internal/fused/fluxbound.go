package fused

import (
	"math"

	"github.com/saddle/saddle/internal/grid"
	"github.com/saddle/saddle/internal/poisson"
	"gonum.org/v1/gonum/floats"
)

// FluxBound finds bounds on the optimum of a [FluxProblem].
type FluxBound struct {
	*FluxGrid
	equation  *poisson.Grid
	flux      edges
	residual  grid.Plane
	potential grid.Plane
	sums      rowSums
	totals    rowSums
	natural   []float64
}

// NewFluxBound returns a certifier that reads g's flux and potential.
func NewFluxBound(g *FluxGrid) *FluxBound {
	s := g.Shape
	return &FluxBound{
		FluxGrid: g, equation: poisson.New(s, g.kernels, g.team).WithCycles(), flux: edges{s.NewPlane(), s.NewPlane()},
		residual: s.NewPlane(), potential: s.NewPlane(), sums: make(rowSums, s.Rows), totals: make(rowSums, s.Rows), natural: make([]float64, s.Cols),
	}
}

func (b *FluxBound) Cost() int { return 6 }

func (b *FluxBound) Find() (lower, upper float64) { return b.lower(), b.upper() }

func (b *FluxBound) upper() float64 {
	s := b.Shape
	for i := range s.Rows {
		copy(b.flux.down[i], b.m.down[i])
		copy(b.flux.right[i], b.m.right[i])
		clear(b.residual[i])
		b.balanceRow(b.residual[i], b.equation.Source[i], b.m, i, 0.5/(b.H*b.H))
	}
	b.equation.Cycles(4)
	length, routing, carried := 0.0, 0.0, 0.0
	for i := range s.Rows {
		length += b.shrinkRow(b.flux, b.equation.U, i, b.H, 1e-300)
		b.balanceRow(b.residual[i], b.equation.Source[i], b.flux, i, 0)
		s.UnpackRow(b.natural, b.residual[i])
		along := 0.0
		for _, r := range b.natural {
			routing += math.Abs(along)
			along += r
		}
		routing += math.Abs(carried)
		carried += along
	}
	return length + routing/b.H
}

func (b *FluxBound) lower() float64 {
	s := b.Shape
	z := b.potential
	for i := range s.Rows {
		copy(z[i], b.z[i])
		clear(b.residual[i])
	}
	value, steepest := 0.0, 1.0
	for i := range s.Rows {
		value -= floats.Dot(z[i], b.mass[i])
		below := z[min(i+1, s.Rows-1)]
		for parity := range 2 {
			beside, has := s.Right(z[i], parity), s.Part(b.has.right[i], parity)
			under := s.Part(below, parity)
			for k, v := range s.Part(z[i], parity) {
				a, c := under[k]-v, (beside[k]-v)*has[k]
				steepest = max(steepest, (a*a+c*c)*b.H*b.H)
			}
		}
	}
	return value / math.Sqrt(steepest)
}
