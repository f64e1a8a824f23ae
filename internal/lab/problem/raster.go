package problem

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// shade is a colour with each part from 0 to 1.
type shade [3]float64

var (
	backdrop = shade{0.06, 0.07, 0.10}
	faint    = shade{0.30, 0.33, 0.40}
	bright   = shade{1, 1, 1}
	// These three stay apart for colour-blind viewers.
	orange = shade{0.90, 0.55, 0.05}
	blue   = shade{0.25, 0.62, 0.92}
	yellow = shade{1, 0.92, 0.30}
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

// frame is the size of a picture.
type frame struct{ width, height int }

// fit returns the largest frame in width×height with the shape of a grid.
func fit(rows, cols, width, height int) frame {
	scale := min(float64(width)/float64(cols), float64(height)/float64(rows))
	return frame{max(1, int(math.Round(scale*float64(cols)))), max(1, int(math.Round(scale*float64(rows))))}
}

// paint returns the picture whose ith pixel, row by row, has the given shade.
func (f frame) paint(pixel func(i int) shade) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, f.width, f.height))
	for i := range f.width * f.height {
		m.SetRGBA(i%f.width, i/f.width, pixel(i).rgba())
	}
	return m
}

// resample returns a plane of cols columns at the frame's size. Each pixel is
// the mean of a few of the values under it, so a huge grid costs no more to draw.
func (f frame) resample(plane []float64, cols int) []float64 {
	down, across := taps(f.height, len(plane)/cols), taps(f.width, cols)
	out := make([]float64, 0, f.width*f.height)
	for _, rows := range down {
		for _, columns := range across {
			sum := 0.0
			for _, row := range rows {
				for _, col := range columns {
					sum += plane[row*cols+col]
				}
			}
			out = append(out, sum/float64(len(rows)*len(columns)))
		}
	}
	return out
}

// taps returns, for each pixel along an axis, evenly spread cells under it.
func taps(pixels, cells int) [][]int {
	const most = 4
	each := min((cells+pixels-1)/pixels, most)
	all := make([]int, pixels*each)
	for i := range all {
		all[i] = (2*i + 1) * cells / (2 * len(all))
	}
	return slices.Collect(slices.Chunk(all, each))
}

// peak returns the largest finite value, or 1 if none is above 0.
func peak(values []float64) float64 {
	largest := 0.0
	for _, v := range values {
		if v > largest && v <= math.MaxFloat64 {
			largest = v
		}
	}
	if largest == 0 {
		return 1
	}
	return largest
}
