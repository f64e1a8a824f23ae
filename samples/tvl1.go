package samples

import (
	"cmp"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// TVL1 returns the denoising problem
//
//	minimise ‖Du‖₁ + λ‖u − b‖₁
//
// where D is the forward difference of each channel. It removes outliers such
// as salt-and-pepper noise. The solution is laid out like b.Pix.
func TVL1(b Image, lambda float64) (solve.Problem, error) {
	return denoising(b, lambda, prox.L1{Weight: lambda, Center: b.Pix})
}

// denoising returns ‖Du‖₁ + fidelity(u).
func denoising(b Image, lambda float64, fidelity prox.Function) (solve.Problem, error) {
	if err := cmp.Or(b.check(), checkPositive("λ", lambda)); err != nil {
		return solve.Problem{}, err
	}
	gradient := &linops.Gradient{Rows: b.Rows, Cols: b.Cols, Layers: b.Channels}
	return solve.Problem{F: fidelity, G: prox.L1{Weight: 1}, A: gradient}, nil
}
