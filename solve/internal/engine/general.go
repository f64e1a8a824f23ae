package engine

import (
	"math"

	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/metric"
)

// General is the paper's Algorithm 1:
//
//	x⁺ = prox_f^M₁(x − M₁⁻¹Aᵀz)
//	z⁺ ≈ prox_g*^M₂(z + M₂⁻¹A(x⁺ + θ(x⁺ − x)))
type General struct {
	*compute.Problem
	Metric *metric.Scaled
	Inner  inner.Iterator

	X, Z, AX, ATZ   []float64
	bar, axBefore   []float64
	a               *compute.Operator
	xStep           compute.Body
	value, residual float64 // f(x⁺) and ‖M₁(x⁺ − x)‖²
	state           [4][]float64
}

// NewGeneral returns the engine for any metric and inner iterator.
func NewGeneral(p *compute.Problem, m *metric.Scaled, iterator inner.Iterator) *General {
	e := &General{
		Problem: p, Metric: m, a: p.Operator(p.A, false),
		X: p.NewPrimal(), ATZ: p.NewPrimal(), bar: p.NewPrimal(), Z: p.NewDual(), AX: p.NewDual(),
	}
	e.xStep = e.stepRange
	e.Use(iterator)
	return e
}

// Use sets the inner iterator, before the first step.
func (e *General) Use(iterator inner.Iterator) {
	if e.Inner, e.axBefore = iterator, e.AX; iterator.UsesProduct() {
		e.axBefore = e.NewDual()
	}
}

// Step takes one outer iteration.
func (e *General) Step() float64 {
	sums := e.FShards.Each(e.xStep)
	e.value, e.residual = sums[0], sums[1]
	return e.zStep()
}

func (e *General) stepRange(from, to int) compute.Sums {
	k, f, m := e.Kernels, e.FShards.At(from), e.Metric
	x, bar, step := e.X[from:to], e.bar[from:to], compute.Part(m.Step, from, to)
	copy(bar, x)
	k.MulAdd(x, x, e.ATZ[from:to], step, -1)
	f.Prox(x, x, step)
	// ATZ is found afresh after the z-step, so it can hold the residual.
	residual := e.ATZ[from:to]
	k.Combine(residual, x, bar, 1, -1)
	k.Combine(bar, x, residual, 1, m.Theta)
	k.MulAdd(residual, compute.Zero, residual, compute.Part(m.M1, from, to), 1)
	return compute.Sums{f.Value(x), k.Dot(residual, residual)}
}

func (e *General) zStep() float64 {
	e.AX, e.axBefore = e.axBefore, e.AX
	e.a.Apply(e.AX, e.X)
	rounds := e.Inner.Advance(e.Z, inner.Point{X: e.bar, Now: e.AX, Before: e.axBefore, Theta: e.Metric.Theta})
	e.a.Adjoint(e.ATZ, e.Z)
	return e.Metric.Passes(rounds)
}

// Measure returns the objective and the violation.
func (e *General) Measure() (objective, violation float64) {
	return e.Problem.Measure(e.value, e.AX, e.residual)
}

// Primal copies x out.
func (e *General) Primal(dst []float64) { e.Copy(dst, e.X) }

// Dual copies z out.
func (e *General) Dual(dst []float64) { e.Copy(dst, e.Z) }

// Set copies x and z in.
func (e *General) Set(x, z []float64) {
	copy(e.X, x)
	copy(e.Z, z)
	e.a.Apply(e.AX, e.X)
	e.a.Adjoint(e.ATZ, e.Z)
}

// State returns x, z and Aᵀz, and Ax if the next step uses it.
func (e *General) State() [][]float64 {
	if e.state = [4][]float64{e.X, e.Z, e.ATZ, e.AX}; e.Inner.UsesProduct() {
		return e.state[:]
	}
	return e.state[:3]
}

// SetSteps changes τ and θ.
func (e *General) SetSteps(steps metric.Steps) {
	e.Metric.Set(steps)
	e.Inner.Retune()
}

// NewMeter measures in the metric's own norms.
func (e *General) NewMeter() Meter {
	x, z := e.NewPrimal(), e.NewDual()
	return func() (primal, dual float64) {
		e.Combine(z, 1, z, -1, e.Z)
		primal, dual = math.Sqrt(e.Distance(x, e.X, e.Metric.M1)), e.Metric.NormM2(z)
		e.Copy(x, e.X)
		e.Copy(z, e.Z)
		return primal, dual
	}
}
