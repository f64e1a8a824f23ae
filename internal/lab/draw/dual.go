package draw

import (
	"image"
	imagedraw "image/draw"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// part draws a stretch of z against its own largest value. A field is orange where its
// vertical component is large, blue where its horizontal one is, and white where both are.
func (f frame) part(z array.Array) *image.RGBA {
	full := Magnitude(z.Values)
	if !OnGrid(z.Layout) {
		return f.stems(z.Values, nil, full)
	}
	s, at := sheetOf(z.Layout, f.window), func(i int) float64 { return z.Values[i] / full }
	if s.components == 1 {
		return f.signed(s.rows, s.cols, s.strongest(at, 0, 1))
	}
	// The square sets components at their bound apart from those within it.
	component := func(k int) []float64 {
		strongest := s.strongest(at, k, k+1)
		return f.sample(s.rows, s.cols, func(i int) float64 { return math.Pow(strongest(i), 2) })
	}
	vertical, horizontal := component(s.components-2), component(s.components-1)
	return f.paint(func(i int) shade {
		return f.backdrop.towards(orange, vertical[i]).towards(blue.towards(f.bright, vertical[i]), horizontal[i])
	})
}

// Dual puts the parts of z that lie on the grid side by side, over a strip for each other part.
func Dual(parts []array.Array, grid linops.Shape, b Box) *image.RGBA {
	var tiles, strips []array.Array
	for _, part := range parts {
		if OnGrid(part.Layout) && slices.Equal(part.Grid(), grid) {
			tiles = append(tiles, part)
		} else {
			strips = append(strips, part)
		}
	}
	// In units of a quarter of a cell of the grid, so that a strip is a quarter of a tile's height.
	across, tileHeight, stripHeight := 4*len(strips), 0, 3
	if len(tiles) > 0 {
		s := sheetOf(tiles[0].Layout, b.Window)
		across, tileHeight, stripHeight = 4*len(tiles)*s.cols, 4*s.rows, s.rows
	}
	down := tileHeight + len(strips)*stripHeight
	whole := b.fit(down, across)
	m := whole.paint(func(int) shade { return whole.faint })
	put := func(part array.Array, left, top, right, bottom int) {
		r := image.Rect(left*whole.width/across, top*whole.height/down, right*whole.width/across, bottom*whole.height/down)
		if rule := min(whole.width/100, 2); rule > 0 { // between the parts
			r.Min = r.Min.Add(image.Pt(min(left, 1), min(top, 1)).Mul(rule))
		}
		if !r.Empty() {
			imagedraw.Draw(m, r, newFrame(r.Dx(), r.Dy(), b.Window).part(part), image.Point{}, imagedraw.Src)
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
func DualLegend(parts []array.Array) string {
	fields, others := false, false
	for _, part := range parts {
		fields, others = fields || part.Components > 0, others || part.Components == 0
	}
	switch {
	case fields && others:
		return "|z| on vertical edges in orange, on horizontal ones in blue; other parts orange over 0, blue under"
	case fields:
		return "orange on vertical edges, blue on horizontal ones"
	}
	return "orange over 0, blue under"
}
