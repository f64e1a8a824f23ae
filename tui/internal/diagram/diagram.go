// Package diagram draws the lessons' own figures: the kink problem and its saddle,
// a prox, a conjugate, one iteration in numbers, and M₂ as an ellipse. Each is a
// panel of exactly w×h.
package diagram

import (
	"math"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

type point struct{ x, y float64 }

// sheet maps a window of the plane, with y upwards, to some cells of a canvas.
type sheet struct {
	*canvas.Canvas
	area      layout.Rect
	low, high point
}

func (s sheet) dot(p point) (x, y float64) {
	across, down := (p.x-s.low.x)/(s.high.x-s.low.x), (s.high.y-p.y)/(s.high.y-s.low.y)
	return float64(s.area.X*canvas.DotsX) + across*float64(s.area.W*canvas.DotsX-1),
		float64(s.area.Y*canvas.DotsY) + down*float64(s.area.H*canvas.DotsY-1)
}

func (s sheet) cell(p point) (x, y int) {
	dotX, dotY := s.dot(p)
	return int(math.Floor(math.Round(dotX) / canvas.DotsX)), int(math.Floor(math.Round(dotY) / canvas.DotsY))
}

func (s sheet) line(from, to point, pen canvas.Pen) {
	x0, y0 := s.dot(from)
	x1, y1 := s.dot(to)
	s.Line(x0, y0, x1, y1, pen)
}

func (s sheet) thickLine(from, to point, pen canvas.Pen) {
	x0, y0 := s.dot(from)
	x1, y1 := s.dot(to)
	s.Line(x0, y0, x1, y1, pen)
	if math.Abs(x1-x0) > math.Abs(y1-y0) {
		s.Line(x0, y0-1, x1, y1-1, pen)
	} else {
		s.Line(x0+1, y0, x1+1, y1, pen)
	}
}

// curve draws at(t) for t from one value to another.
func (s sheet) curve(from, to float64, at func(t float64) point, pen canvas.Pen) {
	const pieces = 48
	for i := range pieces {
		s.thickLine(at(from+(to-from)*float64(i)/pieces), at(from+(to-from)*float64(i+1)/pieces), pen)
	}
}

func (s sheet) mark(p point, glyph rune, pen canvas.Pen) {
	x, y := s.cell(p)
	_, under := s.At(x, y)
	pen.BG = under.BG
	s.Set(x, y, glyph, pen)
}

// label centres text on the cell that is dx right of p and dy below, and keeps it on the canvas.
func (s sheet) label(p point, dx, dy int, text string, pen canvas.Pen) {
	x, y := s.cell(p)
	width := layout.Width(text)
	s.Text(max(min(x+dx-width/2, s.W-width), 0), max(min(y+dy, s.H-1), 0), text, pen)
}

// pens are the inks of a figure.
type pens struct {
	faint, muted, accent, plain canvas.Pen
	bead                        rune // marks the iterate
}

func render(th *theme.Theme, panel layout.Panel, w, h int, draw func(*canvas.Canvas, pens)) string {
	innerW, innerH := panel.Inner(w, h)
	paper := canvas.New(th, innerW, innerH)
	bead := '●'
	if th.ASCII {
		bead = '@' // both ● and ★ would be *
	}
	if paper.W > 0 {
		draw(paper, pens{
			canvas.Pen{FG: th.Colors.Faint}, canvas.Pen{FG: th.Colors.Muted},
			canvas.Pen{FG: th.Colors.Accent, Bold: true}, canvas.Pen{Bold: true}, bead,
		})
	}
	return panel.Render(th, paper.String(), w, h)
}

// centred returns the largest part of the canvas, inside margins, that is at most
// widest times as wide as it is high. A cell is about twice as high as wide.
func centred(paper *canvas.Canvas, widest float64, left, right, bottom int) layout.Rect {
	w, h := paper.W-left-right, paper.H-bottom
	fitted := min(w, int(2*widest*float64(h)))
	return layout.Rect{X: left + (w-fitted)/2, W: fitted, H: h}
}

// key names what a pen draws.
type key struct {
	name string
	pen  canvas.Pen
}

// legend centres keys on the canvas's first row.
func (s sheet) legend(keys ...key) {
	const sample, gap = "━ ", 2
	width := -gap
	for _, k := range keys {
		width += layout.Width(sample+k.name) + gap
	}
	x := max(s.W-width, 0) / 2
	for _, k := range keys {
		s.Text(x, 0, sample+k.name, k.pen)
		x += layout.Width(sample+k.name) + gap
	}
}
