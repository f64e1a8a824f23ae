// Package canvas is a grid of coloured cells for charts, pictures and diagrams.
// Drawing outside the grid does nothing.
package canvas

import (
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Pen is the look of a cell. The zero value is plain text.
type Pen struct {
	FG, BG        theme.Color
	Bold, Reverse bool
}

type cell struct {
	glyph rune // 0 is blank
	pen   Pen
}

// Canvas is a grid of W×H cells, with (0, 0) at the top left.
type Canvas struct {
	W, H int
	// KeepDots has a braille dot join those of another colour in its cell, not erase them.
	KeepDots bool
	theme    *theme.Theme
	cells    []cell
}

// New returns a blank canvas.
func New(th *theme.Theme, w, h int) *Canvas {
	if w <= 0 || h <= 0 {
		w, h = 0, 0
	}
	return &Canvas{W: w, H: h, theme: th, cells: make([]cell, w*h)}
}

func (c *Canvas) inside(x, y int) bool { return x >= 0 && x < c.W && y >= 0 && y < c.H }

// Set draws a character that is one cell wide.
func (c *Canvas) Set(x, y int, glyph rune, pen Pen) {
	if c.inside(x, y) {
		c.cells[y*c.W+x] = cell{c.theme.Glyph(glyph), pen}
	}
}

// At returns what is drawn at (x, y). A blank cell gives the character 0.
func (c *Canvas) At(x, y int) (rune, Pen) {
	if !c.inside(x, y) {
		return 0, Pen{}
	}
	at := c.cells[y*c.W+x]
	return at.glyph, at.pen
}

// Text writes unstyled text from (x, y) rightwards, and returns the next column.
func (c *Canvas) Text(x, y int, text string, pen Pen) int {
	for _, r := range c.theme.Text(text) {
		if !layout.Narrow(r) {
			switch ansi.StringWidth(string(r)) {
			case 0:
				continue
			case 2:
				r = '?'
			}
		}
		c.Set(x, y, r, pen)
		x++
	}
	return x
}

// String returns the canvas as a block of exactly W×H.
func (c *Canvas) String() string { return c.Part(layout.Rect{W: c.W, H: c.H}) }

// Part returns an area within the canvas, as a block of exactly its size.
func (c *Canvas) Part(r layout.Rect) string {
	out := make([]byte, 0, 4*r.W*r.H)
	for y := r.Y; y < r.Y+r.H; y++ {
		if y > r.Y {
			out = append(out, '\n')
		}
		var pen Pen
		for _, at := range c.cells[y*c.W+r.X:][:r.W] {
			if at.glyph <= ' ' {
				at.glyph = ' '
				if !at.pen.Reverse { // a blank shows no ink, so keep the current one
					at.pen.FG, at.pen.Bold = pen.FG, pen.Bold
				}
			}
			if at.pen != pen {
				out, pen = appendChange(out, pen, at.pen), at.pen
			}
			out = utf8.AppendRune(out, at.glyph)
		}
		if pen != (Pen{}) {
			out = append(out, ansi.ResetStyle...)
		}
	}
	return string(out)
}

// appendChange appends one escape sequence that sets only what differs.
func appendChange(out []byte, from, to Pen) []byte {
	out = append(out, "\x1b["...)
	toggle := func(was, is bool, on, off string) {
		if is && !was {
			out = append(out, on...)
		} else if was && !is {
			out = append(out, off...)
		}
	}
	toggle(from.Bold, to.Bold, "1;", "22;")
	toggle(from.Reverse, to.Reverse, "7;", "27;")
	if from.FG != to.FG {
		out = append(to.FG.AppendSGR(out, false), ';')
	}
	if from.BG != to.BG {
		out = append(to.BG.AppendSGR(out, true), ';')
	}
	out[len(out)-1] = 'm'
	return out
}
