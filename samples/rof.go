package samples

import (
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// ROF returns Rudin, Osher and Fatemi's denoising problem
//
//	minimise ‖Du‖₁ + (λ/2)‖u − b‖²
//
// where D is the forward difference of each channel. It suits Gaussian noise,
// and its f is strongly convex. The solution is laid out like b.Pix.
func ROF(b Image, lambda float64) (solve.Problem, error) {
	return denoising(b, lambda, prox.SquaredL2{Weight: lambda, Center: b.Pix})
}
