package solve

import (
	"math"

	"github.com/saddle/saddle/solve/internal/terms"
)

// These are multiples of the tolerance.
const (
	// Conjugate gradients are tried once the residual is under repairThreshold.
	repairThreshold = 30
	// While the bounds still close, the residual counts only under laggingThreshold.
	laggingThreshold = 1e-3
	// While the objective's error is over errorThreshold, costly bounds are found only at
	// each doubling of the iterations.
	errorThreshold = 3
)

// estimatesPerDoubling is how often the error is estimated meanwhile.
const estimatesPerDoubling = 12

// schedule says when Check measures what. It decides no status.
type schedule struct {
	nextRenewal, nextJudgement int
	certified                  int // 1 + the iteration of the last full certificate
	refusals                   int // of points that were judged

	renewal    checkpoint // the last one
	estimation checkpoint // of the objective's error
	error      float64    // as it was estimated then
	halfway    checkpoint // a renewal at most half as far on
	distance   float64    // the lesser of the gap and the relative residual, at the last doubling that gained
	stalled    bool       // the gap has not halved since then

	residual     float64 // at the last renewal, or +Inf if it was not measured
	settledSince int     // the iteration since which it has been under the tolerance, or 0
	trusted      bool
}

type checkpoint struct {
	iteration             int
	gap, objective, upper float64
}

// trustedResidual is the residual where it may stand in for bounds, and otherwise +Inf.
func (p *schedule) trustedResidual(iteration int) float64 {
	if p.trusted && p.renewal.iteration == iteration {
		return p.residual
	}
	return math.Inf(1)
}

// postponeJudgement judges less often a run that keeps being refused.
func (p *schedule) postponeJudgement(iteration int) {
	p.refusals++
	p.nextJudgement = iteration + 1 + min(p.refusals/4, iteration/16)
}

// renew works on the bounds if that is due, and reports whether it was.
func (s *Solver) renew(tol float64, last bool) bool {
	p, c := &s.schedule, s.certifier
	if !last && s.iteration < p.nextRenewal {
		return false
	}
	moving := s.estimateError(tol)
	if moving && c.SolvesPoisson() && !last && s.iteration < 2*p.renewal.iteration {
		p.nextRenewal = s.iteration + max(1, s.iteration/estimatesPerDoubling)
		return false
	}
	if p.residual = math.Inf(1); c.Iterative() || p.stalled && tol > 0 {
		p.residual = c.Residual(s.engine)
	}
	// An objective near 0 sets no scale, and a residual can stay large by rounding.
	size := max(math.Abs(s.objective), 1e-9*s.problem.Magnitude())
	doubled := s.iteration >= max(2*p.halfway.iteration, 32)
	iterate := last || p.residual < repairThreshold*tol*size || doubled && p.stalled && s.isSettled(tol)
	s.renewBounds(iterate)
	if iterate && s.boundGap() >= tol && (doubled || s.objective-s.bounds.Lower > p.residual/laggingThreshold) {
		s.offerLower(c.LowerOnFace(s.engine))
	}
	now := checkpoint{s.iteration, s.boundGap(), s.objective, s.bounds.Upper}
	if math.IsInf(now.gap, 1) && math.IsInf(p.residual, 1) {
		p.residual = c.Residual(s.engine)
	}
	if s.verdict == "" && math.IsInf(s.bounds.Upper-s.bounds.Lower, 1) && (math.IsInf(now.gap, 1) || p.stalled) {
		s.lookForRays()
	}

	remaining := p.renewal.stepsTo(tol, now)
	p.nextRenewal = s.iteration + s.wait(tol, remaining, moving)
	if now.gap >= tol && s.worthPolishing(now, tol, remaining) {
		s.polish(tol)
		now.gap = s.boundGap()
	}
	p.weighResidual(now, tol*size, now.gap < p.renewal.gap*0.99)
	if p.renewal = now; doubled {
		if distance := min(now.gap, p.residual/size); s.iteration >= firstStallCheck && !(distance < 0.8*p.distance) {
			s.unstick()
		} else {
			p.distance, s.guard.idle = distance, 0
		}
		if p.stalled = p.halfway.iteration > 0 && !(now.gap < p.halfway.gap/2); tol > 0 {
			s.diagnose(tol)
		}
		p.halfway = now
	}
	return true
}

// weighResidual trusts a residual that is far under the limit, or has stayed under it for
// a while in which the bounds did not close. One over the limit can end nothing.
func (p *schedule) weighResidual(now checkpoint, limit float64, closing bool) {
	if !(p.residual < limit) {
		p.settledSince, p.trusted = 0, true
		return
	}
	if p.settledSince == 0 {
		p.settledSince = now.iteration
	}
	waited := now.iteration - p.settledSince
	p.trusted = waited >= 16 && (p.residual < laggingThreshold*limit || !closing && waited >= p.settledSince/16)
}

// isSettled reports whether the objective has kept within tol since half the iterations.
func (s *Solver) isSettled(tol float64) bool {
	return math.Abs(s.objective-s.schedule.halfway.objective) <= tol*math.Abs(s.objective)+s.allowance
}

// estimateError extrapolates the objective's error from its recent progress, which costs
// nothing. It reports whether that, or a violation, is so far over tol that a certificate
// would be wasted.
func (s *Solver) estimateError(tol float64) (moving bool) {
	p := &s.schedule
	before, now := p.estimation, checkpoint{iteration: s.iteration, objective: s.objective, upper: s.bounds.Upper}
	// If the error falls as k⁻⁴, it is a quarter of k times the rate of progress.
	progress := max(math.Abs(before.objective-now.objective), before.upper-now.upper)
	p.estimation, p.error = now, progress*float64(now.iteration)/float64(now.iteration-before.iteration)/4
	far := terms.Finite(p.error) && p.error > errorThreshold*tol*math.Abs(s.objective) && p.renewal.gap > repairThreshold*tol
	return tol > 0 && (far || s.problem.Constrained() && s.violation > errorThreshold*tol)
}

func (s *Solver) lookForRays() {
	infeasible, unbounded := s.certifier.Rays(s.engine)
	if unbounded && math.IsInf(s.bounds.Upper, 1) {
		s.renewBounds(true) // the ray needs a feasible point to start from
	}
	switch {
	case infeasible && math.IsInf(s.bounds.Upper, 1):
		s.conclude(Infeasible, "No x meets the constraints: the multipliers grow along a ray that proves it.")
	case unbounded && math.IsInf(s.bounds.Lower, -1) && terms.Finite(s.bounds.Upper):
		s.conclude(Unbounded, "The objective falls without limit along a direction that the constraints allow.")
	}
}

// stepsTo extrapolates how many more steps the gap needs to fall under tol.
func (before checkpoint) stepsTo(tol float64, now checkpoint) float64 {
	rate := math.Log(before.gap/now.gap) / float64(now.iteration-before.iteration)
	if !(rate > 0 && terms.Finite(rate)) {
		return math.Inf(1)
	}
	return math.Log(now.gap/tol) / rate
}

// wait aims the next certificate a little short of where the gap is heading
// under tol, yet waits long enough that the certificates cost no more than the
// steps lost by stopping late.
func (s *Solver) wait(tol, remaining float64, moving bool) int {
	k, cost := float64(s.iteration), s.certificateCost()
	if tol == 0 {
		return int(max(3*k, 8*cost))
	}
	least := 2 * cost
	if moving {
		least = 6 * cost
	}
	return int(max(min(k/8, 0.7*remaining), least, math.Sqrt(cost*k)/2))
}

// certificateCost is a rough count in steps.
func (s *Solver) certificateCost() float64 {
	switch {
	case s.method.profile().stepCost > 1:
		return 0.3
	case s.certifier.SolvesPoisson() || s.certifier.Iterative():
		return 4
	}
	return 1
}
