package certify

import (
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/cholesky"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// A factor must cost less than this many products, which conjugate gradients often take.
const factorProducts = 100

// gramFactor solves with A·diag(w)·Aᵀ, or with that of Aᵀ, where a Cholesky factor is cheap.
type gramFactor struct {
	problem    *compute.Problem
	transposed bool
	analysed   bool
	factor     *cholesky.Factor // nil if there is none
	diagonal   []float64
}

// newFactor returns a factor for a's Gram matrix, or nil if one would take more work than
// so many products, or more memory than there is.
func newFactor(m *compute.Machine, a linops.Operator, transposed bool, products int) *cholesky.Factor {
	rows, cols := a.Dims()
	if transposed {
		rows, cols = cols, rows
	}
	const small = 1 << 18 // work that is never worth sparing
	entries := terms.Entries(a)
	release, ok := m.Borrow(cholesky.AnalysisBytes(rows, cols, entries) + 24*int64(entries))
	if !ok {
		return nil
	}
	b := terms.MatrixOf(a)
	if transposed {
		b = b.T()
	}
	analysis, err := cholesky.Analyse(b, 16*entries+small/16)
	if err == nil && float64(analysis.Work) <= float64(products)*float64(entries)+small {
		if _, ok := m.Borrow(analysis.Bytes()); ok {
			factor := analysis.NewFactor(m.Kernels)
			factor.Interrupted = &m.Interrupted
			return factor
		}
	}
	release()
	return nil
}

// factorise reports whether there is a factor. The rows that are not held get a diagonal
// so large that they take no part.
func (g *gramFactor) factorise(weight, held []float64) bool {
	p := g.problem
	// The Gram matrix of a picture fills in too much, and finding that out is slow.
	const mostEntries = 1 << 17
	if !g.analysed && terms.Entries(p.A) <= mostEntries && !slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return !t.Stored() }) {
		g.factor, g.diagonal = newFactor(p.Machine, p.A, g.transposed, factorProducts), make([]float64, len(held))
	}
	if g.analysed = true; g.factor == nil {
		return false
	}
	for i, h := range held {
		g.diagonal[i] = (1 - h) * 1e150
	}
	g.factor.Factorise(weight, g.diagonal)
	return true
}

func (g *gramFactor) solve(dst, r, held []float64) {
	copy(dst, r)
	g.factor.Solve(dst)
	floats.Mul(dst, held)
}
