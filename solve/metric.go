package solve

import (
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
)

// metric is a preconditioner pair at one τ, written out for the plain path:
//
//	M₁⁻¹ = diag(step)
//	M₂   = diag(diagonal) + blockdiag(0, scale·BBᵀ)
type metric struct {
	pair
	ridge, overstep float64

	step, diagonal []float64
	scale          float64
	first          int       // the first row of B
	work           []float64 // as long as x
}

func newMetric(a linops.Operator, m Method, tau float64) *metric {
	rows, cols := a.Dims()
	mt := &metric{
		pair: m.pair(a), ridge: m.Ridge, overstep: m.overstep(),
		step: make([]float64, cols), diagonal: make([]float64, rows), first: rows,
	}
	if mt.coupled != nil {
		coupledRows, _ := mt.coupled.Dims()
		mt.first, mt.work = rows-coupledRows, make([]float64, cols)
	}
	mt.setTau(tau)
	return mt
}

func (mt *metric) setTau(tau float64) {
	for j := range mt.step {
		mt.step[j] = 1 / (entryOr0(mt.columns, j) + mt.identity/tau)
	}
	for i := range mt.diagonal {
		mt.diagonal[i] = mt.ridge
		if i < mt.first {
			mt.diagonal[i] += (entryOr0(mt.rows, i) + tau*mt.flat) / mt.overstep
		}
	}
	mt.scale = tau / mt.overstep
}

// applyM2 sets dst = M₂·v.
func (mt *metric) applyM2(dst, v []float64) {
	clear(dst[:mt.first])
	if mt.coupled != nil {
		mt.coupled.Adjoint(mt.work, v[mt.first:])
		floats.Scale(mt.scale, mt.work)
		mt.coupled.Apply(dst[mt.first:], mt.work)
	}
	if mt.first > 0 || mt.ridge > 0 {
		for i, d := range mt.diagonal {
			dst[i] += d * v[i]
		}
	}
}

// largestEigenvalue returns λ_max(M₂), given ‖B‖².
func (mt *metric) largestEigenvalue(coupledNormSquared float64) float64 {
	return orOne(max(slices.Max(mt.diagonal), mt.ridge+mt.scale*coupledNormSquared))
}

// normM1 returns ‖v‖_M₁.
func (mt *metric) normM1(v []float64) float64 {
	sum := 0.0
	for j, step := range mt.step {
		sum += v[j] * v[j] / step
	}
	return math.Sqrt(sum)
}

// normM2 returns ‖v‖_M₂, overwriting work.
func (mt *metric) normM2(v, work []float64) float64 {
	mt.applyM2(work, v)
	return math.Sqrt(max(0, floats.Dot(v, work)))
}
