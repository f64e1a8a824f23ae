package solve_test

import (
	"fmt"
	"log"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
	"gonum.org/v1/gonum/floats"
)

// Proximal gradient, written with what a subproblem offers.
func init() {
	solve.RegisterInner(solve.Choice{Name: "mine", Title: "My iterator"}, func(s *solve.Subproblem) solve.Iterator {
		start, move, slope := make([]float64, s.Size), make([]float64, s.Size), make([]float64, s.Size)
		return func(z, q []float64) {
			copy(start, z)
			for range s.Rounds {
				step := 1 / s.Lipschitz()
				s.ApplyM2(slope, floats.SubTo(move, z, start))
				floats.AddScaled(z, -step, floats.SubTo(slope, slope, q))
				s.ProxConjugate(z, step)
			}
		}
	})
	solve.RegisterPreconditioner(solve.Choice{Name: "halves", HasTau: true}, func(terms []solve.Term) solve.Metric {
		// Term k gets the share 2⁻ᵏ of M₁, and its block of M₂ makes up for that.
		var m solve.Metric
		for k, t := range terms {
			share := math.Ldexp(1, -k)
			m.Identity += share
			m.Blocks = append(m.Blocks, solve.MetricBlock{A: t.A, Scalar: linops.NormSquared(t.A) / share})
		}
		return m
	})
}

// fusedLasso is ½‖Ax − b‖² + ‖Dx‖₁, for x ≥ 0.
func fusedLasso() solve.Problem {
	a, _ := linops.NewDense(3, 4, []float64{1, 1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1})
	problem, _ := solve.Sum(4,
		solve.Term{G: prox.SquaredL2{Weight: 1, Center: []float64{-1, 3, 7}}, A: a},
		solve.Term{G: prox.L1{Weight: 1}, A: &linops.Gradient{Rows: 1, Cols: 4}},
		solve.Term{G: prox.Box(0, math.Inf(1))})
	return problem
}

// Race an inner iterator and a preconditioner of your own, which this file's init
// function registers.
func Example_ownMethods() {
	for _, name := range []string{"admm:inner=mine,p=3", "halves"} {
		method, err := solve.ParseMethod(name)
		if err != nil {
			log.Fatal(err)
		}
		solver, err := solve.New(fusedLasso(), method, 1)
		if err != nil {
			log.Fatal(err)
		}
		status := solve.Running
		for status == solve.Running {
			solver.Step()
			_, status = solver.Check(solve.Goal{Tol: 1e-8, MaxIter: 10_000})
		}
		fmt.Printf("%s: %s to %.4f\n", method, status, solver.Objective())
	}
	// Output:
	// admm:inner=mine,tau=auto,p=3: converged to 3.9000
	// halves:tau=auto: converged to 3.9000
}

func ExampleExplain() {
	plan, _ := solve.Explain(fusedLasso(), solve.Best(fusedLasso()))
	fmt.Println(plan.F)
	fmt.Println(plan.Terms[1])
	fmt.Println(plan.Why)
	// Output:
	// a constraint to a box
	// a 1-norm, of the gradient on a 1×4 grid, in 4 colours
	// it is the default, since A is a stored matrix and f is piecewise, so solving for x undoes the columns' scales
}
