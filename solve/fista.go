package solve

import (
	"cmp"
	"math"
)

const (
	paperInnerTol = 1e-5
	// The paper's rule alone stops after one step once the outer iteration has
	// slowed, which is PDHG. So a step must also be small beside the whole move.
	exactRelativeTol = 1e-2
	// Rounding can keep both rules from ever being met.
	exactMaxSteps = 20_000
)

// fista is proxGrad with momentum, restarted when the momentum points uphill
// (O'Donoghue and Candès, 2015).
type fista struct {
	*proxGrad
	steps       int
	tol         float64 // 0: take every step
	ahead, next []float64
}

func newFISTA(s subproblem) iterator { return prepareFISTA(s, s.method.P, 0) }

func newExact(s subproblem) iterator {
	return prepareFISTA(s, exactMaxSteps, cmp.Or(s.method.InnerTol, paperInnerTol))
}

func prepareFISTA(s subproblem, steps int, tol float64) *fista {
	size := len(s.metric.diagonal)
	return &fista{prepareProxGrad(s), steps, tol, make([]float64, size), make([]float64, size)}
}

func (it *fista) advance(z, pull []float64) {
	copy(it.start, z)
	copy(it.ahead, z)
	t := 1.0
	for k := 0; k < it.steps && !it.interrupted.Load(); k++ {
		it.descend(it.next, it.ahead, pull, k == 0)
		var uphill, stride, travelled, size float64
		for i, next := range it.next {
			step, whole := next-z[i], next-it.start[i]
			uphill += (it.ahead[i] - next) * step
			stride += step * step
			travelled += whole * whole
			size += next * next
		}
		if uphill > 0 {
			t = 1
		}
		tNext := (1 + math.Sqrt(1+4*t*t)) / 2
		momentum := (t - 1) / tNext
		t = tNext
		for i, next := range it.next {
			it.ahead[i], z[i] = next+momentum*(next-z[i]), next
		}
		if it.tol > 0 && it.solved(math.Sqrt(stride), math.Sqrt(travelled), math.Sqrt(size)) {
			return
		}
	}
}

func (it *fista) solved(stride, travelled, size float64) bool {
	const rounding = 1e-15
	// Written so that a NaN ends the loop too.
	return !(stride > rounding*size) || stride < it.tol*max(1, size) && stride <= exactRelativeTol*travelled
}
