package solve_test

import (
	"fmt"
	"log"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// Remove two spikes from a step, by TV-L1.
func Example() {
	problem := solve.Problem{
		F: prox.L1{Weight: 1, Center: []float64{1, 1, 9, 1, 1, 4, 4, 0, 4, 4}},
		G: prox.L1{Weight: 1},
		A: &linops.Gradient{Rows: 1, Cols: 10},
	}
	solver, err := solve.New(problem, solve.Best(problem), 0)
	if err != nil {
		log.Fatal(err)
	}
	status := solve.Running
	for status == solve.Running {
		solver.Step()
		_, status = solver.Check(solve.Goal{Tol: 1e-9, MaxIter: 10_000})
	}
	fmt.Printf("%s to %.4f at %.1f\n", status, solver.Objective(), solver.Primal(nil))
	// Output: converged to 15.0000 at [1.0 1.0 1.0 1.0 1.0 4.0 4.0 4.0 4.0 4.0]
}

func ExampleParseMethod() {
	method, _ := solve.ParseMethod("admm:tau=0.01")
	fmt.Println(method)
	_, err := solve.ParseMethod("admm:p=0")
	fmt.Println(err)
	// Output:
	// admm:inner=bcd,tau=0.01,p=1
	// p=0 is not allowed: use a whole number from 1 to 1000000
}

// nearTo is f(x) = ½‖x − y‖².
type nearTo []float64

func (y nearTo) Value(x []float64) (sum float64) {
	for i := range x {
		sum += (x[i] - y[i]) * (x[i] - y[i]) / 2
	}
	return sum
}

func (y nearTo) Conjugate(v []float64) (sum float64) {
	for i := range v {
		sum += v[i] * (y[i] + v[i]/2)
	}
	return sum
}

func (y nearTo) Prox(dst, x, step []float64) {
	for i := range x {
		dst[i] = (x[i] + step[i]*y[i]) / (1 + step[i])
	}
}

// hinge is g(d) = c·Σ max(dᵢ, 0).
type hinge float64

func (c hinge) Value(d []float64) (sum float64) {
	for _, v := range d {
		sum += float64(c) * max(v, 0)
	}
	return sum
}

func (c hinge) Conjugate(z []float64) float64 {
	for _, v := range z {
		if v < -1e-9 || v > float64(c)+1e-9 {
			return math.Inf(1)
		}
	}
	return 0
}

func (c hinge) Prox(dst, d, step []float64) {
	for i, v := range d {
		dst[i] = v - min(max(v, 0), step[i]*float64(c))
	}
}

// drops is the operator (Ax)ᵢ = xᵢ − xᵢ₊₁ on n values.
type drops int

func (n drops) Dims() (rows, cols int) { return int(n) - 1, int(n) }

func (drops) Apply(dst, x []float64) {
	for i := range dst {
		dst[i] = x[i] - x[i+1]
	}
}

func (drops) Adjoint(dst, z []float64) {
	clear(dst)
	for i, v := range z {
		dst[i] += v
		dst[i+1] -= v
	}
}

// Fit a rising sequence to data, with an f, a g and an A of your own.
func Example_ownProblem() {
	problem := solve.Problem{F: nearTo{1, 3, 2, 6, 4, 5, 8}, G: hinge(10), A: drops(7)}
	solver, err := solve.New(problem, solve.Method{Preconditioner: solve.ADMM, Inner: solve.FISTA, P: 5}, 1)
	if err != nil {
		log.Fatal(err)
	}
	status := solve.Running
	for status == solve.Running {
		solver.Step()
		_, status = solver.Check(solve.Goal{Tol: 1e-9, MaxIter: 10_000})
	}
	bounds := solver.Bounds()
	fmt.Printf("%s: %.2f, with %.4f ≤ Φ* ≤ %.4f\n", status, solver.Primal(nil), bounds.Lower, bounds.Upper)
	// Output: converged: [1.00 2.50 2.50 5.00 5.00 5.00 8.00], with 1.2500 ≤ Φ* ≤ 1.2500
}
