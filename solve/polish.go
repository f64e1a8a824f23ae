package solve

import (
	"math"

	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// polisher tightens a lagging lower bound by feasibility polishing.
//
// The bound pays for every violation of the dual constraint, and τ is the penalty on
// that violation. The τ that moves x fastest is far too small for it. So a second engine,
// of the default method, takes a copy of the iterate and steps it while τ rises
// geometrically, which drives z to feasibility. The run itself is not disturbed.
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

// polishLength is 0 if the default method has no use for a polish.
func (s *Solver) polishLength() int {
	p := &s.polisher
	if p.method.Preconditioner == "" {
		p.method, _ = best(s.problem.Problem)
	}
	least := p.method.profile().polish.steps
	if least == 0 {
		return 0
	}
	return min(max(s.iteration*3/10, least), 2000)
}

// worthPolishing reports whether x seems to have arrived, so that only the lower
// bound keeps the run going, and waiting for it would take longer than a polish.
func (s *Solver) worthPolishing(now checkpoint, tol, remaining float64) bool {
	if !s.certifier.Lags() || math.IsInf(now.gap, 1) || float64(now.iteration) < polishRetry*float64(s.polisher.iteration) {
		return false
	}
	if steps := s.polishLength(); steps == 0 || remaining < float64(steps) {
		return false
	}
	// The bound should be ready when the violation first dips under tol.
	if s.problem.Constrained() && s.violation >= 1.5*tol {
		return false
	}
	return s.schedule.error < max(s.method.profile().polish.lead, usualPolishing.lead)*tol*math.Abs(now.upper)
}

// polish ends early if the gap falls under tol.
func (s *Solver) polish(tol float64) {
	p, steps := &s.polisher, s.polishLength()
	if p.iteration = s.iteration; p.engine == nil {
		if _, ok := s.problem.Borrow(p.method.memory(s.problem.Problem) + 8*int64(s.problem.Rows+s.problem.Cols)); !ok {
			return // the run's own bound will get there, later
		}
		var err error
		if p.engine, err = p.method.newEngine(s.problem, 1, s.fuse); err != nil {
			p.engine = nil
			return
		}
	}
	from := s.tuner.Tau
	if !s.method.tunesTau() || s.method.family() != p.method.family() {
		from = tuning.For(s.problem, p.method.family()).Start / 300 // about where an automatic τ ends
	}
	p.x, p.z = resized(p.x, s.problem.Cols), resized(p.z, s.problem.Rows)
	s.engine.Primal(p.x)
	s.engine.Dual(p.z)
	p.engine.SetSteps(metric.Plain(from))
	p.engine.Set(p.x, p.z)
	for k := 1; k <= steps && !s.problem.Interrupted.Load(); k++ {
		p.engine.SetSteps(metric.Plain(from * math.Exp(polishGrowth*float64(k)/float64(steps))))
		// x strays as τ grows, and takes the multipliers of curved terms with it. So where a
		// bound is cheap, the last part of the way is tried too.
		cheap := !s.certifier.Iterative() && !s.certifier.SolvesPoisson()
		if p.engine.Step(); k == steps || cheap && 2*k >= steps && k%(steps/8) == 0 {
			if s.offerLower(s.certifier.Lower(p.engine, s.certifier.Iterative())); s.boundGap() < 0.9*tol {
				return
			}
		}
	}
}
