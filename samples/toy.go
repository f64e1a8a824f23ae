package samples

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// Toy is a problem in two variables, whose iterates can be drawn in the plane:
//
//	minimise λ‖x‖₁ + ½w₁(a₁·x − b₁)² + ½w₂(a₂·x − b₂)²
//
// A has the rows a₁ and a₂, and b is chosen so that the solution is known.
type Toy struct {
	Problem  solve.Problem
	Solution [2]float64
	Min, Max [2]float64 // a window that holds the start, the solution and the paths between
}

// MaxConditioning is the largest κ that a Toy takes.
const MaxConditioning = 1e4

// Spiral returns a toy whose second equation is written in units κ times
// smaller than the first's, with a weight that undoes this. So κ changes A's
// conditioning and leaves the objective alone. PDHG's dual step is held down by
// the long row, the short row's multiplier lags, and x circles the solution.
func Spiral(kappa float64) (Toy, error) {
	toy := Toy{Solution: [2]float64{10, 1}, Min: [2]float64{-1.5, -0.15}, Max: [2]float64{19.5, 1.95}}
	sin, cos := math.Sincos(65 * math.Pi / 180)
	return toy.posed(kappa, [4]float64{cos, sin, 0, kappa}, [2]float64{1, 1 / (kappa * kappa)}, 0.02)
}

// Valley returns a lasso whose A has the singular values 1 and 1/κ, so that
// its contours are κ times longer than they are wide.
func Valley(kappa float64) (Toy, error) {
	toy := Toy{Solution: [2]float64{3, 1}, Min: [2]float64{-0.7, -1.9}, Max: [2]float64{5.3, 4.1}}
	sin, cos := math.Sincos(60 * math.Pi / 180)
	return toy.posed(kappa, [4]float64{cos, sin, sin / kappa, -cos / kappa}, [2]float64{1, 1}, 0.1/(kappa*kappa))
}

// posed fills in the problem with the matrix a, given by rows. The solution is
// positive, so it is optimal when Aᵀz = −λ(1, 1) for zᵢ = wᵢ(aᵢ·x − bᵢ).
func (t Toy) posed(kappa float64, a [4]float64, weights [2]float64, lambda float64) (Toy, error) {
	if !(kappa >= 1 && kappa <= MaxConditioning) {
		return Toy{}, fmt.Errorf("the conditioning is %g: it must be from 1 to %g", kappa, MaxConditioning)
	}
	matrix, err := linops.NewSparse(2, 2, []int{0, 2, 4}, []int32{0, 1, 0, 1}, a[:])
	if err != nil {
		return Toy{}, err
	}
	determinant := a[0]*a[3] - a[1]*a[2]
	z := [2]float64{lambda * (a[2] - a[3]) / determinant, lambda * (a[1] - a[0]) / determinant}
	fit := make(prox.Blocks, 2)
	for i, w := range weights {
		b := a[2*i]*t.Solution[0] + a[2*i+1]*t.Solution[1] - z[i]/w
		fit[i].Size, fit[i].Function = 1, prox.SquaredL2{Weight: w, Center: []float64{b}}
	}
	t.Problem = solve.Problem{F: prox.L1{Weight: lambda}, G: fit, A: matrix}
	return t, nil
}
