package solve

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/cholesky"
	"github.com/saddle/saddle/solve/internal/terms"
)

// A factor's size is reckoned in passes over A: those of one solve, and of a factorisation.
const (
	// On a program, exact steps save some thirty times the iterations.
	programSolve, programFactorisation = 30, 3000
	// Elsewhere they must cost no more than a few epochs.
	bandSolve, bandFactorisation = 2, 30
	// A loss with kinks takes thousands of passes by the active set.
	tableFactorisation = 300
	// A matrix of fewer entries counts as this large, since any factor of it is quick.
	smallMatrix = 20_000
)

// bestOnEntries returns the default for a problem that gains by scaling or factorising
// A's entries, and says why. It orders the matrix, but does not factorise it.
func bestOnEntries(p *terms.Problem) (m Method, reason string, ok bool) {
	awkward := func(t terms.Term) bool { return !t.Stored() || spansPlane(t) }
	if hasPiecewiseF(p) != nil || slices.ContainsFunc(p.Terms, awkward) {
		return m, "", false
	}
	byRows, byColumns := Method{Preconditioner: ADMM, Inner: Direct, Restart: Halpern}, Method{Preconditioner: Columns, Inner: Direct, Restart: Halpern}
	entries := terms.Entries(p.A)
	if isProgram(p) {
		a, size := terms.MatrixOf(p.A), max(entries, smallMatrix)
		rows, rowsFit := factorSize(a, size, programSolve, programFactorisation)
		if p.Rows > p.Cols {
			if columns, fit := factorSize(a.T(), size, programSolve, programFactorisation); fit && (!rowsFit || 2*columns < rows) {
				return byColumns.Normalized(), "it is a linear or quadratic program, and AᵀA has a small factor", true
			}
		}
		if rowsFit {
			return byRows.Normalized(), "it is a linear or quadratic program, and AAᵀ has a small factor", true
		}
		m = Method{Preconditioner: PDHG, Scale: ScaleOn, Restart: Halpern}
		return m.Normalized(), "it is a linear or quadratic program whose factor would fill in too much, so it is only scaled", true
	}
	if slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return t.Coupling() == terms.Global }) {
		if p.Rows <= p.Cols || !isPiecewise(p) || !slices.ContainsFunc(p.Terms, isKinkedLoss) {
			return m, "", false
		}
		_, fits := factorSize(terms.MatrixOf(p.A).T(), entries, bandSolve, tableFactorisation)
		return byColumns.Normalized(), "a loss with kinks makes it a program, and AᵀA has a small factor", fits
	}
	if _, fits := factorSize(terms.MatrixOf(p.A).T(), entries, bandSolve, bandFactorisation); !fits {
		return m, "", false
	}
	if p.Quadratic() && isSmooth(p.F) {
		byColumns.Restart = "" // one step solves it
	}
	return byColumns.Normalized(), "AᵀA has a factor with almost no fill, as on a line", true
}

// factorSize returns the entries of a factor of BBᵀ, and whether it keeps to so many
// passes over a matrix of the given size, and to the memory that is free.
func factorSize(b linops.Matrix, size, solve, factorisation int) (entries int, fits bool) {
	if rows, cols := b.Dims(); memory.Check(memory.Size(cholesky.AnalysisBytes(rows, cols, size))) != nil {
		return 0, false
	}
	a, err := cholesky.CostOf(b, min(solve*size, mostFactorEntries))
	if err != nil {
		return 0, false
	}
	return a.Entries, a.Work <= min(2*float64(factorisation)*float64(size), mostFactorWork) && memory.Check(memory.Size(a.Bytes)) == nil
}

// isProgram is true of a constrained problem whose terms are all piecewise
// linear-quadratic. One equation on an f with kinks is left to the active set.
func isProgram(p *terms.Problem) bool {
	_, isEquation := p.Terms[0].Target()
	pursuit := isEquation && len(p.Terms) == 1 && hasKinks(p.F)
	return p.Constrained() && !pursuit && isPiecewise(p)
}

func isPiecewise(p *terms.Problem) bool {
	return !slices.ContainsFunc(p.Terms, func(t terms.Term) bool {
		_, piecewise := t.G.(prox.Piecewise)
		return !piecewise
	})
}

func isKinkedLoss(t terms.Term) bool { return hasKinks(t.G) && t.Coupling() == terms.Global }

func hasKinks(function prox.Function) bool {
	f, ok := function.(prox.Piecewise)
	return ok && terms.AllZero(f.Smoothing) && !slices.Equal(f.MinSlope, f.MaxSlope)
}

// isSmooth is true of an f that is linear or a sum of squares, with no bounds.
func isSmooth(function prox.Function) bool {
	f, ok := function.(prox.Piecewise)
	return ok && f.Domain() == nil && (f.Convexity() > 0 || slices.Equal(f.MinSlope, f.MaxSlope))
}

// spansPlane is true of a term that couples a grid along two axes or more. Its factor
// fills in, and its colours are cheap.
func spansPlane(t terms.Term) bool {
	var sides []int
	if g, onGrid := t.Poisson(); onGrid {
		sides = []int{g.Rows, g.Cols}
	} else if s, isStencil := t.A.(*linops.Stencil); isStencil && t.Coupling() != terms.Pointwise {
		sides = slices.Clone(s.Grid())
	}
	return len(slices.DeleteFunc(sides, func(n int) bool { return n == 1 })) > 1
}
