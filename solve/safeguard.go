package solve

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

const (
	// A run has blown up when its merit has risen by this many times its early size.
	alarmingGrowth  = 1e3
	earlyIterations = 10
	// From this iteration on, each doubling of the count is checked for progress.
	firstStallCheck = 512
	// From this one on, each doubling is checked for an offset.
	firstRescale = 256
)

// proven is restarted PDHG with a step for each term. It converges on any solvable problem.
var proven = Method{Preconditioner: Block, Inner: ProxGrad, Restart: Halpern}.Normalized()

// safeguard watches the merit of a run: its violation if there are constraints, and
// otherwise its objective.
type safeguard struct {
	armed        bool
	idle         int // doublings in a row that gained nothing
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
	cause := s.guard.judge(s.iteration-s.first, merit)
	if s.diverged() {
		cause = "diverged"
	}
	if cause != "" {
		s.fallBack(cause)
	}
}

func (s *Solver) fallBack(cause string) {
	method, safe := s.method, proven
	// Where the method undid the scales of a matrix, so must its replacement.
	if s.method.scales() || s.method.pair().OnDual {
		safe = Method{Preconditioner: PDHG, Scale: ScaleOn, Restart: Halpern}.Normalized()
	}
	if s.guard.armed = false; s.start(safe) != nil {
		return
	}
	s.fallback = fmt.Sprintf("%s %s at iteration %d, so the run started again with %s, which has a proof.", method, cause, s.iteration, safe)
}

// unstick helps a run that has gained nothing over a doubling of its iterations. An automatic τ
// that is far from its start may be the cause, so it comes back. If the next two gain
// nothing either, the method is to blame.
func (s *Solver) unstick() {
	const far = 1e3
	if s.guard.idle++; s.guard.idle > 2 && s.guard.armed && s.obstacle == (obstacle{}) {
		s.fallBack("stopped making progress")
	} else if t := s.tuner; t.Next > 0 && max(t.Tau/t.Start, t.Start/t.Tau) > far {
		t.Retreat(2 * (s.iteration - s.first))
		s.outer.SetTau(t.Tau)
	}
}

// rescale takes the scales again from the iterate, and goes on from there, if they prove to
// have been set by an offset in the data. An automatic τ is then wrong by as much.
func (s *Solver) rescale() {
	const offset = 1000 // times the distance to the data
	if !s.schedule.stalled || !s.method.tunesTau() || s.method.rebalances() {
		return
	}
	// Where a box is known to hold a solution, the scales are its own, however flat x is.
	if _, _, known := s.problem.SolutionBox(); known {
		return
	}
	x, z := s.problem.NewPrimal(), s.problem.NewDual()
	s.engine.Primal(x)
	s.engine.Dual(z)
	scales := s.problem.ScalesAt(x)
	if offset*scales.X > min(s.problem.Scales.X, floats.Norm(x, 1)/float64(len(x))) {
		return
	}
	problem, options := s.problem, s.options
	s.problem, s.options.X0, s.options.Z0 = problem.PrepareScaled(problem.Problem, scales), x, z
	if s.start(s.method) != nil {
		s.problem, s.options = problem, options
		return
	}
	s.certifier, s.polisher, s.guard = certify.New(s.problem), polisher{}, safeguard{armed: s.guard.armed}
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
