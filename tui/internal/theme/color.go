package theme

import (
	"fmt"
	"image/color"
	"strconv"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
)

// Depth says how many colours a terminal shows.
type Depth int

// The depths, from fewest colours to most.
const (
	NoColor Depth = iota
	Colors16
	Colors256
	TrueColor
)

// Color is a colour that the terminal can show. The zero value is the
// terminal's own foreground or background.
type Color uint32

// The top byte of a Color says how to read the other three.
const (
	indexed Color = 1 << 24
	direct  Color = 2 << 24
)

// Indexed returns entry n of the terminal's palette.
func Indexed(n uint8) Color { return indexed | Color(n) }

// AppendSGR appends the parameters of the escape sequence that selects c.
func (c Color) AppendSGR(dst []byte, background bool) []byte {
	base := int64(30)
	if background {
		base = 40
	}
	n := int64(c & 0xff)
	switch {
	case c == 0:
		return strconv.AppendInt(dst, base+9, 10)
	case c&direct != 0:
		dst = append(strconv.AppendInt(dst, base+8, 10), ";2;"...)
		dst = append(strconv.AppendInt(dst, int64(c>>16&0xff), 10), ';')
		dst = append(strconv.AppendInt(dst, int64(c>>8&0xff), 10), ';')
		return strconv.AppendInt(dst, n, 10)
	case n < 8:
		return strconv.AppendInt(dst, base+n, 10)
	case n < 16:
		return strconv.AppendInt(dst, base+60+n-8, 10)
	}
	dst = append(strconv.AppendInt(dst, base+8, 10), ";5;"...)
	return strconv.AppendInt(dst, n, 10)
}

// styleColor returns c for use in a style.
func (c Color) styleColor() lipgloss.TerminalColor {
	switch {
	case c == 0:
		return lipgloss.NoColor{}
	case c&direct != 0:
		return lipgloss.Color(fmt.Sprintf("#%06x", uint32(c&0xffffff)))
	}
	return lipgloss.ANSIColor(c & 0xff)
}

// RGB returns the nearest colour that the terminal can show.
func (t *Theme) RGB(r, g, b uint8) Color {
	switch t.Depth {
	case TrueColor:
		return direct | Color(r)<<16 | Color(g)<<8 | Color(b)
	case Colors256:
		return Indexed(nearest256(int(r), int(g), int(b)))
	case Colors16:
		return Indexed(nearest16(int(r), int(g), int(b)))
	}
	return 0
}

// Paper returns the colour behind the text, for drawing in pixels.
func (t *Theme) Paper() color.RGBA {
	switch {
	case t.Background.A > 0:
		return t.Background
	case t.Light:
		return color.RGBA{255, 255, 255, 255}
	}
	return color.RGBA{A: 255}
}

// RGBA returns about how c looks as ink, for drawing in pixels.
func (t *Theme) RGBA(c Color) color.RGBA {
	switch n := uint8(c); {
	case c == 0 && t.Light:
		return color.RGBA{32, 32, 32, 255}
	case c == 0:
		return color.RGBA{216, 216, 216, 255}
	case c&direct != 0:
		return color.RGBA{uint8(c >> 16), uint8(c >> 8), n, 255}
	case n < 16:
		return color.RGBA{uint8(Palette16[n][0]), uint8(Palette16[n][1]), uint8(Palette16[n][2]), 255}
	default:
		rgba, _ := color.RGBAModel.Convert(ansi.IndexedColor(n)).(color.RGBA)
		return rgba
	}
}

// nearest256 chooses between the 6×6×6 cube and the 24 greys.
func nearest256(r, g, b int) uint8 {
	levels := [6]int{0, 95, 135, 175, 215, 255}
	step := func(v int) int {
		if v < 115 {
			return min(v/48, 1)
		}
		return (v - 35) / 40
	}
	i, j, k := step(r), step(g), step(b)
	greyStep := min(max(((r+g+b)/3-3)/10, 0), 23)
	grey := 8 + 10*greyStep
	// The cube has no dark tints, so a grey is often nearer than the right hue; but the hue says more.
	tinted := max(r, g, b)-min(r, g, b) > 40
	if !tinted && distance(r-grey, g-grey, b-grey) < distance(r-levels[i], g-levels[j], b-levels[k]) {
		return uint8(232 + greyStep)
	}
	return uint8(16 + 36*i + 6*j + k)
}

// Palette16 is a typical rendering of the sixteen basic colours. Terminals differ.
var Palette16 = [16][3]int{
	{0, 0, 0}, {205, 49, 49}, {13, 188, 80}, {205, 185, 0}, {36, 90, 210}, {188, 63, 188}, {17, 168, 205}, {205, 205, 205},
	{115, 115, 115}, {255, 70, 70}, {50, 240, 90}, {255, 255, 60}, {85, 120, 255}, {255, 90, 255}, {50, 230, 255}, {255, 255, 255},
}

// nearest16 keeps greys grey, since a tinted grey reads as a feature of the picture.
func nearest16(r, g, b int) uint8 {
	neutral := max(r, g, b)-min(r, g, b) < 32
	best, least := 0, 1<<30
	for i, p := range Palette16 {
		if neutral && (p[0] != p[1] || p[1] != p[2]) {
			continue
		}
		if d := distance(r-p[0], g-p[1], b-p[2]); d < least {
			best, least = i, d
		}
	}
	return uint8(best)
}

func distance(r, g, b int) int { return 3*r*r + 4*g*g + 2*b*b }

// Luma returns the brightness of a colour, from 0 to 255.
func Luma(r, g, b uint8) int { return (299*int(r) + 587*int(g) + 114*int(b)) / 1000 }
