package problem

import (
	"image"
	"math"
	"slices"

	"github.com/saddle/saddle/samples"
)

// stemView shows vectors as stems about a zero line: the measurements, and the
// coefficients over the true ones where those are known.
type stemView struct{ measurements, truth []float64 }

func (v stemView) input(b box) *image.RGBA {
	return b.fit(3, 4).stems(v.measurements, nil, magnitude(v.measurements))
}

func (v stemView) iterate(x []float64, b box) *image.RGBA {
	return b.fit(3, 4).stems(x, v.truth, magnitude(slices.Concat(x, v.truth)))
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
			return faint
		}
		ink := orange
		if above < 0 {
			ink = blue
		}
		return backdrop.towards(faint, back.cover(col, above, scale)).towards(ink, front.cover(col, above, scale))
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

// contourView shows a toy's objective in bands, its solution in white and the
// iterate in orange.
type contourView struct{ samples.Toy }

func (v contourView) input(b box) *image.RGBA {
	const bands = 10
	f := b.fit(1, 1)
	x, ax := make([]float64, 2), make([]float64, 2)
	objective := func(at [2]float64) float64 {
		copy(x, at[:])
		v.Problem.A.Apply(ax, x)
		return v.Problem.F.Value(x) + v.Problem.G.Value(ax)
	}
	// The square root spaces a quadratic's contours evenly.
	optimum, heights := objective(v.Solution), make([]float64, f.width*f.height)
	for i := range heights {
		across, down := (float64(i%f.width)+0.5)/float64(f.width), (float64(i/f.width)+0.5)/float64(f.height)
		heights[i] = math.Sqrt(objective([2]float64{
			v.Min[0] + across*(v.Max[0]-v.Min[0]), v.Max[1] - down*(v.Max[1]-v.Min[1]),
		}) - optimum)
	}
	highest := peak(heights)
	m := f.paint(func(i int) shade {
		return blue.towards(backdrop, 0.25+0.8*math.Sqrt(math.Floor(bands*heights[i]/highest)/bands))
	})
	v.mark(m, v.Solution[:], bright)
	return m
}

func (v contourView) iterate(x []float64, b box) *image.RGBA {
	m := v.input(b)
	v.mark(m, x, orange)
	return m
}

// mark draws a dot at x, if that is in the window.
func (v contourView) mark(m *image.RGBA, x []float64, ink shade) {
	across, down := (x[0]-v.Min[0])/(v.Max[0]-v.Min[0]), (v.Max[1]-x[1])/(v.Max[1]-v.Min[1])
	if unit(across) != across || unit(down) != down {
		return
	}
	side := m.Rect.Dx()
	col, row, radius := int(across*float64(side)), int(down*float64(side)), max(1, side/80)
	for dy := -radius; dy <= radius; dy++ {
		for dx := -radius; dx <= radius; dx++ {
			if dx*dx+dy*dy <= radius*radius {
				m.SetRGBA(col+dx, row+dy, ink.rgba())
			}
		}
	}
}
