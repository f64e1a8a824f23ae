package engine

import (
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/cholesky"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Normal is [Columns] with the x-step solved by a factor of the normal equations. Where
// f has a kink or a bound it joins the terms, with a multiplier y of its own:
//
//	z⁺ = prox_τΣg*(z + τΣAu);  y⁺ = prox_τPf*(y + τPu)
//	τ(AᵀΣA + P)(u⁺ − u) = −Aᵀ(2z⁺ − z) − (2y⁺ − y)
//
// P holds the columns' squared lengths under Σ. Where f is quadratic, the system has its
// own slope and curvature instead. x is u, but for f's proximal map at the other coordinates.
type Normal struct {
	*compute.Problem
	factored
	a   *compute.Operator
	tau float64

	z, y           side
	u, au          []float64
	zBar, yBar     []float64
	smooth         []smoothColumn
	split          bool // some coordinate has a y
	x, ax          []float64
	step, diagonal []float64
	residual       float64
	state          [][]float64
}

// smoothColumn has f′(u) = slope + curvature·(u − center).
type smoothColumn struct {
	column                   int
	slope, curvature, center float64
}

// NewNormal returns the engine for a factor of AᵀA, which it factorises when it must.
func NewNormal(p *compute.Problem, a linops.Matrix, f prox.Piecewise, tau float64, factor *cholesky.Factor) *Normal {
	e := &Normal{
		Problem: p, a: p.Operator(p.A, false), u: p.NewPrimal(), au: p.NewDual(), zBar: p.NewDual(), yBar: p.NewPrimal(),
		step: p.NewPrimal(), diagonal: p.NewPrimal(),
	}
	e.z = newSide(p.NewDual(), e.au, terms.Expand(rowWeights(p), p.Rows))
	e.y = newSide(p.NewPrimal(), e.u, rowLengths(a.T(), e.z.weight))
	for j := range p.Cols {
		switch piece := f.At(j); {
		case isSquare(piece):
			e.smooth = append(e.smooth, smoothColumn{j, 0, 1 / piece.Smoothing, piece.Center})
		case piece.MinSlope == piece.MaxSlope && isUnbounded(piece):
			e.smooth = append(e.smooth, smoothColumn{column: j, slope: piece.MinSlope})
		default:
			continue
		}
		e.y.leaveOut(j)
	}
	e.x, e.ax, e.split = e.u, e.au, len(e.smooth) < p.Cols
	if e.split {
		e.x, e.ax = p.NewPrimal(), p.NewDual()
	}
	curved := slices.ContainsFunc(e.smooth, func(c smoothColumn) bool { return c.curvature > 0 })
	e.factored, e.state = newFactored(factor, e.a.Entries, curved), [][]float64{e.z.value, e.y.value, e.u, e.au}
	e.SetSteps(metric.Plain(tau))
	return e
}

// SetSteps changes τ.
func (e *Normal) SetSteps(steps metric.Steps) {
	e.tau = steps.Primal
	e.z.setTau(e.tau)
	e.y.setTau(e.tau)
}

// ascend sets z = prox_τΣg*(z + τΣAu).
func (e *Normal) ascend(z []float64) {
	e.MulAdd(z, z, 1, e.au, e.z.step)
	for k, t := range e.Terms {
		e.GShards[k].ProxConjugate(t.Of(z), t.Of(e.z.step))
	}
}

// Step takes one outer iteration.
func (e *Normal) Step() float64 {
	z, y := e.z.value, e.y.value
	e.Copy(e.zBar, z)
	e.ascend(z)
	e.residual = e.Distance(z, e.zBar, compute.One) * float64(e.Cols) / float64(e.Rows)
	e.Combine(e.zBar, 2, z, -1, e.zBar)
	if e.split {
		e.Copy(e.yBar, y)
		e.MulAdd(y, y, 1, e.u, e.y.step)
		e.FShards.ProxConjugate(y, e.y.step)
		e.Combine(e.yBar, 2, y, -1, e.yBar)
	}
	for _, c := range e.smooth {
		e.yBar[c.column] = c.slope + c.curvature*(e.u[c.column]-c.center)
	}
	if e.stale(e.tau) {
		copy(e.diagonal, e.y.weight)
		for _, c := range e.smooth {
			e.diagonal[c.column] = c.curvature / e.tau
		}
		e.factorise(e.tau, e.z.weight, e.diagonal)
	}
	e.a.AddAdjoint(e.step, e.yBar, 1, e.zBar)
	passes := e.solve(e.step)
	e.Combine(e.u, 1, e.u, -1/e.tau, e.step)
	// The x-step's own multipliers are z̄ + τΣA(u⁺ − u), and likewise for y.
	e.MulAdd(e.zBar, e.zBar, -1, e.au, e.z.step)
	e.a.Apply(e.au, e.u)
	e.MulAdd(e.zBar, e.zBar, 1, e.au, e.z.step)
	e.findX()
	return passes
}

// findX takes the proximal map of f that the next step of y implies, so that x has f's
// zeros and keeps to its bounds.
func (e *Normal) findX() {
	if !e.split {
		return
	}
	steps := e.step
	e.MulAdd(steps, compute.Zero, 1/e.tau, e.y.inverse, compute.One)
	for _, c := range e.smooth {
		steps[c.column] = 1
	}
	e.MulAdd(e.x, e.u, 1, e.y.value, steps)
	e.FShards.Prox(e.x, e.x, steps)
	for _, c := range e.smooth {
		e.x[c.column] = e.u[c.column]
	}
	e.a.Apply(e.ax, e.x)
}

// Measure returns the objective and, with no constraint, the root mean square of z⁺ − z.
func (e *Normal) Measure() (objective, violation float64) {
	return e.Problem.Measure(e.FShards.Value(e.x), e.ax, e.residual)
}

// Primal copies x out.
func (e *Normal) Primal(dst []float64) { e.Copy(dst, e.x) }

// Dual is as for [Columns].
func (e *Normal) Dual(dst []float64) {
	e.Copy(dst, e.zBar)
	e.ascend(dst)
}

// Set copies x and z in, and balances z by y.
func (e *Normal) Set(x, z []float64) {
	copy(e.u, x)
	copy(e.z.value, z)
	copy(e.zBar, z)
	e.a.Apply(e.au, x)
	e.a.Adjoint(e.y.value, z)
	e.Scale(-1, e.y.value)
	copy(e.x, x)
	copy(e.ax, e.au)
}

// State returns z, y, u and Au.
func (e *Normal) State() [][]float64 { return e.state }

// NewMeter has the sides swapped, as for [Columns].
func (e *Normal) NewMeter() Meter { return meterOf(e.Machine, &e.tau, &e.z, &e.y) }

// Reweigh gives z and y their own shares of τ.
func (e *Normal) Reweigh() { e.reweigh(&e.z, &e.y) }
