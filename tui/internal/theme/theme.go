// Package theme holds the colours, styles and character set of one terminal.
// Nothing here is global: a server builds a theme for each connection.
package theme

import (
	"image/color"
	"io"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/tui/internal/graphics"
)

// Options say what the renderer cannot.
type Options struct {
	Light        bool // the background is light
	ASCII        bool // send no byte above 127
	LowBandwidth bool // prefer short escape sequences to exact colours
}

// Colors are the colours of the interface, for drawing on a canvas.
type Colors struct {
	Muted, Faint, Accent, Good, Warn, Bad Color
}

// Curves is a way to draw the curves of a chart.
type Curves string

// The ways. Any other value draws lines.
const (
	Lines  Curves = "lines"  // box characters
	Dots   Curves = "dots"   // braille
	Pixels Curves = "pixels" // by the terminal's graphics
)

// Theme is the look of the explorer on one terminal.
type Theme struct {
	Options
	Depth  Depth
	Pixels *graphics.Screen // nil if the output cannot carry any
	Colors Colors
	Curves Curves
	// Background is the terminal's own. It is transparent until the terminal has said.
	Background color.RGBA

	Plain    lipgloss.Style // the terminal's own text; derive new styles from it
	Bold     lipgloss.Style
	Muted    lipgloss.Style // labels and explanations
	Faint    lipgloss.Style // borders, axes and what is switched off
	Accent   lipgloss.Style // keys, formulas and whatever has the focus
	Title    lipgloss.Style
	Selected lipgloss.Style // a highlighted tab, row or button
	Good     lipgloss.Style
	Warn     lipgloss.Style
	Bad      lipgloss.Style

	profile termenv.Profile
	series  []Color
}

// swatch is one colour of the interface on dark and light backgrounds, with
// its stand-ins among the sixteen basic colours.
type swatch struct {
	dark, light     uint32
	dark16, light16 uint8
}

// seriesSwatches have the hues of exported figures, and on a light background their very colours.
var seriesSwatches = []swatch{
	{0xf0a830, export.Palette[0], 3, 1},
	{0x56b4e9, export.Palette[1], 14, 4},
	{0x20c997, export.Palette[2], 2, 2},
	{0xe58fc0, export.Palette[3], 13, 5},
	{0xf0e442, export.Palette[4], 11, 6},
	{0xf0692e, export.Palette[5], 9, 3},
	{0x8c8cff, export.Palette[6], 12, 12},
	{0xd0d4dc, export.Palette[7], 15, 0},
}

// New returns the theme for the terminal behind r. It sends the terminal no query.
func New(r *lipgloss.Renderer, o Options) *Theme {
	profile := r.ColorProfile()
	if o.LowBandwidth && profile == termenv.TrueColor {
		profile = termenv.ANSI256
	}
	return build(profile, o)
}

// SetLight changes the theme, in place, to that for a light or a dark background.
func (t *Theme) SetLight(light bool) {
	o := t.Options
	o.Light = light
	next := build(t.profile, o)
	next.Pixels, next.Curves, next.Background = t.Pixels, t.Curves, t.Background
	*t = *next
}

func build(profile termenv.Profile, o Options) *Theme {
	t := &Theme{Options: o, profile: profile, Depth: map[termenv.Profile]Depth{
		termenv.TrueColor: TrueColor, termenv.ANSI256: Colors256, termenv.ANSI: Colors16,
	}[profile]}
	t.Colors = Colors{
		Muted:  t.resolve(swatch{0x98a2b3, 0x586174, 7, 8}),
		Faint:  t.resolve(swatch{0x525b6b, 0xa9b0bd, 8, 8}),
		Accent: t.resolve(swatch{0x82aaff, 0x2455c3, 6, 4}),
		Good:   t.resolve(swatch{0x20c997, 0x00875f, 2, 2}),
		Warn:   t.resolve(swatch{0xf0c050, 0x9a6200, 3, 5}),
		Bad:    t.resolve(swatch{0xff7a5c, 0xc23b00, 9, 1}),
	}
	for _, s := range seriesSwatches {
		t.series = append(t.series, t.resolve(s))
	}

	// Lip Gloss drops bold and reverse along with colour, and NO_COLOR asks
	// only for the latter. So the styles get a renderer that keeps them.
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(min(profile, termenv.ANSI))
	renderer.SetHasDarkBackground(!o.Light)
	t.Plain = renderer.NewStyle()
	t.Bold = t.Plain.Bold(true)
	t.Muted = t.Style(t.Colors.Muted)
	t.Faint = t.Style(t.Colors.Faint)
	t.Accent = t.Style(t.Colors.Accent)
	t.Title = t.Accent.Bold(true)
	t.Selected = t.Title.Reverse(true)
	t.Good = t.Style(t.Colors.Good)
	t.Warn = t.Style(t.Colors.Warn)
	t.Bad = t.Style(t.Colors.Bad)
	return t
}

func (t *Theme) resolve(s swatch) Color {
	rgb, basic := s.dark, s.dark16
	if t.Light {
		rgb, basic = s.light, s.light16
	}
	if t.Depth == Colors16 {
		return Indexed(basic)
	}
	return t.RGB(uint8(rgb>>16), uint8(rgb>>8), uint8(rgb))
}

// Style returns the style of text in colour c.
func (t *Theme) Style(c Color) lipgloss.Style { return t.Plain.Foreground(c.styleColor()) }

// Series returns the colour of curve i, counted from 0. There are eight, then they repeat.
func (t *Theme) Series(i int) Color { return t.series[i%len(t.series)] }
