package problem

import "image"

// shades resamples values laid out like g, and returns each pixel's shade. If
// g has no range, the largest value is white.
func (g grid) shades(values []float64, f frame) func(i int) shade {
	n := g.Rows * g.Cols
	var planes [3][]float64
	for c := range planes {
		if planes[c] = planes[0]; c < g.Channels {
			planes[c] = f.resample(values[c*n:(c+1)*n], g.Cols)
		}
	}
	s := g.span
	if s.black == s.white {
		s = span{0, peak(planes[0])}
	}
	level := func(v float64) float64 { return (v - s.black) / (s.white - s.black) }
	return func(i int) shade { return shade{level(planes[0][i]), level(planes[1][i]), level(planes[2][i])} }
}

func (g grid) draw(values []float64, b box) *image.RGBA {
	f := b.fit(g.Rows, g.Cols)
	return f.paint(g.shades(values, f))
}

// imageView shows a picture, and iterates that are laid out like it.
type imageView struct{ grid }

func (v imageView) input(b box) *image.RGBA { return v.draw(v.Pix, b) }

func (v imageView) iterate(x []float64, b box) *image.RGBA {
	return v.draw(x, b)
}

// scanView shows a sinogram, and the reconstruction.
type scanView struct{ sinogram, result grid }

// input stretches the sinogram to the result's shape: its axes have no common scale.
func (v scanView) input(b box) *image.RGBA {
	f := b.fit(v.result.Rows, v.result.Cols)
	return f.paint(v.sinogram.shades(v.sinogram.Pix, f))
}

func (v scanView) iterate(x []float64, b box) *image.RGBA {
	return v.result.draw(x, b)
}

// cutView shows a photo with its background dimmed and the cut outlined.
type cutView struct{ imageView }

func (v cutView) iterate(u []float64, b box) *image.RGBA {
	f := b.fit(v.Rows, v.Cols)
	photo, mask := v.shades(v.Pix, f), f.resample(u, v.Cols)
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
