package solve

import (
	"math"
	"sync/atomic"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// plain is the paper's Algorithm 1, for any f, g and A.
type plain struct {
	Problem
	metric *metric
	inner  iterator

	x, xBefore   []float64
	z            []float64
	ax, axBefore []float64
	atz, pull    []float64
	xMark, zMark []float64 // where travel last measured
}

func newPlain(p Problem, m Method, tau float64, interrupted *atomic.Bool) *plain {
	rows, cols := p.A.Dims()
	e := &plain{
		Problem: p, metric: newMetric(p.A, m, tau),
		x: make([]float64, cols), xBefore: make([]float64, cols), atz: make([]float64, cols),
		z: make([]float64, rows), ax: make([]float64, rows), axBefore: make([]float64, rows), pull: make([]float64, rows),
	}
	e.inner = newIterator(subproblem{p, m, e.metric, newConjugateProx(p.G, rows), interrupted})
	if m.tunesTau() {
		e.xMark, e.zMark = make([]float64, cols), make([]float64, rows)
	}
	return e
}

func (e *plain) Step() {
	e.x, e.xBefore = e.xBefore, e.x
	e.ax, e.axBefore = e.axBefore, e.ax

	// x⁺ = prox_f^M₁(x − M₁⁻¹Aᵀz)
	for j, step := range e.metric.step {
		e.x[j] = e.xBefore[j] - step*e.atz[j]
	}
	e.F.Prox(e.x, e.x, e.metric.step)

	// z⁺ ≈ prox_g*^M₂(z + M₂⁻¹A(2x⁺ − x))
	e.A.Apply(e.ax, e.x)
	for i := range e.pull {
		e.pull[i] = 2*e.ax[i] - e.axBefore[i]
	}
	e.inner.advance(e.z, e.pull)
	e.A.Adjoint(e.atz, e.z)
}

func (e *plain) Measure() (objective, violation float64) {
	if point, ok := e.G.(prox.Point); ok {
		var missed, size float64
		for i, ax := range e.ax {
			c := entryOr0(point.Center, i)
			missed, size = missed+(ax-c)*(ax-c), size+c*c
		}
		return e.F.Value(e.x), math.Sqrt(missed / orOne(size))
	}
	sum := 0.0
	for j, step := range e.metric.step {
		force := (e.x[j] - e.xBefore[j]) / step
		sum += force * force
	}
	return e.F.Value(e.x) + e.G.Value(e.ax), math.Sqrt(sum / float64(len(e.x)))
}

func (e *plain) Primal(dst []float64) { copy(dst, e.x) }
func (e *plain) Dual(dst []float64)   { copy(dst, e.z) }

func (e *plain) SetTau(tau float64) {
	e.metric.setTau(tau)
	e.inner.retune()
}

func (e *plain) reset() {
	for _, v := range [][]float64{e.x, e.z, e.ax, e.atz} {
		clear(v)
	}
}

func (e *plain) Travel() (primal, dual float64) {
	floats.Sub(e.xMark, e.x)
	floats.Sub(e.zMark, e.z)
	primal, dual = e.metric.normM1(e.xMark), e.metric.normM2(e.zMark, e.pull)
	copy(e.xMark, e.x)
	copy(e.zMark, e.z)
	return primal, dual
}
