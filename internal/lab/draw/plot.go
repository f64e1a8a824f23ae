package draw

import (
	"cmp"
	"image"
	"math"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

// Stems shows vectors as stems about a zero line: the measurements, and the
// coefficients over the true ones where those are known.
type Stems struct {
	Measurements, Truth []float64
	X                   array.Layout // needed only if it is complex
}

// Input draws what was given.
func (v Stems) Input(b Box) *image.RGBA {
	return b.fit(3, 4).stems(v.Measurements, nil, Magnitude(v.Measurements))
}

// Iterate draws an x.
func (v Stems) Iterate(x []float64, b Box) *image.RGBA {
	x, truth := Moduli(array.Array{Layout: v.X, Values: x}), Moduli(array.Array{Layout: v.X, Values: v.Truth})
	return b.fit(3, 4).stems(x, truth, cmp.Or(max(largest(x), largest(truth)), 1))
}

// stems draws values in front of others, with full reaching the edge. Only the window's width applies.
func (f frame) stems(values, behind []float64, full float64) *image.RGBA {
	within := func(v []float64) []float64 {
		first := f.window.Left * float64(len(v))
		return v[int(first):min(int(math.Ceil(first+f.window.Size()*float64(len(v)))), len(v))]
	}
	front, back := newStems(within(values), f.width), newStems(within(behind), f.width)
	zero, scale := f.height/2, float64((f.height-1)/2)/full
	return f.paint(func(i int) shade {
		col, above := i%f.width, float64(zero-i/f.width)
		if above == 0 {
			return f.faint
		}
		ink := orange
		if above < 0 {
			ink = blue
		}
		return f.backdrop.towards(f.faint, back.cover(col, above, scale)).towards(ink, front.cover(col, above, scale))
	})
}

// stems are the furthest that a vector goes each way in each column of pixels.
type stems struct{ up, down []float64 }

func newStems(values []float64, width int) stems {
	s := stems{make([]float64, width), make([]float64, width)}
	for col := range width {
		first := col * len(values) / width
		end := min(max((col+1)*len(values)/width, first+1), len(values))
		for _, v := range values[first:end] {
			s.up[col], s.down[col] = max(s.up[col], v), max(s.down[col], -v)
		}
	}
	return s
}

// cover returns how much a stem fills of the pixel that far above the zero line.
func (s stems) cover(col int, above, scale float64) float64 {
	if above > 0 {
		return s.up[col]*scale - above + 1
	}
	return s.down[col]*scale + above + 1
}

// Matrix is Stems with a dense matrix as the input.
type Matrix struct {
	Stems
	A       array.Array
	Largest float64 // of its entries
}

// Input draws what was given.
func (v Matrix) Input(b Box) *image.RGBA {
	return b.fit(3, 4).signed(v.A.Shape[0], v.A.Shape[1], func(i int) float64 { return math.Cbrt(v.A.Values[i] / v.Largest) })
}
