package export

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// look tells a curve from the others in three ways, so that it survives
// colour blindness and a grey print.
type look struct {
	color   color.Color
	dashes  []vg.Length
	corners int     // of the marker
	turn    float64 // of the marker's first corner from straight up, in turns
	hollow  bool
}

// Palette has the colours of curves on a light background, as 0xRRGGBB. The
// explorer's light theme uses them too. They follow the hues of Okabe and Ito's
// palette, which viewers with any common colour blindness can tell apart.
var Palette = [...]uint32{0xb86e00, 0x0072b2, 0x00875f, 0xb0488a, 0x7a7000, 0xd0330a, 0x5a3fc0, 0x3c4048}

var looks = [len(Palette)]look{
	{corners: 20},
	{dashes: []vg.Length{5, 2}, corners: 4, turn: 0.125},
	{dashes: []vg.Length{6, 1.5, 1.2, 1.5}, corners: 3},
	{dashes: []vg.Length{1.2, 1.5}, corners: 4},
	{dashes: []vg.Length{9, 2}, corners: 20, hollow: true},
	{dashes: []vg.Length{3, 1.5}, corners: 4, turn: 0.125, hollow: true},
	{dashes: []vg.Length{6, 1.5, 1.2, 1.5, 1.2, 1.5}, corners: 3, turn: 0.5, hollow: true},
	{dashes: []vg.Length{2, 3}, corners: 4, hollow: true},
}

// lookOf returns the look of the run in place i on the screen, from 0.
func lookOf(i int) look {
	l, rgb := looks[i%len(looks)], Palette[i%len(looks)]
	l.color = color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 0xff}
	return l
}

func (l look) line() draw.LineStyle {
	return draw.LineStyle{Color: l.color, Width: 1.2, Dashes: l.dashes}
}

func (l look) mark(c draw.Canvas, at vg.Point) {
	radius := 2 + 3/vg.Length(l.corners)
	corners := make([]vg.Point, l.corners+1)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (l.turn + float64(i)/float64(l.corners)))
		corners[i] = at.Add(vg.Point{X: radius * vg.Length(sin), Y: radius * vg.Length(cos)})
	}
	inside := l.color
	if l.hollow {
		inside = color.White
	}
	c.FillPolygon(inside, corners)
	c.StrokeLines(draw.LineStyle{Color: l.color, Width: 0.8}, append(corners, corners[1]))
}

// sample is a point in a plot's coordinates, which are logarithms where the
// axis is logarithmic: they cannot overflow.
type sample struct{ x, y float64 }

// curve is a plot.Plotter with a few markers along it, and one at its end.
type curve struct {
	look
	samples []sample
	phase   float64 // staggers the markers of curves that coincide
}

const markerSpacing = 48 // points

func (v curve) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	points := make([]vg.Point, len(v.samples))
	for i, s := range v.samples {
		points[i] = vg.Point{X: x(s.x), Y: y(min(max(s.y, p.Y.Min), p.Y.Max))}
	}
	if len(points) == 0 {
		return
	}
	c.StrokeLines(v.line(), points)
	last := points[len(points)-1]
	due := markerSpacing * (0.4 + v.phase)
	for i := 1; i < len(points); i++ {
		// Distance is counted across only, so that a curve that oscillates is not buried.
		step := points[i].Sub(points[i-1])
		due -= float64(step.X)
		if due <= 0 && last.X-points[i].X > markerSpacing/4 {
			v.mark(c, points[i])
			due = markerSpacing
		}
	}
	v.mark(c, last)
}

// level is a plot.Plotter that marks the tolerance.
type level struct{ y float64 }

func (l level) Plot(c draw.Canvas, p *plot.Plot) {
	_, y := p.Transforms(&c)
	c.StrokeLine2(draw.LineStyle{Color: mutedInk, Width: 0.6, Dashes: []vg.Length{2, 2}}, c.Min.X, y(l.y), c.Max.X, y(l.y))
	style := textStyle(smallSize-1, draw.XRight, draw.YTop)
	style.Color = mutedInk
	c.FillText(style, vg.Point{X: c.Max.X - 16, Y: y(l.y) - 1}, "tolerance")
}
