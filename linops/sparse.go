package linops

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/kernel"
)

// Sparse is a matrix stored by compressed rows.
type Sparse struct {
	rows, cols int
	rowStart   []int
	columns    []int32
	values     []float64

	blockRows int // the rows of one view of a projector, or 0

	normOnce, transposeOnce sync.Once
	norm                    float64
	transpose               *Sparse
}

// NewSparse returns the matrix whose row i has values[k] in columns[k], for k
// from rowStart[i] up to rowStart[i+1]. A row may list its columns in any
// order, but none twice. The matrix keeps the slices.
func NewSparse(rows, cols int, rowStart []int, columns []int32, values []float64) (*Sparse, error) {
	switch {
	case rows < 1 || cols < 1 || cols > math.MaxInt32:
		return nil, fmt.Errorf("the matrix is %d×%d, want at least one row and 1 to %d columns", rows, cols, math.MaxInt32)
	case len(rowStart) != rows+1 || rowStart[0] != 0 || rowStart[rows] != len(values) || len(columns) != len(values):
		return nil, fmt.Errorf("the matrix needs %d row starts, from 0 to its %d values, and a column for each value", rows+1, len(values))
	}
	s := &Sparse{rows: rows, cols: cols, rowStart: rowStart, columns: columns, values: values}
	lastRow := make([]int, cols) // 1 + the last row that used each column
	for i := range rows {
		if rowStart[i] > rowStart[i+1] || rowStart[i+1] > len(values) {
			return nil, fmt.Errorf("the matrix's row starts are out of order at row %d", i)
		}
		columns, values := s.Row(i)
		for k, j := range columns {
			switch {
			case j < 0 || int(j) >= cols:
				return nil, fmt.Errorf("row %d of the matrix names column %d, want 0 to %d", i, j, cols-1)
			case lastRow[j] == i+1:
				return nil, fmt.Errorf("row %d of the matrix names column %d twice", i, j)
			case math.IsNaN(values[k]) || math.IsInf(values[k], 0):
				return nil, fmt.Errorf("the matrix has %g at row %d, column %d, want finite numbers", values[k], i, j)
			}
			lastRow[j] = i + 1
		}
	}
	return s, nil
}

// Dims returns the shape of the matrix.
func (s *Sparse) Dims() (rows, cols int) { return s.rows, s.cols }

// Row returns the stored entries of row i. They must not be changed.
func (s *Sparse) Row(i int) (columns []int32, values []float64) {
	from, to := s.rowStart[i], s.rowStart[i+1]
	return s.columns[from:to:to], s.values[from:to:to]
}

// Apply sets dst = A·x.
func (s *Sparse) Apply(dst, x []float64) { sparse{s}.ApplyRange(dst, x, 0, s.rows) }

// Adjoint sets dst = Aᵀ·y.
func (s *Sparse) Adjoint(dst, y []float64) {
	clear(dst)
	for i, v := range y[:s.rows] {
		columns, values := s.Row(i)
		kernel.Fastest.RowAdd(dst[:s.cols], v, columns, values)
	}
}

// AbsSums returns Σⱼ|Aᵢⱼ| for each row and Σᵢ|Aᵢⱼ| for each column.
func (s *Sparse) AbsSums() (byRow, byColumn []float64) { return matrixAbsSums(sparse{s}) }

// Diagonal returns the square matrix with these entries on its diagonal. It
// keeps the slice.
func Diagonal(entries []float64) *Sparse {
	n := len(entries)
	s := &Sparse{rows: n, cols: n, rowStart: make([]int, n+1), columns: make([]int32, n), values: entries}
	for i := range n {
		s.rowStart[i+1], s.columns[i] = i+1, int32(i)
	}
	return s
}

// Identity returns the n×n identity.
func Identity(n int) *Sparse { return Diagonal(slices.Repeat([]float64{1}, n)) }

// sparse is a Sparse with the optional interfaces.
type sparse struct{ *Sparse }

func (s sparse) BlockRows() int { return s.blockRows }

func (s sparse) ApplyRange(dst, x []float64, from, to int) {
	for i := from; i < to; i++ {
		columns, values := s.Row(i)
		dst[i] = kernel.Fastest.RowDot(columns, values, x[:s.cols])
	}
}

func (s sparse) AdjointRange(dst, y []float64, from, to int) {
	sparse{s.transposed()}.ApplyRange(dst, y, from, to)
}

func (s sparse) T() Matrix { return sparse{s.transposed()} }

// transposed is built once, and shared by every solver of the matrix.
func (s *Sparse) transposed() *Sparse {
	s.transposeOnce.Do(func() {
		t := &Sparse{
			rows: s.cols, cols: s.rows, rowStart: make([]int, s.cols+1),
			columns: make([]int32, len(s.values)), values: make([]float64, len(s.values)),
		}
		for _, j := range s.columns {
			t.rowStart[j+1]++
		}
		for j := range s.cols {
			t.rowStart[j+1] += t.rowStart[j]
		}
		next := slices.Clone(t.rowStart)
		for i := range s.rows {
			columns, values := s.Row(i)
			for k, j := range columns {
				t.columns[next[j]], t.values[next[j]] = int32(i), values[k]
				next[j]++
			}
		}
		s.transpose = t
	})
	return s.transpose
}
