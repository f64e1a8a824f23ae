package draw

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
)

// shade is a colour with each part from 0 to 1.
type shade [3]float64

// ground is the colours that depend on the theme. bright stands out most against the backdrop.
type ground struct{ backdrop, faint, bright shade }

var (
	onDark  = ground{backdrop: shade{0.06, 0.07, 0.10}, faint: shade{0.30, 0.33, 0.40}, bright: shade{1, 1, 1}}
	onLight = ground{backdrop: shade{0.97, 0.97, 0.96}, faint: shade{0.72, 0.74, 0.78}, bright: shade{0.12, 0.10, 0.16}}
	// These three stay apart for colour-blind viewers.
	orange = shade{0.90, 0.55, 0.05}
	blue   = shade{0.25, 0.62, 0.92}
	yellow = shade{1, 0.92, 0.30}

	// palette has a colour for each component of a stack.
	palette = []shade{blue, {0.85, 0.25, 0.15}, {0.98, 0.90, 0.62}, {0.10, 0.55, 0.38}, {0.70, 0.45, 0.80}, {0.5, 0.5, 0.5}}
)

// unit clamps v to [0, 1], and takes NaN as 0.
func unit(v float64) float64 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}

// towards goes from s at t ≤ 0 to target at t ≥ 1.
func (s shade) towards(target shade, t float64) shade {
	t = unit(t)
	return shade{s[0] + t*(target[0]-s[0]), s[1] + t*(target[1]-s[1]), s[2] + t*(target[2]-s[2])}
}

func (s shade) rgba() color.RGBA {
	level := func(v float64) uint8 { return uint8(255*unit(v) + 0.5) }
	return color.RGBA{level(s[0]), level(s[1]), level(s[2]), 255}
}

// frame is a box that a picture fills.
type frame struct {
	width, height int
	window        Window
	ground
}

func newFrame(width, height int, w Window) frame {
	if w.Light {
		return frame{width, height, w, onLight}
	}
	return frame{width, height, w, onDark}
}

// fit returns the largest frame in the box with the shape of a grid.
func (b Box) fit(rows, cols int) frame {
	scale := min(float64(b.Width)/float64(cols), float64(b.Height)/float64(rows))
	return newFrame(max(1, int(math.Round(scale*float64(cols)))), max(1, int(math.Round(scale*float64(rows)))), b.Window)
}

// paint returns the picture whose ith pixel, row by row, has the given shade.
func (f frame) paint(pixel func(i int) shade) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, f.width, f.height))
	for i := range f.width * f.height {
		m.SetRGBA(i%f.width, i/f.width, pixel(i).rgba())
	}
	return m
}

// resample returns the frame's window of a plane of cols columns, at the frame's size.
func (f frame) resample(plane []float64, cols int) []float64 {
	return f.sample(len(plane)/cols, cols, func(i int) float64 { return plane[i] })
}

// sample is resample for a plane that is given by a function. Each pixel is the
// mean of a few of the values under it, so a huge grid costs no more to draw.
func (f frame) sample(rows, cols int, at func(i int) float64) []float64 {
	down, across := taps(f.height, rows, f.window.Top, f.window.Size()), taps(f.width, cols, f.window.Left, f.window.Size())
	out := make([]float64, 0, f.width*f.height)
	for y, rows := range down {
		if y > 0 && slices.Equal(rows, down[y-1]) { // an enlarged picture repeats itself
			out = append(out, out[len(out)-f.width:]...)
			continue
		}
		for _, columns := range across {
			sum := 0.0
			for _, row := range rows {
				for _, col := range columns {
					sum += at(row*cols + col)
				}
			}
			out = append(out, sum/float64(len(rows)*len(columns)))
		}
	}
	return out
}

// taps returns, for each pixel along an axis, evenly spread cells under it. The
// pixels cover the fraction size of the cells, from the fraction start.
func taps(pixels, cells int, start, size float64) [][]int {
	const most = 4
	first, covered := start*float64(cells), size*float64(cells)
	each := min(int(math.Ceil(covered/float64(pixels))), most)
	all := make([]int, pixels*each)
	for i := range all {
		all[i] = min(int(first+float64(2*i+1)*covered/float64(2*len(all))), cells-1)
	}
	return slices.Collect(slices.Chunk(all, each))
}

// Peak returns the largest finite value, or 1 if none is above 0.
func Peak(values []float64) float64 {
	top := 0.0
	for _, v := range values {
		if v > top && v <= math.MaxFloat64 {
			top = v
		}
	}
	return cmp.Or(top, 1)
}

// Magnitude returns the largest finite |v|, or 1 if none is above 0.
func Magnitude(values []float64) float64 { return cmp.Or(largest(values), 1) }

func largest(values []float64) (top float64) {
	for _, v := range values {
		if v = math.Abs(v); v > top && v <= math.MaxFloat64 {
			top = v
		}
	}
	return top
}
