package linops

import (
	"fmt"
	"math"
	"sync"

	"github.com/saddle/saddle/internal/kernel"
)

// Sparse is a matrix stored by compressed rows.
type Sparse struct {
	rows, cols int
	rowStart   []int
	columns    []int32
	values     []float64

	normOnce sync.Once
	norm     float64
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
func (s *Sparse) Apply(dst, x []float64) {
	for i := range s.rows {
		columns, values := s.Row(i)
		dst[i] = kernel.SparseDot(columns, values, x)
	}
}

// Adjoint sets dst = Aᵀ·y.
func (s *Sparse) Adjoint(dst, y []float64) {
	clear(dst)
	s.addAdjoint(dst, y)
}

func (s *Sparse) addAdjoint(dst, y []float64) {
	for i := range s.rows {
		columns, values := s.Row(i)
		kernel.SparseAdd(dst, y[i], columns, values)
	}
}

// AbsSums returns Σⱼ|Aᵢⱼ| for each row and Σᵢ|Aᵢⱼ| for each column.
func (s *Sparse) AbsSums() (byRow, byColumn []float64) {
	byRow, byColumn = make([]float64, s.rows), make([]float64, s.cols)
	for i := range s.rows {
		columns, values := s.Row(i)
		for k, j := range columns {
			byRow[i] += math.Abs(values[k])
			byColumn[j] += math.Abs(values[k])
		}
	}
	return byRow, byColumn
}
