package result

import (
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab"
)

// Metric is a cost of reaching the tolerance.
type Metric string

// The costs. The run that is best by one need not be best by another. A pass is
// the work of one product with A and one with its adjoint.
const (
	Iterations Metric = "iterations"
	Seconds    Metric = "seconds"
	Passes     Metric = "passes"
)

// Metrics lists the costs.
var Metrics = []Metric{Iterations, Seconds, Passes}

// Of returns the run's cost, or NaN if that was not recorded.
func (m Metric) Of(r Run) float64 {
	switch {
	case m == Seconds:
		return float64(r.Seconds)
	case m == Passes && r.Passes == 0 && r.Iterations > 0:
		return math.NaN()
	case m == Passes:
		return float64(r.Passes)
	}
	return float64(r.Iterations)
}

// At returns what a run had spent by a point of its trace.
func (m Metric) At(p lab.Point) float64 {
	return m.Of(Run{Iterations: p.Iteration, Seconds: Number(p.Seconds), Passes: Number(p.Passes)})
}

// Heading is the metric's name at the top of a column.
func (m Metric) Heading() string { return strings.ToUpper(string(m[:1])) + string(m[1:]) }

// Label is the metric's name on an axis.
func (m Metric) Label() string {
	if m == Passes {
		return "passes over A"
	}
	return string(m)
}

// Next returns the metric after m among some, in a ring.
func (m Metric) Next(among []Metric) Metric { return among[(slices.Index(among, m)+1)%len(among)] }

// Metrics lists the costs by which all of the file's runs can be ranked. Runs
// saved by the first release have no passes.
func (f File) Metrics() []Metric {
	if slices.ContainsFunc(f.Runs, func(r Run) bool { return math.IsNaN(Passes.Of(r)) }) {
		return []Metric{Iterations, Seconds}
	}
	return Metrics
}
