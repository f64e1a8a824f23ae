package race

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
func (m *Model) quantities(h int) []quantity {
	tol := m.Snapshot.Setup.Tol
	gap := quantity{title: "Objective gap", note: "|Φ − Φ*| / |Φ*|", tolerance: tol, of: func(p *lab.Point) float64 { return p.Gap }}
	if reference := m.Snapshot.Reference; m.Snapshot.Phase == lab.Racing && !reference.Known {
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
	violation := quantity{title: "Violation of Aᵀz + y = 0", note: "RMS of M₁(x⁺ − x)", of: func(p *lab.Point) float64 { return positive(p.Violation) }}
	if m.Constrained() {
		violation.title, violation.note, violation.tolerance = "Constraint violation", "‖Ax − c‖ / ‖c‖", tol
	}
	tau := quantity{title: "Step size τ", of: func(p *lab.Point) float64 { return positive(p.Tau) }}

	switch {
	case h < twoCharts && m.showTau:
		return []quantity{tau}
	case h < twoCharts:
		return []quantity{gap}
	case m.showTau && h < 4*minChartHeight:
		return []quantity{gap, tau}
	case m.showTau:
		return []quantity{gap, violation, tau}
	}
	return []quantity{gap, violation}
}

func (m *Model) chartsView(r layout.Rect) string {
	th := m.Theme
	if text, style := m.obstacle(); text != "" {
		panel := layout.Panel{Title: "Objective gap", Padded: true}
		w, h := panel.Inner(r.W, r.H)
		return panel.Render(th, layout.Message(th, style, text, w, h), r.W, r.H)
	}
	m.fitAxis()

	quantities := m.quantities(r.H)
	others := len(quantities) - 1
	h := gapHeight(m.chart(quantities[0], r.W), r, others)
	blocks := []string{m.chartPanel(quantities[0], r.W, h, true)}
	for i, q := range quantities[1:] {
		blocks = append(blocks, m.chartPanel(q, r.W, (r.H-h+i)/others, false))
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
func (m *Model) fitAxis() {
	var traces []lab.Trace
	for _, i := range m.Visible() {
		traces = append(traces, m.Snapshot.Runs[i].Trace)
	}
	m.axis.fit(traces)
}

// obstacle says why there is nothing to chart yet, or returns "".
func (m *Model) obstacle() (string, layout.Styler) {
	s := m.Snapshot
	switch {
	case s.Phase == lab.Failed && s.Instance != nil:
		return safetext.Terminal(s.Err.Error()) + "\n\nThe pictures and the table are of the race from before.", m.Theme.Bad
	case s.Phase == lab.Failed:
		return safetext.Terminal(s.Err.Error()), m.Theme.Bad
	case s.Instance == nil && !m.Saved():
		return "Setting up the problem…", m.Theme.Muted
	case s.Phase == lab.Certifying && s.Certifying.Seconds > 0.15:
		return fmt.Sprintf("Finding the optimum Φ* to measure the runs against…\n\niteration %d, certified to %s",
			s.Certifying.Iterations, number.Scientific(s.Certifying.Gap)), m.Theme.Muted
	}
	return "", nil
}

// ghost returns the curve that the selected run had before its last change.
func (m *Model) ghost() lab.Trace {
	if run, _, ok := m.Selected(); ok && !m.Hidden[run.ID] {
		return run.Ghost
	}
	return nil
}

// chart returns the curves of q for a panel w wide. It is valid until the next call.
func (m *Model) chart(q quantity, w int) chart.Chart {
	th := m.Theme
	c := chart.Chart{X: m.axis.shown(), Y: chart.Axis{Log: true}, Cursor: m.axis.cursor, HasCursor: m.axis.hasCursor}
	add := func(trace lab.Trace, s chart.Series) {
		// Opened results can hold more runs than a race.
		if len(c.Series) == len(m.curves) {
			m.curves = append(m.curves, columns{})
		}
		curve, trace := &m.curves[len(c.Series)], m.axis.clip(trace)
		curve.x, curve.y = curve.x[:0], curve.y[:0]
		for i := range trace {
			curve.x, curve.y = append(curve.x, m.axis.of(&trace[i])), append(curve.y, q.of(&trace[i]))
		}
		s.X, s.Y = curve.x, curve.y
		c.Series = append(c.Series, s)
	}
	add(m.ghost(), chart.Series{Color: th.Colors.Faint, Stroke: chart.Dashed})
	_, selected, _ := m.Selected()
	for _, i := range m.Visible() {
		s := chart.Series{Label: strconv.Itoa(i + 1), Color: th.Series(i)}
		if i == selected {
			s.Stroke = chart.Heavy
		}
		add(m.Snapshot.Runs[i].Trace, s)
	}
	if q.tolerance > 0 {
		c.Marks = []chart.Mark{{Y: q.tolerance, Label: "tol"}}
	}
	innerW, _ := layout.Panel{}.Inner(w, 0)
	c.Y.Span = m.verticalSpan(c, innerW, q.tolerance)
	return c
}

func (m *Model) chartPanel(q quantity, w, h int, first bool) string {
	th, c := m.Theme, m.chart(q, w)
	c.Bare = !first && h < 2*minChartHeight
	panel := layout.Panel{Title: q.title, Note: q.note}
	if layout.Width(th.Text(q.title))+len("+  +") > w {
		panel.Title, _, _ = strings.Cut(q.title, " of ")
	}
	if !c.Bare {
		panel.Foot = m.axis.caption(first && w >= minChartWidth && m.Feed == nil)
	}
	innerW, innerH := panel.Inner(w, h)
	if first {
		m.axis.frame = c.Frame(innerW, innerH)
	}
	return panel.Render(th, c.Render(th, innerW, innerH), w, h)
}

// verticalSpan is the range of the curves, down to the tolerance. It does not
// follow a run that blows up or collapses, which would flatten the rest.
func (m *Model) verticalSpan(c chart.Chart, w int, tolerance float64) chart.Extent {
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
	if tolerance > 0 && (!m.axis.zoomed() || low < tolerance) {
		low, high = tolerance, max(high, 10*tolerance)
	}
	span.Include(c.Y, low, high)
	return span
}
