package solve

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/solve/internal/stopping"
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
	// Inconsistent means that a Conjugate or an Adjoint from another package is wrong.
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

func (g Goal) target() stopping.Goal {
	return stopping.Goal{Tol: g.Tol, Optimum: g.Optimum, HasOptimum: g.HasOptimum}
}

// Gap returns |objective − optimum|/|optimum|, or the plain difference when the
// optimum is 0.
func Gap(objective, optimum float64) float64 { return stopping.Gap(objective, optimum) }

// blowUp is the growth of the objective or violation that counts as divergence.
const blowUp = 1e20

// Check returns the gap and status of the current iterate; call it after each
// Step. Given an optimum, the gap is [Gap]. Otherwise it is (U − L)/|U| for
// certified bounds L ≤ Φ* ≤ U, widened to include the iterate's objective. Where the
// bounds do not close, the relative primal and dual residuals take its place.
// Bounds cost some steps' work, so Check renews them only as often as pays.
//
// Converged is judged on the x that [Solver.Primal] then returns. Under constraints
// that is a feasible point beside the iterate, where one was found.
func (s *Solver) Check(g Goal) (gap float64, status Status) {
	s.grounds, s.answer = stopping.None, nil
	last := g.MaxIter > 0 && s.iteration >= g.MaxIter
	if s.diverged() {
		return math.Inf(1), cmp.Or(s.verdict, Diverged)
	}
	if g.Tol > 0 {
		s.keepIfBest()
	}
	renewed := !g.HasOptimum && s.renew(g.Tol, last)
	// What is known at no cost can only flatter the iterate, so most need no more.
	gap, hoped := stopping.Decide(s.knownStatistics(), g.target())
	due := s.iteration >= s.schedule.nextJudgement || last
	nearlyFeasible := !s.problem.Constrained() || s.violation < g.Tol || renewed && s.schedule.stalled
	if g.Tol > 0 && s.verdict == "" && nearlyFeasible && (hoped != stopping.None && due || renewed && s.mayBeAtRounding()) {
		gap = s.judge(g)
	} else if hoped != stopping.None && !s.problem.Constrained() {
		gap = max(gap, s.judgedGap)
	}
	switch {
	case s.verdict != "":
		return math.Inf(1), s.verdict
	case s.grounds != stopping.None:
		return gap, Converged
	case last:
		return gap, MaxIter
	}
	return gap, Running
}

// knownStatistics are those of the iterate that take no work.
func (s *Solver) knownStatistics() stopping.Statistics {
	return stopping.Statistics{
		Objective: s.objective, Lower: s.bounds.Lower, Upper: s.bounds.Upper, Residual: s.schedule.trustedResidual(s.iteration),
	}
}

// mayBeAtRounding reports whether rounding could be what keeps the bounds apart.
func (s *Solver) mayBeAtRounding() bool {
	return s.schedule.stalled || math.Abs(s.objective) <= 1e-9*s.problem.Magnitude()
}

// judge measures the points that could be handed back, and returns the gap of the best.
func (s *Solver) judge(g Goal) (gap float64) {
	if !g.HasOptimum && s.feasible.x != nil {
		if gap, s.grounds = stopping.Decide(s.statistics(s.feasible.x, g.Tol), g.target()); s.grounds != stopping.None {
			s.answer = &s.feasible
		}
	}
	if s.grounds == stopping.None {
		gap, s.grounds = stopping.Decide(s.statistics(nil, g.Tol), g.target())
	}
	// Bounds from a wrong Conjugate can meet before they cross.
	if s.Certified() {
		if err := s.findMistake(); err != nil {
			s.conclude(Inconsistent, fmt.Sprintf("The bounds prove nothing: %v.", err))
		}
	}
	if s.judgedGap = gap; s.grounds == stopping.None {
		s.schedule.postponeJudgement(s.iteration)
	}
	return gap
}

// statistics measures x, or the iterate if x is nil.
func (s *Solver) statistics(x []float64, tol float64) stopping.Statistics {
	known := s.knownStatistics()
	if x == nil {
		if s.rounding, s.allowance = s.certifier.RoughRounding(s.engine, s.objective), 0; s.rounding <= tol/100*math.Abs(s.objective) {
			known.Rounding, known.Allowance, s.allowance = s.rounding, s.rounding, s.rounding
			return known
		}
	}
	m := s.certifier.Measure(x, s.engine)
	s.rounding, s.allowance = m.Rounding, max(m.Allowance, s.bounds.Lower-s.bounds.Upper)
	if x != nil {
		known.Residual += math.Abs(m.Objective - s.objective) // it was measured at the iterate
	}
	known.Objective, known.Rounding, known.Allowance, known.Violation, known.Priced = m.Objective, s.rounding, s.allowance, m.Violation, m.Priced
	return known
}

// conclude ends the run with a finding about the problem.
func (s *Solver) conclude(verdict Status, reason string) {
	s.verdict, s.reason, s.grounds, s.answer = verdict, reason, stopping.None, nil
}

// Certified reports whether the last Check found the run converged by its own bounds,
// not by a given optimum or by its residuals.
func (s *Solver) Certified() bool { return s.grounds == stopping.Bounds || s.grounds == stopping.Zero }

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
	return !terms.Finite(s.objective) || s.scale > 0 && math.Abs(s.objective) > blowUp*max(s.scale, s.problem.Magnitude())
}
