package lab

import (
	"math"

	"github.com/saddle/saddle/solve"
)

// Result is the state of a run. Its measures are NaN before the first step.
type Result struct {
	Method     solve.Method
	Status     solve.Status
	Certified  bool   // it converged, by its own bounds or against a certified reference
	Note       string // see [solve.Solver.Note]
	Remedy     string // see [solve.Solver.Remedy]
	Iterations int
	Seconds    float64 // spent stepping and checking
	Passes     float64 // over A: see [solve.Solver.Passes]
	Objective  float64
	Gap        float64
	Violation  float64
	Tau        float64
	Trace      Trace
	Path       [][2]float64 // x from the start, for the first 20 000 steps; read-only
}

// Unstarted returns the result of a run that has taken no step.
func Unstarted(m solve.Method) Result {
	nan := math.NaN()
	return Result{Method: m, Status: solve.Running, Objective: nan, Gap: nan, Violation: nan, Tau: nan}
}

// Distance is what must fall under the tolerance: the gap, and for a
// constrained problem the violation too.
func (r Result) Distance(constrained bool) float64 { return distance(r.Gap, r.Violation, constrained) }

func distance(gap, violation float64, constrained bool) float64 {
	if constrained {
		return max(gap, violation)
	}
	return gap
}
