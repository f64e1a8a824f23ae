package solve

import "math"

// Status says whether a run has ended, and why.
type Status string

// [Solver.Check] returns the first four. The others are for callers that watch
// a clock or a context.
const (
	Running   Status = "running"
	Converged Status = "converged"
	MaxIter   Status = "max-iter"
	Diverged  Status = "diverged"
	Timeout   Status = "timeout"
	Cancelled Status = "cancelled"
)

// Goal says when a run ends.
type Goal struct {
	// Tol is the gap to fall under, and for a constrained problem the violation
	// too. With 0 a run goes on to MaxIter.
	Tol float64
	// MaxIter limits the steps; 0 sets no limit.
	MaxIter int
	// Optimum is Φ*, if HasOptimum. Without it a run certifies its own gap.
	Optimum    float64
	HasOptimum bool
}

// Gap returns |objective − optimum|/|optimum|, or the plain difference when the
// optimum is 0.
func Gap(objective, optimum float64) float64 {
	if optimum == 0 {
		return math.Abs(objective)
	}
	return math.Abs((objective - optimum) / optimum)
}

// blowUp is the growth of the objective or violation that counts as divergence.
const blowUp = 1e20

// Check returns the gap and status of the current iterate; call it after each
// Step. Given an optimum, the gap is [Gap]. Otherwise it is (U − L)/|U| for
// certified bounds L ≤ Φ* ≤ U, widened to include the iterate's objective.
// Bounds cost some steps' work, so Check renews them only as often as pays.
func (s *Solver) Check(g Goal) (gap float64, status Status) {
	if s.diverged() {
		return math.Inf(1), Diverged
	}
	last := g.MaxIter > 0 && s.iteration >= g.MaxIter
	feasible := !s.problem.Constrained() || s.violation < g.Tol
	if g.HasOptimum {
		gap = Gap(s.objective, g.Optimum)
	} else {
		gap = s.certifiedGap(g.Tol, last)
	}
	switch {
	case gap < g.Tol && feasible:
		return gap, Converged
	case last:
		return gap, MaxIter
	}
	return gap, Running
}

func (s *Solver) diverged() bool {
	switch {
	case !finite(s.violation):
		return true
	case s.problem.Constrained():
		return s.violation > blowUp
	case math.IsInf(s.objective, 1):
		// An iterate may lie outside the domain of g on its way in.
		return false
	}
	return !finite(s.objective) || s.scale > 0 && math.Abs(s.objective) > blowUp*s.scale
}
