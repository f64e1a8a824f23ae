package picture

import (
	"image"
	"image/color"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/theme"
)

// coarse is the side, in half blocks, under which a picture is hard to recognise.
// Quadrants then double its detail across, at two colours for four pixels.
const coarse = 24

// quadrants is indexed by the quarters in the foreground: 1 and 2 above, 4 and 8 below.
var quadrants = []rune(" ▘▝▀▖▌▞▛")

// drawQuadrants paints img in the middle of the paper. A cell covers two pixels across and four down.
func drawQuadrants(th *theme.Theme, paper *canvas.Canvas, img *image.RGBA) {
	bounds := img.Bounds()
	w, h := (bounds.Dx()+1)/2, (bounds.Dy()+3)/4
	for y := range h {
		for x := range w {
			glyph, ink, ground := split(quarters(img, bounds.Min.X+2*x, bounds.Min.Y+4*y))
			paper.Set((paper.W-w)/2+x, (paper.H-h)/2+y, glyph, canvas.Pen{FG: quantize(th, ink), BG: quantize(th, ground)})
		}
	}
}

// quarters returns the colours of the cell over the 2×4 pixels from (left, top).
func quarters(img *image.RGBA, left, top int) (q [4]color.RGBA) {
	last := img.Bounds().Max.Sub(image.Pt(1, 1))
	for i := range q {
		x, y := min(left+i%2, last.X), top+i/2*2
		q[i] = blend(img.RGBAAt(x, min(y, last.Y)), img.RGBAAt(x, min(y+1, last.Y)))
	}
	return q
}

// split parts four colours into the two groups that leave the least squared error.
func split(q [4]color.RGBA) (glyph rune, ink, ground color.RGBA) {
	least, groups := -1, [2][]color.RGBA{}
	for pattern, candidate := range quadrants {
		groups[0], groups[1] = groups[0][:0], groups[1][:0]
		for i, c := range q {
			groups[pattern>>i&1] = append(groups[pattern>>i&1], c)
		}
		means, loss := [2]color.RGBA{blend(groups[0]...), blend(groups[1]...)}, 0
		for i, c := range q {
			mean := means[pattern>>i&1]
			r, g, b := int(c.R)-int(mean.R), int(c.G)-int(mean.G), int(c.B)-int(mean.B)
			loss += r*r + g*g + b*b
		}
		if least < 0 || loss < least {
			least, glyph, ink, ground = loss, candidate, means[1], means[0]
		}
	}
	return glyph, ink, ground
}
