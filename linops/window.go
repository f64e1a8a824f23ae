package linops

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Window returns the operator that takes x[first:first+rows] out of an x of cols entries.
// It stores nothing, and keeps a [Stencil] one.
func Window(cols, first, rows int) Operator { return window{cols, first, rows, 1} }

// WindowOf returns where a starts in x and its factor, if it is a multiple of a [Window].
func WindowOf(a Operator) (first int, weight float64, ok bool) {
	w, ok := a.(window)
	return w.first, w.weight, ok
}

type window struct {
	cols, first, rows int
	weight            float64
}

func isIdentity(a Operator) bool {
	w, ok := a.(window)
	return ok && w.rows == w.cols && w.weight == 1
}

func (w window) Check() error {
	if w.first < 0 || w.rows < 1 || w.first+w.rows > w.cols {
		return fmt.Errorf("the window has %d entries from %d, want some of the %d that there are", w.rows, w.first, w.cols)
	}
	return nil
}

func (w window) Dims() (rows, cols int)   { return w.rows, w.cols }
func (w window) Apply(dst, x []float64)   { w.ApplyRange(dst, x, 0, w.rows) }
func (w window) Adjoint(dst, y []float64) { w.AdjointRange(dst, y, 0, w.cols) }
func (w window) NormSquared() float64     { return w.weight * w.weight }

func (w window) ApplyRange(dst, x []float64, from, to int) {
	floats.ScaleTo(dst[from:to], w.weight, x[w.first+from:w.first+to])
}

func (w window) AdjointRange(dst, y []float64, from, to int) {
	clear(dst[from:to])
	if from, to = max(from, w.first), min(to, w.first+w.rows); from < to {
		floats.ScaleTo(dst[from:to], w.weight, y[from-w.first:to-w.first])
	}
}

func (w window) AbsoluteSums() (byRow, byColumn []float64) {
	byRow, byColumn = slices.Repeat([]float64{math.Abs(w.weight)}, w.rows), make([]float64, w.cols)
	copy(byColumn[w.first:], byRow)
	return byRow, byColumn
}
