package chart

import (
	"math"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/theme"
)

// The directions in which a line can leave a cell.
const (
	up = iota
	right
	down
	left
)

// arms holds the weight of a cell's line in each direction: 0 none, 1 light, 2 heavy.
type arms [4]int

// boxGlyphs is indexed by arms, read as a number in base 3.
var boxGlyphs = []rune("" +
	" ╴╸╷┐┑╻┒┓╶─╾┌┬┭┎┰┱╺╼━┍┮┯┏┲┳" +
	"╵┘┙│┤┥╽┧┪└┴┵├┼┽┟╁╅┕┶┷┝┾┿┢╆╈" +
	"╹┚┛╿┦┩┃┨┫┖┸┹┞╀╃┠╂╉┗┺┻┡╄╇┣╊╋")

func (a arms) glyph() rune { return boxGlyphs[27*a[up]+9*a[right]+3*a[down]+a[left]] }

func (a arms) count() int {
	return min(a[up], 1) + min(a[right], 1) + min(a[down], 1) + min(a[left], 1)
}

// drawJunctions redraws the cells where curves meet or part with the arms of
// them all, so that a curve under another stays joined. Dashed curves stay below.
func (c Chart) drawJunctions(th *theme.Theme, paper *canvas.Canvas, f Frame, curves [][]float64) {
	column, ended := make([]arms, f.H), make([]bool, f.H)
	for x := range f.W {
		clear(column)
		clear(ended)
		for i, heights := range curves {
			if c.Series[i].Stroke == Dashed || math.IsNaN(heights[x]) && math.IsNaN(heights[x+1]) {
				continue
			}
			weight := 1
			if c.Series[i].Stroke == Heavy {
				weight = 2
			}
			if math.IsNaN(heights[x]) {
				y := f.rowAt(heights[x+1])
				column[y][right], ended[y] = weight, true
				continue
			} else if math.IsNaN(heights[x+1]) {
				y := f.rowAt(heights[x])
				column[y][left], ended[y] = weight, true
				continue
			}
			from, to := f.rowAt(heights[x]), f.rowAt(heights[x+1])
			column[from][left], column[to][right] = weight, weight
			for y := min(from, to); y < max(from, to); y++ {
				column[y][down], column[y+1][up] = weight, weight
			}
		}
		for y, cell := range column {
			// One curve has two arms in a cell, and one where it starts or ends.
			if cell.count() < 2 || cell.count() == 2 && !ended[y] {
				continue
			}
			glyph := cell.glyph()
			if th.ASCII {
				glyph = '+'
			}
			_, pen := paper.At(f.X+x, y)
			paper.Set(f.X+x, y, glyph, pen)
		}
	}
}
