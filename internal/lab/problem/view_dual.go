package problem

import (
	"image"
	"image/draw"
	"math"

	"github.com/saddle/saddle/linops"
)

// dualPart is the stretch of z that belongs to one operator of a stack.
type dualPart struct {
	values     []float64
	rows, cols int  // 0 for a plain vector
	field      bool // vertical components, then horizontal ones
	onGrid     bool // it lies over the picture, and so keeps its shape
}

// dualParts splits z as a splits its output.
func (in *Instance) dualParts(a linops.Operator, z []float64) []dualPart {
	part := dualPart{values: z, rows: in.layout.rows, cols: in.layout.cols, onGrid: true}
	_, unknowns := a.Dims()
	scan, scanned := in.view.(scanView)
	switch a := a.(type) {
	case linops.Stack:
		var parts []dualPart
		for _, operator := range a {
			rows, _ := operator.Dims()
			parts, z = append(parts, in.dualParts(operator, z[:rows])...), z[rows:]
		}
		return parts
	case *linops.Gradient:
		part.rows, part.cols, part.field = a.Rows, a.Cols, true
	case *linops.Divergence:
		part.rows, part.cols = a.Rows, a.Cols
	default: // known only by the size of its output
		switch {
		case scanned && len(z) == len(scan.sinogram.Pix):
			part = dualPart{values: z, rows: scan.sinogram.Rows, cols: scan.sinogram.Cols}
		case part.cols > 0 && len(z) == 2*unknowns:
			part.field = true
		case part.cols == 0 || len(z) != unknowns:
			part = dualPart{values: z}
		}
	}
	return []dualPart{part}
}

// draw shows the part against its own largest value. A field is orange where its
// vertical component is large, blue where its horizontal one is, and white where both are.
func (p dualPart) draw(f frame) *image.RGBA {
	full, n, pixels := magnitude(p.values), len(p.values), p.rows*p.cols
	at := func(i int) float64 { return p.values[i] / full }
	switch {
	case p.cols == 0:
		return f.stems(p.values, nil, full)
	case !p.field:
		return f.signed(p.rows, p.cols, func(i int) float64 { return strongest(at, i, n, pixels) })
	}
	// The square sets components at their bound apart from those within it.
	component := func(first int) []float64 {
		return f.sample(p.rows, p.cols, func(i int) float64 { return math.Pow(strongest(at, first+i, first+n/2, pixels), 2) })
	}
	vertical, horizontal := component(0), component(n/2)
	return f.paint(func(i int) shade {
		return backdrop.towards(orange, vertical[i]).towards(blue.towards(bright, vertical[i]), horizontal[i])
	})
}

// drawDual puts the parts of z that lie on the grid side by side, over a strip for each other part.
func (in *Instance) drawDual(z []float64, b box) *image.RGBA {
	var tiles, strips []dualPart
	for _, part := range in.dualParts(in.Problem.A, z) {
		if part.onGrid {
			tiles = append(tiles, part)
		} else {
			strips = append(strips, part)
		}
	}
	// In units of a quarter of a cell of the grid, so that a strip is a quarter of a tile's height.
	across, tileHeight, stripHeight := 4*len(strips), 0, 3
	if len(tiles) > 0 {
		across, tileHeight, stripHeight = 4*len(tiles)*tiles[0].cols, 4*tiles[0].rows, tiles[0].rows
	}
	down := tileHeight + len(strips)*stripHeight
	whole := b.fit(down, across)
	m := whole.paint(func(int) shade { return faint })
	put := func(part dualPart, left, top, right, bottom int) {
		r := image.Rect(left*whole.width/across, top*whole.height/down, right*whole.width/across, bottom*whole.height/down)
		if rule := min(whole.width/100, 2); rule > 0 { // between the parts
			r.Min = r.Min.Add(image.Pt(min(left, 1), min(top, 1)).Mul(rule))
		}
		if !r.Empty() {
			draw.Draw(m, r, part.draw(frame{r.Dx(), r.Dy(), b.window}), image.Point{}, draw.Src)
		}
	}
	for i, part := range tiles {
		put(part, i*across/len(tiles), 0, (i+1)*across/len(tiles), tileHeight)
	}
	for i, part := range strips {
		put(part, 0, tileHeight+i*stripHeight, across, tileHeight+(i+1)*stripHeight)
	}
	return m
}

// DualLegend says in a line how the picture of z is to be read.
func (in *Instance) DualLegend() string {
	rows, _ := in.Problem.A.Dims()
	fields, others := false, false
	for _, part := range in.dualParts(in.Problem.A, make([]float64, rows)) {
		fields, others = fields || part.field, others || !part.field
	}
	switch {
	case fields && others:
		return "|z| on vertical edges in orange, on horizontal ones in blue; other parts orange over 0, blue under"
	case fields:
		return "orange where |z| is large for the vertical difference, blue for the horizontal, white for both"
	}
	return "orange over 0, blue under"
}
