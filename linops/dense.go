package linops

import (
	"fmt"
	"math"
	"sync"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
)

// Dense is a matrix with every entry stored.
type Dense struct {
	rows, cols int
	values     []float64

	normOnce, transposeOnce sync.Once
	norm                    float64
	transpose               *Dense
}

// NewDense returns the matrix with these values, row by row. It keeps the slice.
func NewDense(rows, cols int, values []float64) (*Dense, error) {
	if rows < 1 || cols < 1 || cols > math.MaxInt32 || len(values)%cols != 0 || len(values)/cols != rows {
		return nil, fmt.Errorf("the matrix is %d×%d with %d values, want at least one row and column, and a value for each entry", rows, cols, len(values))
	}
	for k, v := range values {
		if !(math.Abs(v) <= math.MaxFloat64) {
			return nil, fmt.Errorf("the matrix has %g at row %d, column %d, want finite numbers", v, k/cols, k%cols)
		}
	}
	return &Dense{rows: rows, cols: cols, values: values}, nil
}

// Dims returns the shape of the matrix.
func (d *Dense) Dims() (rows, cols int) { return d.rows, d.cols }

// Row returns nil, and the entries of row i. They must not be changed.
func (d *Dense) Row(i int) (columns []int32, values []float64) {
	return nil, d.values[i*d.cols : (i+1)*d.cols]
}

// Apply sets dst = A·x.
func (d *Dense) Apply(dst, x []float64) { d.ApplyRange(dst, x, 0, d.rows) }

// Adjoint sets dst = Aᵀ·y.
func (d *Dense) Adjoint(dst, y []float64) { d.AdjointRange(dst, y, 0, d.cols) }

// ApplyRange is Apply for dst[from:to].
func (d *Dense) ApplyRange(dst, x []float64, from, to int) {
	for i := from; i < to; i++ {
		dst[i] = kernel.Fastest.Dot(x[:d.cols], d.values[i*d.cols:])
	}
}

// AdjointRange is Adjoint for dst[from:to].
func (d *Dense) AdjointRange(dst, y []float64, from, to int) {
	dst = dst[from:to]
	clear(dst)
	for i := 1; i < d.rows; i += 2 {
		kernel.Fastest.Combine3(dst, dst, d.values[(i-1)*d.cols+from:], d.values[i*d.cols+from:], 1, y[i-1], y[i])
	}
	if last := d.rows - 1; last%2 == 0 {
		kernel.Fastest.Combine(dst, dst, d.values[last*d.cols+from:], 1, y[last])
	}
}

// NormSquared returns an upper bound on ‖A‖².
func (d *Dense) NormSquared() float64 {
	d.normOnce.Do(func() { d.norm = matrixBound(d, d.values, 100) })
	return d.norm
}

// T returns the transpose, which is built once and shared by every solver.
func (d *Dense) T() Matrix {
	d.transposeOnce.Do(func() {
		const tile = 16 // columns, so that both sides use whole cache lines
		values := grid.Allocate(len(d.values))
		for left := 0; left < d.cols; left += tile {
			out := values[left*d.rows:]
			for i := range d.rows {
				for j, v := range d.values[i*d.cols+left : i*d.cols+min(left+tile, d.cols)] {
					out[j*d.rows+i] = v
				}
			}
		}
		d.transpose = &Dense{rows: d.cols, cols: d.rows, values: values}
	})
	return d.transpose
}
