package fused

import "github.com/saddle/saddle/internal/kernel/grid"

// tiles is a picture stored for rays. Each cache line holds two rows of four
// pixels, so a ray in any direction uses several pixels of each line it meets.
type tiles struct {
	shape grid.Shape
	cells []float64
}

func newTiles(s grid.Shape) tiles { return tiles{s, grid.Allocate((s.Rows + 1) / 2 * 2 * s.Width())} }

// tileSlot is where tiles keep a pixel, counted row by row.
func tileSlot(s grid.Shape, pixel int) int {
	i, j := pixel/s.Cols, pixel%s.Cols
	return i/2*2*s.Width() + j/4*8 + i%2*4 + j%2*2 + j/2%2
}

// each visits row i, four pixels at a time: in the tiles, and in the two halves
// of a stored row.
func (t tiles) each(i int, row []float64, visit func(tile *[4]float64, even, odd *[2]float64)) {
	s := t.shape
	cells := t.cells[i/2*2*s.Width()+i%2*4:]
	for k := 0; 2*k < s.Cols; k += 2 {
		visit((*[4]float64)(cells[4*k:]), (*[2]float64)(row[k:]), (*[2]float64)(row[s.Half+k:]))
	}
}

func (t tiles) setRow(i int, row []float64) {
	t.each(i, row, func(tile *[4]float64, even, odd *[2]float64) {
		tile[0], tile[1], tile[2], tile[3] = even[0], even[1], odd[0], odd[1]
	})
}

// drainRow adds row i to row, and leaves it 0.
func (t tiles) drainRow(i int, row []float64) {
	t.each(i, row, func(tile *[4]float64, even, odd *[2]float64) {
		even[0], even[1], odd[0], odd[1] = even[0]+tile[0], even[1]+tile[1], odd[0]+tile[2], odd[1]+tile[3]
		*tile = [4]float64{}
	})
}
