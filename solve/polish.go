package solve

import (
	"math"

	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// polisher tightens a lagging lower bound by feasibility polishing.
//
// The bound pays for every violation of the dual constraint, and τ is the penalty on
// that violation. The τ that moves x fastest is far too small for it. So a second engine
// takes a copy of the iterate and steps it while τ rises geometrically, which drives z
// to feasibility. The run itself is not disturbed.
type polisher struct {
	engine    engine.Engine
	method    Method
	x, z      []float64
	iteration int // of the last polish
}

const (
	// Over a polish, τ grows by e to this power.
	polishGrowth = 13
	// A polish that fell short is tried again after this factor more iterations.
	polishRetry = 1.25
)

func (s *Solver) polishLength() int {
	least := 40
	if s.proof.polisher.method.Preconditioner == Sweep {
		least = 24 // each step has several epochs
	}
	return min(max(s.iteration*3/10, least), 2000)
}

// worthPolishing reports whether x seems to have arrived, so that only the lower
// bound keeps the run going, and waiting for it would take longer than a polish.
func (s *Solver) worthPolishing(now checkpoint, tol, remaining float64) bool {
	p, k := &s.proof, float64(now.iteration)
	if p.polisher.method.Preconditioner == "" {
		p.polisher.method, _ = best(s.problem.Problem)
	}
	lags := p.Kind != certify.Plain && p.Kind != certify.Gram || len(s.problem.Terms) > 1
	if !lags || p.polisher.method.Preconditioner == Columns || math.IsInf(now.gap, 1) {
		return false
	}
	if k < polishRetry*float64(p.polisher.iteration) || remaining < float64(s.polishLength()) {
		return false
	}
	// The bound should be ready when the violation first dips under tol.
	if s.problem.Constrained() && s.violation >= 1.5*tol {
		return false
	}
	share := 0.7
	if s.method.Preconditioner == Sweep {
		share = 2.5 // its error falls much faster than the estimate assumes
	}
	return p.estimate < share*tol*math.Abs(now.upper)
}

func (s *Solver) polish() {
	p := &s.proof.polisher
	if p.engine == nil {
		p.method, _ = best(s.problem.Problem)
		if _, ok := s.problem.Borrow(p.method.Normalized().memory(s.problem.Problem) + 8*int64(s.problem.Rows+s.problem.Cols)); !ok {
			p.iteration = s.iteration // the run's own bound will get there, later
			return
		}
		p.engine, _ = p.method.newEngine(s.problem, 1, s.fuse) // its metric is valid for every problem
	}
	from := s.tuner.Tau
	if !s.method.tunesTau() || s.method.family() != p.method.family() {
		from = tuning.For(s.problem, p.method.family()).Start / 300 // about where an automatic τ ends
	}
	p.x, p.z = s.Primal(p.x), s.Dual(p.z)
	p.engine.SetSteps(metric.Plain(from))
	p.engine.Set(p.x, p.z)
	steps := s.polishLength()
	for k := 1; k <= steps && !s.problem.Interrupted.Load(); k++ {
		p.engine.SetSteps(metric.Plain(from * math.Exp(polishGrowth*float64(k)/float64(steps))))
		p.engine.Step()
	}
	s.proof.offer(Bounds{s.proof.Lower(p.engine, false), math.Inf(1)})
	p.iteration = s.iteration
}
