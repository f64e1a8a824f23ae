package draw

import (
	"image"
	"math"
)

// Contours shows a function of two variables in bands, its minimiser in white and
// the iterate in orange.
type Contours struct {
	Objective          func(at [2]float64) float64
	Min, Max, Solution [2]float64
}

// Input draws what was given.
func (v Contours) Input(b Box) *image.RGBA {
	const bands = 10
	f := b.fit(1, 1)
	// The square root spaces a quadratic's contours evenly.
	optimum, heights := v.Objective(v.Solution), make([]float64, f.width*f.height)
	for i := range heights {
		across, down := (float64(i%f.width)+0.5)/float64(f.width), (float64(i/f.width)+0.5)/float64(f.height)
		heights[i] = math.Sqrt(v.Objective([2]float64{
			v.Min[0] + across*(v.Max[0]-v.Min[0]), v.Max[1] - down*(v.Max[1]-v.Min[1]),
		}) - optimum)
	}
	highest := Peak(heights)
	m := f.paint(func(i int) shade {
		return blue.towards(f.backdrop, 0.25+0.8*math.Sqrt(math.Floor(bands*heights[i]/highest)/bands))
	})
	v.mark(m, v.Solution[:], f.bright)
	return m
}

// Iterate draws an x.
func (v Contours) Iterate(x []float64, b Box) *image.RGBA {
	m := v.Input(b)
	v.mark(m, x, orange)
	return m
}

// mark draws a dot at x, if that is in the window.
func (v Contours) mark(m *image.RGBA, x []float64, ink shade) {
	across, down := (x[0]-v.Min[0])/(v.Max[0]-v.Min[0]), (v.Max[1]-x[1])/(v.Max[1]-v.Min[1])
	if unit(across) != across || unit(down) != down {
		return
	}
	side := m.Rect.Dx()
	dot(m, math.Floor(across*float64(side))+0.5, math.Floor(down*float64(side))+0.5, float64(max(1, side/80)), ink)
}
