package lab

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/solve"
)

// NoOptimum reports whether a status is a finding about the problem, which no
// other method would change.
func NoOptimum(s solve.Status) bool {
	return s == solve.Infeasible || s == solve.Unbounded || s == solve.Inconsistent
}

// Unreachable reports whether more iterations could not have reached the tolerance,
// so that the run's cost is no lower bound on anything.
func Unreachable(s solve.Status) bool { return s == solve.Diverged || NoOptimum(s) }

// NoBounds returns the bounds that say nothing.
func NoBounds() solve.Bounds { return solve.Bounds{Lower: math.Inf(-1), Upper: math.Inf(1)} }

// certification says whether the run's convergence is proved, and gives its note.
func (r *Run) certification() (certified bool, note string) {
	reference, note := r.spec.Goal.Reference, r.solver.Note()
	switch {
	case r.result.Status != solve.Converged:
		return false, note
	case !r.check.HasOptimum:
		return r.solver.Certified(), note
	case reference.Estimated:
		return false, strings.TrimSpace(note + " Not certified: the gap is against an optimum estimated from residuals.")
	}
	return !reference.IsGiven(), note
}

// Solution is the iterate that a run hands back.
type Solution struct {
	X                         []float64
	Iteration                 int
	Objective, Gap, Violation float64 // of X itself
}

// Solution returns the last iterate of a run that converged or had no tolerance,
// and otherwise the best that it kept. X is nil if there is no finite one.
func (r *Run) Solution() Solution {
	s := Solution(r.solver.Solution(r.check))
	if s.Iteration == r.result.Iterations {
		s.Gap = r.result.Gap
	} else {
		s.Gap = r.reportedGap(s.Gap)
	}
	blewUp := r.result.Status == solve.Diverged && s.Iteration == r.result.Iterations
	if s.Iteration == 0 || blewUp || slices.ContainsFunc(s.X, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return Solution{}
	}
	return s
}

// nearTolerance is how many times the tolerance a gap can be and still be called close.
const nearTolerance = 10

// Advice says in a line what to try after a run on p that ended short of tol. It is
// empty for a run that converged, was interrupted or had no tolerance to reach.
func Advice(p solve.Problem, r Result, tol float64) string {
	limit := map[solve.Status]string{solve.MaxIter: "--max-iter", solve.Timeout: "--timeout"}[r.Status]
	switch {
	case r.Status == solve.Infeasible:
		return "Check the constraints' data, or turn a constraint into a penalty."
	case r.Status == solve.Unbounded:
		return "Check the signs of the linear terms, or add a bound or a norm on x."
	case r.Status == solve.Inconsistent:
		return "Test your own terms with prox.CheckConjugate and linops.CheckAdjoint."
	case r.Status != solve.Diverged && (limit == "" || tol == 0):
		return ""
	case r.Method.Overstep > 1:
		return "Leave out overstep, which breaks the step condition."
	case r.Remedy != "":
		return r.Remedy
	}
	best, distance := solve.Best(p), r.Distance(p.Constrained())
	isDefault := r.Method.Normalized() == best
	switch {
	case r.Status == solve.Diverged && r.Method.Tau != solve.AutoTau && r.Method.P > 0:
		return "Try a larger p, or tau=auto, which falls back to a method with a proof."
	case r.Status == solve.Diverged && isDefault:
		return "Look for huge values in the data, and rescale them."
	case r.Status == solve.Diverged:
		return fmt.Sprintf("Try the default method, %s.", best)
	case distance < nearTolerance*tol:
		return fmt.Sprintf("It was close: raise %s.", limit)
	case !isDefault:
		return fmt.Sprintf("Try the default method, %s, or raise %s.", best, limit)
	case distance < 0.1:
		return fmt.Sprintf("Raise %s, or accept --tol %.0e.", limit, math.Pow10(int(math.Floor(math.Log10(distance)))+1))
	}
	return fmt.Sprintf("Raise %s.", limit)
}
