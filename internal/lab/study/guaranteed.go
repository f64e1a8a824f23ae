package study

import (
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Guaranteed returns a race whose last run meets every assumption of the theorems:
//
//   - f has μ = λ = 10, and τ = 0.2 is over √2/μ, so C₁ ≻ 0;
//   - the ridge is over τ‖D‖² = 1.6, which puts the step 1/λmax(M₂) in range;
//   - 30 such steps solve the subproblem to rounding, and bring c(p) under the ridge.
func Guaranteed() (lab.Setup, []solve.Method) {
	const tau = 0.2
	spec := problem.Spec{Problem: "rof", Set: map[string]string{problem.KeyLambda: "10", problem.KeySize: "48"}}
	return lab.Setup{Problem: spec, Tol: spec.Kind().Tol}, []solve.Method{
		{Preconditioner: solve.PDHG, Tau: tau},
		{Preconditioner: solve.ADMM, Inner: solve.BCD, Tau: tau},
		{Preconditioner: solve.ADMM, Inner: solve.ProxGrad, Tau: tau, P: 30, Ridge: 4},
	}
}
