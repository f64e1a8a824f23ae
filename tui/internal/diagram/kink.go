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

// Lines draws |x| over some of the lines zx.
func Lines(th *theme.Theme, w, h int) string {
	panel := layout.Panel{Title: "|x| and the lines zx", Padded: true}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		const labelWidth = 9
		s := sheet{paper, centred(paper, 1.5, 0, labelWidth, 0), point{-1, -1}, point{1, 1}}
		for i, name := range []string{"−1", "−0.5", "0", "0.5", "1"} {
			z := float64(i-2) / 2
			s.line(point{-1, -z}, point{1, z}, pen.muted)
			x, y := s.cell(point{1, z})
			s.Text(x+2, y, "z = "+name, pen.muted)
		}
		s.thickLine(point{}, point{-1, 1}, pen.accent)
		s.thickLine(point{}, point{1, 1}, pen.accent)
		s.label(point{0, 0.75}, 0, 0, "|x|", pen.accent)
		s.label(point{}, 0, -3, "kink", pen.plain)
		s.label(point{}, 0, -2, "↓", pen.plain)
		s.label(point{0, -1}, 0, 0, "x →", pen.muted)
	})
}

// Kink draws gradient descent's first steps of size tau: on the graph of the
// objective, and under it with time running down.
func Kink(th *theme.Theme, tau float64, steps, w, h int) string {
	path := study.KinkDescent(tau, steps)
	panel := layout.Panel{Title: "Gradient descent on Φ", Foot: fmt.Sprintf("step %d: x = %.3f", steps, path[steps]), Padded: true}
	return render(th, panel, w, h, func(paper *canvas.Canvas, pen pens) {
		const from, to, dotsPerStep = problem.KinkAt - 1, problem.KinkAt + 1, 3
		ink := canvas.Pen{FG: th.Series(3), Bold: true}
		on := func(x float64) point { return point{x, study.KinkObjective(x)} }
		whole := centred(paper, 2, 0, 0, 0)
		graph := sheet{paper, whole, point{from, on(problem.KinkAt).y}, point{to, on(from).y}}
		graph.area.H = (whole.H - 1) / 2
		graph.curve(from, to, on, pen.accent)
		graph.label(on(to), -1, -1, "Φ", pen.accent)
		if x := path[steps]; x >= from && x <= to {
			graph.mark(on(x), pen.bead, ink)
		}
		for x := math.Ceil(from); x <= to; x++ {
			graph.label(point{x, graph.low.y}, 0, 1, fmt.Sprintf("x = %g", x), pen.muted)
		}

		trace := sheet{Canvas: paper, area: whole}
		trace.area.Y, trace.area.H = graph.area.H+1, whole.H-graph.area.H-1
		shown := max(trace.area.H*canvas.DotsY/dotsPerStep, 1)
		first := max(steps-shown, 0)
		trace.low, trace.high = point{from, -float64(first + shown)}, point{to, -float64(first)}
		for y := range trace.area.H {
			x, _ := trace.cell(point{problem.KinkAt, 0})
			paper.Set(x, trace.area.Y+y, '┊', pen.faint)
		}
		for k := first; k < steps; k++ {
			trace.line(point{path[k], -float64(k)}, point{path[k+1], -float64(k + 1)}, ink)
		}
		paper.Text(whole.X, paper.H-1, "steps ↓", pen.muted)
	})
}
