package linops

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Entries returns a's matrix. For an operator from another package that is not a
// [Matrix], that costs one Adjoint per row.
func Entries(a Operator) *Sparse {
	if s, ok := Canonical(a).(sparse); ok {
		return s.Sparse
	}
	rows, cols := a.Dims()
	entries := 0
	switch a := a.(type) {
	case *Stencil:
		entries = a.Entries()
	case *Dense:
		entries = len(a.values)
	case *Gradient, *Divergence:
		entries = 2 * max(rows, cols)
	}
	s := emptySparse(rows, cols, entries)
	s.appendRows(a)
	return s
}

// emptySparse has room for the rows and so many entries, which are still to be appended.
func emptySparse(rows, cols, entries int) *Sparse {
	return &Sparse{rows: rows, cols: cols, rowStart: make([]int, 1, rows+1), columns: make([]int32, 0, entries), values: make([]float64, 0, entries)}
}

func (s *Sparse) appendRows(a Operator) {
	rows, cols := a.Dims()
	var appendRow func(i int)
	switch a := Canonical(a).(type) {
	case Stack:
		for _, part := range a {
			s.appendRows(part)
		}
		return
	case Matrix:
		appendRow = func(i int) {
			columns, values := a.Row(i)
			for k, value := range values {
				s.columns, s.values = append(s.columns, int32(kernel.Column(columns, k))), append(s.values, value)
			}
		}
	case gradient:
		appendRow = func(i int) {
			tail, head, weight := a.edge(i)
			s.appendEntry(tail, -weight)
			s.appendEntry(head, weight)
		}
	case *Stencil:
		appendRow = func(i int) { s.appendTaps(a, i) }
	case window:
		appendRow = func(i int) { s.appendEntry(a.first+i, a.weight) }
	case divergence:
		appendRow = func(i int) { s.appendOutflow(a.Divergence, i) }
	default:
		unit, row := make([]float64, rows), make([]float64, cols)
		appendRow = func(i int) {
			unit[i] = 1
			a.Adjoint(row, unit)
			unit[i] = 0
			for j, value := range row {
				s.appendEntry(j, value)
			}
		}
	}
	for i := range rows {
		appendRow(i)
		s.rowStart = append(s.rowStart, len(s.values))
	}
}

func (s *Sparse) appendOutflow(d *Divergence, pixel int) {
	i, j, n := pixel/d.Cols, pixel%d.Cols, d.Rows*d.Cols
	if i > 0 {
		s.appendEntry(pixel-d.Cols, -d.H)
	}
	if i < d.Rows-1 {
		s.appendEntry(pixel, d.H)
	}
	if j > 0 {
		s.appendEntry(n+pixel-1, -d.H)
	}
	if j < d.Cols-1 {
		s.appendEntry(n+pixel, d.H)
	}
}

func (s *Sparse) appendTaps(a *Stencil, row int) {
	start, point := len(s.values), row%a.points
	for _, t := range a.Taps(row / a.points) {
		if !a.holds(&t, point, len(a.grid)) {
			continue
		}
		if k := slices.Index(s.columns[start:], int32(t.Offset+point)); k >= 0 {
			s.values[start+k] += t.At(point)
		} else {
			s.appendEntry(t.Offset+point, t.At(point))
		}
	}
}

func (s *Sparse) appendEntry(column int, value float64) {
	if value != 0 {
		s.columns, s.values = append(s.columns, int32(column)), append(s.values, value)
	}
}

// AbsSums returns Σⱼ|Aᵢⱼ| for each row and Σᵢ|Aᵢⱼ| for each column, or the bounds on
// them that a [Summed] operator gives.
func AbsSums(a Operator) (byRow, byColumn []float64) {
	switch a := Canonical(a).(type) {
	case Summed:
		return a.AbsoluteSums()
	case Matrix:
		return matrixAbsSums(a)
	case Stack:
		_, cols := a.Dims()
		byColumn = make([]float64, cols)
		for _, part := range a {
			rows, columns := AbsSums(part)
			byRow = append(byRow, rows...)
			floats.Add(byColumn, columns)
		}
		return byRow, byColumn
	}
	return Entries(a).AbsSums()
}

func matrixAbsSums(a Matrix) (byRow, byColumn []float64) {
	rows, cols := a.Dims()
	byRow, byColumn = make([]float64, rows), make([]float64, cols)
	for i := range rows {
		columns, values := a.Row(i)
		for k, value := range values {
			byRow[i] += math.Abs(value)
			byColumn[kernel.Column(columns, k)] += math.Abs(value)
		}
	}
	return byRow, byColumn
}

func (d gradient) AbsoluteSums() (byRow, byColumn []float64) {
	rows, cols := d.Dims()
	byRow, byColumn = make([]float64, rows), make([]float64, cols)
	for i := range byRow {
		tail, head, weight := d.edge(i)
		byRow[i] = 2 * weight
		byColumn[tail] += weight
		byColumn[head] += weight
	}
	return byRow, byColumn
}

func (d divergence) AbsoluteSums() (byRow, byColumn []float64) {
	byColumn, byRow = gradient{d.gradient()}.AbsoluteSums()
	floats.Scale(d.H, byRow)
	floats.Scale(d.H, byColumn)
	return byRow, byColumn
}
