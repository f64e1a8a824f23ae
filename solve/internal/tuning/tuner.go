// Package tuning chooses τ, and adapts it as a run goes.
package tuning

import "math"

// Tuner moves τ so that x and z move in proportion:
//
//	τ ← τ·(Balance·‖Δx‖_M₁/‖Δz‖_M₂)^Gain
//
// with Δ taken since the last update. The updates thin out geometrically and their
// size is capped by a sequence with a finite sum, so τ settles and the run ends as
// one with a fixed τ.
type Tuner struct {
	Constants
	Tau float64
	// Next is the iteration of the next update, or 0 once τ is fixed.
	Next int

	last     int     // the iteration of the update before
	farthest float64 // the longest move so far
	reviewed residuals
	returns  int // to the start, after leaving the range
}

// residuals are the mean sizes of M₁Δx and M₂Δz per step, which a larger and a
// smaller τ push down.
type residuals struct {
	iteration         int
	tau, dual, primal float64
}

const (
	spacing = 10 // an update waits at least iteration/spacing steps
	// An update moves τ by a factor of at most 10^min(1, settling/iteration).
	settling    = 1000
	firstReview = 40
	// τ may fall by this factor below its start.
	deepestFall = 1e6
	mostReturns = 8
)

// New returns a tuner at the start that c gives.
func New(c Constants) *Tuner {
	t := &Tuner{Constants: c, Tau: c.Start}
	if c.Gain > 0 {
		t.Next = c.Interval
	}
	return t
}

// Due reports whether an update is due.
func (t *Tuner) Due(iteration int) bool { return t.Next > 0 && iteration >= t.Next }

// Update takes ‖Δx‖_M₁ and ‖Δz‖_M₂ since the last update.
func (t *Tuner) Update(iteration int, primal, dual float64) {
	steps, root := float64(iteration-t.last), math.Sqrt(t.Tau)
	t.last, t.Next = iteration, iteration+max(t.Interval, iteration/spacing)

	const rounding = 1e-13
	if t.farthest = max(t.farthest, primal+dual); !(primal+dual > rounding*t.farthest) {
		return // nothing moves any more
	}
	factor := math.Pow(t.Balance*primal/dual, t.Gain)
	if iteration >= max(firstReview, 2*t.reviewed.iteration) {
		factor *= t.review(residuals{iteration, t.Tau, primal / root / steps, dual * root / steps})
	}
	limit := math.Pow(10, min(1, settling/float64(iteration)))
	t.Tau *= min(max(factor, 1/limit), limit)
	if t.Tau > t.Start*t.Rise {
		t.returnToStart(1.0 / 3)
	} else if t.Tau < t.Start/deepestFall {
		t.returnToStart(3)
	}
}

// review stops τ from drifting one way. A τ that is too small slows x, which the rule
// reads as a reason to shrink τ again, and likewise for z. So each time the iterations
// double, a move of τ that doubled the opposing residual is taken back, and the
// balance shifted against it.
func (t *Tuner) review(now residuals) (factor float64) {
	before := t.reviewed
	t.reviewed = now
	const harm = 2
	switch {
	case before.iteration == 0:
		return 1
	case now.tau < before.tau/2 && now.dual > harm*before.dual:
		t.Balance *= 2
	case now.tau > before.tau*2 && now.primal > harm*before.primal:
		t.Balance /= 2
	default:
		return 1
	}
	return before.tau / now.tau
}

// Retreat takes τ halfway back to its start, for a run that has stopped gaining. It holds it
// there until the given iteration.
func (t *Tuner) Retreat(until int) {
	if t.Next > 0 {
		t.Tau, t.Next = math.Sqrt(t.Tau*t.Start), until
		t.reviewed.tau = t.Tau
	}
}

// returnToStart brings back a τ that has left its range, and shifts the balance.
func (t *Tuner) returnToStart(shift float64) {
	t.Tau, t.Balance, t.reviewed.tau = t.Start, t.Balance*shift, t.Start
	if t.returns++; t.returns == mostReturns {
		t.Next = 0
	}
}
