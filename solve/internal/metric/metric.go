// Package metric holds a preconditioner pair (M₁, M₂).
package metric

import (
	"errors"
	"fmt"
	"slices"

	"github.com/saddle/saddle/linops"
)

// Metric is a preconditioner pair, as a function of τ:
//
//	M₁ = diag(Columns) + (Identity/τ)·I
//	M₂ = the Blocks along the diagonal
//
// A nil slice is zeros.
type Metric struct {
	Columns  []float64
	Identity float64
	Blocks   []Block
	// SharedStep makes proximal gradient take the step 1/λmax(M₂) on all blocks,
	// as the paper does, and not each block's own.
	SharedStep bool
	// Balanced divides Columns by τ, and multiplies each block's Diagonal by it.
	Balanced bool
}

// Block is diag(Diagonal) + τ·(Scalar·I + Gram·AAᵀ), for the next rows of the
// problem's operator, which are A. It has a Diagonal or a Gram, not both.
type Block struct {
	A            linops.Operator
	Diagonal     []float64
	Scalar, Gram float64
}

// Check says why m is no metric for a rows×cols operator, or returns nil.
func (m Metric) Check(rows, cols int) error {
	if m.Columns != nil && len(m.Columns) != cols || !positive(m.Columns, m.Identity) {
		return fmt.Errorf("the metric M₁ must be positive, with no column weights or %d", cols)
	}
	for k, b := range m.Blocks {
		if b.A == nil {
			return fmt.Errorf("block %d of M₂ has no operator", k)
		}
		n, _ := b.A.Dims()
		if rows -= n; b.Diagonal != nil && (len(b.Diagonal) != n || b.Gram != 0) || !positive(b.Diagonal, b.Scalar+b.Gram) {
			return fmt.Errorf("block %d of M₂ must be positive, with %d diagonal entries or a Gram weight", k, n)
		}
	}
	if rows != 0 {
		return errors.New("the blocks of M₂ must cover the rows of A")
	}
	return nil
}

func positive(diagonal []float64, scalar float64) bool {
	return scalar > 0 || scalar == 0 && len(diagonal) > 0 && slices.Min(diagonal) > 0
}

// Steps are the parameters of one outer iteration.
type Steps struct {
	Primal, Dual float64 // the τ of M₁ and of M₂
	Theta        float64 // the z-step is taken at x⁺ + θ(x⁺ − x)
}

// Plain returns Algorithm 1's steps for one τ.
func Plain(tau float64) Steps { return Steps{tau, tau, 1} }

// Negligible is a weight too small to divide by.
const Negligible = 1e-150

// OrOne replaces a negligible weight by 1.
func OrOne(weight float64) float64 {
	if weight < Negligible {
		return 1
	}
	return weight
}

// FillZeros gives each zero row or column a share of the largest weight of the
// others, or of 1. It takes no part in the step condition, so any weight will do.
func FillZeros(weights []float64, share float64) []float64 {
	fill := share * OrOne(slices.Max(weights))
	for i, w := range weights {
		if w < Negligible {
			weights[i] = fill
		}
	}
	return weights
}
