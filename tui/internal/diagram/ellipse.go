package diagram

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/tui/internal/canvas"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// rim returns the point of a 2×2 matrix's ellipse that is furthest in a direction u.
// It is √(uᵀMu) along u, so one ellipse holds another just where M ≽ N.
func rim(m mat.Matrix, angle float64) (p point, extent float64) {
	sin, cos := math.Sincos(angle)
	x, y := m.At(0, 0)*cos+m.At(0, 1)*sin, m.At(1, 0)*cos+m.At(1, 1)*sin
	extent = math.Sqrt(x*cos + y*sin)
	return point{x / extent, y / extent}, extent
}

// outside reports whether p is clearly beyond m's ellipse: pᵀM⁻¹p > 1.
func outside(m mat.Matrix, p point) bool {
	const rounding = 1e-3
	a, b, d := m.At(0, 0), m.At(0, 1), m.At(1, 1)
	return d*p.x*p.x-2*b*p.x*p.y+a*p.y*p.y > (1+rounding)*(a*d-b*b)
}

// Ellipse draws a run's M₂ round the least that the step condition allows, AM₁⁻¹Aᵀ.
func Ellipse(th *theme.Theme, m2, least mat.Matrix, name string, color theme.Color, w, h int) string {
	const pieces = 360
	angle := func(i int) float64 { return 2 * math.Pi * float64(i) / pieces }
	cut, radius, slack := false, 0.0, 0.0
	for i := range pieces {
		p, inner := rim(least, angle(i))
		q, outer := rim(m2, angle(i))
		cut, radius, slack = cut || outside(m2, p), max(radius, inner, q.x, q.y), max(slack, outer*outer/(inner*inner))
	}
	panel := layout.Panel{Title: "M₂ as an ellipse", Note: name, Padded: true}
	switch {
	case cut:
		panel.Foot = th.Bad.Render("cuts inside: not safe")
	case slack < 1.01:
		panel.Foot = th.Good.Render("a perfect fit")
	default:
		panel.Foot = "safe, up to " + strconv.FormatFloat(slack, 'g', 3, 64) + " times too big"
	}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		own, bad := canvas.Pen{FG: color, Bold: true}, canvas.Pen{FG: th.Colors.Bad, Bold: true}
		radius *= 1.04
		s := sheet{paper, centred(paper, 1, 0, 0, 1), point{-radius, -radius}, point{radius, radius}}
		side := min(s.area.H, s.area.W/2)
		s.area.Y, s.area.H = 1+(s.area.H-side)/2, side
		s.line(point{-radius, 0}, point{radius, 0}, pen.faint)
		s.line(point{0, -radius}, point{0, radius}, pen.faint)
		for i := range pieces {
			from, _ := rim(least, angle(i))
			to, _ := rim(least, angle(i+1))
			if outside(m2, from) {
				s.thickLine(from, to, bad)
			} else {
				s.line(from, to, pen.plain)
			}
		}
		for i := range pieces {
			from, _ := rim(m2, angle(i))
			to, _ := rim(m2, angle(i+1))
			s.thickLine(from, to, own)
		}
		keys := []key{{"M₂", own}, {"τAAᵀ", pen.plain}}
		if cut {
			keys = append(keys, key{"left out", bad})
		}
		s.legend(keys...)
	})
}
