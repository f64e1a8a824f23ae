package fused

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/poisson"
	"gonum.org/v1/gonum/floats"
)

// ScanRepair makes a copy of multipliers (p, q) feasible for the dual of a
// [ScanProblem], Rᵀp + Dᵀq = 0 and |q| ≤ λ, for a lower bound.
type ScanRepair struct {
	lengths  []float64  // R·1
	smear    grid.Plane // RᵀR·1
	equation *poisson.Grid
	comb     *comb
	p        []float64
	q        edges
}

// NewScanRepair returns a repair for g and its forks.
func NewScanRepair(g *ScanGrid) *ScanRepair {
	s := g.Shape
	r := &ScanRepair{
		lengths: make([]float64, len(g.p)), smear: s.NewPlane(), p: make([]float64, len(g.p)),
		equation: poisson.New(s, g.tv.kernels, g.tv.team).WithCycles(), comb: newComb(s), q: edges{s.NewPlane(), s.NewPlane()},
	}
	for i, ray := range g.rays {
		r.lengths[i] = floats.Sum(ray.chords)
	}
	g.backproject(r.smear, r.lengths)
	return r
}

// LowerBound removes p's part along R·1, so that Rᵀp adds up to 0; corrects q by
// a Poisson solve; and returns the best dual value of the multiples of both that
// have |q| ≤ λ.
func (r *ScanRepair) LowerBound(g *ScanGrid) float64 {
	along := 0.0
	if size := floats.Dot(r.lengths, r.lengths); size > 0 {
		along = floats.Dot(g.p, r.lengths) / size
	}
	floats.AddScaledTo(r.p, g.p, -along, r.lengths)

	r.findResidual(g.tv, g.tv.z, along)
	r.equation.Cycles(repairCycles)
	largest := r.correct(g.tv)
	r.findResidual(g.tv, r.q, along)
	_, carried, _ := r.comb.carry(r.equation.Source)

	// The dual value of s·p is s·linear − s²·quadratic/2.
	linear, quadratic := -floats.Dot(r.p, g.Sinogram), floats.Dot(r.p, r.p)/g.Weight
	if quadratic == 0 {
		return 0
	}
	s := min(max(linear/quadratic, 0), g.Lambda/(largest+carried), mostScale)
	return s*linear - s*s*quadratic/2
}

// findResidual sets the equation's source to −(Rᵀp + Dᵀq).
func (r *ScanRepair) findResidual(tv *TVGrid, q edges, along float64) {
	for i, source := range r.equation.Source {
		for parity := range 2 {
			up, down, left, right := tv.around(q, i, parity)
			// With the edges swapped, Track leaves −Dᵀq in its mark.
			tv.kernels.Track(tv.Shape.Part(source, parity), tv.zero, down, up, right, left)
		}
		floats.Sub(source, tv.data[i])
		floats.AddScaled(source, along, r.smear[i])
	}
}

// correct sets q = z + D·u, and returns its largest size.
func (r *ScanRepair) correct(tv *TVGrid) (largest float64) {
	s, u := tv.Shape, r.equation.U
	add := func(q, z, tail, head, bound []float64) {
		for k := range q {
			if bound[k] > 0 {
				q[k] = z[k] + head[k] - tail[k]
				largest = max(largest, math.Abs(q[k]))
			}
		}
	}
	for i := range u {
		add(r.q.down[i], tv.z.down[i], u[i], u[min(i+1, s.Rows-1)], tv.bound.down[i])
		for parity := range 2 {
			add(s.Part(r.q.right[i], parity), s.Part(tv.z.right[i], parity), s.Part(u[i], parity), s.Right(u[i], parity), s.Part(tv.bound.right[i], parity))
		}
	}
	return largest
}
