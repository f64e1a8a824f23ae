package draw

import (
	"image"
	"math"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

// Change draws a difference of two arrays, given value by value, on a logarithmic scale
// that runs down so many decades from full.
func Change(l array.Layout, at func(i int) float64, full, decades float64, b Box) *image.RGBA {
	level := func(v float64) float64 {
		if math.IsNaN(v) {
			return 1
		}
		return math.Copysign(unit(1+math.Log10(math.Abs(v)/full)/decades), v)
	}
	if !OnGrid(l) {
		levels := make([]float64, l.Reals())
		for i := range levels {
			levels[i] = level(at(i))
		}
		return b.fit(3, 4).stems(levels, nil, 1)
	}
	s := sheetOf(l, b.Window)
	strongest := s.strongest(at, 0, s.components)
	return b.fit(s.rows, s.cols).signed(s.rows, s.cols, func(i int) float64 { return level(strongest(i)) })
}

// signed paints levels from −1 to 1: blue below 0 and orange above. The two signs
// are averaged apart, so that a fine oscillation does not cancel in a small picture.
func (f frame) signed(rows, cols int, level func(i int) float64) *image.RGBA {
	above := f.sample(rows, cols, func(i int) float64 { return max(level(i), 0) })
	below := f.sample(rows, cols, func(i int) float64 { return max(-level(i), 0) })
	return f.paint(func(i int) shade {
		const full = 0.7 // from here the colour pales
		size := above[i] + below[i]
		return f.backdrop.towards(blue.towards(orange, above[i]/size), math.Pow(size/full, 0.7)).towards(f.bright, 0.7*(size-full)/(1-full))
	})
}
