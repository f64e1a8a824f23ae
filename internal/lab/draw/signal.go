package draw

import (
	"image"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Signal shows x as a line, over the signal that it fits.
type Signal struct{ Values []float64 }

// Input draws what was given.
func (v Signal) Input(b Box) *image.RGBA { return v.plot(b.fit(3, 4), nil, v.Values, blue) }

// Iterate draws an x.
func (v Signal) Iterate(x []float64, b Box) *image.RGBA {
	return v.plot(b.fit(3, 4), v.Values, x, orange)
}

// plot draws a line in front of another. Only the window's width applies.
func (v Signal) plot(f frame, behind, line []float64, ink shade) *image.RGBA {
	low, high := floats.Min(v.Values), floats.Max(v.Values)
	margin := max((high-low)/20, 1e-9*math.Abs(high), 1e-300)
	row := func(value float64) float64 {
		return (high + margin - value) / (high - low + 2*margin) * float64(f.height)
	}
	thickness := max(float64(f.height)/150, 0.5)
	cover := func(values []float64) func(i int) float64 {
		if values == nil {
			return func(int) float64 { return 0 }
		}
		least, most := f.envelope(values)
		return func(i int) float64 {
			col, y := i%f.width, float64(i/f.width)+0.5
			return min(y-row(most[col]), row(least[col])-y) + thickness + 0.5
		}
	}
	back, front := cover(behind), cover(line)
	return f.paint(func(i int) shade { return f.backdrop.towards(f.faint, back(i)).towards(ink, front(i)) })
}

// envelope returns the least and the greatest value of the line through values, in each column of pixels.
func (f frame) envelope(values []float64) (least, most []float64) {
	last := len(values) - 1
	place := func(col int) float64 {
		return min(f.window.Left+f.window.Size()*float64(col)/float64(f.width), 1) * float64(last)
	}
	at := func(p float64) float64 {
		i := int(p)
		return values[i] + (p-float64(i))*(values[min(i+1, last)]-values[i])
	}
	for col := range f.width {
		from, to := place(col), place(col+1)
		low, high := min(at(from), at(to)), max(at(from), at(to))
		for _, v := range values[min(int(from)+1, int(to)+1) : int(to)+1] {
			low, high = min(low, v), max(high, v)
		}
		least, most = append(least, low), append(most, high)
	}
	return least, most
}
