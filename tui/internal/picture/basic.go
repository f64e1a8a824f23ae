package picture

import (
	"image/color"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/theme"
)

type rgb = [3]int

// basicCell draws two pixels in the sixteen basic colours: as a half block where
// they differ, and elsewhere as a shade, which dithers two colours within the cell.
func basicCell(upper, lower, mean color.RGBA) (rune, canvas.Pen) {
	top, bottom := rgb{int(upper.R), int(upper.G), int(upper.B)}, rgb{int(lower.R), int(lower.G), int(lower.B)}
	// Keeping to the greys and the pixels' own hues avoids specks of a colour that is not there.
	inks := []uint8{0, 8, 7, 15}
	for _, c := range []color.RGBA{upper, lower, mean} {
		if h := hue(c); h != 0 && inks[len(inks)-2] != h {
			inks = append(inks, h, h+8)
		}
	}
	var glyph rune
	var pen canvas.Pen
	least := 1 << 60
	consider := func(g rune, fg, bg uint8, cost int) {
		if cost < least {
			glyph, pen, least = g, canvas.Pen{FG: theme.Indexed(fg), BG: theme.Indexed(bg)}, cost
		}
	}
	for _, bg := range inks {
		paper := theme.Palette16[bg]
		consider(' ', bg, bg, mismatch(top, paper)+mismatch(bottom, paper))
		for _, fg := range inks {
			ink := theme.Palette16[fg]
			consider('▀', fg, bg, mismatch(top, ink)+mismatch(bottom, paper))
			grain := mismatch(ink, paper) / 48 // a mix of distant colours looks coarse
			for n, g := range []rune{'░', '▒'} {
				var mixed rgb
				for i := range mixed {
					mixed[i] = paper[i] + (ink[i]-paper[i])*(n+1)/4
				}
				consider(g, fg, bg, mismatch(top, mixed)+mismatch(bottom, mixed)+grain)
			}
		}
	}
	return glyph, pen
}

// mismatch is a squared distance that counts an error of hue more than one of brightness.
func mismatch(a, b rgb) int {
	r, g, bl := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return r*r + g*g + bl*bl + (r-g)*(r-g) + (g-bl)*(g-bl) + (bl-r)*(bl-r)
}

// hue returns the basic colour from 1 to 6 whose hue c has, or 0 for a grey.
// Its bits are red, green and blue.
func hue(c color.RGBA) uint8 {
	strongest, weakest := int(max(c.R, c.G, c.B)), int(min(c.R, c.G, c.B))
	if strongest-weakest < 24 {
		return 0
	}
	var bits uint8
	for i, v := range []uint8{c.R, c.G, c.B} {
		if 2*int(v) > strongest+weakest {
			bits |= 1 << i
		}
	}
	return bits
}
