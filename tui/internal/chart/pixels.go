package chart

import (
	"image"
	"slices"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/graphics"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/raster"
	"github.com/saddle/saddle/tui/internal/theme"
)

// plotArea is the part of a chart that pixels replace: the vertical axis and all right of it.
type plotArea struct {
	Chart
	theme *theme.Theme
	frame Frame
	dots  *canvas.Canvas // the chart in braille, which has placed the labels
	cell  image.Point
	w     int // in cells
}

// mostTiles bounds the pixels of one chart, whatever size a terminal claims.
const mostTiles = 6

// inPixels returns a chart that has been drawn in dots, with pictures over its plot
// area. That takes several where it is larger than a terminal allows for one.
func (c Chart) inPixels(th *theme.Theme, dots *canvas.Canvas, f Frame) string {
	c.Series = slices.Clone(c.Series)
	for i, s := range c.Series { // they are drawn at the frame's end, by when the caller may have refilled them
		c.Series[i].X, c.Series[i].Y = slices.Clone(s.X), slices.Clone(s.Y)
	}
	cell, largest := th.Pixels.Limits()
	p := plotArea{c, th, f, dots, cell, dots.W - f.X + 1}
	across, down := (p.w+largest.X-1)/largest.X, (f.H+largest.Y-1)/largest.Y
	if across*down > mostTiles {
		return dots.String()
	}
	var rows []string
	for j := range down {
		top, h := f.H*j/down, layout.Share(f.H, down, j)
		row := dots.Part(layout.Rect{Y: top, W: f.X - 1, H: h})
		for i := range across {
			left, w := p.w*i/across, layout.Share(p.w, across, i)
			row = layout.Beside(row, th.Pixels.Mark(&graphics.Picture{
				Cols: w, Rows: h, Cells: dots.Part(layout.Rect{X: f.X - 1 + left, Y: top, W: w, H: h}),
				Source: func(int, int) *image.RGBA { return p.draw(p.pixelsOf(layout.Rect{X: left, Y: top, W: w, H: h})) },
			}))
		}
		rows = append(rows, row)
	}
	return layout.Stack(append(rows, dots.Part(layout.Rect{Y: f.H, W: dots.W, H: dots.H - f.H}))...)
}

func (p plotArea) pixelsOf(cells layout.Rect) image.Rectangle {
	return image.Rect(cells.X*p.cell.X, cells.Y*p.cell.Y, (cells.X+cells.W)*p.cell.X, (cells.Y+cells.H)*p.cell.Y)
}

// at returns the pixel of fractions of the two axes, whose ends are in the middles of cells.
func (p plotArea) at(along, height float64) (x, y float64) {
	return (0.5 + along*float64(p.frame.W)) * float64(p.cell.X), (0.5 + (1-height)*float64(p.frame.H-1)) * float64(p.cell.Y)
}

// draw paints one part of the area.
func (p plotArea) draw(part image.Rectangle) *image.RGBA {
	th, f := p.theme, p.frame
	sheet := raster.New(part, th.Paper())
	whole, faint := p.pixelsOf(layout.Rect{W: p.w, H: f.H}), th.RGBA(th.Colors.Faint)
	thin := max(p.cell.X/8, 1)
	level := func(value float64, from, to int) image.Rectangle {
		y := f.row(value)*p.cell.Y + p.cell.Y/2
		return image.Rect(from, y, to, y+thin)
	}
	upright := func(along float64) image.Rectangle {
		x, _ := p.at(along, 0)
		return image.Rect(int(x), 0, int(x)+thin, whole.Max.Y)
	}
	for _, v := range f.verticalTicks() {
		sheet.Fill(level(v, 0, whole.Max.X), faint, 0.25)
		sheet.Fill(level(v, 0, p.cell.X/2), faint, 1)
	}
	sheet.Fill(upright(0), faint, 1)
	for _, m := range p.Marks {
		for x := p.cell.X; x < whole.Max.X; x += p.cell.X {
			sheet.Fill(level(m.Y, x, x+p.cell.X*2/3), th.RGBA(th.Colors.Muted), 1)
		}
	}
	if along := f.XAxis.Fraction(p.Cursor); p.HasCursor && along >= 0 && along <= 1 {
		sheet.Fill(upright(along), th.RGBA(th.Colors.Accent), 0.8)
	}
	for _, s := range p.Series {
		p.drawCurve(sheet, s)
	}
	p.drawLabels(sheet)
	return sheet.Image()
}

// drawCurve strokes a series' upper envelope, over a pale band down to its dips.
func (p plotArea) drawCurve(sheet *raster.Sheet, s Series) {
	const valley, clearance = 5, 0.25 // in pixels, and in rows
	f, ink := p.frame, p.theme.RGBA(s.Color)
	o := resample(s, f, f.W*p.cell.X)
	o.line = bridge(o.line, valley)
	o = f.place(o, p.Marks, clearance, false)
	ys := make([]float64, len(o.line))
	left, _ := p.at(0, 0)
	for j := range ys {
		_, ys[j] = p.at(0, o.line[j])
		if _, bottom := p.at(0, o.low[j]); s.Stroke != Dashed && bottom-ys[j] > float64(p.cell.Y)/4 {
			sheet.Fill(image.Rect(int(left)+j, int(ys[j]), int(left)+j+1, int(bottom)), ink, 0.3)
		}
	}
	pen := raster.Pen{Ink: ink, Width: max(float64(p.cell.X)/6, 1.2)}
	switch s.Stroke {
	case Heavy:
		pen.Width *= 1.9
	case Dashed:
		pen.Dash = float64(p.cell.X)
	}
	sheet.Curve(left, ys, pen)
}

// drawLabels letters the cells in which the chart in dots has text.
func (p plotArea) drawLabels(sheet *raster.Sheet) {
	th := p.theme
	for y := range p.frame.H {
		for x := 1; x < p.w; x++ {
			glyph, pen := p.dots.At(p.frame.X-1+x, y)
			if glyph == 0 || glyph == dipGlyph || glyph == markGlyph || glyph == cursorGlyph || canvas.IsDots(glyph) {
				continue
			}
			box, ink, ground := p.pixelsOf(layout.Rect{X: x, Y: y, W: 1, H: 1}), th.RGBA(pen.FG), th.Paper()
			if pen.Reverse {
				ink, ground = ground, ink
			}
			sheet.Fill(box, ground, 1)
			if !sheet.Letter(box, glyph, ink) {
				sheet.Letter(box, theme.PlainGlyph(glyph), ink)
			}
		}
	}
}
