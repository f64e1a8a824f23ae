package solve

import (
	"math"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// weakDuality is the textbook bound Φ* ≥ −f*(−Aᵀz) − g*(z), for any problem. If
// f is a norm, z is first shrunk into the domain of f*.
func weakDuality(p Problem, e engine) certifier {
	rows, cols := p.A.Dims()
	z, y := make([]float64, rows), make([]float64, cols)
	return certifier{cost: 1, certify: func() Bounds {
		e.Dual(z)
		p.A.Adjoint(y, z)
		shrink := 1.0
		if norm, ok := p.F.(prox.L1); ok {
			if largest := floats.Norm(y, math.Inf(1)); largest > norm.Weight {
				shrink = norm.Weight / largest
			}
		}
		floats.Scale(shrink, z)
		floats.Scale(-shrink, y)
		return Bounds{-p.F.Conjugate(y) - p.G.Conjugate(z), math.Inf(1)}
	}}
}
