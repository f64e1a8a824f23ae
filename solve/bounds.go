package solve

import "math"

// Bounds enclose the optimum, up to rounding. An end that is not known is infinite.
type Bounds struct {
	Lower, Upper float64
}

// certifier derives bounds on the optimum from an engine's current iterate.
type certifier struct {
	cost      int // of certify, in steps
	certify   func() Bounds
	newBranch func() *branch // nil where the lower bound does not lag
}

// proof keeps the best bounds so far, and plans when to renew them.
type proof struct {
	certifier
	best      Bounds
	certified int // 1 + the iteration of the last certificate

	next         int        // the iteration at which Check renews the bounds
	last         checkpoint // of the renewal before
	branch       *branch
	branchedAt   int
	branchWanted bool
}

type checkpoint struct {
	iteration             int
	gap, objective, upper float64
}

// Bounds certifies the current iterate, which costs some steps' work, and
// returns the best bounds so far.
func (s *Solver) Bounds() Bounds {
	p := &s.proof
	if p.certified != s.iteration+1 && !s.diverged() {
		found := p.certify()
		p.raise(found.Lower)
		p.lower(found.Upper)
		p.certified = s.iteration + 1
	}
	// At the optimum, rounding alone can put the two ends in the wrong order.
	return Bounds{min(p.best.Lower, p.best.Upper), max(p.best.Lower, p.best.Upper)}
}

func (p *proof) raise(lower float64) {
	if finite(lower) {
		p.best.Lower = max(p.best.Lower, lower)
	}
}

func (p *proof) lower(upper float64) {
	if finite(upper) {
		p.best.Upper = min(p.best.Upper, upper)
	}
}

func (s *Solver) certifiedGap(tol float64, last bool) float64 {
	p := &s.proof
	if !last && s.iteration < p.next {
		return s.widenedGap()
	}
	s.Bounds()
	now := checkpoint{s.iteration, s.widenedGap(), s.objective, p.best.Upper}
	remaining := p.last.stepsTo(tol, now)
	p.next = s.iteration + p.wait(s.iteration, tol, remaining)
	p.branchWanted = now.gap >= tol && (p.branchWanted || s.worthBranching(now, tol, remaining))
	if p.branchWanted && s.tuner.next > s.iteration {
		p.next = s.tuner.next
	} else if p.branchWanted {
		s.runBranch()
		now.gap = s.widenedGap()
	}
	p.last = now
	return now.gap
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

// stepsTo extrapolates how many more steps the gap needs to fall under tol.
func (before checkpoint) stepsTo(tol float64, now checkpoint) float64 {
	rate := math.Log(before.gap/now.gap) / float64(now.iteration-before.iteration)
	if !(rate > 0 && finite(rate)) {
		return math.Inf(1)
	}
	return math.Log(now.gap/tol) / rate
}

// wait aims the next certificate a little short of where the gap is heading
// under tol, yet waits long enough that the certificates cost no more than the
// steps lost by stopping late.
func (p *proof) wait(iteration int, tol, remaining float64) int {
	k, cost := float64(iteration), float64(p.cost)
	wait := k
	if tol > 0 {
		wait = min(k/5, 0.7*remaining)
	}
	return int(max(wait, 2*cost, math.Sqrt(cost*k)/2))
}
