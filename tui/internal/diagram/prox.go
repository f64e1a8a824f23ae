package diagram

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// graph draws the part of a function that is in the window.
func (s sheet) graph(f func(x float64) float64, draw func(from, to point, pen canvas.Pen), pen canvas.Pen) {
	const pieces = 120
	at := func(i int) point {
		x := s.low.x + (s.high.x-s.low.x)*float64(i)/pieces
		return point{x, f(x)}
	}
	for i := range pieces {
		if from, to := at(i), at(i+1); min(from.y, to.y) >= s.low.y && max(from.y, to.y) <= s.high.y {
			draw(from, to, pen)
		}
	}
}

// Prox draws the prox of |x|, with τ = 1, as the lowest point of a sum. Each step takes another v.
func Prox(th *theme.Theme, step, w, h int) string {
	starts := []float64{2.5, 1.5, 0.8, -0.5, -2}
	v := starts[step%len(starts)]
	x := math.Copysign(max(math.Abs(v)-1, 0), v)
	panel := layout.Panel{Title: "The prox of f = |x|, at τ = 1", Foot: fmt.Sprintf("v = %s lands on %s", short(v), short(x)), Padded: true}
	if x == 0 {
		panel.Foot = fmt.Sprintf("v = %s lands on the kink", short(v))
	}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		pull, both := canvas.Pen{FG: th.Series(3)}, canvas.Pen{FG: th.Series(2), Bold: true}
		s := sheet{paper, centred(paper, 1.6, 0, 0, 2), point{-3.2, 0}, point{3.8, 4}}
		s.area.Y, s.area.H = 1, s.area.H-1
		distance := func(u float64) float64 { return (u - v) * (u - v) / 2 }
		sum := func(u float64) float64 { return math.Abs(u) + distance(u) }
		s.line(s.low, point{s.high.x, 0}, pen.faint)
		s.line(point{x, 0}, point{x, sum(x)}, pen.muted)
		s.graph(math.Abs, s.line, pen.accent)
		s.graph(distance, s.line, pull)
		s.graph(sum, s.thickLine, both)
		s.mark(point{x, sum(x)}, pen.bead, pen.plain)
		s.label(point{v, 0}, 0, 1, "v", pull)
		s.label(point{x, 0}, 0, 1, "↑", pen.plain)
		s.label(point{x, 0}, 0, 2, "prox", pen.plain)
		s.legend(key{"f", pen.accent}, key{"(x − v)²/2", pull}, key{"sum", both})
	})
}

// Conjugate draws how far a line is lowered to stay under g. Each step takes another slope.
func Conjugate(th *theme.Theme, step, w, h int) string {
	slopes := []float64{1.4, 1, 0, -1, -2, 2}
	z := slopes[step%len(slopes)]
	drop := z * z / 2
	panel := layout.Panel{Title: "The conjugate of g = v²/2", Foot: fmt.Sprintf("slope z = %s: g*(z) = %s", short(z), short(drop)), Padded: true}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		lowered, measure := canvas.Pen{FG: th.Series(2), Bold: true}, canvas.Pen{FG: th.Series(3), Bold: true}
		s := sheet{paper, centred(paper, 1.3, 0, 0, 0), point{-2.3, -2.1}, point{2.3, 2.5}}
		s.area.Y, s.area.H = 1, s.area.H-1
		s.line(point{s.low.x, 0}, point{s.high.x, 0}, pen.faint)
		s.graph(func(v float64) float64 { return z * v }, s.line, pen.muted)
		s.graph(func(v float64) float64 { return z*v - drop }, s.line, lowered)
		s.graph(func(v float64) float64 { return v * v / 2 }, s.thickLine, pen.accent)
		s.thickLine(point{}, point{0, -drop}, measure)
		s.mark(point{z, drop}, pen.bead, pen.plain)
		s.label(point{0, -drop}, int(math.Copysign(5, z)), 0, "g*(z)", measure)
		s.label(point{s.high.x, 0}, 0, 1, "v →", pen.muted)
		s.legend(key{"g", pen.accent}, key{"line zv", pen.muted}, key{"lowered", lowered})
	})
}
