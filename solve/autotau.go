package solve

import "math"

// tuner holds τ, and for AutoTau moves it so that x and z travel in proportion:
//
//	τ ← τ·(balance·‖Δx‖_M₁/‖Δz‖_M₂)^gain
//
// with Δ taken since the last update. The updates thin out geometrically and
// their size is capped by a sequence with a finite sum, so τ settles and the
// run ends as one with a fixed τ.
type tuner struct {
	tuning
	tau        float64
	last, next int     // updates, by iteration; next is 0 once τ is fixed
	farthest   float64 // the longest travel so far
	early      float64 // the largest objective of the first steps
	reviewed   residuals
	returns    int // to the start, after leaving the range
	rescues    int // that are left
}

// residuals are the mean sizes of M₁Δx and M₂Δz per step, which a larger and a
// smaller τ push down.
type residuals struct {
	iteration         int
	tau, dual, primal float64
}

const (
	leastInterval = 5
	spacing       = 10 // an update waits iteration/spacing steps
	// An update moves τ by a factor of at most 10^min(1, settling/iteration).
	settling    = 1000
	firstReview = 40
	// τ may fall by this factor below its start. How far it may rise is in tuning.
	deepestFall = 1e6
	mostReturns = 8
	mostRescues = 5
	// An objective this many times its early size calls for a rescue.
	alarmingGrowth = 1e3
)

func newTuner(p Problem, m Method) tuner {
	if !m.tunesTau() {
		return tuner{tau: orOne(m.Tau)}
	}
	t := tuner{tuning: tuningFor(p, m), next: leastInterval}
	t.tau = t.start
	// Whoever breaks the step condition means to see the run diverge.
	if m.Inner != "" && m.overstep() <= 1 && !p.Constrained() {
		t.rescues = mostRescues
	}
	return t
}

// steer acts before a step.
func (t *tuner) steer(iteration int, objective float64, e engine) {
	switch size := math.Abs(objective); {
	case t.rescues == 0 || !finite(size):
	case iteration <= 2*leastInterval:
		t.early = max(t.early, size)
	case t.early > 0 && size > alarmingGrowth*t.early:
		t.rescue(e)
	}
	if t.next > 0 && iteration == t.next {
		t.update(iteration, e)
	}
}

func (t *tuner) update(iteration int, e engine) {
	primal, dual := e.Travel()
	steps, root := float64(iteration-t.last), math.Sqrt(t.tau)
	t.last, t.next = iteration, iteration+max(leastInterval, iteration/spacing)

	const rounding = 1e-13
	if t.farthest = max(t.farthest, primal+dual); !(primal+dual > rounding*t.farthest) {
		return // nothing moves any more
	}
	factor := math.Pow(t.balance*primal/dual, t.gain)
	if iteration >= max(firstReview, 2*t.reviewed.iteration) {
		factor *= t.review(residuals{iteration, t.tau, primal / root / steps, dual * root / steps})
	}
	limit := math.Pow(10, min(1, settling/float64(iteration)))
	t.tau *= min(max(factor, 1/limit), limit)
	if t.tau > t.start*t.rise {
		t.returnToStart(1.0 / 3)
	} else if t.tau < t.start/deepestFall {
		t.returnToStart(3)
	}
	e.SetTau(t.tau)
}

// review guards against a runaway. A τ that is too small slows x, which the rule
// reads as a reason to shrink τ again, and likewise for z. So each time the
// iterations double, a move of τ that doubled the opposing residual is
// taken back, and the balance shifted against it.
func (t *tuner) review(now residuals) (factor float64) {
	before := t.reviewed
	t.reviewed = now
	const harm = 2
	switch {
	case before.iteration == 0:
		return 1
	case now.tau < before.tau/2 && now.dual > harm*before.dual:
		t.balance *= 2
	case now.tau > before.tau*2 && now.primal > harm*before.primal:
		t.balance /= 2
	default:
		return 1
	}
	return before.tau / now.tau
}

// returnToStart brings back a τ that has left its range, and shifts the balance.
func (t *tuner) returnToStart(shift float64) {
	t.tau, t.balance, t.reviewed.tau = t.start, t.balance*shift, t.start
	if t.returns++; t.returns == mostReturns {
		t.next = 0
	}
}

// rescue answers a blow-up. On a general matrix, inexact inner steps can be
// unstable at some τ, or under a moving one. The run starts again from 0 with τ
// fixed at its start, and after each further blow-up at 100 times the last.
func (t *tuner) rescue(e engine) {
	if general, ok := e.(interface{ reset() }); ok {
		t.tau, t.next = t.start*math.Pow10(2*(mostRescues-t.rescues)), 0
		t.rescues--
		general.reset()
		e.SetTau(t.tau)
	}
}
