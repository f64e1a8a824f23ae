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
)

// renew is Check's work on the bounds, when that is due.
func (s *Solver) renew(tol float64, last bool) {
	p := &s.proof
	if !last && s.iteration < p.next {
		return
	}
	p.residual = 0
	if p.Iterative() || p.stalled {
		s.measureResidual(tol)
	}
	s.renewBounds(last || p.residual < nearlyThere*tol)
	now := checkpoint{s.iteration, s.boundGap(), s.objective, p.best.Upper}
	if math.IsInf(now.gap, 1) && p.residual == 0 {
		s.measureResidual(tol)
	}
	if p.verdict == "" && (math.IsInf(now.gap, 1) || p.stalled) {
		s.lookForRays()
	}

	remaining := p.last.stepsTo(tol, now)
	p.next = s.iteration + s.wait(tol, remaining)
	if now.gap >= tol && s.worthPolishing(now, tol, remaining) {
		s.polish()
		now.gap = s.boundGap()
	}
	if p.last = now; now.iteration >= max(2*p.halfway.iteration, 32) {
		p.halfway, p.stalled = now, p.halfway.iteration > 0 && !(now.gap < p.halfway.gap/2)
	}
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
func (s *Solver) wait(tol, remaining float64) int {
	k, cost := float64(s.iteration), s.certificateCost()
	if tol == 0 {
		return int(max(k, 8*cost))
	}
	return int(max(min(k/5, 0.7*remaining), 2*cost, math.Sqrt(cost*k)/2))
}

// certificateCost is a rough count in steps.
func (s *Solver) certificateCost() float64 {
	switch _, _, isFlow := s.problem.Flow(); {
	case s.method.Preconditioner == Sweep || s.method.Inner == ActiveSet:
		return 0.5
	case isFlow:
		return 5
	case s.proof.Kind >= certify.Poisson:
		return 3
	}
	return 1
}
