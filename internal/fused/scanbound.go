package fused

import (
	"math"

	"github.com/saddle/saddle/internal/grid"
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/poisson"
	"gonum.org/v1/gonum/floats"
)

// ScanBound finds lower bounds on the optimum of a [ScanProblem].
type ScanBound struct {
	*ScanGrid
	lengths  []float64  // R·1
	smear    grid.Plane // RᵀR·1
	equation *poisson.Grid
	q        edges
	rays     []float64
}

// NewScanBound returns a certifier that reads g's multipliers.
func NewScanBound(g *ScanGrid) *ScanBound {
	s := g.Shape
	b := &ScanBound{
		ScanGrid: g, lengths: make([]float64, len(g.p)), rays: make([]float64, len(g.p)),
		equation: poisson.New(s, g.tv.kernels, g.tv.team).WithCycles(), q: edges{s.NewPlane(), s.NewPlane()},
	}
	smear := s.NewCells()
	for i := range b.lengths {
		slots, chords := g.ray(i)
		b.lengths[i] = floats.Sum(chords)
		kernel.SparseAdd(smear, b.lengths[i], slots, chords)
	}
	b.smear = s.Split(smear)
	return b
}

func (b *ScanBound) Cost() int { return 1 }

func (b *ScanBound) Find() float64 {
	s, tv := b.Shape, b.tv
	along := 0.0
	if size := floats.Dot(b.lengths, b.lengths); size > 0 {
		along = floats.Dot(b.p, b.lengths) / size
	}
	floats.AddScaledTo(b.rays, b.p, -along, b.lengths)
	for i := range s.Rows {
		copy(b.q.down[i], tv.z.down[i])
		copy(b.q.right[i], tv.z.right[i])
	}
	for i := range s.Rows {
		source := b.equation.Source[i]
		for parity := range 2 {
			up, down, left, right := tv.around(b.q, i, parity)
			tv.kernels.Excess(s.Part(source, parity), up, down, left, right, 0, 1)
		}
		floats.Sub(source, tv.data[i])
		floats.AddScaled(source, along, b.smear[i])
	}
	b.equation.Cycles(12)
	largest := b.Lambda
	u := b.equation.U
	for i := range s.Rows {
		below := u[min(i+1, s.Rows-1)]
		for parity := range 2 {
			beside, has := s.Right(u[i], parity), s.Part(tv.bound.right[i], parity)
			under, down, right := s.Part(below, parity), s.Part(b.q.down[i], parity), s.Part(b.q.right[i], parity)
			for k, v := range s.Part(u[i], parity) {
				largest = max(largest, math.Abs(down[k]+under[k]-v))
				if has[k] > 0 {
					largest = max(largest, math.Abs(right[k]+beside[k]-v))
				}
			}
		}
	}
	linear, quadratic := -floats.Dot(b.rays, b.Sinogram), floats.Dot(b.rays, b.rays)/b.Weight
	if quadratic == 0 {
		return 0
	}
	scale := min(max(linear/quadratic, 0), b.Lambda/largest)
	return scale*linear - scale*scale*quadratic/2
}
