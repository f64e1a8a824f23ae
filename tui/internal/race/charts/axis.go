package charts

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/number"
)

// Axis is the horizontal axis that the charts share, with its zoom and cursor.
type Axis struct {
	Metric    result.Metric // "" is iterations
	Log       bool
	window    chart.Axis // the part zoomed in on; zero if none
	ShowAll   bool       // zoomed out past home
	cursor    float64
	hasCursor bool

	// These are as last drawn.
	whole chart.Axis
	home  chart.Axis // what shows with no zoom
	frame chart.Frame
}

// Cost returns what the axis counts.
func (a *Axis) Cost() result.Metric { return cmp.Or(a.Metric, result.Iterations) }

// HasCursor reports whether a cursor has been placed.
func (a *Axis) HasCursor() bool { return a.hasCursor }

// of is NaN for a point that lacks the cost, as a saved or foreign one may.
func (a *Axis) of(p *lab.Point) float64 {
	switch a.Metric {
	case result.Seconds:
		return p.Seconds
	case result.Passes:
		return p.Passes
	}
	return float64(p.Iteration)
}

func (a *Axis) zoomed() bool { return a.window.Min < a.window.Max }

// Moved reports whether there is anything to reset.
func (a *Axis) Moved() bool { return a.zoomed() || a.ShowAll || a.hasCursor }

// Reset takes away the zoom and the cursor.
func (a *Axis) Reset() { a.window, a.ShowAll, a.hasCursor = chart.Axis{}, false, false }

// counted reports whether the axis is a count, which steps by about one.
func (a *Axis) counted() bool { return a.Metric != result.Seconds }

func (a *Axis) nextMetric() {
	a.Metric = a.Cost().Next(result.Metrics)
	a.Reset()
}

func (a *Axis) toggleLog() { a.Log, a.window = !a.Log, chart.Axis{} }

// fit makes the axis span the traces, of which the selected run's is the last.
func (a *Axis) fit(traces []lab.Trace) {
	axis := chart.Axis{Log: a.Log}
	var base chart.Extent
	base.Include(axis, 0)
	if a.counted() {
		base.Include(axis, 1, 10)
	}
	var ends []float64
	for _, trace := range traces {
		if len(trace) > 0 && !math.IsNaN(a.of(&trace[len(trace)-1])) {
			base.Include(axis, a.of(&trace[0]))
			ends = append(ends, a.of(&trace[len(trace)-1]))
		}
	}
	upTo := func(ends ...float64) chart.Axis {
		extent := base
		extent.Include(axis, ends...)
		return axis.Fit(extent)
	}
	a.whole = upTo(ends...)
	a.home = a.whole
	if !a.Log && len(ends) > 0 {
		// One straggler would squeeze every other curve against the left edge, so it runs off the right.
		selected := ends[len(ends)-1]
		slices.Sort(ends)
		a.home = upTo(selected, min(1.5*ends[len(ends)/2], ends[len(ends)-1]))
	}
}

func (a *Axis) shown() chart.Axis {
	switch {
	case a.zoomed():
		return a.window
	case a.ShowAll:
		return a.whole
	}
	return a.home
}

// caption names the axis, with a hint on the zoom if asked for.
func (a *Axis) caption(hint bool) string {
	name := map[result.Metric]string{result.Iterations: "iteration", result.Seconds: "solver seconds", result.Passes: result.Passes.Label()}[a.Cost()]
	switch {
	case hint && a.zoomed():
		return "zoomed in · " + name
	case hint && a.shown().Max < a.whole.Max:
		return "Z shows all · " + name
	}
	return name
}

// CursorTitle says where the cursor is.
func (a *Axis) CursorTitle() string {
	if a.Cost() == result.Iterations {
		return "At iteration " + strconv.Itoa(int(a.cursor))
	}
	return "At " + number.Short(a.cursor) + " " + string(a.Cost())
}

// show zooms to the stretch of the whole axis that starts at the fraction from and has the given span.
func (a *Axis) show(from, span float64) {
	if span >= 1-1e-9 {
		a.window, a.ShowAll = chart.Axis{}, true
		return
	}
	from = min(max(from, 0), 1-span)
	window := a.whole
	window.Min, window.Max = a.whole.Value(from), a.whole.Value(from+span)
	const leastIterations = 4
	if span > 1e-7 && (!a.counted() || window.Max-window.Min >= leastIterations) {
		a.window = window
	}
}

func (a *Axis) stretch() (from, span float64) {
	shown := a.shown()
	from = a.whole.Fraction(shown.Min)
	return from, a.whole.Fraction(shown.Max) - from
}

// zoom goes in (+1) or out (−1) by a factor, keeping x where it is on the screen.
func (a *Axis) zoom(direction int, factor, x float64) {
	if a.frame.W <= 0 {
		return
	}
	if direction < 0 && !a.zoomed() {
		a.ShowAll = true
		return
	}
	from, span := a.stretch()
	at, scale := a.whole.Fraction(x), math.Pow(factor, -float64(direction))
	a.show(at-(at-from)*scale, span*scale)
}

// zoomAtCursor zooms about the start if there is no cursor, since races are decided early.
func (a *Axis) zoomAtCursor(direction int) {
	x := a.shown().Min
	if a.hasCursor {
		x = max(a.cursor, a.whole.Min)
	}
	a.zoom(direction, 2, x)
}

func (a *Axis) placeCursor(x float64) {
	if a.counted() {
		x = max(math.Round(x), 1)
	}
	a.cursor, a.hasCursor = x, true
}

// moveCursor goes one column, or one iteration if that is more, and pans at the edges.
func (a *Axis) moveCursor(direction int) {
	shown := a.shown()
	if a.frame.W <= 0 {
		return
	}
	if !a.hasCursor {
		a.placeCursor(shown.Value(0.25))
		return
	}
	x := shown.Value(shown.Fraction(a.cursor) + float64(direction)/float64(a.frame.W))
	if a.counted() && math.Abs(x-a.cursor) < 1 {
		x = a.cursor + float64(direction)
	}
	a.placeCursor(min(max(x, a.whole.Min), a.whole.Max))
	if from, span := a.stretch(); a.cursor < shown.Min || a.cursor > shown.Max {
		a.show(from+float64(direction)*span/4, span)
	}
}

// Read returns the last point of a trace that is not past the cursor.
func (a *Axis) Read(trace lab.Trace) (lab.Point, bool) {
	after := sort.Search(len(trace), func(i int) bool { return a.of(&trace[i]) > a.cursor })
	if after == 0 || math.IsNaN(a.of(&trace[after-1])) {
		return lab.Point{}, false
	}
	return trace[after-1], true
}

// clip returns the points that are on show, and one more at each side to draw towards.
func (a *Axis) clip(trace lab.Trace) lab.Trace {
	shown := a.shown()
	from := sort.Search(len(trace), func(i int) bool { return a.of(&trace[i]) >= shown.Min })
	to := sort.Search(len(trace), func(i int) bool { return a.of(&trace[i]) > shown.Max })
	if from == len(trace) {
		return nil
	}
	return trace[max(from-1, 0):min(to+1, len(trace))]
}
