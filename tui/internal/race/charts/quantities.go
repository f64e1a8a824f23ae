package charts

import (
	"math"

	"github.com/saddle/saddle/internal/lab"
)

// quantity is something to chart.
type quantity struct {
	title, note string
	of          func(*lab.Point) float64
	tolerance   float64 // marked, unless it is 0
	sampled     bool    // it is measured at only some points, and is 0 at the others
}

// extra is a chart that a key adds.
type extra int

const (
	noExtra extra = iota
	tauChart
	errorChart
)

func (p *Pane) toggle(e extra) {
	if p.extra == e {
		e = noExtra
	}
	p.extra = e
}

// ChartsError reports whether the error against the truth is on show.
func (p *Pane) ChartsError() bool { return p.extra == errorChart && p.HasTruth() }

// positive leaves a hole for 0: the first step may leave x where it is, and Diagonal has no τ.
func positive(v float64) float64 {
	if v > 0 {
		return v
	}
	return math.NaN()
}

func (p *Pane) gap() quantity {
	gap := quantity{title: "Objective gap", note: "distance from the optimum", tolerance: p.Snapshot.Setup.Tol, of: func(at *lab.Point) float64 { return at.Gap }}
	if reference := p.Snapshot.Reference; p.Snapshot.Phase == lab.Racing && !reference.Known {
		gap.note = "from bounds or residuals"
	} else if reference.Estimated {
		gap.note = "from an estimated optimum"
	}
	return gap
}

// others returns the charts that go with the gap, the one that a key added first.
func (p *Pane) others() []quantity {
	violation := quantity{title: "Violation", note: "the pull that is left on x", of: func(at *lab.Point) float64 { return positive(at.Violation) }}
	if p.Constrained() {
		violation.note, violation.tolerance = "of the constraints", p.Snapshot.Setup.Tol
	}
	switch {
	case p.extra == tauChart:
		return []quantity{{title: "Step size τ", of: func(at *lab.Point) float64 { return positive(at.Tau) }}, violation}
	case p.ChartsError():
		return []quantity{{title: "Error", note: "distance from the truth", sampled: true, of: func(at *lab.Point) float64 { return at.Error }}, violation}
	}
	return []quantity{violation}
}
