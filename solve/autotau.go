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
	last, next int     // updates, by iteration; next is 0 for a fixed τ
	farthest   float64 // the longest travel so far
	reviewed   residuals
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
	// τ stays within this factor of its start.
	tauRange = 1e9
)

func newTuner(p Problem, m Method) tuner {
	if !m.tunesTau() {
		return tuner{tau: orOne(m.Tau)}
	}
	t := tuner{tuning: tuningFor(p, m), next: leastInterval}
	t.tau = t.start
	return t
}

func (t *tuner) due(iteration int) bool { return t.next > 0 && iteration == t.next }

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
	t.tau = clamp(t.tau*clamp(factor, 1/limit, limit), t.start/tauRange, t.start*tauRange)
	e.SetTau(t.tau)
}

// review guards against a runaway. A τ that is too small slows x, which the rule
// reads as a reason to shrink τ again, and likewise for z. So each time the
// iterations double, a move of τ that left the opposing residual standing is
// taken back, and the balance shifted against it.
func (t *tuner) review(now residuals) (factor float64) {
	before := t.reviewed
	t.reviewed = now
	const stalled = 0.7
	switch {
	case before.iteration == 0:
		return 1
	case now.tau < before.tau/2 && now.dual > stalled*before.dual:
		t.balance *= 2
	case now.tau > before.tau*2 && now.primal > stalled*before.primal:
		t.balance /= 2
	default:
		return 1
	}
	return before.tau / now.tau
}

func clamp(v, lower, upper float64) float64 { return min(max(v, lower), upper) }
