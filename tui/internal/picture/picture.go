// Package picture draws images: in real pixels where the terminal has them, and
// else in cells, two pixels to a cell in half blocks or four in a small picture,
// dithered where colours are few, and shaded where there are none.
package picture

import (
	"image"
	"image/color"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/graphics"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Source returns an image that fits within width×height square pixels, or nil.
// It may be called again, for another size, whenever its picture is shown.
type Source = graphics.Source

// Picture is a source that has been drawn, and can be shown in many frames.
type Picture struct {
	theme *theme.Theme
	drawn graphics.Picture
}

// New draws the source's image in the middle of w×h cells.
func New(th *theme.Theme, source Source, w, h int) *Picture {
	return &Picture{th, graphics.Picture{Source: source, Cols: w, Rows: h, Cells: inCells(th, source, w, h)}}
}

// Block returns the picture as a block of exactly w×h, for this frame only. It
// becomes pixels if it reaches the screen uncut and unstyled.
func (p *Picture) Block() string { return p.theme.Pixels.Mark(&p.drawn) }

// SetSource changes what any pixels that have yet to be sent are drawn from, and lets go of the last source.
func (p *Picture) SetSource(source Source) { p.drawn.Source = source }

// Render is New and Block, for a picture that is cheap enough to draw in every frame.
func Render(th *theme.Theme, source Source, w, h int) string { return New(th, source, w, h).Block() }

func inCells(th *theme.Theme, source Source, w, h int) string {
	paper := canvas.New(th, w, h)
	if paper.W == 0 {
		return ""
	}
	scale := 1
	if min(w, 2*h) < coarse && !th.ASCII && th.Depth > theme.Colors16 {
		scale = 2
	}
	if img := source(scale*w, scale*2*h); img != nil {
		if size := img.Bounds().Size(); scale == 2 && (size.X > w || size.Y > 2*h) {
			drawQuadrants(th, paper, img)
		} else {
			draw(th, paper, img, (w-size.X)/2, (h-(size.Y+1)/2)/2)
		}
	}
	return paper.String()
}

// draw paints img with its corner in the cell (left, top). A cell covers one
// pixel across and two down.
func draw(th *theme.Theme, paper *canvas.Canvas, img *image.RGBA, left, top int) {
	bounds := img.Bounds()
	for y := 0; y < bounds.Dy(); y += 2 {
		for x := range bounds.Dx() {
			upper := img.RGBAAt(bounds.Min.X+x, bounds.Min.Y+y)
			lower := img.RGBAAt(bounds.Min.X+x, bounds.Min.Y+min(y+1, bounds.Dy()-1))
			glyph, pen := cell(th, upper, lower)
			paper.Set(left+x, top+y/2, glyph, pen)
		}
	}
}

func cell(th *theme.Theme, upper, lower color.RGBA) (rune, canvas.Pen) {
	mean := blend(upper, lower)
	switch {
	case th.ASCII && th.Depth == theme.Colors16 && hue(mean) != 0:
		return shade(th, asciiShades, mean), canvas.Pen{FG: theme.Indexed(hue(mean))}
	case th.ASCII && th.Depth <= theme.Colors16:
		return shade(th, asciiShades, mean), canvas.Pen{}
	case th.ASCII:
		return ' ', canvas.Pen{BG: quantize(th, mean)}
	case th.Depth == theme.NoColor:
		return blockShade(th, upper, lower, mean), canvas.Pen{}
	case th.Depth == theme.Colors16:
		return basicCell(upper, lower, mean)
	}
	above, below := quantize(th, upper), quantize(th, lower)
	if above == below {
		return ' ', canvas.Pen{BG: below}
	}
	return '▀', canvas.Pen{FG: above, BG: below}
}

// blend returns the mean of some colours, or black for none.
func blend(colors ...color.RGBA) color.RGBA {
	var r, g, b int
	for _, c := range colors {
		r, g, b = r+int(c.R), g+int(c.G), b+int(c.B)
	}
	n := max(len(colors), 1)
	return color.RGBA{R: uint8(r / n), G: uint8(g / n), B: uint8(b / n)}
}

// quantize keeps six bits of each channel. They look the same as eight, and
// neighbours then often share an escape sequence.
func quantize(th *theme.Theme, c color.RGBA) theme.Color {
	return th.RGB(c.R&^3|c.R>>6, c.G&^3|c.G>>6, c.B&^3|c.B>>6)
}

var (
	asciiShades = []rune(" .:-=+*#%@")
	blockShades = []rune(" ░▒▓█")
)

// ink returns how much of a cell to cover, from 0 to 255, to show c on the theme's background.
func ink(th *theme.Theme, c color.RGBA) int {
	luma := theme.Luma(c.R, c.G, c.B)
	if th.Light {
		return 255 - luma
	}
	return luma
}

func shade(th *theme.Theme, shades []rune, c color.RGBA) rune {
	return shades[ink(th, c)*len(shades)/256]
}

// blockShade keeps a sharp edge between a cell's two pixels as a half block.
func blockShade(th *theme.Theme, upper, lower, mean color.RGBA) rune {
	const sharp = 150
	switch step := ink(th, upper) - ink(th, lower); {
	case step > sharp:
		return '▀'
	case step < -sharp:
		return '▄'
	}
	return shade(th, blockShades, mean)
}
