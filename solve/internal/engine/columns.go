package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/activeset"
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// Columns is Algorithm 1 on the dual problem, so that x is preconditioned, by AᵀΣA:
//
//	z⁺ = prox_Σg*(z + ΣAx)
//	x⁺ ≈ argmin f(u) + ⟨Au, 2z⁺ − z⟩ + ½‖A(u − x)‖²_Σ
//
// Σ is τ times a natural weight for each row: g's curvature where it is quadratic.
// With τ = 1 the x-step of least squares is then the problem itself, and an epoch
// of BCD is an epoch of coordinate descent.
type Columns struct {
	*compute.Problem
	step         *activeset.Problem
	rounds       int
	useActiveSet bool

	weight, root, inverseRoot []float64 // of the rows; each may be one value for all
	scale, tau                float64   // Σ = tau·scale·diag(weight)
	sigma                     []float64

	x, z, ax, zBefore []float64
	product           []float64 // Bx
	residual          float64
	state             [][]float64
}

// NewColumns returns the engine for a piecewise f.
func NewColumns(p *compute.Problem, tau float64, rounds int, useActiveSet bool, visits blocks.Options) *Columns {
	e := &Columns{
		Problem: p, rounds: rounds, useActiveSet: useActiveSet, weight: rowWeights(p),
		x: p.NewPrimal(), z: p.NewDual(), ax: p.NewDual(), zBefore: p.NewDual(), product: p.NewDual(),
	}
	e.state, e.scale = [][]float64{e.z, e.ax}, e.weight[0]
	for i := range e.weight {
		e.weight[i] /= e.scale
		e.root, e.inverseRoot = append(e.root, math.Sqrt(e.weight[i])), append(e.inverseRoot, 1/math.Sqrt(e.weight[i]))
	}
	b := terms.MatrixOf(p.A)
	if len(e.weight) > 1 {
		b = terms.MatrixOf(linops.Multiply(linops.Diagonal(e.root), b))
	}
	e.step, e.sigma = activeset.New(p.Machine, b, p.F.(prox.Piecewise), e.x, visits), make([]float64, len(e.weight))
	e.SetSteps(metric.Plain(tau))
	return e
}

// rowWeights returns the size of each row's multiplier over that of its entry of Ax.
func rowWeights(p *compute.Problem) []float64 {
	weights := make([]float64, p.Rows)
	for k, t := range p.Terms {
		s := p.Scales.Terms[k]
		natural := s.Z / cmp.Or(s.Mean, s.Gain*p.Scales.X)
		g, _ := t.G.(prox.Piecewise)
		for i := range t.Rows() {
			if weights[t.First+i] = natural; math.IsInf(g.At(i).MaxSlope, 1) && math.IsInf(g.At(i).MinSlope, -1) {
				weights[t.First+i] = 1 / g.At(i).Smoothing
			}
		}
		// A constraint means the same whatever the length of its row.
		if a, ok := t.A.(linops.Matrix); ok && g.Domain() != nil && terms.AllZero(g.MinSlope) && terms.AllZero(g.MaxSlope) {
			floats.Mul(t.Of(weights), equalisers(a))
		}
	}
	if slices.Min(weights) == slices.Max(weights) {
		return weights[:1]
	}
	return weights
}

// equalisers returns the mean squared length of a's rows over that of each.
func equalisers(a linops.Matrix) []float64 {
	rows, _ := a.Dims()
	lengths := make([]float64, rows)
	for i := range lengths {
		_, values := a.Row(i)
		lengths[i] = floats.Dot(values, values)
	}
	mean := floats.Sum(metric.FillZeros(lengths, 1)) / float64(rows)
	for i, length := range lengths {
		lengths[i] = mean / length
	}
	return lengths
}

// SetSteps changes τ.
func (e *Columns) SetSteps(steps metric.Steps) {
	e.tau = steps.Primal
	floats.ScaleTo(e.sigma, e.tau*e.scale, e.weight)
}

// ascend sets z = prox_Σg*(z + ΣAx).
func (e *Columns) ascend(z []float64) {
	e.MulAdd(z, z, 1, e.ax, e.sigma)
	for k, t := range e.Terms {
		e.GShards[k].ProxConjugate(t.Of(z), compute.Part(e.sigma, t.First, t.End))
	}
}

// Step takes one outer iteration.
func (e *Columns) Step() float64 {
	e.Copy(e.zBefore, e.z)
	e.ascend(e.z)
	e.residual = e.Distance(e.z, e.zBefore, compute.One) * float64(e.Cols) / float64(e.Rows)

	// With B = √weight·A, the x-step is: minimise f(u) + (σ/2)‖B(u − x) + r‖².
	r, sigma := e.step.Residual, e.tau*e.scale
	e.Combine(r, 2/sigma, e.z, -1/sigma, e.zBefore)
	e.MulAdd(r, compute.Zero, 1, r, e.inverseRoot)
	// An outer step may have moved ax off the product, and then x is only where to start.
	e.MulAdd(e.product, e.product, -1, e.ax, e.root)
	e.Combine(r, 1, r, 1, e.product)
	e.step.Weight = sigma
	for round := 0; round < e.rounds && !e.Interrupted.Load(); round++ {
		if e.useActiveSet {
			e.step.Round()
		} else {
			e.step.Epoch()
		}
	}
	e.findAX()
	return e.step.Passes()
}

func (e *Columns) findAX() {
	e.step.Product(e.product)
	e.MulAdd(e.ax, compute.Zero, 1, e.product, e.inverseRoot)
}

// Measure returns the objective and, with no constraint, the root mean square of z⁺ − z.
func (e *Columns) Measure() (objective, violation float64) {
	return e.Problem.Measure(e.FShards.Value(e.x), e.ax, e.residual)
}

// Primal copies x out.
func (e *Columns) Primal(dst []float64) { copy(dst, e.x) }

// Dual returns a z-step from the x-step's own multiplier. That has the same limit as
// z, but does not lag behind x.
func (e *Columns) Dual(dst []float64) {
	e.MulAdd(dst, compute.Zero, e.step.Weight, e.step.Residual, e.root)
	e.ascend(dst)
}

// Set copies x and z in.
func (e *Columns) Set(x, z []float64) {
	copy(e.x, x)
	copy(e.z, z)
	e.step.Weight = 1
	e.MulAdd(e.step.Residual, compute.Zero, 1, z, e.inverseRoot)
	e.findAX()
}

// State returns z and Ax, which is all that the next step depends on.
func (e *Columns) State() [][]float64 { return e.state }

// NewMeter has the sides swapped: it returns ‖Δz‖ in Σ⁻¹ and ‖AΔx‖ in Σ.
func (e *Columns) NewMeter() Meter {
	z, ax := e.NewDual(), e.NewDual()
	return func() (primal, dual float64) {
		e.Combine(z, 1, z, -1, e.z)
		e.MulAdd(z, compute.Zero, 1, z, e.inverseRoot)
		primal, dual = e.Norm(z)/math.Sqrt(e.tau*e.scale), math.Sqrt(e.Distance(ax, e.ax, e.sigma))
		copy(z, e.z)
		copy(ax, e.ax)
		return primal, dual
	}
}
