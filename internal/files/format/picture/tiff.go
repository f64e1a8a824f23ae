package picture

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/tiff"
)

func decodeTIFF(data []byte) (*raster, error) {
	stack, err := tiff.Open(data)
	if err != nil {
		return nil, err
	}
	return tiffPage(stack, 0)
}

func tiffPage(stack *tiff.Stack, n int) (*raster, error) {
	page, err := stack.Page(n)
	if err != nil {
		return nil, err
	}
	r := &raster{rows: page.Rows, cols: page.Cols, orientation: page.Orientation, stack: stack}
	used := page.Colours
	if page.Format != tiff.Unsigned || page.Bits > 16 {
		err = r.takeValues(page)
	} else {
		used = r.takeColours(page)
	}
	if used < page.Samples {
		r.notes = append(r.notes, fmt.Sprintf("only the first %d of its %d samples to a pixel are used", used, page.Samples))
	}
	return r, err
}

// takeValues is for samples that have no agreed white, and so are kept as they are.
func (r *raster) takeValues(page *tiff.Page) error {
	if page.Photometric == tiff.CMYK {
		return unsupported("CMYK in signed, floating-point or 32-bit samples")
	}
	if err := limits.Memory(8, page.Colours, r.rows, r.cols); err != nil {
		return err
	}
	origin, down, across := r.placement()
	size, row := r.rows*r.cols, make([]uint64, r.cols)
	r.values = make([]float64, page.Colours*size)
	for c := range page.Colours {
		for y := range r.rows {
			page.Row(row, y, c)
			for x, bits := range row {
				r.values[c*size+origin+y*down+x*across] = page.Value(bits)
			}
		}
	}
	return nil
}

// takeColours sets the raster's rows, and returns how many samples of a pixel they use.
func (r *raster) takeColours(page *tiff.Page) (used int) {
	top := uint32(1)<<page.Bits - 1
	r.depth, r.grey = 8, page.Colours == 1 && page.Photometric != tiff.Palette
	if page.Bits > 8 {
		r.depth = 16
	}
	r.whiteIsZero = page.Photometric == tiff.WhiteIsZero
	colour, full := tiffColour(page, top)
	r.full = float64(full) * float64(top)
	if page.Photometric == tiff.CMYK {
		r.notes = append(r.notes, inkNote)
	}
	used = page.Colours
	if page.Alpha == tiff.Premultiplied || page.Alpha == tiff.Straight {
		used++
	}
	samples := slices.Collect(slices.Chunk(make([]uint64, used*r.cols), r.cols))
	r.alpha = func(y int, dst []float64) {
		page.Row(samples[0], y, page.Colours)
		for x, alpha := range samples[0] {
			dst[x] = float64(alpha) / float64(top)
		}
	}
	r.row = func(y int, dst []rgb) {
		for s, row := range samples {
			page.Row(row, y, s)
		}
		for x := range dst {
			alpha := top
			if used > page.Colours {
				alpha = uint32(samples[page.Colours][x])
				r.translucent = r.translucent || alpha < top
			}
			weight := alpha
			if page.Alpha == tiff.Premultiplied {
				weight = top
			}
			for c, v := range colour(samples, x) {
				dst[x][c] = min(v*weight, full*alpha) + full*(top-alpha)
			}
		}
	}
	return used
}

// tiffColour returns the colour of pixel x, as numerators over full.
func tiffColour(page *tiff.Page, top uint32) (colour func(samples [][]uint64, x int) rgb, full uint32) {
	switch page.Photometric {
	case tiff.WhiteIsZero:
		return func(s [][]uint64, x int) rgb { return rgb{top - uint32(s[0][x])} }, top
	case tiff.RGB:
		return func(s [][]uint64, x int) rgb { return rgb{uint32(s[0][x]), uint32(s[1][x]), uint32(s[2][x])} }, top
	case tiff.Palette:
		palette := tiffPalette(page.ColorMap, top)
		return func(s [][]uint64, x int) rgb { return palette[s[0][x]] }, opaque
	case tiff.CMYK:
		return func(s [][]uint64, x int) (c rgb) {
			for i := range c {
				c[i] = uint32((uint64(top) - s[i][x]) * (uint64(top) - s[3][x]) * opaque / uint64(top*top))
			}
			return c
		}, opaque
	}
	return func(s [][]uint64, x int) rgb { return rgb{uint32(s[0][x])} }, top
}

// tiffPalette has a colour for every index up to top. Some programs widen 8-bit
// colours by 256, where 257 is right, and some not at all.
func tiffPalette(levels []int, top uint32) []rgb {
	shifted := !slices.ContainsFunc(levels, func(v int) bool { return v&0xff != 0 })
	narrow := slices.Max(levels) <= 0xff
	palette, count := make([]rgb, top+1), len(levels)/3
	for i := range min(count, len(palette)) {
		for c := range palette[i] {
			v := uint32(min(levels[c*count+i], opaque))
			switch {
			case shifted:
				v = v >> 8 * widen
			case narrow:
				v *= widen
			}
			palette[i][c] = v
		}
	}
	return palette
}
