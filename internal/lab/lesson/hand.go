package lesson

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Worked is one iteration of the paper's method, with every number on the way.
// The problem is ½‖x − b‖² + ‖Ax‖₁ on four pixels in a row, and the method
// has M₁ = I/τ, M₂ = τAAᵀ and one epoch of BCD.
type Worked struct {
	A, M1, M2 mat.Matrix
	B, X, Z   []float64 // the data, and where the iteration starts
	Push      []float64 // Aᵀz
	NewX      []float64
	// V is 2x⁺ − x − τAᵀΔz, and NewZ is z, before any colour and after each.
	V, NewZ [3][]float64
}

// ByHand works out the iteration. Its numbers are chosen to be short, and τ is 1.
func ByHand() Worked {
	a := mat.NewDense(3, 4, []float64{-1, 1, 0, 0, 0, -1, 1, 0, 0, 0, -1, 1})
	var m2 mat.Dense
	m2.Mul(a, a.T())
	w := Worked{
		A: a, M1: mat.NewDiagDense(4, []float64{1, 1, 1, 1}), M2: &m2,
		B: []float64{1, 2, 2, 6}, X: []float64{1, 2, 3, 4}, Z: []float64{0.2, 0.4, 0.6},
	}
	var push mat.VecDense
	push.MulVec(a.T(), mat.NewVecDense(len(w.Z), w.Z))
	w.Push, w.NewZ[0] = push.RawVector().Data, w.Z
	for j, x := range w.X {
		w.NewX = append(w.NewX, (x-w.Push[j]+w.B[j])/2)
		w.V[0] = append(w.V[0], 2*w.NewX[j]-x)
	}
	for colour := range 2 {
		v, z := slices.Clone(w.V[colour]), slices.Clone(w.NewZ[colour])
		for i := colour; i < len(z); i += 2 {
			next := min(max(z[i]+(v[i+1]-v[i])/m2.At(i, i), -1), 1)
			v[i], v[i+1], z[i] = v[i]+next-z[i], v[i+1]-next+z[i], next
		}
		w.V[colour+1], w.NewZ[colour+1] = v, z
	}
	return w
}
