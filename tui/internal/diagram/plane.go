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
		s.thickLine(at(k-1), at(k), ink)
	}
	s.mark(at(0), '○', pen.plain)
	if last := t.Path[len(t.Path)-1]; math.Hypot(last.X[0]-problem.KinkAt, last.Z[0]-study.KinkDual) > 0.03 {
		s.mark(at(len(t.Path)-1), pen.bead, ink)
	}
	s.mark(place(problem.KinkAt, study.KinkDual), '★', pen.plain)
}

// Plane draws the track from above, over arrows that point down in x and up in z.
func Plane(th *theme.Theme, t Track, w, h int) string {
	panel := layout.Panel{Title: "The saddle from above", Foot: t.position(), Padded: true}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		const margin, arrowsApart = 5, 4
		s := sheet{paper, centred(paper, 2, margin, 0, 1), point{0, -1}, point{xEnd, 1}}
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
		}{{1, "z=1"}, {study.KinkDual, "0.5"}, {0, "0"}, {-1, "−1"}} {
			s.label(point{0, tick.z}, -2-layout.Width(tick.text)/2, 0, tick.text, pen.muted)
		}
		for x, text := range []string{"0", "1", "2", "3", "x=4"} {
			s.label(point{float64(x), -1}, 0, 1, text, pen.muted)
		}
		t.draw(s, func(x, z float64) point { return point{x, z} }, pen)
	})
}
