package solve

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/solve/internal/terms"
)

// Status says whether a run has ended, and why.
type Status string

// [Solver.Check] returns all but the last two, which are for callers that watch a
// clock or a context.
const (
	Running Status = "running"
	// Converged is within the tolerance. [Solver.Certified] says whether that is proved.
	Converged Status = "converged"
	MaxIter   Status = "max-iter"
	Diverged  Status = "diverged"
	// Infeasible means that no x meets the constraints.
	Infeasible Status = "infeasible"
	// Unbounded means that the objective has no lower limit.
	Unbounded Status = "unbounded"
	// Inconsistent means that the bounds crossed, so some Conjugate or Adjoint is wrong.
	Inconsistent Status = "inconsistent"
	Timeout      Status = "timeout"
	Cancelled    Status = "cancelled"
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
// certified bounds L ≤ Φ* ≤ U, widened to include the iterate's objective. Where a
// bound stays infinite, the relative primal and dual residuals take its place.
// Bounds cost some steps' work, so Check renews them only as often as pays.
func (s *Solver) Check(g Goal) (gap float64, status Status) {
	p := &s.proof
	p.certified = false
	last := g.MaxIter > 0 && s.iteration >= g.MaxIter
	if s.diverged() {
		return math.Inf(1), cmp.Or(p.verdict, Diverged)
	}
	if g.Tol > 0 {
		s.keepIfBest(g.Tol)
	}
	feasible := !s.problem.Constrained() || s.violation < g.Tol
	if g.HasOptimum {
		gap = Gap(s.objective, g.Optimum)
	} else {
		gap = s.ownGap(g.Tol, feasible, last)
	}
	switch {
	case p.verdict != "":
		return math.Inf(1), p.verdict
	case gap < g.Tol && feasible:
		return gap, Converged
	case last:
		return gap, MaxIter
	}
	return gap, Running
}

// ownGap is the gap of a run with no optimum given.
func (s *Solver) ownGap(tol float64, feasible, last bool) float64 {
	p := &s.proof
	s.renew(tol, last)
	if s.checkOrder(); p.verdict != "" {
		return math.Inf(1)
	}
	gap := s.boundGap()
	switch {
	case gap < tol && feasible:
		// Bounds from a wrong Conjugate can meet before they cross.
		if err := s.findMistake(); err != nil {
			p.verdict, p.note = Inconsistent, fmt.Sprintf("The bounds prove nothing: %v.", err)
		} else {
			p.certified, p.note = true, ""
		}
	case feasible && s.endsOnResidual(tol):
		p.note = "Not certified: the residuals are under the tolerance, but no bounds that close were found."
		return p.residual
	case math.IsInf(gap, 1) && p.residual > 0:
		return max(p.residual, tol)
	}
	return gap
}

// Certified reports whether the last Check found the run converged by its own bounds,
// not by a given optimum or by its residuals.
func (s *Solver) Certified() bool { return s.proof.certified }

func (s *Solver) diverged() bool {
	switch {
	case !terms.Finite(s.violation):
		return true
	case s.problem.Constrained():
		return s.violation > blowUp
	case math.IsInf(s.objective, 1):
		// An iterate may lie outside the domain of g on its way in.
		return false
	}
	return !terms.Finite(s.objective) || s.scale > 0 && math.Abs(s.objective) > blowUp*s.scale
}
