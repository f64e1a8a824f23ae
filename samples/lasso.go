package samples

import (
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// Lasso returns the sparse regression problem
//
//	minimise λ‖x‖₁ + ½‖Ax − b‖²
func Lasso(a *linops.Sparse, b []float64, lambda float64) (solve.Problem, error) {
	return LassoOf(a, b, lambda)
}

// LassoOf is Lasso for any operator, such as a *linops.Dense.
func LassoOf(a linops.Operator, b []float64, lambda float64) (solve.Problem, error) {
	if err := checkFit(a, b, lambda); err != nil {
		return solve.Problem{}, err
	}
	return solve.Problem{F: prox.L1{Weight: lambda}, G: prox.SquaredL2{Weight: 1, Center: b}, A: a}, nil
}
