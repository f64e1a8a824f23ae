package problem

import (
	"image"
	"math"
)

// magnitude returns the largest finite |v|, or 1 if none is above 0.
func magnitude(values []float64) float64 {
	largest := 0.0
	for _, v := range values {
		if v = math.Abs(v); v > largest && v <= math.MaxFloat64 {
			largest = v
		}
	}
	return peak([]float64{largest})
}

// drawChange draws a difference of two x, of n values, on a logarithmic scale
// that runs down so many decades from full.
func (in *Instance) drawChange(at func(i int) float64, n int, full, decades float64, b box) *image.RGBA {
	level := func(v float64) float64 {
		if math.IsNaN(v) {
			return 1
		}
		return math.Copysign(unit(1+math.Log10(math.Abs(v)/full)/decades), v)
	}
	l := in.layout
	if l.cols == 0 {
		levels := make([]float64, n)
		for i := range levels {
			levels[i] = level(at(i))
		}
		return b.fit(3, 4).stems(levels, nil, 1)
	}
	return b.fit(l.rows, l.cols).signed(l.rows, l.cols, func(i int) float64 { return level(strongest(at, i, n, l.rows*l.cols)) })
}

// strongest returns the value of largest size at pixel i, among n values in planes of so many pixels.
func strongest(at func(i int) float64, i, n, pixels int) float64 {
	v := at(i)
	for i += pixels; i < n; i += pixels {
		if other := at(i); math.Abs(other) > math.Abs(v) {
			v = other
		}
	}
	return v
}

// signed paints levels from −1 to 1: blue below 0 and orange above. The two signs
// are averaged apart, so that a fine oscillation does not cancel in a small picture.
func (f frame) signed(rows, cols int, level func(i int) float64) *image.RGBA {
	above := f.sample(rows, cols, func(i int) float64 { return max(level(i), 0) })
	below := f.sample(rows, cols, func(i int) float64 { return max(-level(i), 0) })
	return f.paint(func(i int) shade {
		const full = 0.7 // from here the colour pales
		size := above[i] + below[i]
		return backdrop.towards(blue.towards(orange, above[i]/size), math.Pow(size/full, 0.7)).towards(bright, 0.7*(size-full)/(1-full))
	})
}
