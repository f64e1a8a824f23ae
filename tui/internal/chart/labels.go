package chart

import (
	"math"
	"slices"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

const markGlyph, dipGlyph, cursorGlyph = '╌', '·', '┊'

// vacant reports whether a stretch of a row holds nothing, or only a mark's line.
func vacant(th *theme.Theme, paper *canvas.Canvas, at layout.Rect) bool {
	for x := at.X; x < at.X+at.W; x++ {
		if glyph, pen := paper.At(x, at.Y); glyph != 0 && (glyph != th.Glyph(markGlyph) || pen.FG != th.Colors.Faint) {
			return false
		}
	}
	return at.X+at.W <= paper.W
}

// The places to try for a label, from its curve. At a curve's end the nearest
// are tried first for one that covers no other curve.
var (
	nearOffsets = [][2]int{{0, 0}, {2, 0}, {0, 1}, {0, -1}}
	allOffsets  = [][2]int{{0, 0}, {2, 0}, {-2, 0}, {4, 0}, {-4, 0}, {0, -1}, {0, 1}, {-2, -1}, {-2, 1}}
)

// drawLabels names each curve at its end and, with no colour to follow, along the way too.
func (c Chart) drawLabels(th *theme.Theme, paper *canvas.Canvas, f Frame, curves [][]float64) {
	var taken []layout.Rect
	place := func(s Series, heights []float64, station, shift int, offsets [][2]int, cover bool) bool {
		text := th.Text(s.Label)
		at := layout.Rect{W: layout.Width(text), H: 1}
		x, y := min(f.X+station*f.W/(len(heights)-1)+shift, paper.W-at.W), f.rowAt(heights[station])
		for _, offset := range offsets {
			at.X, at.Y = x+offset[0], y+offset[1]
			inside := at.X >= f.X && at.X+at.W <= paper.W && at.Y >= 0 && at.Y < f.H && (at.Y == y || !c.marked(f, at.Y))
			if inside && !slices.ContainsFunc(taken, at.Touches) && (cover || vacant(th, paper, at)) {
				taken = append(taken, at)
				paper.Text(at.X, at.Y, text, canvas.Pen{FG: s.Color, Bold: true, Reverse: s.Stroke == Heavy})
				return true
			}
		}
		return false
	}
	for i := len(curves) - 1; i >= 0; i-- {
		s, last := c.Series[i], lastStation(curves[i])
		if s.Label == "" || last < 0 {
			continue
		}
		if !place(s, curves[i], last, 1, nearOffsets, false) {
			place(s, curves[i], last, 1, allOffsets, true)
		}
		const spacing = 24
		for j := 5 + 3*i; th.Depth == theme.NoColor && j < last-spacing/3; j += spacing {
			if !math.IsNaN(curves[i][j]) {
				place(s, curves[i], j, 0, allOffsets, true)
			}
		}
	}
}

// labelDip says what the dots are, beside the last one that has room.
func labelDip(th *theme.Theme, paper *canvas.Canvas, dips []layout.Rect) {
	const label = " dip "
	for _, dot := range slices.Backward(dips) {
		glyph, _ := paper.At(dot.X, dot.Y)
		if glyph == th.Glyph(dipGlyph) && vacant(th, paper, layout.Rect{X: dot.X + 1, Y: dot.Y, W: len(label)}) {
			paper.Text(dot.X+1, dot.Y, label, canvas.Pen{FG: th.Colors.Muted})
			return
		}
	}
}

// labelMark writes a mark's label on the last stretch of its line that no curve covers.
func labelMark(th *theme.Theme, paper *canvas.Canvas, f Frame, m Mark) {
	if m.Label == "" {
		return
	}
	label, y, free := th.Text(" "+m.Label+" "), f.row(m.Y), 0
	for x := paper.W - 1; x >= f.X; x-- {
		if glyph, pen := paper.At(x, y); glyph != th.Glyph(markGlyph) || pen.FG != th.Colors.Faint {
			free = 0
		} else if free++; free == layout.Width(label) {
			paper.Text(x, y, label, canvas.Pen{FG: th.Colors.Muted})
			return
		}
	}
}
