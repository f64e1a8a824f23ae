package charts

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

// quantity is something to chart.
type quantity struct {
	title, note string
	of          func(*lab.Point) float64
	tolerance   float64 // marked, unless it is 0
}

// columns holds one curve's coordinates, so that frames need not allocate them.
type columns struct{ x, y []float64 }

// quantities returns the charts for a column h high, from the top.
func (p *Pane) quantities(h int) []quantity {
	tol := p.Snapshot.Setup.Tol
	gap := quantity{title: "Objective gap", note: "|Φ − Φ*| / |Φ*|", tolerance: tol, of: func(at *lab.Point) float64 { return at.Gap }}
	if reference := p.Snapshot.Reference; p.Snapshot.Phase == lab.Racing && !reference.Known {
		gap.note = "from bounds or residuals"
	} else if reference.Estimated {
		gap.note += ", Φ* estimated"
	}
	// The first step may leave x at 0, which says nothing; and Diagonal has no τ.
	positive := func(v float64) float64 {
		if v > 0 {
			return v
		}
		return math.NaN()
	}
	violation := quantity{title: "Violation of Aᵀz + y = 0", note: "RMS of M₁(x⁺ − x)", of: func(at *lab.Point) float64 { return positive(at.Violation) }}
	if p.Constrained() {
		violation.title, violation.note, violation.tolerance = "Constraint violation", "‖Ax − c‖ / ‖c‖", tol
	}
	tau := quantity{title: "Step size τ", of: func(at *lab.Point) float64 { return positive(at.Tau) }}

	switch {
	case h < twoCharts && p.showTau:
		return []quantity{tau}
	case h < twoCharts:
		return []quantity{gap}
	case p.showTau && h < 4*MinHeight:
		return []quantity{gap, tau}
	case p.showTau:
		return []quantity{gap, violation, tau}
	}
	return []quantity{gap, violation}
}

// Stack draws the gap over as many others as fit.
func (p *Pane) Stack(r layout.Rect) string {
	th := p.Theme
	if text, style := p.obstacle(); text != "" {
		panel := layout.Panel{Title: "Objective gap", Padded: true}
		w, h := panel.Inner(r.W, r.H)
		return panel.Render(th, layout.Message(th, style, text, w, h), r.W, r.H)
	}
	p.fitAxis()
	p.left = r.X

	quantities := p.quantities(r.H)
	others := len(quantities) - 1
	h := gapHeight(p.chart(quantities[0], r.W), r, others)
	blocks := []string{p.chartPanel(quantities[0], r.W, h, true)}
	for i, q := range quantities[1:] {
		blocks = append(blocks, p.chartPanel(q, r.W, (r.H-h+i)/others, false))
	}
	return layout.Stack(blocks...)
}

// gapHeight shares r between the gap's panel and some others. The gap decides the
// race, so it gets about twice as much as each, but no row that it would leave empty.
func gapHeight(gap chart.Chart, r layout.Rect, others int) int {
	if others == 0 {
		return r.H
	}
	const leastOther = 6
	spare := func(h int) int { return gap.SpareRows(layout.Panel{}.Inner(r.W, h)) }
	best := min(2*r.H/(2+others)+1, r.H-others*leastOther)
	for h := best - 1; spare(best) > 0 && 2*h*others >= 3*(r.H-h); h-- {
		if spare(h) < spare(best) {
			best = h
		}
	}
	return best
}

// fitAxis makes the time axis span the runs on show.
func (p *Pane) fitAxis() {
	var traces []lab.Trace
	for _, i := range p.Visible() {
		traces = append(traces, p.Snapshot.Runs[i].Trace)
	}
	p.Axis.fit(traces)
}

// obstacle says why there is nothing to chart yet, or returns "".
func (p *Pane) obstacle() (string, layout.Styler) {
	s := p.Snapshot
	switch {
	case s.Phase == lab.Failed && s.Instance != nil:
		return safetext.Terminal(s.Err.Error()) + "\n\nThe pictures and the table are of the race from before.", p.Theme.Bad
	case s.Phase == lab.Failed:
		return safetext.Terminal(s.Err.Error()), p.Theme.Bad
	case s.Instance == nil && !p.Saved():
		return "Setting up the problem…", p.Theme.Muted
	case s.Phase == lab.Certifying && s.Certifying.Seconds > 0.15:
		return fmt.Sprintf("Finding the optimum Φ* to measure the runs against…\n\niteration %d, certified to %s",
			s.Certifying.Iterations, number.Scientific(s.Certifying.Gap)), p.Theme.Muted
	}
	return "", nil
}

// ghost returns the curve that the selected run had before its last change.
func (p *Pane) ghost() lab.Trace {
	if run, _, ok := p.Selected(); ok && !p.Hidden[run.ID] {
		return run.Ghost
	}
	return nil
}

// chart returns the curves of q for a panel w wide. It is valid until the next call.
func (p *Pane) chart(q quantity, w int) chart.Chart {
	th := p.Theme
	c := chart.Chart{X: p.Axis.shown(), Y: chart.Axis{Log: true}, Cursor: p.Axis.cursor, HasCursor: p.Axis.hasCursor}
	add := func(trace lab.Trace, s chart.Series) {
		// Opened results can hold more runs than a race.
		if len(c.Series) == len(p.curves) {
			p.curves = append(p.curves, columns{})
		}
		curve, trace := &p.curves[len(c.Series)], p.Axis.clip(trace)
		curve.x, curve.y = curve.x[:0], curve.y[:0]
		for i := range trace {
			curve.x, curve.y = append(curve.x, p.Axis.of(&trace[i])), append(curve.y, q.of(&trace[i]))
		}
		s.X, s.Y = curve.x, curve.y
		c.Series = append(c.Series, s)
	}
	add(p.ghost(), chart.Series{Color: th.Colors.Faint, Stroke: chart.Dashed})
	_, selected, _ := p.Selected()
	for _, i := range p.Visible() {
		s := chart.Series{Label: strconv.Itoa(i + 1), Color: th.Series(i)}
		if i == selected {
			s.Stroke = chart.Heavy
		}
		add(p.Snapshot.Runs[i].Trace, s)
	}
	if q.tolerance > 0 {
		c.Marks = []chart.Mark{{Y: q.tolerance, Label: "tol"}}
	}
	innerW, _ := layout.Panel{}.Inner(w, 0)
	c.Y.Span = p.verticalSpan(c, innerW, q.tolerance)
	return c
}

func (p *Pane) chartPanel(q quantity, w, h int, first bool) string {
	th, c := p.Theme, p.chart(q, w)
	c.Bare = !first && h < 2*MinHeight
	panel := layout.Panel{Title: q.title, Note: q.note}
	if layout.Width(th.Text(q.title))+len("+  +") > w {
		panel.Title, _, _ = strings.Cut(q.title, " of ")
	}
	if !c.Bare {
		panel.Foot = p.Axis.caption(first && w >= MinWidth && p.Feed == nil)
	}
	innerW, innerH := panel.Inner(w, h)
	if first {
		p.Axis.frame = c.Frame(innerW, innerH)
	}
	return panel.Render(th, c.Render(th, innerW, innerH), w, h)
}

// verticalSpan is the range of the curves, down to the tolerance. It does not
// follow a run that blows up or collapses, which would flatten the rest.
func (p *Pane) verticalSpan(c chart.Chart, w int, tolerance float64) chart.Extent {
	var starts, span chart.Extent
	for _, s := range c.Series {
		starts.Include(c.Y, s.Y[:min(len(s.Y), 3)]...)
	}
	all := c.Extent(w)
	if all.Max == 0 {
		all.Include(c.Y, 0.01, 1)
	}
	high := min(all.Max, max(starts.Max, 1)*100)
	low := max(all.Min, high*1e-16)
	if tolerance > 0 && (!p.Axis.zoomed() || low < tolerance) {
		low, high = tolerance, max(high, 10*tolerance)
	}
	span.Include(c.Y, low, high)
	return span
}
