// Package picture draws images in terminal cells: two pixels to a cell in half
// blocks, dithered where colours are few, and shaded where there are none.
package picture

import (
	"image"
	"image/color"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Source returns an image that fits within width×height square pixels, or nil.
type Source func(width, height int) *image.RGBA

// Render draws the source's image in the middle of a block of exactly w×h cells.
func Render(th *theme.Theme, source Source, w, h int) string {
	paper := canvas.New(th, w, h)
	if paper.W > 0 {
		if img := source(w, 2*h); img != nil {
			size := img.Bounds().Size()
			Draw(th, paper, img, (w-size.X)/2, (h-(size.Y+1)/2)/2)
		}
	}
	return paper.String()
}

// Draw paints img with its corner in the cell (left, top). A cell covers one
// pixel across and two down.
func Draw(th *theme.Theme, paper *canvas.Canvas, img *image.RGBA, left, top int) {
	bounds := img.Bounds()
	for y := 0; y < bounds.Dy(); y += 2 {
		for x := range bounds.Dx() {
			upper := img.RGBAAt(bounds.Min.X+x, bounds.Min.Y+y)
			lower := img.RGBAAt(bounds.Min.X+x, bounds.Min.Y+min(y+1, bounds.Dy()-1))
			glyph, pen := cell(th, upper, lower, x, y)
			paper.Set(left+x, top+y/2, glyph, pen)
		}
	}
}

func cell(th *theme.Theme, upper, lower color.RGBA, x, y int) (rune, canvas.Pen) {
	mean := color.RGBA{R: half(upper.R, lower.R), G: half(upper.G, lower.G), B: half(upper.B, lower.B)}
	switch {
	case th.Depth == theme.NoColor && th.ASCII, th.Depth == theme.Colors16 && th.ASCII:
		return shade(th, asciiShades, mean), canvas.Pen{FG: hue(th, mean)}
	case th.Depth == theme.NoColor:
		return blockShade(th, upper, lower, mean), canvas.Pen{}
	case th.ASCII:
		return ' ', canvas.Pen{BG: quantize(th, mean, x, y/2)}
	}
	above, below := quantize(th, upper, x, y), quantize(th, lower, x, y+1)
	if above == below {
		return ' ', canvas.Pen{BG: below}
	}
	return '▀', canvas.Pen{FG: above, BG: below}
}

func half(a, b uint8) uint8 { return uint8((int(a) + int(b)) / 2) }

// bayer orders the dithering. Unlike error diffusion it keeps a pixel still
// while its neighbours change, so a live picture does not shimmer.
var bayer = [4][4]int{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}

func quantize(th *theme.Theme, c color.RGBA, x, y int) theme.Color {
	if th.Depth == theme.TrueColor {
		// Six bits look the same as eight, and neighbours then often share an escape sequence.
		return th.RGB(c.R&^3|c.R>>6, c.G&^3|c.G>>6, c.B&^3|c.B>>6)
	}
	spread := 0
	if th.Depth == theme.Colors16 {
		spread = 64
	}
	offset := (2*bayer[y%4][x%4] - 15) * spread / 32
	nudge := func(v uint8) uint8 { return uint8(min(max(int(v)+offset, 0), 255)) }
	return th.RGB(nudge(c.R), nudge(c.G), nudge(c.B))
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

// hue returns the colour for a shading character: the hue at a fixed strength,
// since the character carries the brightness, or the terminal's own ink for a grey.
func hue(th *theme.Theme, c color.RGBA) theme.Color {
	strongest := int(max(c.R, c.G, c.B))
	weakest := int(min(c.R, c.G, c.B))
	if strongest-weakest < 40 {
		return 0
	}
	stretch := func(v uint8) uint8 { return uint8((int(v) - weakest) * 215 / (strongest - weakest)) }
	return th.RGB(stretch(c.R), stretch(c.G), stretch(c.B))
}
