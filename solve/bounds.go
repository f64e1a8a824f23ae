package solve

import "math"

// Bounds enclose the optimum, up to rounding. An end that is not known is infinite.
type Bounds struct {
	Lower, Upper float64
}

// certifier derives bounds on the optimum from an engine's current iterate.
type certifier struct {
	cost    int // of certify, in steps
	certify func() Bounds
}

// proof keeps the best bounds so far, and plans when to renew them.
type proof struct {
	certifier certifier
	best      Bounds
	at        int // the iteration of the last certificate
	fresh     bool
	next      int

	plannedAt  int
	plannedGap float64
}

// Bounds certifies the current iterate, which costs some steps' work, and
// returns the best bounds so far.
func (s *Solver) Bounds() Bounds {
	p := &s.proof
	if (!p.fresh || p.at != s.iteration) && !s.diverged() {
		found := p.certifier.certify()
		if finite(found.Lower) {
			p.best.Lower = max(p.best.Lower, found.Lower)
		}
		if finite(found.Upper) {
			p.best.Upper = min(p.best.Upper, found.Upper)
		}
		p.at, p.fresh = s.iteration, true
	}
	// At the optimum, rounding alone can put the two ends in the wrong order.
	return Bounds{min(p.best.Lower, p.best.Upper), max(p.best.Lower, p.best.Upper)}
}

func (s *Solver) certifiedGap(tol float64, last bool) float64 {
	if last || s.iteration >= s.proof.next {
		s.Bounds()
		s.proof.plan(s.iteration, s.widenedGap(), tol)
	}
	return s.widenedGap()
}

func (s *Solver) widenedGap() float64 {
	lower, upper := min(s.proof.best.Lower, s.objective), max(s.proof.best.Upper, s.objective)
	if !finite(upper - lower) {
		return math.Inf(1)
	}
	const zero = 1e-15 // of the starting objective: an optimum this small is 0
	if max(-lower, upper) <= zero*s.scale || upper == 0 {
		return upper - lower
	}
	return (upper - lower) / math.Abs(upper)
}

// plan aims the next certificate a little short of where the gap is heading
// under tol. The wait is kept over what balances the certificates' cost against
// the steps lost by stopping late.
func (p *proof) plan(iteration int, gap, tol float64) {
	k := float64(iteration)
	wait := k
	if tol > 0 {
		wait = k / 2
		if rate := math.Log(p.plannedGap/gap) / float64(iteration-p.plannedAt); rate > 0 && finite(rate) {
			wait = min(wait, 0.7*math.Log(gap/tol)/rate)
		} else if gap < 100*tol {
			wait = k / 8
		}
	}
	cost := float64(p.certifier.cost)
	wait = max(wait, 2*cost, math.Sqrt(cost*k)/2)
	p.next, p.plannedAt, p.plannedGap = iteration+int(wait), iteration, gap
}
