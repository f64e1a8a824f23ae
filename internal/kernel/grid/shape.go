// Package grid stores pictures for the row kernels, and schedules passes over
// them on one thread or many.
package grid

import "github.com/saddle/saddle/internal/kernel"

// Shape is a stack of equal layers, and the way that their rows are stored: the
// even columns first, then the odd ones. Each colour of the paper's orderings
// is then one contiguous half of a row. Each half ends in at least one cell of
// padding, which stands for the neighbours that the borders lack.
type Shape struct {
	Rows, Cols, Layers int
	Half               int // the stored length of half a row
}

// NewShape returns the shape of layers of rows×cols. 0 layers means 1.
func NewShape(rows, cols, layers int) Shape {
	vectors := (cols+1)/2/kernel.Lanes + 1
	return Shape{Rows: rows, Cols: cols, Layers: max(layers, 1), Half: vectors * kernel.Lanes}
}

// Width is the stored length of a row.
func (s Shape) Width() int { return 2 * s.Half }

// Height counts the rows of all layers.
func (s Shape) Height() int { return s.Rows * s.Layers }

// Pixels counts the pixels of all layers.
func (s Shape) Pixels() int { return s.Height() * s.Cols }

// Slot is where a row stores column j.
func (s Shape) Slot(j int) int { return j&1*s.Half + j>>1 }

// Part returns a row's even columns for parity 0, and its odd ones for 1.
func (s Shape) Part(row []float64, parity int) []float64 {
	return row[parity*s.Half:][:s.Half]
}

// Left returns the left neighbours of Part(row, parity).
func (s Shape) Left(row []float64, parity int) []float64 {
	return row[(1-parity)*(s.Half-1):][:s.Half]
}

// Right returns the right neighbours of Part(row, parity).
func (s Shape) Right(row []float64, parity int) []float64 {
	return row[s.Half-parity*(s.Half-1):][:s.Half]
}

// NewRow returns a row of zeros.
func (s Shape) NewRow() []float64 { return Allocate(s.Width()) }

// Fill sets the first cols columns of row to value, and returns row.
func (s Shape) Fill(row []float64, cols int, value float64) []float64 {
	for j := range cols {
		row[s.Slot(j)] = value
	}
	return row
}

// PackRow stores a row that is given in natural order.
func (s Shape) PackRow(row, natural []float64) {
	even, odd := row[:s.Half], row[s.Half:]
	for k := range s.Cols / 2 {
		even[k], odd[k] = natural[2*k], natural[2*k+1]
	}
	if last := s.Cols - 1; last%2 == 0 {
		even[last/2] = natural[last]
	}
}

// UnpackRow copies a stored row out in natural order.
func (s Shape) UnpackRow(natural, row []float64) {
	even, odd := row[:s.Half], row[s.Half:]
	for k := range s.Cols / 2 {
		natural[2*k], natural[2*k+1] = even[k], odd[k]
	}
	if last := s.Cols - 1; last%2 == 0 {
		natural[last] = even[last/2]
	}
}
