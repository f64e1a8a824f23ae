package solve

import (
	"cmp"
	"math"
)

// smallProblem is the most unknowns for which every new best iterate is copied.
const smallProblem = 1 << 12

// incumbent is the best iterate that Check has kept.
type incumbent struct {
	x                    []float64
	iteration            int
	objective, violation float64 // violation is 0 if it is under the tolerance
	tol                  float64
}

func (s *Solver) excessViolation() float64 {
	if !s.problem.Constrained() || s.violation < s.incumbent.tol {
		return 0
	}
	return s.violation
}

// beatsIncumbent orders iterates by violation, and then by objective.
func (s *Solver) beatsIncumbent() bool {
	b := &s.incumbent
	if math.IsNaN(s.objective + s.violation) {
		return false
	}
	return b.x == nil || cmp.Or(cmp.Compare(s.excessViolation(), b.violation), cmp.Compare(s.objective, b.objective)) <= 0
}

// keepIfBest copies a large iterate only as often as costs a few percent of the run.
func (s *Solver) keepIfBest(tol float64) {
	b := &s.incumbent
	b.tol = tol
	wait := max(32, s.problem.Cols/smallProblem, s.iteration/2)
	if due := s.problem.Cols <= smallProblem || s.iteration >= b.iteration+wait; due && s.beatsIncumbent() {
		b.x, b.iteration, b.objective, b.violation = s.Primal(b.x), s.iteration, s.objective, s.excessViolation()
	}
}

// Incumbent copies into dst the best x that Check has kept, or the present one if
// that is as good, and returns it with its objective and iteration. It is the answer
// of a run that ends short of its tolerance. With over 4096 unknowns Check keeps
// an iterate only now and then, and with a tolerance of 0 it keeps none.
func (s *Solver) Incumbent(dst []float64) (x []float64, objective float64, iteration int) {
	if b := &s.incumbent; b.x != nil && !s.beatsIncumbent() {
		return append(dst[:0], b.x...), b.objective, b.iteration
	}
	return s.Primal(dst), s.objective, s.iteration
}
