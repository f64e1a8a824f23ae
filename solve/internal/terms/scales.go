package terms

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// Scales are the typical sizes of a problem's quantities, for one coordinate.
// Each follows a change of units exactly, so what is built on them is scale-free.
type Scales struct {
	X     float64 // of x
	Slope float64 // of Aᵀz
	// Curvature is the largest second derivative of the terms, or 0.
	Curvature float64
	F         prox.Sizes
	Terms     []TermScales
}

// TermScales are the scales of one term.
type TermScales struct {
	prox.Sizes
	Norm float64 // an estimate of ‖Aₖ‖
	Gain float64 // the size of an entry of Aₖx over that of x
	Z    float64 // of the multiplier
}

// Scales reads the data once. It takes products only with an operator that offers
// neither its entries nor its norm.
func (p *Problem) Scales() Scales {
	s := Scales{F: prox.SizesOf(p.F, p.Cols)}
	var fromData, curvature float64
	least := cmp.Or(s.F.Slope, math.Inf(1))
	for _, t := range p.Terms {
		k := TermScales{Sizes: prox.SizesOf(t.G, t.Rows()), Norm: estimateNorm(t.A)}
		k.Gain = k.Norm * math.Sqrt(float64(p.Cols)/float64(t.Rows()))
		if k.Norm > 0 {
			fromData, curvature = max(fromData, k.Mean/k.Gain), curvature+k.Curvature*k.Norm*k.Norm
			least = min(least, cmp.Or(k.Slope*k.Norm*k.Norm/k.Gain, math.Inf(1)))
		}
		s.Terms = append(s.Terms, k)
	}
	if g, supply, ok := p.Flow(); ok {
		// A flux builds up over a quarter of the grid.
		fromData = floats.Norm(supply, 1) / float64(len(supply)) * float64(max(g.Rows, g.Cols)) / (4 * g.H)
	}
	s.Curvature, curvature = curvature, cmp.Or(s.F.Curvature, curvature)
	// A box on x may be far wider than the solution.
	if s.X = s.F.Largest; s.X == 0 || fromData > 0 && s.F.Slope == 0 && s.F.Curvature == 0 {
		s.X = fromData
	}
	s.X = firstInRange(s.X, least/curvature, 1)
	s.Slope = firstInRange(least, curvature*s.X, 1)
	for k := range s.Terms {
		t := &s.Terms[k]
		t.Z = firstInRange(t.Slope, s.Slope*t.Gain/(t.Norm*t.Norm), 1)
		t.Gain = firstInRange(t.Gain, t.Mean/s.X, 1)
	}
	return s
}

func firstInRange(values ...float64) float64 { return values[slices.IndexFunc(values, InRange)] }

func estimateNorm(a linops.Operator) float64 {
	squared := 0.0
	for _, part := range Parts(a) {
		switch part := part.(type) {
		case linops.OnGrid:
			squared += gridNormSquared(part.Grid())
		case linops.Matrix:
			squared += matrixNormSquared(part)
		default:
			squared += linops.NormSquared(part)
		}
	}
	return math.Sqrt(squared)
}

// gridNormSquared takes every edge to have the mean weight.
func gridNormSquared(g linops.Grid) float64 {
	weight := 1.0
	if g.Transposed {
		weight = g.H
	} else if g.Weights != nil {
		weight = floats.Sum(g.Weights) / float64(len(g.Weights))
	}
	return 8 * weight * weight
}

// matrixNormSquared is the larger of two lower bounds on ‖A‖²: ‖A·1‖²/n, which is
// close for a matrix with no negative entry, and the mean squared singular value.
func matrixNormSquared(a linops.Matrix) float64 {
	rows, cols := a.Dims()
	ones := slices.Repeat([]float64{1}, cols)
	var onOnes, squares float64
	for i := range rows {
		_, values := a.Row(i)
		sum := kernel.Fastest.Dot(values, ones[:len(values)])
		onOnes, squares = onOnes+sum*sum, squares+kernel.Fastest.Dot(values, values)
	}
	return max(onOnes/float64(cols), squares/float64(min(rows, cols)))
}
