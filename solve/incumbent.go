package solve

import (
	"math"

	"github.com/saddle/saddle/solve/internal/stopping"
)

// smallProblem is the most unknowns for which every new best iterate is copied.
const smallProblem = 1 << 12

// point is an x that a solver has kept.
type point struct {
	x                    []float64
	iteration            int
	objective, violation float64
}

// beatsIterate reports whether a point is no further from the constraints than the iterate, and
// has a lower objective. An iterate that is nowhere near them has no objective to speak of.
func (s *Solver) beatsIterate(p point) bool {
	switch {
	case p.x == nil:
		return false
	case math.IsNaN(s.objective + s.violation):
		return true
	case !s.problem.Constrained():
		return p.objective < s.objective
	}
	return p.violation <= s.violation && (p.objective < s.objective || s.violation > 1)
}

// keepIfBest copies a large iterate only as often as costs a few percent of the run.
func (s *Solver) keepIfBest() {
	wait := max(32, s.problem.Cols/smallProblem, s.iteration/2)
	if due := s.problem.Cols <= smallProblem || s.iteration >= s.incumbent.iteration+wait; due && !s.beatsIterate(s.incumbent) {
		s.incumbent = point{s.Primal(s.incumbent.x), s.iteration, s.objective, s.violation}
	}
}

// Solution is the x that a run hands back, with its own measures.
type Solution struct {
	X                         []float64
	Iteration                 int // at which X was reached
	Objective, Gap, Violation float64
}

// Solution returns the x that converged, or else the best that Check has kept, or the present
// one if that is as good. The gap is against g's optimum or the bounds so far. With over 4096
// unknowns Check keeps an iterate only now and then, and with a tolerance of 0 it keeps none.
func (s *Solver) Solution(g Goal) Solution { return s.solution(nil, g) }

func (s *Solver) solution(dst []float64, g Goal) Solution {
	p, at := s.incumbent, s.knownStatistics()
	if s.grounds == stopping.None && s.beatsIterate(p) {
		p.x, at.Residual = append(dst[:0], p.x...), math.Inf(1)
	} else {
		p = point{s.Primal(dst), s.iteration, s.Objective(), s.Violation()}
	}
	at.Objective, at.Rounding, at.Allowance = p.objective, s.rounding, s.allowance
	gap, _ := stopping.Decide(at, g.target())
	return Solution{p.x, p.iteration, p.objective, gap, p.violation}
}

// Incumbent is [Solver.Solution], with x copied into dst.
func (s *Solver) Incumbent(dst []float64) (x []float64, objective float64, iteration int) {
	best := s.solution(dst, Goal{})
	return best.X, best.Objective, best.Iteration
}
