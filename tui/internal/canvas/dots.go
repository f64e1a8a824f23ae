package canvas

import "math"

// A cell holds this many braille dots across and down. The dots are about square.
const (
	DotsX = 2
	DotsY = 4
)

const emptyBraille = '⠀'

// IsDots reports whether a character is a pattern of braille dots.
func IsDots(glyph rune) bool { return glyph&^0xff == emptyBraille }

var dotBits = [DotsY][DotsX]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// Dot sets one braille dot on the grid of DotsX·W × DotsY·H. Its cell takes the
// pen's colour and keeps its background. Dots of another colour in the cell are
// erased, unless KeepDots is set. ASCII mode draws the
// nearest of ' - and . instead.
func (c *Canvas) Dot(x, y int, pen Pen) {
	if x < 0 || y < 0 {
		return
	}
	old, under := c.At(x/DotsX, y/DotsY)
	if pen.BG == 0 {
		pen.BG = under.BG
	}
	glyph := emptyBraille | dotBits[y%DotsY][x%DotsX]
	switch {
	case c.theme.ASCII:
		glyph = rune("'--."[y%DotsY])
	case IsDots(old) && (under == pen || c.KeepDots):
		glyph |= old
	}
	c.Set(x/DotsX, y/DotsY, glyph, pen)
}

// Line joins two points of the dot grid. It is clipped to the canvas, and
// draws nothing if a coordinate is not finite.
func (c *Canvas) Line(x0, y0, x1, y1 float64, pen Pen) {
	dx, dy := x1-x0, y1-y0
	if sum := dx + dy; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return
	}
	from, to := clip(0, 1, x0, dx, float64(DotsX*c.W))
	from, to = clip(from, to, y0, dy, float64(DotsY*c.H))
	if from > to {
		return
	}
	// The bound holds even where rounding spoils the clipping of a huge line.
	steps := math.Ceil(min((to-from)*max(math.Abs(dx), math.Abs(dy)), float64(DotsX*c.W+DotsY*c.H)))
	for i := 0.0; i <= steps; i++ {
		t := from + (to-from)*i/max(steps, 1)
		c.Dot(int(math.Round(x0+t*dx)), int(math.Round(y0+t*dy)), pen)
	}
}

// clip narrows [from, to] to the t for which start + t·delta lies in [−1, size].
func clip(from, to, start, delta, size float64) (float64, float64) {
	if delta == 0 {
		if start < -1 || start > size {
			return 1, 0
		}
		return from, to
	}
	a, b := (-1-start)/delta, (size-start)/delta
	return max(from, min(a, b)), min(to, max(a, b))
}
