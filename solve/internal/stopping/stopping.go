// Package stopping decides from statistics whether a point is an answer. It has no
// state: when to measure them is the solver's matter.
package stopping

import "math"

// Statistics describe one x, in the problem's own units.
type Statistics struct {
	Objective float64
	// Lower and Upper are the best bounds on the optimum, infinite where none is known.
	Lower, Upper float64
	// Rounding is how far rounding at this x can move the objective, and Allowance how far
	// it can move a bound.
	Rounding, Allowance float64
	// Violation is the most by which a constraint's row is broken, over that row's own size.
	Violation float64
	// Priced is what is violated, times its multipliers.
	Priced float64
	// Residual estimates the objective's error from the optimality conditions. It is +Inf
	// where it may not stand in for bounds.
	Residual float64
}

// Goal is the tolerance, and the optimum if it is given.
type Goal struct {
	Tol        float64
	Optimum    float64
	HasOptimum bool
}

// Grounds say why a point is an answer.
type Grounds int

// The grounds. Only Bounds and Zero are proofs.
const (
	None      Grounds = iota
	Optimum           // it is within the tolerance of the given optimum
	Bounds            // it is, of both bounds
	Zero              // the bounds hold 0, and are as close as rounding allows
	Residuals         // its residuals are under the tolerance, and no bound speaks against it
)

// zeroWidth is how many times its rounding an objective may be, and still count as 0.
const zeroWidth = 16

// Decide returns the point's gap, and the grounds on which it is an answer.
func Decide(s Statistics, g Goal) (gap float64, grounds Grounds) {
	size := math.Abs(s.Objective)
	switch {
	case !(size <= math.MaxFloat64):
		return math.Inf(1), None
	case g.HasOptimum:
		if gap, grounds = Gap(s.Objective, g.Optimum), Optimum; g.Optimum == 0 {
			size = 1
		}
	default:
		gap, grounds = s.ownGap(g.Tol)
	}
	feasible := s.Violation <= g.Tol && s.Priced <= g.Tol*size+zeroWidth*s.Allowance
	if gap < g.Tol && feasible {
		return gap, grounds
	}
	return gap, None
}

// ownGap is (U − L)/|U|, with the bounds widened by their allowance and to include the objective.
func (s Statistics) ownGap(tol float64) (float64, Grounds) {
	lower, upper := min(s.Lower, s.Objective), max(s.Upper, s.Objective)
	// Multipliers that are far off inflate the allowance, so they cannot make a 0.
	noise := zeroWidth * min(s.Allowance, zeroWidth*s.Rounding)
	if max(-lower, upper) <= noise {
		return 0, Zero
	}
	gap := (upper - lower + 2*s.Allowance) / math.Abs(upper)
	if gap < tol {
		return gap, Bounds
	}
	size := math.Abs(s.Objective)
	outside := max(s.Lower-s.Objective, s.Objective-s.Upper, 0)
	estimate := (max(s.Residual, outside) + s.Allowance) / size
	if max(size, s.Residual, outside) <= noise {
		estimate = 0
	}
	switch {
	case estimate < tol:
		return estimate, Residuals
	case gap <= math.MaxFloat64:
		return gap, None
	case estimate <= math.MaxFloat64:
		return estimate, None
	}
	return math.Inf(1), None
}

// Gap returns |objective − optimum|/|optimum|, or the plain difference when the optimum is 0.
func Gap(objective, optimum float64) float64 {
	if optimum == 0 {
		return math.Abs(objective)
	}
	return math.Abs((objective - optimum) / optimum)
}
