package draw

import (
	"image"
	"math"

	"github.com/saddle/saddle/samples"
)

// Flux shows the first mass in orange, the second in blue, and the flux
// between them as a glow with streamlines.
type Flux struct{ From, To samples.Image }

func (v Flux) masses(f frame) func(i int) shade {
	from, to := f.resample(v.From.Pix, v.From.Cols), f.resample(v.To.Pix, v.To.Cols)
	fromPeak, toPeak := Peak(from), Peak(to)
	return func(i int) shade {
		a, b := from[i]/fromPeak, to[i]/toPeak
		return f.backdrop.towards(orange, a).towards(blue.towards(f.bright, 0.6*a), b)
	}
}

// Input draws what was given.
func (v Flux) Input(b Box) *image.RGBA {
	f := b.fit(v.From.Rows, v.From.Cols)
	return f.paint(v.masses(f))
}

// Iterate draws an x.
func (v Flux) Iterate(m []float64, b Box) *image.RGBA {
	f := b.fit(v.From.Rows, v.From.Cols)
	flow := newFlow(f, f.resample(m[:len(m)/2], v.From.Cols), f.resample(m[len(m)/2:], v.From.Cols))
	masses, lines := v.masses(f), flow.streamlines()
	return f.paint(func(i int) shade {
		strength := math.Sqrt(flow.strength[i])
		color := f.backdrop.towards(masses(i), 0.8).towards(f.bright, 0.25*strength)
		if lines[i] {
			return color.towards(f.bright, 0.15+0.55*strength)
		}
		return color
	})
}

// flow is a flux at a picture's size.
type flow struct {
	frame
	down, right []float64
	strength    []float64 // relative to the strongest
}

func newFlow(f frame, down, right []float64) flow {
	strength := make([]float64, len(down))
	for i := range strength {
		strength[i] = math.Hypot(down[i], right[i])
	}
	strongest := Peak(strength)
	for i, s := range strength {
		strength[i] = unit(s / strongest)
	}
	return flow{f, down, right, strength}
}

// streamlines marks the pixels of evenly spaced lines along the flow.
// A line starts wherever no other is near, and ends on meeting one.
func (f flow) streamlines() []bool {
	side := min(f.width, f.height)
	spacing, thickening := max(3, side/28), side/500
	ink, taken := make([]bool, len(f.down)), make([]bool, len(f.down))
	for i := range ink {
		if taken[i] || f.strength[i] < 0.15 {
			continue
		}
		line := append(f.follow(i, 1, taken), f.follow(i, -1, taken)...)
		for _, at := range line {
			if len(line) > 2*spacing {
				f.mark(ink, at, thickening)
			}
			f.mark(taken, at, spacing-1)
		}
	}
	return ink
}

// follow returns the pixels downstream of start, or upstream for a sign of −1.
func (f flow) follow(start int, sign float64, taken []bool) []int {
	var line []int
	x, y := float64(start%f.width)+0.5, float64(start/f.width)+0.5
	for range f.width + f.height {
		if !(x >= 0 && x < float64(f.width) && y >= 0 && y < float64(f.height)) {
			break
		}
		at := int(y)*f.width + int(x)
		if taken[at] || f.strength[at] < 0.02 {
			break
		}
		line = append(line, at)
		step := sign / max(math.Abs(f.right[at]), math.Abs(f.down[at]))
		x, y = x+step*f.right[at], y+step*f.down[at]
	}
	return line
}

// mark sets the pixels within reach of one.
func (f flow) mark(pixels []bool, at, reach int) {
	col, row := at%f.width, at/f.width
	for r := max(row-reach, 0); r <= min(row+reach, f.height-1); r++ {
		for c := max(col-reach, 0); c <= min(col+reach, f.width-1); c++ {
			pixels[r*f.width+c] = true
		}
	}
}
