package chart

import (
	"math"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/theme"
)

// interleave has curves that run together take turns, so that none vanishes
// under another. Corners stay with the one on top, and dashed curves stay below.
func (c Chart) interleave(th *theme.Theme, paper *canvas.Canvas, f Frame, curves [][]float64) {
	const level, upright = 0, 1 // places in a stroke's spelling
	sharing := make([][2][]int, f.H)
	for x := range f.W {
		for i, heights := range curves {
			if c.Series[i].Stroke == Dashed || math.IsNaN(heights[x]+heights[x+1]) {
				continue
			}
			from, to := f.rowAt(heights[x]), f.rowAt(heights[x+1])
			if from == to {
				sharing[from][level] = append(sharing[from][level], i)
			}
			for y := min(from, to) + 1; y < max(from, to); y++ {
				sharing[y][upright] = append(sharing[y][upright], i)
			}
		}
		for y := range sharing {
			// A cell is twice as high as wide, so level turns last two.
			for way, turn := range [...]int{level: x / 2, upright: y} {
				series := sharing[y][way]
				sharing[y][way] = series[:0]
				if len(series) < 2 {
					continue
				}
				top, next := c.Series[series[len(series)-1]], c.Series[series[turn%len(series)]]
				if glyph, _ := paper.At(f.X+x, y); glyph == spelling(th, top.Stroke)[way] {
					paper.Set(f.X+x, y, spelling(th, next.Stroke)[way], canvas.Pen{FG: next.Color})
				}
			}
		}
	}
}
