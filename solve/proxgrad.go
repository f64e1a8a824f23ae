package solve

import (
	"github.com/saddle/saddle/linops"
)

// proxGrad takes p proximal gradient steps of length 1/λ_max(M₂).
type proxGrad struct {
	subproblem
	coupledNormSquared float64
	step               []float64
	start, slope       []float64
	offset             []float64
}

func newProxGrad(s subproblem) iterator { return prepareProxGrad(s) }

func prepareProxGrad(s subproblem) *proxGrad {
	vector := func() []float64 { return make([]float64, len(s.metric.diagonal)) }
	it := &proxGrad{
		subproblem: s, coupledNormSquared: linops.NormSquared(s.metric.coupled),
		step: vector(), start: vector(), slope: vector(), offset: vector(),
	}
	it.retune()
	return it
}

func (it *proxGrad) retune() {
	step := 1 / it.metric.largestEigenvalue(it.coupledNormSquared)
	for i := range it.step {
		it.step[i] = step
	}
}

func (it *proxGrad) advance(z, pull []float64) {
	copy(it.start, z)
	for k := 0; k < it.method.P && !it.interrupted.Load(); k++ {
		it.descend(z, z, pull, k == 0)
	}
}

// descend sets dst to a proximal gradient step from w. At the start, the slope
// M₂(w − start) − pull needs no product.
func (it *proxGrad) descend(dst, w, pull []float64, atStart bool) {
	if atStart {
		clear(it.slope)
	} else {
		for i, start := range it.start {
			it.offset[i] = w[i] - start
		}
		it.metric.applyM2(it.slope, it.offset)
	}
	step := it.step[0]
	for i, slope := range it.slope {
		dst[i] = w[i] + step*(pull[i]-slope)
	}
	it.g(dst, it.step)
}
