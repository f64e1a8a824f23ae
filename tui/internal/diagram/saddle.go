package diagram

import (
	"math"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

const radiusX, radiusZ = 2.2, 1.55

var sinAzimuth, cosAzimuth = math.Sincos(25 * math.Pi / 180)

// onSurface projects the saddle function, seen from the front and a little above.
func onSurface(x, z float64) point {
	const tilt, relief = 0.45, 0.25
	sin, cos := sinAzimuth, cosAzimuth
	u := x/problem.KinkAt - 1
	return point{cos*u + sin*z, tilt*(cos*z-sin*u) + relief*study.KinkSaddle(x, z)}
}

// around returns a point of the ellipse about the saddle point that the surface
// is drawn over. At radius 1 it holds the start and z = −1.
func around(radius, angle float64) (x, z float64) {
	sin, cos := math.Sincos(angle)
	return problem.KinkAt + radiusX*radius*cos, study.KinkDual + radiusZ*radius*sin
}

// height is how far the saddle function is above its value at the saddle point.
func height(x, z float64) float64 {
	return study.KinkSaddle(x, z) - study.KinkSaddle(problem.KinkAt, study.KinkDual)
}

const pieces = 96 // of a wire

// Saddle draws the saddle function as a surface, with the track on it. Colour
// gives the height: of the rim, and in true colour of the whole surface.
func Saddle(th *theme.Theme, t Track, w, h int) string {
	high, low := canvas.Pen{FG: th.Series(3)}, canvas.Pen{FG: th.Series(1)}
	panel := layout.Panel{Title: "The saddle φ(x, z)", Foot: t.position(), Padded: true}
	if th.Depth != theme.NoColor {
		panel.Note = th.Style(high.FG).Render("high") + " " + th.Style(low.FG).Render("low")
	}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		centre := onSurface(around(0, 0))
		s := sheet{paper, centred(paper, 1.6, 0, 2, 0), centre, centre}
		for i := range pieces {
			p := onSurface(around(1, 2*math.Pi*float64(i)/pieces))
			s.low, s.high = point{min(s.low.x, p.x), min(s.low.y, p.y)}, point{max(s.high.x, p.x), max(s.high.y, p.y)}
		}
		byHeight := func(x, z float64) canvas.Pen {
			if height(x, z) > 0 {
				return high
			}
			return low
		}
		if th.Depth == theme.TrueColor {
			s.shade(th)
		}
		const spokes = 8
		faint := func(float64, float64) canvas.Pen { return pen.faint }
		for i := range spokes {
			s.wire(faint, func(t float64) (x, z float64) { return around(0.3+0.7*t, 2*math.Pi*float64(i)/spokes) })
		}
		if th.Depth != theme.NoColor { // where it would pass for the track
			s.wire(faint, func(t float64) (x, z float64) { return around(0.7, 2*math.Pi*t) })
		}
		s.wire(byHeight, func(t float64) (x, z float64) { return around(1, 2*math.Pi*t) })
		s.label(onSurface(around(1, 0)), 3, 0, "x→", pen.plain)
		s.label(onSurface(around(1, math.Pi/2)), -1, -1, "z↗", pen.plain)
		t.draw(s, onSurface, pen)
	})
}

// wire draws at(t) on the surface, for t from 0 to 1.
func (s sheet) wire(ink func(x, z float64) canvas.Pen, at func(t float64) (x, z float64)) {
	for i := range pieces {
		x, z := at(float64(i) / pieces)
		s.line(onSurface(x, z), onSurface(at(float64(i+1)/pieces)), ink(x, z))
	}
}

// shade tints each cell that the surface covers by its height there.
func (s sheet) shade(th *theme.Theme) {
	level, above, below := [3]float64{44, 46, 56}, [3]float64{125, 62, 100}, [3]float64{24, 84, 130}
	if th.Light {
		level, above, below = [3]float64{240, 240, 244}, [3]float64{244, 178, 214}, [3]float64{160, 208, 244}
	}
	for row := range s.area.H {
		for column := range s.area.W {
			x, z, hit := underPoint(point{
				s.low.x + (s.high.x-s.low.x)*(float64(column)+0.5)/float64(s.area.W),
				s.high.y - (s.high.y-s.low.y)*(float64(row)+0.5)/float64(s.area.H),
			})
			if !hit {
				continue
			}
			end, share := above, math.Round(8*min(math.Abs(height(x, z))/1.5, 1))/8
			if height(x, z) < 0 {
				end = below
			}
			mix := func(i int) uint8 { return uint8(level[i] + share*(end[i]-level[i])) }
			s.Set(s.area.X+column, s.area.Y+row, ' ', canvas.Pen{BG: th.RGB(mix(0), mix(1), mix(2))})
		}
	}
}

// underPoint returns the nearest part of the surface that is drawn at p, if any is.
func underPoint(p point) (x, z float64, hit bool) {
	const farthest, stride = 2.0, 0.04
	sin, cos := sinAzimuth, cosAzimuth
	wasOver := false
	for depth := -farthest; depth <= farthest; depth += stride {
		x, z = problem.KinkAt*(1+cos*p.x-sin*depth), sin*p.x+cos*depth
		over := onSurface(x, z).y > p.y
		if depth > -farthest && over != wasOver && math.Hypot((x-problem.KinkAt)/radiusX, (z-study.KinkDual)/radiusZ) <= 1 {
			return x, z, true
		}
		wasOver = over
	}
	return 0, 0, false
}
