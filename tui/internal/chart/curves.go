package chart

import (
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// A stroke is spelt: horizontal, vertical, the corners ╭ ╮ ╰ ╯, the end and the start.
var (
	boxStrokes   = [...]string{Solid: "─│╭╮╰╯╴╶", Heavy: "━┃┏┓┗┛╸╺", Dashed: "╌╎╭╮╰╯╴╶"}
	asciiStrokes = [...]string{Solid: "-|..''--", Heavy: "=#####==", Dashed: ".:....  "}
)

func (c Chart) drawCurves(th *theme.Theme, paper *canvas.Canvas, f Frame) {
	braille := c.Braille && !th.ASCII
	stations := f.W
	if braille {
		stations *= canvas.DotsX
	}
	curves := make([][]float64, len(c.Series))
	for i, s := range c.Series {
		if curves[i] = resample(s, f, stations); !braille {
			steady(curves[i], f.H)
		}
	}
	if braille {
		for i, s := range c.Series {
			drawBraille(paper, f, s, curves[i])
		}
	} else if len(curves) > 0 {
		c.drawBoxes(th, paper, f, curves)
		c.interleave(th, paper, f, curves)
	}
	c.drawLabels(th, paper, f, curves)
}

// drawBoxes has asciigraph plot the curves, then copies its cells to the canvas.
// Each series is given a colour number that only serves to identify its cells.
func (c Chart) drawBoxes(th *theme.Theme, paper *canvas.Canvas, f Frame, curves [][]float64) {
	const firstID = 16 // the first colour that asciigraph writes as 38;5;N
	pens := map[string]canvas.Pen{}
	ids := make([]asciigraph.AnsiColor, len(curves))
	sets := make([]asciigraph.CharSet, len(curves))
	for i, s := range c.Series {
		ids[i] = asciigraph.AnsiColor(firstID + i)
		pens[ids[i].String()] = canvas.Pen{FG: s.Color}
		sets[i] = charSet(th, s.Stroke)
	}
	plot := asciigraph.PlotMany(curves,
		asciigraph.Height(f.H-1), asciigraph.LowerBound(0), asciigraph.UpperBound(1),
		asciigraph.SeriesColors(ids...), asciigraph.SeriesChars(sets...), asciigraph.Precision(0))

	for y, line := range strings.Split(plot, "\n") {
		line = line[strings.IndexAny(line, "┤┼")+len("┤"):] // its axis gives way to ours
		x, pen, skipTo := f.X, canvas.Pen{}, 0
		for i, r := range line {
			switch {
			case i < skipTo:
			case r == '\x1b':
				skipTo = i + strings.IndexByte(line[i:], 'm') + 1
				if known, ok := pens[line[i:skipTo]]; ok {
					pen = known
				}
			case r == ' ':
				x++
			default:
				paper.Set(x, y, r, pen)
				x++
			}
		}
	}
}

func spelling(th *theme.Theme, stroke Stroke) []rune {
	if th.ASCII {
		return []rune(asciiStrokes[stroke])
	}
	return []rune(boxStrokes[stroke])
}

func charSet(th *theme.Theme, stroke Stroke) asciigraph.CharSet {
	g := strings.Split(string(spelling(th, stroke)), "")
	return asciigraph.CharSet{
		Horizontal: g[0], VerticalLine: g[1], ArcDownRight: g[2], ArcDownLeft: g[3],
		ArcUpRight: g[4], ArcUpLeft: g[5], EndCap: g[6], StartCap: g[7],
	}
}

func drawBraille(paper *canvas.Canvas, f Frame, s Series, heights []float64) {
	pen := canvas.Pen{FG: s.Color, Bold: s.Stroke == Heavy}
	// The axis labels stand at the middle of their rows, and so do the ends of the range.
	dotY := func(height float64) float64 { return (1-height)*float64(canvas.DotsY*(f.H-1)) + 1.4 }
	for j := 1; j < len(heights); j++ {
		x, from, to := float64(canvas.DotsX*f.X+j-1), dotY(heights[j-1]), dotY(heights[j])
		switch {
		case s.Stroke != Dashed:
			paper.Line(x, from, x, to-max(min(to-from, 1), -1), pen)
			paper.Line(x, to, x, to, pen)
		case j%2 == 0:
			paper.Line(x, to, x, to, pen)
		}
	}
}

// drawLabels names each curve at its end and, with no colour to follow, along the way too.
func (c Chart) drawLabels(th *theme.Theme, paper *canvas.Canvas, f Frame, curves [][]float64) {
	var taken []layout.Rect
	place := func(s Series, heights []float64, station, shift int) {
		text := th.Text(s.Label)
		at := layout.Rect{W: layout.Width(text), H: 1}
		x := min(f.X+station*f.W/(len(heights)-1)+shift, paper.W-at.W)
		y := f.rowAt(heights[station])
		for _, offset := range [][2]int{{0, 0}, {2, 0}, {-2, 0}, {4, 0}, {-4, 0}, {0, -1}, {0, 1}, {-2, -1}, {-2, 1}} {
			at.X, at.Y = x+offset[0], y+offset[1]
			if at.X >= f.X && at.X+at.W <= paper.W && at.Y >= 0 && at.Y < f.H && !slices.ContainsFunc(taken, at.Touches) {
				taken = append(taken, at)
				paper.Text(at.X, at.Y, text, canvas.Pen{FG: s.Color, Bold: true, Reverse: s.Stroke == Heavy})
				return
			}
		}
	}
	for i := len(curves) - 1; i >= 0; i-- {
		s, last := c.Series[i], lastStation(curves[i])
		if s.Label == "" || last < 0 {
			continue
		}
		place(s, curves[i], last, 1)
		const spacing = 24
		for j := 5 + 3*i; th.Depth == theme.NoColor && j < last-spacing/3; j += spacing {
			if !math.IsNaN(curves[i][j]) {
				place(s, curves[i], j, 0)
			}
		}
	}
}
