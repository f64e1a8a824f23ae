package charts

import (
	"fmt"
	"strconv"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/number"
)

// columns holds one curve's coordinates, so that frames need not allocate them.
type columns struct{ x, y []float64 }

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
		return fmt.Sprintf("Finding the optimum to measure the runs against…\n\niteration %d, certified to %s",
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
		curve := &p.curves[len(c.Series)]
		if !q.sampled { // whose next point may be far off
			trace = p.Axis.clip(trace)
		}
		curve.x, curve.y = curve.x[:0], curve.y[:0]
		for i := range trace {
			if y := q.of(&trace[i]); y != 0 || !q.sampled {
				curve.x, curve.y = append(curve.x, p.Axis.of(&trace[i])), append(curve.y, y)
			}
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
		c.Marks = []chart.Mark{{Y: q.tolerance, Label: "tolerance"}}
	}
	innerW, _ := layout.Panel{}.Inner(w, 0)
	c.Y.Span = p.verticalSpan(c, innerW, q.tolerance)
	return c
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
