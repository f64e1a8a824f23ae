// Package chart draws line charts with linear or logarithmic axes, in box
// characters through asciigraph, in braille dots or in pixels, as the theme says.
package chart

import (
	"math"
	"slices"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Stroke is the weight of a curve.
type Stroke int

// The strokes.
const (
	Solid  Stroke = iota
	Heavy         // the selected curve
	Dashed        // a bound, or a curve from before
)

// Series is one curve. Values beyond the vertical axis are drawn at its edge. An
// oscillation too fast to follow is drawn as its upper envelope, over a dot for each dip.
type Series struct {
	X, Y   []float64 // of one length; X rises; NaN in Y leaves a hole
	Label  string    // a few characters at the curve's end, so that colour is not all that tells curves apart
	Color  theme.Color
	Stroke Stroke
}

// Chart describes what to draw. Later series are drawn over earlier ones.
type Chart struct {
	Series    []Series
	X, Y      Axis
	Marks     []Mark
	Cursor    float64 // the X of a vertical line, if HasCursor
	HasCursor bool
	Bare      bool // leave out the horizontal axis, which another chart shows
}

// Frame is where a chart's curves go within its block, and the ranges they span.
type Frame struct {
	layout.Rect
	XAxis, YAxis Axis
}

// XAt returns the X drawn in a column of the chart's block, kept within the axis.
func (f Frame) XAt(column int) float64 {
	return f.XAxis.Value(min(max(float64(column-f.X+1)/float64(max(f.W, 1)), 0), 1))
}

func (f Frame) column(x float64) int {
	return f.X - 1 + int(math.Round(f.XAxis.Fraction(x)*float64(f.W)))
}

func (f Frame) row(y float64) int { return f.rowAt(f.YAxis.Fraction(y)) }

// rowAt takes a height from 0 at the bottom to 1 at the top.
func (f Frame) rowAt(height float64) int { return int(math.Round((1 - height) * float64(f.H-1))) }

const (
	leastGutter = len("1e-10") + 1 // columns left of the curves
	labelRoom   = 2                // columns kept free for the label of a curve that reaches the end
	tallChart   = 14               // from this height the horizontal axis has a line of its own
)

// Extent returns the range of the curves' lines, as drawn in a chart w wide.
func (c Chart) Extent(w int) Extent {
	f := Frame{Rect: layout.Rect{W: max(w-leastGutter-labelRoom, 1)}, XAxis: c.horizontal(), YAxis: c.Y}
	var e Extent
	for _, s := range c.Series {
		for _, level := range outlineOf(s, f, 1).line {
			if c.Y.Log {
				level = math.Pow(10, level)
			}
			e.Include(c.Y, level)
		}
	}
	return e
}

func (c Chart) horizontal() Axis {
	if c.X.fixed() {
		return c.X
	}
	e := c.X.Span
	for _, s := range c.Series {
		if !c.X.Span.filled {
			e.Include(c.X, s.X...)
		}
	}
	return c.X.Fit(e)
}

// verticalSpan returns what the vertical axis must show.
func (c Chart) verticalSpan(w int) Extent {
	var e Extent
	switch {
	case c.Y.fixed():
		e.Include(c.Y, c.Y.Min, c.Y.Max)
	case c.Y.Span.filled:
		e = c.Y.Span
	default:
		e = c.Extent(w)
		for _, m := range c.Marks {
			e.Include(c.Y, m.Y)
		}
	}
	return e
}

// Frame works out the geometry of the chart at w×h.
func (c Chart) Frame(w, h int) Frame {
	f := Frame{XAxis: c.horizontal(), YAxis: c.Y}
	switch {
	case c.Bare:
		f.H = h
	case h >= tallChart:
		f.H = h - 2
	default:
		f.H = h - 1
	}
	if c.Y.Log || !c.Y.fixed() {
		f.YAxis = c.Y.fitRows(c.verticalSpan(w), f.H)
	}
	f.X = leastGutter
	for _, v := range f.verticalTicks() {
		f.X = max(f.X, len(f.YAxis.verticalLabel(v))+1)
	}
	f.W = w - f.X - labelRoom
	return f
}

// SpareRows returns how many rows the chart leaves empty at w×h to space its labels evenly.
func (c Chart) SpareRows(w, h int) int {
	f, e := c.Frame(w, h), c.verticalSpan(w)
	if !e.filled || f.H < 2 {
		return 0
	}
	return f.H - 1 - (f.row(e.Min) - f.row(e.Max))
}

func (f Frame) verticalTicks() []float64 {
	if f.YAxis.Log {
		return f.YAxis.ticks(f.H - 1)
	}
	return f.YAxis.ticks(f.H / 2)
}

// Render draws the chart at exactly w×h. It is blank if that is too small.
func (c Chart) Render(th *theme.Theme, w, h int) string {
	paper := canvas.New(th, w, h)
	f := c.Frame(w, h)
	if f.W < 2 || f.H < 2 {
		return paper.String()
	}
	faint, muted := canvas.Pen{FG: th.Colors.Faint}, canvas.Pen{FG: th.Colors.Muted}
	drawVerticalAxis(paper, f, faint, muted)
	if !c.Bare {
		drawHorizontalAxis(paper, f, th.Text(c.X.Label), faint, muted)
	}
	c.Marks = slices.DeleteFunc(slices.Clone(c.Marks), func(m Mark) bool {
		return !(math.Abs(f.YAxis.Fraction(m.Y)-0.5) <= 0.5+0.5/float64(f.H))
	})
	for _, m := range c.Marks {
		for x := f.X; x < w; x++ {
			paper.Set(x, f.row(m.Y), markGlyph, faint)
		}
	}
	if at := f.XAxis.Fraction(c.Cursor); c.HasCursor && at >= 0 && at <= 1 {
		for y := range f.H {
			paper.Set(max(f.column(c.Cursor), f.X), y, cursorGlyph, canvas.Pen{FG: th.Colors.Accent})
		}
	}
	c.drawCurves(th, paper, f)
	for _, m := range c.Marks {
		labelMark(th, paper, f, m)
	}
	if th.Curves == theme.Pixels && th.Pixels.Active() {
		return c.inPixels(th, paper, f)
	}
	return paper.String()
}

func drawVerticalAxis(paper *canvas.Canvas, f Frame, faint, muted canvas.Pen) {
	for y := range f.H {
		paper.Set(f.X-1, y, '│', faint)
	}
	for _, v := range f.verticalTicks() {
		label, y := f.YAxis.verticalLabel(v), f.row(v)
		paper.Text(f.X-1-len(label), y, label, muted)
		paper.Set(f.X-1, y, '┤', faint)
	}
}

func drawHorizontalAxis(paper *canvas.Canvas, f Frame, name string, faint, muted canvas.Pen) {
	ruled := paper.H > f.H+1
	end := paper.W
	if ruled {
		for x := f.X; x < paper.W; x++ {
			paper.Set(x, f.H, '─', faint)
		}
		paper.Set(f.X-1, f.H, '╰', faint)
	}
	if n := layout.Width(name); n > 0 && f.W > 2*n {
		end = paper.W - n - 1
		paper.Text(end+1, paper.H-1, name, muted)
	}
	free := 0
	for _, v := range f.XAxis.ticks(f.W / 8) {
		label, x := number.Compact(v), f.column(v)
		if ruled && x >= f.X {
			paper.Set(x, f.H, '┬', faint)
		}
		if left := min(x-len(label)/2, paper.W-len(label)); left >= free && left+len(label) <= end {
			free = paper.Text(left, paper.H-1, label, muted) + 1
		}
	}
}
