// Package chart draws line charts with linear or logarithmic axes, in box
// characters through asciigraph or in braille dots.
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

// Series is one curve. Values beyond the vertical axis are drawn at its edge.
type Series struct {
	X, Y   []float64 // of one length; X rises; NaN in Y leaves a hole
	Label  string    // a few characters at the curve's end, so that colour is not all that tells curves apart
	Color  theme.Color
	Stroke Stroke
}

// Mark is a labelled horizontal line, such as a tolerance.
type Mark struct {
	Y     float64
	Label string
}

// Chart describes what to draw. Later series are drawn over earlier ones.
type Chart struct {
	Series    []Series
	X, Y      Axis
	Marks     []Mark
	Cursor    float64 // the X of a vertical line, if HasCursor
	HasCursor bool
	Bare      bool // leave out the horizontal axis, which another chart shows
	Braille   bool // ignored in ASCII mode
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
	labelRoom = 2  // columns kept free for the label of a curve that reaches the end
	tallChart = 11 // from this height the horizontal axis has a line of its own
)

// Frame works out the geometry of the chart at w×h.
func (c Chart) Frame(w, h int) Frame {
	f := Frame{XAxis: c.X, YAxis: c.Y}
	switch {
	case c.Bare:
		f.H = h
	case h >= tallChart:
		f.H = h - 2
	default:
		f.H = h - 1
	}
	xs, ys := c.X.Span, c.Y.Span
	for _, s := range c.Series {
		if !c.X.fixed() && !c.X.Span.filled {
			xs.Include(c.X, s.X...)
		}
		if !c.Y.fixed() && !c.Y.Span.filled {
			ys.Include(c.Y, s.Y...)
		}
	}
	for _, m := range c.Marks {
		if !c.Y.Span.filled {
			ys.Include(c.Y, m.Y)
		}
	}
	if !c.X.fixed() {
		f.XAxis = c.X.Fit(xs)
	}
	if !c.Y.fixed() {
		f.YAxis = c.Y.fitRows(ys, f.H)
	}
	f.X = len("1e-10") + 1
	for _, v := range f.verticalTicks() {
		f.X = max(f.X, len(f.YAxis.verticalLabel(v))+1)
	}
	f.W = w - f.X - labelRoom
	return f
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
	marks := slices.DeleteFunc(slices.Clone(c.Marks), func(m Mark) bool {
		return !(math.Abs(f.YAxis.Fraction(m.Y)-0.5) <= 0.5+0.5/float64(f.H))
	})
	for _, m := range marks {
		for x := f.X; x < w; x++ {
			paper.Set(x, f.row(m.Y), '╌', faint)
		}
	}
	if at := f.XAxis.Fraction(c.Cursor); c.HasCursor && at >= 0 && at <= 1 {
		for y := range f.H {
			paper.Set(max(f.column(c.Cursor), f.X), y, '┊', canvas.Pen{FG: th.Colors.Accent})
		}
	}
	c.drawCurves(th, paper, f)
	for _, m := range marks {
		labelMark(th, paper, f, m)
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

// labelMark writes a mark's label on the last stretch of its line that no curve covers.
func labelMark(th *theme.Theme, paper *canvas.Canvas, f Frame, m Mark) {
	if m.Label == "" {
		return
	}
	label, y, free := th.Text(" "+m.Label+" "), f.row(m.Y), 0
	for x := paper.W - 1; x >= f.X; x-- {
		if glyph, pen := paper.At(x, y); glyph != th.Glyph('╌') || pen.FG != th.Colors.Faint {
			free = 0
		} else if free++; free == layout.Width(label) {
			paper.Text(x, y, label, canvas.Pen{FG: th.Colors.Muted})
			return
		}
	}
}
