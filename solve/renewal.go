package solve

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
)

const (
	// Conjugate gradients are tried once the residual is within this factor of the tolerance.
	nearlyThere = 30
	// A run whose bounds are finite but lag goes on until the residual is this share of it.
	farPast = 1e-3
	// While the objective's error is this many times the tolerance, Check certifies only at
	// each doubling of the iterations, and looks at the progress after each such share of them.
	stillMoving = 3
	lookEvery   = 12
)

// renew is Check's work on the bounds, when that is due.
func (s *Solver) renew(tol float64, last bool) {
	p := &s.proof
	if !last && s.iteration < p.next {
		return
	}
	moving := s.estimateError(tol)
	if moving && s.repairsByPoisson() && !last && s.iteration < 2*p.last.iteration {
		p.next = s.iteration + max(1, s.iteration/lookEvery)
		return
	}
	p.residual = 0
	if p.Iterative() || p.stalled && tol > 0 {
		s.measureResidual(tol)
	}
	s.renewBounds(last || p.residual < nearlyThere*tol)
	now := checkpoint{s.iteration, s.boundGap(), s.objective, p.best.Upper}
	if math.IsInf(now.gap, 1) && p.residual == 0 {
		s.measureResidual(tol)
	}
	if p.verdict == "" && math.IsInf(p.best.Upper-p.best.Lower, 1) && (math.IsInf(now.gap, 1) || p.stalled) {
		s.lookForRays()
	}

	remaining := p.last.stepsTo(tol, now)
	p.next = s.iteration + s.wait(tol, remaining, moving)
	if now.gap >= tol && s.worthPolishing(now, tol, remaining) {
		s.polish()
		now.gap = s.boundGap()
	}
	if p.last = now; now.iteration >= max(2*p.halfway.iteration, 32) {
		p.halfway, p.stalled = now, p.halfway.iteration > 0 && !(now.gap < p.halfway.gap/2)
	}
}

// estimateError extrapolates the objective's error from its recent progress, which costs
// nothing. It reports whether that, or a violation, is so far over tol that a certificate
// would be wasted.
func (s *Solver) estimateError(tol float64) (moving bool) {
	p := &s.proof
	before, now := p.looked, checkpoint{iteration: s.iteration, objective: s.objective, upper: p.best.Upper}
	// If the error falls as k⁻⁴, it is a quarter of k times the rate of progress.
	progress := max(math.Abs(before.objective-now.objective), before.upper-now.upper)
	p.looked, p.estimate = now, progress*float64(now.iteration)/float64(now.iteration-before.iteration)/4
	far := terms.Finite(p.estimate) && p.estimate > stillMoving*tol*math.Abs(s.objective) && p.last.gap > nearlyThere*tol
	return tol > 0 && (far || s.problem.Constrained() && s.violation > stillMoving*tol)
}

func (s *Solver) measureResidual(tol float64) {
	size := max(tol, 1e-15) * cmp.Or(s.scale, s.magnitude())
	if terms.Finite(s.objective) {
		size = max(size, math.Abs(s.objective))
	} else {
		size = s.magnitude() // g is a constraint that does not say so
	}
	s.proof.residual = max(s.proof.Residual(s.engine)/size, math.SmallestNonzeroFloat64)
}

// endsOnResidual reports whether to stop with no certificate.
func (s *Solver) endsOnResidual(tol float64) bool {
	p := &s.proof
	if p.residual == 0 || p.last.iteration != s.iteration {
		return false
	}
	return p.residual < tol*farPast || p.residual < tol && math.IsInf(p.last.gap, 1)
}

func (s *Solver) lookForRays() {
	p := &s.proof
	infeasible, unbounded := p.Rays(s.engine)
	switch {
	case infeasible && math.IsInf(p.best.Upper, 1):
		p.verdict, p.note = Infeasible, "No x meets the constraints: the multipliers grow along a ray that proves it."
	case unbounded && math.IsInf(p.best.Lower, -1) && (!s.problem.Constrained() || p.nearlyFeasible):
		p.verdict, p.note = Unbounded, "The objective falls without limit along a direction that the constraints allow."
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

// repairsByPoisson reports whether a certificate costs several plain steps.
func (s *Solver) repairsByPoisson() bool {
	_, _, isFlow := s.problem.Flow()
	return isFlow || s.proof.Kind == certify.Poisson
}

// certificateCost is a rough count in steps.
func (s *Solver) certificateCost() float64 {
	switch {
	case s.method.Preconditioner == Sweep || s.method.Inner == ActiveSet:
		return 0.3
	case s.repairsByPoisson() || s.proof.Kind == certify.Gram:
		return 4
	}
	return 1
}
