package solve

import "math"

// branch tightens a lagging lower bound.
//
// The bound pays for every violation of the dual constraint, and τ is the
// penalty on that violation. The τ that moves x fastest is far too mild for it.
// So a branch copies the iterate and steps the copy while τ rises geometrically,
// which drives z to feasibility by the cheapest route. The run is not disturbed.
type branch struct {
	engine
	follow func() // copies the iterate that was last certified
	lower  func() float64
}

const (
	// Over a branch, τ grows by e to this power.
	branchGrowth = 13
	// A branch that fell short is tried again after this factor more iterations.
	branchRetry = 1.25
)

func branchLength(iteration int) int { return min(max(iteration*3/10, 24), 2000) }

// worthBranching reports whether x seems to have arrived, so that only the lower
// bound keeps the run going, and waiting for it would take longer than a branch.
func (s *Solver) worthBranching(now checkpoint, tol, remaining float64) bool {
	p, k := &s.proof, float64(now.iteration)
	if p.newBranch == nil || k < branchRetry*float64(p.branchedAt) || remaining < float64(branchLength(now.iteration)) {
		return false
	}
	if s.problem.Constrained() && s.violation >= tol {
		return false
	}
	// If the error falls as k⁻⁴, it is a quarter of k times the rate of progress.
	progress := max(math.Abs(p.last.objective-now.objective), p.last.upper-now.upper)
	return progress*k/float64(now.iteration-p.last.iteration)/4 < 0.7*tol*math.Abs(now.upper)
}

// runBranch must wait for an iteration at which an automatic τ is updated. The
// tuner's marks then repeat the iterate, so the branch may borrow their memory.
func (s *Solver) runBranch() {
	p := &s.proof
	if s.tuner.next > 0 {
		s.tuner.update(s.iteration, s.engine)
		defer s.engine.Travel() // sets the marks again
	}
	if p.branch == nil {
		p.branch = p.newBranch()
	}
	p.branch.follow()
	steps, from := branchLength(s.iteration), s.tuner.tau
	if !s.method.tunesTau() {
		from = tuningFor(s.problem, Best(s.problem)).start / 300 // about where an automatic τ ends
	}
	for k := 1; k <= steps && !s.interrupted.Load(); k++ {
		p.branch.SetTau(from * math.Exp(branchGrowth*float64(k)/float64(steps)))
		p.branch.Step()
	}
	p.raise(p.branch.lower())
	p.branchedAt, p.branchWanted = s.iteration, false
}
