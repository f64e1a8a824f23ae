package solve

import (
	"context"
	"fmt"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// Dense eigenvalues of this order already take seconds.
	maxStudySide = 2048
	// The search for a saddle point ends here, or when the iterates stand still.
	maxSaddleSteps = 20_000
	// roundingLevel bounds the relative error of a sum of some thousand terms.
	roundingLevel = 1e-14
)

// Study holds the paper's theory against what methods really do on one small
// problem. It uses dense matrices, and is for one goroutine at a time.
type Study struct {
	problem Problem
	a       *mat.Dense
	terms   *terms.Problem
	grams   map[[2]int]*gram // by the rows of A at which a block starts and ends

	xStar, zStar []float64 // nil until an observation needs them
}

// NewStudy returns the study of p, whose A may have up to 2048 rows and
// columns. A few hundred keep every method of the study under a second.
func NewStudy(p Problem) (*Study, error) {
	split, err := p.split()
	if err != nil {
		return nil, err
	}
	rows, cols := p.A.Dims()
	if max(rows, cols) > maxStudySide {
		return nil, fmt.Errorf("a study needs dense matrices, and A is %d×%d: reduce it to %d a side or less", rows, cols, maxStudySide)
	}
	a, entries := mat.NewDense(rows, cols, nil), linops.Entries(p.A)
	for i := range rows {
		columns, values := entries.Row(i)
		for k, j := range columns {
			a.Set(i, int(j), values[k])
		}
	}
	return &Study{problem: p, terms: split, a: a, grams: map[[2]int]*gram{}}, nil
}

// StudyMemory estimates the bytes that a study of p keeps, and those that one of its
// methods takes for a while.
func StudyMemory(p Problem) (kept, borrowed int64) {
	rows, cols := p.A.Dims()
	side := int64(max(rows, cols))
	// A, and the eigenvectors of two Gram matrices; then a matrix, its copy and its factors.
	return 8 * int64(cols) * int64(rows+2*cols), 8 * 4 * side * side
}

// findSaddle solves the problem. The ergodic bound holds at every point, so an
// inexact answer moves both of its sides and cannot falsify it.
func (s *Study) findSaddle(ctx context.Context) error {
	if s.xStar != nil {
		return nil
	}
	solver, err := New(s.problem, Best(s.problem), 1)
	if err != nil {
		return err
	}
	const stride = 50
	x, z := solver.Primal(nil), solver.Dual(nil)
	for moving := true; moving && solver.Iteration() < maxSaddleSteps; {
		if err := ctx.Err(); err != nil {
			return err
		}
		for range stride {
			solver.Step()
		}
		nextX, nextZ := solver.Primal(nil), solver.Dual(nil)
		moving = differ(x, nextX) || differ(z, nextZ)
		x, z = nextX, nextZ
	}
	s.xStar, s.zStar = x, z
	return nil
}

func differ(a, b []float64) bool {
	return floats.Distance(a, b, 2) > roundingLevel*floats.Norm(b, 2)
}

// m1Step returns entry j of M₁⁻¹.
func m1Step(mt *metric.Scaled, j int) float64 { return compute.Part(mt.Step, j, j+1)[0] }

// saddleValue returns φ(x, z) = f(x) + ⟨Ax, z⟩ − g*(z) and how far rounding may
// have moved it, given ⟨Ax, z⟩.
func (p Problem) saddleValue(x, z []float64, coupling float64) (value, noise float64) {
	f, gStar := p.F.Value(x), p.G.Conjugate(z)
	return f + coupling - gStar, roundingLevel * (math.Abs(f) + math.Abs(coupling) + math.Abs(gStar))
}

// denoised returns 0 for a v that rounding alone could explain.
func denoised(v, noise float64) float64 {
	if math.Abs(v) <= noise {
		return 0
	}
	return v
}

// Colours lists the rows of a, colour by colour, in the order that [BCD] takes
// them: four colours for a gradient and two for a divergence. Rows of one colour
// share no column. It returns nil for any other operator, which goes row by row.
func Colours(a linops.Operator) [][]int { return blocks.Colours(a, false) }
