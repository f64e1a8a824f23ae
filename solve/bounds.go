package solve

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Bounds enclose the optimum, up to rounding. An end that is not known is infinite.
// Lower is over Upper only in a run that is [Inconsistent].
type Bounds struct {
	Lower, Upper float64
}

// proof keeps the best bounds so far, and plans when to renew them.
type proof struct {
	*certify.Certifier
	best           Bounds
	renewed        int     // 1 + the iteration of the last full certificate
	residual       float64 // relative, at the last renewal that measured it; else 0
	certified      bool
	triedZero      bool   // the bound of z = 0
	nearlyFeasible bool   // some iterate was
	verdict        Status // Infeasible, Unbounded or Inconsistent, once that is known
	note           string

	next     int        // the iteration at which Check renews the bounds
	last     checkpoint // of the renewal before
	looked   checkpoint // of the last look at the progress
	estimate float64    // of the objective's error, then
	halfway  checkpoint // of a renewal at most half as far on
	stalled  bool       // the gap has not halved since then
	polisher polisher
}

type checkpoint struct {
	iteration             int
	gap, objective, upper float64
}

// Bounds certifies the current iterate, which costs some steps' work, and
// returns the best bounds so far.
func (s *Solver) Bounds() Bounds {
	p := &s.proof
	if s.renewBounds(true); p.verdict == Inconsistent {
		return p.best
	}
	// At the optimum, rounding alone can put the two ends in the wrong order.
	return Bounds{min(p.best.Lower, p.best.Upper), max(p.best.Lower, p.best.Upper)}
}

// renewBounds takes conjugate gradients only if allowed.
func (s *Solver) renewBounds(iterate bool) {
	p := &s.proof
	if p.renewed == s.iteration+1 || s.diverged() {
		return
	}
	if iterate || !p.Iterative() {
		p.renewed = s.iteration + 1
	}
	upper, infeasible := p.Upper(s.engine, iterate)
	p.offer(Bounds{p.Lower(s.engine, iterate), upper})
	if !p.triedZero && (p.stalled || math.IsInf(p.best.Lower, -1)) {
		p.triedZero = true
		p.offer(Bounds{p.LowerAtZero(), upper})
	}
	if infeasible {
		p.verdict, p.note = Infeasible, "The supply does not add up to 0, so no flux balances it."
	}
	s.checkOrder()
}

func (p *proof) offer(b Bounds) {
	if terms.Finite(b.Lower) {
		p.best.Lower = max(p.best.Lower, b.Lower)
	}
	if terms.Finite(b.Upper) {
		p.best.Upper = min(p.best.Upper, b.Upper)
	}
}

// magnitude is the size of the objective's terms, whatever they add up to.
func (s *Solver) magnitude() float64 {
	return max(s.scale, s.problem.Scales.X*s.problem.Scales.Slope*float64(s.problem.Cols))
}

// checkOrder ends a run whose bounds cross by more than rounding.
func (s *Solver) checkOrder() {
	p := &s.proof
	if p.verdict == "" && p.best.Lower-p.best.Upper > 1e-9*math.Abs(p.best.Upper)+1e-12*s.magnitude() {
		cause := cmp.Or(s.findMistake(), errors.New("check each function with prox.CheckConjugate, and each operator with linops.CheckAdjoint"))
		p.verdict = Inconsistent
		p.note = fmt.Sprintf("The lower bound %.9g is over the upper bound %.9g: %v.", p.best.Lower, p.best.Upper, cause)
	}
}

// findMistake tests the functions and operators that a user may have written.
func (s *Solver) findMistake() error {
	check := func(f prox.Function, n int) error {
		if _, ok := f.(prox.Piecewise); ok || (terms.Term{G: f}).PairWeight() > 0 {
			return nil
		}
		return prox.CheckConjugate(f, n)
	}
	err := check(s.problem.F, s.problem.Cols)
	for _, t := range s.problem.Terms {
		if err = cmp.Or(err, check(t.G, t.Rows())); err == nil && !t.Stored() {
			err = linops.CheckAdjoint(t.A)
		}
	}
	return err
}

// boundGap is (U − L)/|U|, with the bounds widened to include the iterate's objective.
func (s *Solver) boundGap() float64 {
	lower, upper := min(s.proof.best.Lower, s.objective), max(s.proof.best.Upper, s.objective)
	if !terms.Finite(upper - lower) {
		return math.Inf(1)
	}
	const zero = 1e-15 // of the starting objective: an optimum this small is 0
	if max(-lower, upper) <= zero*s.scale || upper == 0 {
		return (upper - lower) / max(s.scale, 1)
	}
	return (upper - lower) / math.Abs(upper)
}
