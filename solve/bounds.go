package solve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Bounds enclose the optimum, with an allowance for rounding. An end that is not known is
// infinite. Lower is over Upper only in a run that is [Inconsistent].
type Bounds struct {
	Lower, Upper float64
}

var noBounds = Bounds{math.Inf(-1), math.Inf(1)}

// tighten takes the finite ends of other that are closer.
func (b *Bounds) tighten(other Bounds) {
	if terms.Finite(other.Lower) {
		b.Lower = max(b.Lower, other.Lower)
	}
	if terms.Finite(other.Upper) {
		b.Upper = min(b.Upper, other.Upper)
	}
}

// Bounds certifies the current iterate, which costs some steps' work, and
// returns the best bounds so far.
func (s *Solver) Bounds() Bounds {
	// The bounds that a run converged by stay those that are reported with it.
	if !s.Certified() {
		if s.renewBounds(true); !s.diverged() {
			s.statistics(nil, 1e-10)
		}
	}
	if s.verdict == Inconsistent {
		return s.bounds
	}
	return Bounds{min(s.bounds.Lower, s.bounds.Upper) - s.allowance, max(s.bounds.Lower, s.bounds.Upper) + s.allowance}
}

// renewBounds takes conjugate gradients only if allowed.
func (s *Solver) renewBounds(iterate bool) {
	c := s.certifier
	if s.schedule.certified == s.iteration+1 || s.diverged() {
		return
	}
	if iterate || !c.Iterative() {
		s.schedule.certified = s.iteration + 1
	}
	x, upper, infeasible := c.Upper(s.engine, iterate)
	if infeasible {
		s.conclude(Infeasible, "The supply does not add up to 0, so no flux balances it.")
	}
	if x != nil && terms.Finite(upper) && (s.feasible.x == nil || upper < s.feasible.objective) {
		s.feasible = point{append(s.feasible.x[:0], x...), s.iteration, upper, c.Violation()}
	}
	s.bounds.tighten(Bounds{c.Lower(s.engine, iterate), upper})
	if s.schedule.stalled || math.IsInf(s.bounds.Lower, -1) {
		s.offerLower(c.LowerAtZero())
	}
	// Where the data is fitted exactly, a sublinear method would never reach rounding.
	if s.schedule.stalled && s.feasible.x == nil && !s.problem.Constrained() && s.objective < 1e-9*s.problem.Magnitude() {
		s.feasible = point{x: s.problem.Start(), iteration: s.iteration}
		s.feasible.objective, _ = c.MeasureAt(s.feasible.x)
		s.bounds.tighten(Bounds{math.Inf(-1), s.feasible.objective})
	}
	s.checkOrder()
}

func (s *Solver) offerLower(lower float64) { s.bounds.tighten(Bounds{lower, math.Inf(1)}) }

// checkOrder deals with bounds that cross by more than rounding explains.
func (s *Solver) checkOrder() {
	crossed := s.bounds.Lower - s.bounds.Upper
	if s.verdict != "" || !(crossed > 1e-13*math.Abs(s.bounds.Upper)) {
		return
	}
	allowance := s.certifier.Measure(nil, s.engine).Allowance
	switch {
	case crossed <= 2*allowance:
	case s.builtIn():
		// One was found far from here, where rounding was coarser.
		s.bounds, s.feasible = noBounds, point{}
	case crossed > 1e-9*math.Abs(s.bounds.Upper)+1e3*allowance:
		cause := cmp.Or(s.findMistake(), errors.New("check each function with prox.CheckConjugate, and each operator with linops.CheckAdjoint"))
		s.conclude(Inconsistent, fmt.Sprintf("The lower bound %.9g is over the upper bound %.9g: %v.", s.bounds.Lower, s.bounds.Upper, cause))
	}
}

// builtIn reports whether every function and operator is saddle's own.
func (s *Solver) builtIn() bool {
	return prox.BuiltIn(s.problem.F) && !slices.ContainsFunc(s.problem.Terms, func(t terms.Term) bool {
		return !prox.BuiltIn(t.G) || !linops.BuiltIn(t.A)
	})
}

// findMistake tests the functions and operators that a user wrote.
func (s *Solver) findMistake() error {
	check := func(f prox.Function, n int) error {
		if prox.BuiltIn(f) {
			return nil
		}
		return prox.CheckConjugate(f, n)
	}
	err := check(s.problem.F, s.problem.Cols)
	for _, t := range s.problem.Terms {
		if err = cmp.Or(err, check(t.G, t.Rows())); err == nil && !linops.BuiltIn(t.A) {
			err = linops.CheckAdjoint(t.A)
		}
	}
	return err
}

// boundGap is (U − L)/|U|, with the bounds widened to include the iterate's objective.
func (s *Solver) boundGap() float64 {
	lower, upper := min(s.bounds.Lower, s.objective), max(s.bounds.Upper, s.objective)
	switch {
	case !terms.Finite(upper - lower):
		return math.Inf(1)
	case upper == lower:
		return 0
	}
	return (upper - lower) / cmp.Or(math.Abs(upper), -lower)
}
