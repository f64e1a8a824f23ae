package export

import (
	"fmt"
	"image/color"
	"io"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/saddle/saddle/internal/files/safetext"
)

// Sizes in points, chosen so that a figure needs no scaling on a page.
const (
	figureWidth vg.Length = 432
	margin      vg.Length = 8
	titleHeight vg.Length = 22
	lineHeight  vg.Length = 13
	titleSize   vg.Length = 11
	labelSize   vg.Length = 10
	smallSize   vg.Length = 9

	pngDPI       = 300
	maxPNGPixels = 40e6 // a huge heat map gets a lower resolution
)

var (
	ink       = color.Gray{Y: 0x10}
	mutedInk  = color.Gray{Y: 0x55}
	faintInk  = color.Gray{Y: 0xa0}
	gridColor = color.Gray{Y: 0xe4}
)

// render has paint draw on a white page, inside the margins.
func render(w io.Writer, format Format, width, height vg.Length, paint func(draw.Canvas)) error {
	width, height = width+2*margin, height+2*margin
	var page vg.CanvasWriterTo
	switch format {
	case SVG:
		page = &svgPage{Canvas: vgsvg.New(width, height)}
	case PDF:
		page = newPDFPage(width, height)
	case PNG:
		dpi := pngDPI
		for width.Dots(float64(dpi))*height.Dots(float64(dpi)) > maxPNGPixels && dpi > 1 {
			dpi /= 2
		}
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
	default:
		return fmt.Errorf("a figure cannot be written as %s", format)
	}
	c := draw.New(page)
	fill(c, c.Rectangle, color.White)
	paint(draw.Crop(c, margin, -margin, margin, -margin))
	_, err := page.WriteTo(w)
	return err
}

// newPlot returns a plot with a light grid.
func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	grid := plotter.NewGrid()
	grid.Horizontal = draw.LineStyle{Color: gridColor, Width: 0.4}
	grid.Vertical = grid.Horizontal
	p.Add(grid)
	return p
}

func fill(c draw.Canvas, r vg.Rectangle, with color.Color) {
	c.SetColor(with)
	c.Fill(r.Path())
}

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: font.From(plot.DefaultFont, size), XAlign: x, YAlign: y, Handler: anchoredText{plot.DefaultTextHandler}}
}

// fitted makes users' text safe for a figure, and no wider than width. What the
// font lacks becomes a question mark, which also keeps the SVG well formed.
func fitted(s string, style text.Style, width vg.Length) string {
	face := font.DefaultCache.Lookup(style.Font, style.Font.Size).Face
	const longest = 200
	var runes []rune
	for _, r := range safetext.Terminal(s) {
		if glyph, err := face.GlyphIndex(nil, r); err != nil || glyph == 0 || !unicode.IsGraphic(r) {
			r = '?'
		}
		if runes = append(runes, r); len(runes) == longest {
			break
		}
	}
	for len(runes) > 1 && style.Width(string(runes)) > width {
		runes = append(runes[:len(runes)-2], '…')
	}
	return string(runes)
}

// drawTitle heads the canvas, and returns what is left of it.
func drawTitle(c draw.Canvas, title string) draw.Canvas {
	style := textStyle(titleSize, draw.XCenter, draw.YTop)
	c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y}, fitted(title, style, c.Size().X))
	return draw.Crop(c, 0, 0, 0, -titleHeight)
}
