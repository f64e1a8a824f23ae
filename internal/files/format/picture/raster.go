package picture

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/tiff"
)

// rgb is a colour as numerators over its raster's full.
type rgb [3]uint32

// raster is a decoded file, read a row at a time so that no pixel costs a call.
type raster struct {
	rows, cols  int
	full        float64
	depth       int
	grey        bool // known without looking at the pixels
	row         func(y int, dst []rgb)
	values      []float64                  // upright planes of the file's own values, in place of row
	translucent bool                       // set by row
	alpha       func(y int, dst []float64) // from 0 to 1; only for a translucent raster
	whiteIsZero bool
	stack       *tiff.Stack // that it is a page of, if any
	orientation int         // as in EXIF: 2 to 8 turn or mirror the picture
	notes       []string
}

func (r *raster) noteFirstOf(count int, parts string) {
	if count > 1 {
		r.notes = append(r.notes, fmt.Sprintf("only the first of its %d %s is used", count, parts))
	}
}

func (r *raster) render(withAlpha bool) (Picture, error) {
	p := Picture{Rows: r.rows, Cols: r.cols, Channels: len(r.values) / (r.rows * r.cols), Pix: r.values, Depth: r.depth, WhiteIsZero: r.whiteIsZero, Notes: r.notes}
	if r.transposed() {
		p.Rows, p.Cols = r.cols, r.rows
	}
	if r.values == nil {
		if err := r.paint(&p); err != nil {
			return Picture{}, err
		}
	}
	if r.translucent {
		p.Notes = append(p.Notes, OnWhite)
	}
	if r.translucent && withAlpha {
		if err := limits.Memory(8, r.rows, r.cols); err != nil {
			return Picture{}, err
		}
		p.Alpha = r.opacities()
	}
	if r.orientation >= 2 && r.orientation <= 8 {
		p.Notes = append(p.Notes, fmt.Sprintf("it was turned upright, as its orientation tag (%d) asks", r.orientation))
	}
	return p, nil
}

func (r *raster) opacities() []float64 {
	plane, row := make([]float64, r.rows*r.cols), make([]float64, r.cols)
	origin, down, across := r.placement()
	for y := range r.rows {
		r.alpha(y, row)
		for x, alpha := range row {
			plane[origin+y*down+x*across] = alpha
		}
	}
	return plane
}

func (r *raster) paint(p *Picture) error {
	p.Channels = 3
	if r.grey || r.looksGrey() {
		p.Channels = 1
	}
	if err := limits.Memory(8, p.Channels, r.rows, r.cols); err != nil {
		return err
	}
	p.Pix = make([]float64, p.Channels*r.rows*r.cols)
	if origin, down, across := r.placement(); r.transposed() {
		r.fillTransposed(*p, origin, down, across)
	} else {
		r.fill(*p, origin, down, across)
	}
	return nil
}

// noteIfDim explains the near-black picture that a 10- or 12-bit camera saves as 16 bits.
func (p *Picture) noteIfDim() {
	const twelveBits = 4095.0 / opaque
	if slices.ContainsFunc(p.Pix, func(v float64) bool { return v > twelveBits }) {
		return
	}
	if brightest := slices.Max(p.Pix); brightest > 0 {
		p.Notes = append(p.Notes, fmt.Sprintf("its brightest sample is only %.0f of %d, and was not stretched", brightest*opaque, opaque))
	}
}

func (r *raster) looksGrey() bool {
	row := make([]rgb, r.cols)
	for y := range r.rows {
		r.row(y, row)
		for _, c := range row {
			if c[0] != c[1] || c[0] != c[2] {
				return false
			}
		}
	}
	return true
}

func (r *raster) transposed() bool { return r.orientation >= 5 && r.orientation <= 8 }

// placement maps the stored pixel (y, x) to origin + y·down + x·across in an upright plane.
func (r *raster) placement() (origin, down, across int) {
	down, across = r.cols, 1
	if r.transposed() {
		down, across = 1, r.rows
	}
	switch r.orientation {
	case 3, 4, 6, 7:
		origin, down = origin+(r.rows-1)*down, -down
	}
	switch r.orientation {
	case 2, 3, 7, 8:
		origin, across = origin+(r.cols-1)*across, -across
	}
	return origin, down, across
}

func (r *raster) fill(p Picture, origin, down, across int) {
	row := make([]rgb, r.cols)
	for y := range r.rows {
		r.row(y, row)
		for c := range p.Channels {
			at := c*r.rows*r.cols + origin + y*down
			for x := range row {
				p.Pix[at+x*across] = float64(row[x][c]) / r.full
			}
		}
	}
}

// fillTransposed takes a band of rows at once, so that each write fills whole cache lines.
func (r *raster) fillTransposed(p Picture, origin, down, across int) {
	const bandRows = 32
	band := make([]rgb, min(bandRows, r.rows)*r.cols)
	for top := 0; top < r.rows; top += bandRows {
		height := min(bandRows, r.rows-top)
		for y := range height {
			r.row(top+y, band[y*r.cols:][:r.cols])
		}
		for x := range r.cols {
			for c := range p.Channels {
				at := c*r.rows*r.cols + origin + top*down + x*across
				for y := range height {
					p.Pix[at+y*down] = float64(band[y*r.cols+x][c]) / r.full
				}
			}
		}
	}
}
