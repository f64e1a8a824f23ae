package diagram

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// The view from above shows x from 0 to xEnd, with the kink in the middle, and z from −1 to 1.
const xEnd = 2 * problem.KinkAt

// Track is a run's iterates so far, at least the first, and its colour.
type Track struct {
	Path  []study.Iterate
	Color theme.Color
}

func (t Track) position() string {
	last := t.Path[len(t.Path)-1]
	return fmt.Sprintf("step %d: x = %.2f, z = %.2f", len(t.Path)-1, last.X[0], last.Z[0])
}

// draw joins the iterates, wherever place puts a pair (x, z), and marks the ends.
func (t Track) draw(s sheet, place func(x, z float64) point, pen pens) {
	ink := canvas.Pen{FG: t.Color, Bold: true}
	at := func(k int) point { return place(t.Path[k].X[0], t.Path[k].Z[0]) }
	for k := 1; k < len(t.Path); k++ {
		s.line(at(k-1), at(k), ink)
	}
	s.mark(at(0), '○', pen.plain)
	s.mark(at(len(t.Path)-1), '●', ink)
	s.mark(place(problem.KinkAt, study.KinkDual), '★', pen.plain)
}

// onSurface projects the saddle function, seen from the front and a little above.
func onSurface(x, z float64) point {
	const tilt, relief = 0.45, 0.25
	sin, cos := math.Sincos(25 * math.Pi / 180)
	u := x/problem.KinkAt - 1
	return point{cos*u + sin*z, tilt*(cos*z-sin*u) + relief*study.KinkSaddle(x, z)}
}

// around returns a point of the ellipse about the saddle point that the surface
// is drawn over. At radius 1 it holds the start and z = −1.
func around(radius, angle float64) (x, z float64) {
	sin, cos := math.Sincos(angle)
	return problem.KinkAt + 2.2*radius*cos, study.KinkDual + 1.55*radius*sin
}

// Saddle draws the saddle function as a surface of rings and spokes, with the track on it.
func Saddle(th *theme.Theme, t Track, w, h int) string {
	high, low := canvas.Pen{FG: th.Series(3)}, canvas.Pen{FG: th.Series(1)}
	panel := layout.Panel{Title: "The saddle φ(x, z)", Foot: t.position(), Padded: true}
	if th.Depth != theme.NoColor {
		panel.Note = th.Style(high.FG).Render("high") + " " + th.Style(low.FG).Render("low")
	}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		const pieces, spokes = 96, 8
		centre := onSurface(around(0, 0))
		s := sheet{paper, centred(paper, 1.6, 0, 2, 0, 0), centre, centre}
		for i := range pieces {
			p := onSurface(around(1, 2*math.Pi*float64(i)/pieces))
			s.low, s.high = point{min(s.low.x, p.x), min(s.low.y, p.y)}, point{max(s.high.x, p.x), max(s.high.y, p.y)}
		}
		// wire draws at(t) for t from 0 to 1, in the colour of its height over the saddle point.
		wire := func(at func(t float64) (x, z float64)) {
			for i := range pieces {
				x, z := at(float64(i) / pieces)
				ink := pen.muted
				if height := study.KinkSaddle(x, z) - study.KinkSaddle(around(0, 0)); height > 0.1 {
					ink = high
				} else if height < -0.1 {
					ink = low
				}
				s.line(onSurface(x, z), onSurface(at(float64(i+1)/pieces)), ink)
			}
		}
		radii := []float64{0.7, 1}
		if s.area.H >= 22 {
			radii = []float64{0.5, 0.75, 1}
		}
		for _, radius := range radii {
			wire(func(t float64) (x, z float64) { return around(radius, 2*math.Pi*t) })
		}
		for i := range spokes {
			wire(func(t float64) (x, z float64) { return around(0.3+0.7*t, 2*math.Pi*float64(i)/spokes) })
		}
		s.label(onSurface(around(1, 0)), 3, 0, "x→", pen.plain)
		s.label(onSurface(around(1, math.Pi/2)), -1, -1, "z↗", pen.plain)
		t.draw(s, onSurface, pen)
	})
}

// Plane draws the track from above, over arrows that point down in x and up in z.
func Plane(th *theme.Theme, t Track, w, h int) string {
	panel := layout.Panel{Title: "The saddle from above", Foot: t.position(), Padded: true}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		const margin, arrowsApart = 5, 4
		s := sheet{paper, centred(paper, 2, margin, 0, 0, 1), point{0, -1}, point{xEnd, 1}}
		for row := 0; row < s.area.H; row += arrowsApart / 2 {
			for column := 1; column < s.area.W; column += arrowsApart {
				x, z := xEnd*(float64(column)+0.5)/float64(s.area.W), 1-2*(float64(row)+0.5)/float64(s.area.H)
				// The slopes of φ, as far as each moves the point on the screen.
				right := -(z + problem.KinkCurvature*(x-problem.KinkBowl)) * float64(s.area.W) / xEnd
				up := (x - problem.KinkAt) * float64(s.area.H)
				eighth := int(math.Round(math.Atan2(up, right)/(math.Pi/4))+8) % 8
				paper.Set(s.area.X+column, s.area.Y+row, []rune("→↗↑↖←↙↓↘")[eighth], pen.faint)
			}
		}
		for _, tick := range []struct {
			z    float64
			text string
		}{{1, "z=1"}, {study.KinkDual, "½"}, {0, "0"}, {-1, "−1"}} {
			s.label(point{0, tick.z}, -2-layout.Width(tick.text)/2, 0, tick.text, pen.muted)
		}
		for x, text := range []string{"0", "1", "2", "3", "x=4"} {
			s.label(point{float64(x), -1}, 0, 1, text, pen.muted)
		}
		t.draw(s, func(x, z float64) point { return point{x, z} }, pen)
	})
}
