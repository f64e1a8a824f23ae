package solve

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/solve/internal/terms"
)

const (
	// A run has blown up when its merit has risen by this many times its early size.
	alarmingGrowth  = 1e3
	earlyIterations = 10
	// From this iteration on, each doubling of the count is checked for progress.
	firstStallCheck = 512
)

// proven is restarted PDHG with a step for each term. It converges on any solvable problem.
var proven = Method{Preconditioner: Block, Inner: ProxGrad, Restart: Halpern}.Normalized()

// safeguard watches the merit of a run: its violation if there are constraints, and
// otherwise its objective.
type safeguard struct {
	armed        bool
	early, least float64
	// The least merit before the present doubling, the greatest in it, and how far the
	// greatest stood over the least in the one before.
	leastBefore, greatest, excessBefore float64
}

// mayFallBack is true of an automatic τ with inexact inner steps, which have no general
// proof. Whoever fixes τ or breaks the step condition means to see what happens.
func (m Method) mayFallBack() bool {
	return m.tunesTau() && !m.profile().proved && m.overstep() <= 1
}

// watch starts again with the proven method if the run has blown up or is cycling.
func (s *Solver) watch() {
	merit := s.objective
	if s.problem.Constrained() {
		merit = s.violation
	}
	cause := s.guard.judge(s.iteration, merit)
	if s.diverged() {
		cause = "diverged"
	}
	if cause == "" {
		return
	}
	method, safe := s.method, proven
	if s.method.scales() {
		safe = Method{Preconditioner: PDHG, Scale: ScaleOn, Restart: Halpern}.Normalized()
	}
	if s.guard.armed = false; s.start(safe) != nil {
		return
	}
	s.fallback = fmt.Sprintf("%s %s at iteration %d, so the run started again with %s, which has a proof.", method, cause, s.iteration, safe)
	s.record(s.problem.MeasureAt(s.options.X0))
}

func (g *safeguard) judge(iteration int, merit float64) (cause string) {
	if iteration == 1 {
		g.least, g.leastBefore, g.greatest, g.excessBefore = math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(1)
	}
	if !terms.Finite(merit) {
		return "" // an iterate may lie outside the domain of g on its way in
	}
	g.least, g.greatest = min(g.least, merit), max(g.greatest, merit)
	if iteration <= earlyIterations {
		g.early = max(g.early, math.Abs(merit))
	} else if g.early > 0 && merit-g.least > alarmingGrowth*max(g.early, math.Abs(g.least)) {
		return "diverged"
	}
	if iteration >= firstStallCheck && iteration&(iteration-1) == 0 {
		excess := g.greatest - g.least
		if g.least >= g.leastBefore && excess >= 0.9*g.excessBefore && excess > 1e-9*max(g.early, math.Abs(g.least)) {
			return "stopped making progress"
		}
		g.leastBefore, g.greatest, g.excessBefore = g.least, math.Inf(-1), excess
	}
	return ""
}
