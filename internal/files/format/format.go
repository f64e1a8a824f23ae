// Package format reads users' pictures, arrays, vectors and matrices, and writes
// solutions. A file is known by its content, not its name, and may be gzipped.
// FILE:NAME picks one of a file's arrays, or one of a table's columns. Every
// error and note is one printable line that starts with the name that was given.
package format

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/table"
	"github.com/saddle/saddle/linops"
)

// Options say what a caller can use. The zero value takes finite real numbers,
// and the first page of a stack.
type Options struct {
	Infinite bool // allow ±∞ in a dense array
	NaN      bool // allow NaN in a dense array; a table's empty cells and NA read as NaN
	Complex  bool // allow a complex array, in ReadArray
	Sparse   bool // leave a sparse matrix so, in ReadArray
	Planar   bool // leave a colour picture in planes, in ReadArray, which saves a copy
	Alpha    bool // also return a picture's opacities
	Page     int  // take one page of a TIFF, or one slice along a volume's first axis; from 1
	Volume   bool // take all of a TIFF's pages, in ReadArray
	// DropMissing drops a table's rows that have a hole in any column of numbers,
	// so that its columns stay aligned when they are picked one by one.
	DropMissing bool
}

// ErrMissing marks the errors that Options.NaN would have spared.
var ErrMissing = table.ErrMissing

// Origin is what a file's kind says about its values.
type Origin struct {
	ColumnMajor bool // it is MATLAB's or Octave's, where X(:) goes by columns; the values here are still row-major
	WhiteIsZero bool // it is a TIFF that stores 0 for white, which is read as 1
}

// Grid is a picture, or an array used as one.
type Grid struct {
	Rows, Cols, Channels int       // Channels is 1 or 3
	Pix                  []float64 // planar, row-major
	Picture              bool      // the values run from 0 to 1; an array's are its own
	Depth                int       // a picture's bits to a sample, 8 or 16; 0 for an array
	Alpha                []float64 // with Options.Alpha, opacities from 0 to 1, unless all are 1
	Origin
	Notes []string // what the user should know about how the file was read
}

// Vector is a list of numbers.
type Vector struct {
	Values []float64
	Origin
	Notes []string

	// headless is the other reading of a text whose first line is a bare 0, which
	// is also how pandas heads a series that has no name.
	headless *Vector
}

// OfLength returns the reading of the file that has n values, if there is a
// choice and one has.
func (v Vector) OfLength(n int) Vector {
	if v.headless != nil && len(v.headless.Values) == n {
		return *v.headless
	}
	return v
}

// Matrix is a matrix, dense or sparse as its file has it.
type Matrix struct {
	Rows, Cols int
	// Values are row-major if the matrix is dense. Otherwise row i holds
	// Values[RowStart[i]:RowStart[i+1]] at the same span of Columns, which rise.
	Values   []float64
	RowStart []int
	Columns  []int32
	Names    []string // of the columns, if a table has headings
	Origin
	Notes []string
}

func sparseMatrix(m *market.Matrix) Matrix {
	return Matrix{Rows: m.Rows, Cols: m.Cols, Values: m.Values, RowStart: m.RowStart, Columns: m.Columns}
}

// IsDense reports whether Values holds every entry.
func (m Matrix) IsDense() bool { return m.RowStart == nil }

// Sparse returns the matrix in compressed sparse rows.
func (m Matrix) Sparse() Matrix {
	if !m.IsDense() {
		return m
	}
	dense, count := m.Values, 0
	for _, v := range dense {
		if v != 0 {
			count++
		}
	}
	m.RowStart, m.Columns, m.Values = make([]int, m.Rows+1), make([]int32, 0, count), make([]float64, 0, count)
	for i := range m.Rows {
		for j, v := range dense[i*m.Cols:][:m.Cols] {
			if v != 0 {
				m.Columns, m.Values = append(m.Columns, int32(j)), append(m.Values, v)
			}
		}
		m.RowStart[i+1] = len(m.Values)
	}
	return m
}

// Dense returns the matrix with every entry stored.
func (m Matrix) Dense() Matrix {
	if m.IsDense() {
		return m
	}
	sparse := market.Matrix{Rows: m.Rows, Cols: m.Cols, RowStart: m.RowStart, Columns: m.Columns, Values: m.Values}
	m.Values, m.RowStart, m.Columns = array.Array{Sparse: &sparse}.Dense(), nil, nil
	return m
}

// DropMissing removes, in place, the rows where a or b holds NaN, and counts them.
// B is nil, or has a value for each row.
func DropMissing(a Matrix, b []float64) (Matrix, []float64, int) {
	rows, end, start := 0, 0, 0
	for i := range a.Rows {
		from, to := start, start+a.Cols
		if !a.IsDense() {
			to = a.RowStart[i+1]
		}
		if start = to; b != nil && math.IsNaN(b[i]) || slices.ContainsFunc(a.Values[from:to], math.IsNaN) {
			continue
		}
		copy(a.Values[end:], a.Values[from:to])
		if !a.IsDense() {
			a.RowStart[rows+1] = end + copy(a.Columns[end:], a.Columns[from:to])
		}
		if b != nil {
			b[rows] = b[i]
		}
		rows, end = rows+1, end+to-from
	}
	dropped := a.Rows - rows
	if a.Rows, a.Values = rows, a.Values[:end]; !a.IsDense() {
		a.RowStart, a.Columns = a.RowStart[:rows+1], a.Columns[:end]
	}
	return a, b[:min(rows, len(b))], dropped
}

// Transpose returns the columns of a row-major matrix, one after another.
func Transpose(values []float64, rows, cols int) []float64 {
	return npy.ToRowMajor(values, linops.Shape{cols, rows})
}
