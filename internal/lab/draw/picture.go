package draw

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

// shades returns the shade of each pixel of an array that lies on a grid.
func (f frame) shades(a array.Array, span Span) func(i int) shade {
	s := sheetOf(a.Layout, f.window)
	plane := func(component, channel int) []float64 {
		return f.sample(s.rows, s.cols, s.of(stored(a.Values), component, channel))
	}
	if s.components > 1 {
		var components [][]float64
		for k := max(s.components-len(palette), 0); k < s.components; k++ {
			components = append(components, plane(k, 0))
		}
		if s.components == 2 && !s.complex {
			return f.byDirection(components[0], components[1])
		}
		return f.byComponent(components)
	}
	red := plane(0, 0)
	green, blue := red, red
	if s.channels == 3 {
		green, blue = plane(0, 1), plane(0, 2)
	}
	if span.Black == span.White && Slices(a.Layout) > 1 { // or an empty slice would be as bright as any
		span = Span{0, sampledPeak(a.Values)}
	} else if span.Black == span.White {
		span = Span{0, Peak(red)}
	}
	level := func(v float64) float64 { return (v - span.Black) / (span.White - span.Black) }
	return func(i int) shade { return shade{level(red[i]), level(green[i]), level(blue[i])} }
}

// sampledPeak is Peak of some values that are evenly spread.
func sampledPeak(values []float64) (top float64) {
	for i := 0; i < len(values); i += len(values)/19997 | 1 {
		if v := values[i]; v > top && v <= math.MaxFloat64 {
			top = v
		}
	}
	return cmp.Or(top, 1)
}

// byDirection gives each vector of a field a hue for its direction, and a brightness for its length.
func (f frame) byDirection(down, right []float64) func(i int) shade {
	wheel := [...]shade{blue, {0.75, 0.35, 0.90}, orange, {0.30, 0.80, 0.40}, blue, blue} // from the left, by way of up
	strength := newFlow(f, down, right).strength
	return func(i int) shade {
		quarter, along := math.Modf(4 * unit(math.Atan2(down[i], right[i])/(2*math.Pi)+0.5))
		return f.backdrop.towards(wheel[int(quarter)].towards(wheel[int(quarter)+1], along), strength[i])
	}
}

// byComponent mixes a colour for each component, by its size.
func (f frame) byComponent(components [][]float64) func(i int) shade {
	full := Magnitude(slices.Concat(components...))
	return func(i int) shade {
		mix, total := f.backdrop, 0.0
		for k, values := range components {
			total += math.Abs(values[i])
			mix = mix.towards(palette[k], math.Abs(values[i])/total)
		}
		return f.backdrop.towards(mix, total/full)
	}
}

// Pictures shows an input that lies on a grid, and iterates that do.
type Pictures struct {
	Given     array.Array
	GivenSpan Span
	X         array.Layout
	Span      Span
}

// Input is stretched to the shape of x, since a sinogram's axes have no common scale.
func (v Pictures) Input(b Box) *image.RGBA {
	s := sheetOf(v.X, b.Window)
	f := b.fit(s.rows, s.cols)
	return f.paint(f.shades(v.Given, v.GivenSpan))
}

// Iterate draws an x.
func (v Pictures) Iterate(x []float64, b Box) *image.RGBA {
	return Array(array.Array{Layout: v.X, Values: x}, v.Span, b)
}

// Cut shows a photo with its background dimmed and the cut outlined.
type Cut struct{ Pictures }

// Iterate draws an x.
func (v Cut) Iterate(u []float64, b Box) *image.RGBA {
	s := sheetOf(v.X, b.Window)
	f := b.fit(s.rows, s.cols)
	photo, mask := f.shades(v.Given, v.GivenSpan), f.sample(s.rows, s.cols, s.of(stored(u), 0, 0))
	outline := 0.4 + float64(f.width)/200 // fainter where a pixel is a thick line
	inside := func(col, row int) bool {
		return col >= 0 && col < f.width && row >= 0 && row < f.height && mask[row*f.width+col] >= 0.5
	}
	return f.paint(func(i int) shade {
		color, col, row := photo(i), i%f.width, i/f.width
		dim := (color[0] + color[1] + color[2]) / 5
		color = shade{dim, dim, dim}.towards(color, mask[i])
		if !inside(col, row) && (inside(col-1, row) || inside(col+1, row) || inside(col, row-1) || inside(col, row+1)) {
			return color.towards(yellow, outline)
		}
		return color
	})
}
