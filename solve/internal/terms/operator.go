package terms

import (
	"slices"

	"github.com/saddle/saddle/linops"
)

// Coupling says how much of x a row of an operator reads.
type Coupling int

// The couplings, from the cheapest to precondition.
const (
	Pointwise Coupling = iota // one entry, which no other row reads
	Local                     // a few entries, so that the rows have few colours
	Global
)

// shortRow is the most entries in a row of a local matrix.
const shortRow = 8

// Coupling reads at most the lengths of the operator's rows.
func (t Term) Coupling() Coupling {
	if _, _, ok := linops.PointwiseOf(t.A); ok {
		return Pointwise
	}
	switch a := t.A.(type) {
	case linops.OnGrid, *linops.Stencil:
		return Local
	case linops.Matrix:
		_, cols := a.Dims()
		if everyRow(a, func(columns []int32, _ []float64) bool {
			return columns != nil && len(columns) <= min(shortRow, cols/4)
		}) {
			return Local
		}
	}
	return Global
}

func everyRow(a linops.Matrix, holds func(columns []int32, values []float64) bool) bool {
	rows, _ := a.Dims()
	for i := range rows {
		if !holds(a.Row(i)) {
			return false
		}
	}
	return true
}

// Differences reports whether each row is a multiple of the difference of two entries
// of x, as on the edges of a grid or a graph.
func (t Term) Differences() bool {
	switch a := t.A.(type) {
	case linops.OnGrid:
		return !a.Grid().Transposed
	case *linops.Stencil:
		return a.Differences()
	case linops.Matrix:
		return everyRow(a, func(_ []int32, values []float64) bool {
			return len(values) == 0 || len(values) == 2 && values[0] == -values[1]
		})
	}
	return false
}

// Coloured reports whether the operator has colours of its own, which need no search and
// which BCD takes unless another order is asked for.
func (t Term) Coloured() bool {
	s, isStencil := t.A.(*linops.Stencil)
	_, onGrid := t.A.(linops.OnGrid)
	return onGrid || isStencil && s.Axes() != nil
}

// Poisson returns the grid on which the operator's Gram matrix is a Poisson equation: AAᵀ if
// the grid is transposed, and otherwise AᵀA.
func (t Term) Poisson() (g linops.Grid, ok bool) {
	a, ok := t.A.(linops.OnGrid)
	if ok {
		g = a.Grid()
	}
	return g, ok
}

// Edges returns the plane grid whose edges are the operator's rows, or nil. There are
// vector kernels for those.
func (t Term) Edges() *linops.Gradient {
	if g, ok := t.Poisson(); ok && !g.Transposed {
		return g.Gradient
	}
	return nil
}

// Stored reports whether the entries of the term's operator are cheap to list.
func (t Term) Stored() bool {
	return !slices.ContainsFunc(Parts(t.A), func(a linops.Operator) bool { return !linops.Listed(a) })
}

// Entries counts the operator's entries, as a measure of a product's work. For one
// that does not store them it is a guess.
func Entries(a linops.Operator) (count int) {
	for _, part := range Parts(a) {
		rows, cols := part.Dims()
		switch part := part.(type) {
		case linops.Matrix:
			for i := range rows {
				_, values := part.Row(i)
				count += len(values)
			}
		case *linops.Stencil:
			count += part.Entries()
		case linops.OnGrid:
			count += 2 * max(rows, cols)
		default:
			if _, _, isWindow := linops.WindowOf(part); isWindow {
				count += rows
			} else {
				count += 32 * max(rows, cols)
			}
		}
	}
	return max(count, 1)
}

// MatrixOf returns a with its entries, which it lists if it must.
func MatrixOf(a linops.Operator) linops.Matrix {
	if matrix, ok := linops.Canonical(a).(linops.Matrix); ok {
		return matrix
	}
	return linops.Canonical(linops.Entries(a)).(linops.Matrix)
}

func (t Term) isIdentity() bool {
	_, cols := t.A.Dims()
	_, weights, ok := linops.PointwiseOf(t.A)
	return ok && t.Rows() == cols && !slices.ContainsFunc(weights, func(v float64) bool { return v != 1 })
}
