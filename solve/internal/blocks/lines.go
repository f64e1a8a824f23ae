package blocks

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// lines visits a gradient under λ‖·‖₁ by whole lines: all columns, then all rows.
// Each line is solved exactly, so a change crosses it in one visit.
type lines struct {
	terms.Term
	m     *compute.Machine
	d     *linops.Gradient
	bound float64
	work  []lineWork // one for each range of lines
	body  compute.Body

	state         *State
	down          bool
	size          int // of a range of lines
	length, reach int // of a line, and the distance between its pixels
}

// lineWork is the scratch for one line.
type lineWork struct {
	u, limit, low, high []float64
	knots               []knot
}

// knot is where a piecewise linear function's slope and intercept change.
type knot struct{ at, slope, intercept float64 }

const lineRanges = 16

// NewLines returns the visitor of a term that is λ‖Dx‖₁. It takes no ridge.
func NewLines(m *compute.Machine, t terms.Term) Visitor {
	l := &lines{Term: t, m: m, d: t.Edges(), bound: t.LineWeight(), work: make([]lineWork, lineRanges)}
	l.body = l.solveLines
	return l
}

func (*lines) Blocks() int { return 2 }

func (l *lines) Epoch(s *State) {
	l.Visit(0, s)
	l.Visit(1, s)
}

func (l *lines) Visit(block int, s *State) {
	l.state, l.down, l.length, l.reach = s, block == 0, l.d.Cols, 1
	if l.down {
		l.length, l.reach = l.d.Rows, l.d.Cols
	}
	if count := len(s.V) / l.length; l.length > 1 {
		l.size = (count + lineRanges - 1) / lineRanges
		l.m.Ranges(count, l.size, 16*len(s.V), l.body)
	}
}

func (l *lines) solveLines(from, to int) (none compute.Sums) {
	w, n := &l.work[from/l.size], l.length
	for _, v := range [...]*[]float64{&w.u, &w.limit, &w.low, &w.high} {
		*v = slices.Grow((*v)[:0], n)[:n]
	}
	w.knots = slices.Grow(w.knots[:0], 2*n)[:2*n]
	for line := from; line < to; line++ {
		if l.down {
			l.solveLine(w, line/l.d.Cols*l.d.Cols*n+line%l.d.Cols, 0)
		} else {
			l.solveLine(w, line*n, len(l.state.V))
		}
	}
	return none
}

// solveLine takes the line's own edges out of v, denoises it, and reads the new
// multipliers off the running sum of what that removed.
func (l *lines) solveLine(w *lineWork, first, edges int) {
	v, z, tau, last := l.state.V, l.Of(l.state.Z)[edges:], l.state.Tau, l.length-1
	weight := func(pixel int) float64 { return kernel.EdgeWeights(l.d.Weights, edges+pixel, 1)[0] }
	origin, before := v[first], 0.0 // working from the first value keeps small differences exact
	for k := range w.u {
		pixel, flow := first+k*l.reach, 0.0
		if w.limit[k] = 0; k < last {
			w.limit[k], flow = tau*l.bound*weight(pixel), tau*weight(pixel)*z[pixel]
		}
		w.u[k], before = v[pixel]-origin+(before-flow), flow
	}
	solution := w.denoise()
	flow := 0.0
	for k, x := range solution {
		pixel := first + k*l.reach
		v[pixel], flow = x+origin, kernel.Clip(flow+x-w.u[k], -w.limit[k], w.limit[k])
		if k < last && x != solution[k+1] {
			flow = math.Copysign(w.limit[k], solution[k+1]-x)
		}
		if w.limit[k] > 0 {
			z[pixel] = l.bound * (flow / w.limit[k])
		}
	}
}

// denoise returns argmin ½‖x − u‖² + Σ limitₖ·|xₖ₊₁ − xₖ| in linear time, by dynamic
// programming (Johnson, 2013). The least cost of x₀…xₖ, given xₖ, has a piecewise
// linear derivative. Passing an edge clips that to ±limitₖ, at lowₖ and highₖ.
func (w *lineWork) denoise() []float64 {
	front, back, previous := len(w.u), len(w.u), 0.0
	for k, u := range w.u {
		limit := w.limit[k]
		slope, intercept := 1.0, -u-previous
		for ; front < back && slope*w.knots[front].at+intercept < -limit; front++ {
			slope, intercept = slope+w.knots[front].slope, intercept+w.knots[front].intercept
		}
		low := knot{(-limit - intercept) / slope, slope, intercept + limit}
		slope, intercept = 1.0, -u+previous
		for ; front < back && slope*w.knots[back-1].at+intercept > limit; back-- {
			slope, intercept = slope-w.knots[back-1].slope, intercept-w.knots[back-1].intercept
		}
		high := knot{(limit - intercept) / slope, -slope, limit - intercept}
		front, back = front-1, back+1
		w.knots[front], w.knots[back-1], w.low[k], w.high[k], previous = low, high, low.at, high.at, limit
	}
	x := w.low
	for k := len(x) - 2; k >= 0; k-- {
		x[k] = kernel.Clip(x[k+1], w.low[k], w.high[k])
	}
	return x
}
