package chart

import (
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
	// Pixels too start as dots, which show while a dialog is over them.
	dots := (th.Curves == theme.Dots || th.Curves == theme.Pixels) && !th.ASCII
	stations, clearance := 1, 1.0 // in each column; in rows
	if dots {
		stations, clearance = canvas.DotsX, 0.55
	}
	curves := make([][]float64, len(c.Series))
	var dips []layout.Rect
	for i, s := range c.Series {
		o := f.place(outlineOf(s, f, stations), c.Marks, clearance, !dots)
		curves[i] = o.line
		if s.Stroke != Dashed {
			dips = append(dips, drawDips(paper, f, s, o, stations)...)
		}
	}
	if dots {
		paper.KeepDots = true
		for i, s := range c.Series {
			drawBraille(paper, f, s, curves[i])
		}
	} else if len(curves) > 0 {
		c.drawBoxes(th, paper, f, curves)
		c.drawJunctions(th, paper, f, curves)
	}
	c.drawLabels(th, paper, f, curves)
	if th.Curves != theme.Pixels { // those show the dips themselves
		labelDip(th, paper, dips)
	}
}

// drawDips puts a dot at the bottom of each deep valley that the curve's line passes over.
func drawDips(paper *canvas.Canvas, f Frame, s Series, o outline, stations int) (cells []layout.Rect) {
	const leastRows = 1.5
	for _, j := range o.dips(leastRows/float64(f.H-1), narrowest/2*stations) {
		at := layout.Rect{X: f.X + min(j/stations, f.W-1), Y: f.rowAt(o.low[j])}
		paper.Set(at.X, at.Y, dipGlyph, canvas.Pen{FG: s.Color, Bold: true})
		cells = append(cells, at)
	}
	return cells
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
