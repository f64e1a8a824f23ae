package solve

import (
	"math"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// weakDuality is the textbook bound Φ* ≥ −f*(−Aᵀz) − g*(z), for any problem. If
// f is a norm, z is first shrunk into the domain of f*.
type weakDuality struct {
	Problem
	engine engine
	z, y   []float64
}

func newWeakDuality(p Problem, e engine) *weakDuality {
	rows, cols := p.A.Dims()
	return &weakDuality{p, e, make([]float64, rows), make([]float64, cols)}
}

func (*weakDuality) cost() int { return 1 }

func (w *weakDuality) certify() Bounds {
	w.engine.dual(w.z)
	w.A.Adjoint(w.y, w.z)
	shrink := 1.0
	if norm, ok := w.F.(prox.L1); ok {
		if largest := floats.Norm(w.y, math.Inf(1)); largest > norm.Weight {
			shrink = norm.Weight / largest
		}
	}
	floats.Scale(shrink, w.z)
	floats.Scale(-shrink, w.y)
	return Bounds{-w.F.Conjugate(w.y) - w.G.Conjugate(w.z), math.Inf(1)}
}
