package engine

import (
	"math"

	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
)

// Stochastic is SPDHG (Chambolle, Ehrhardt, Richtárik and Schönlieb, 2018). A draw
// takes an x-step and updates one block b, which had the probability p:
//
//	x⁺ = prox_τf(x − τ(Aᵀz + δ/p));  z_b⁺ from A_b·x⁺;  δ = A_bᵀ(z_b⁺ − z_b)
//
// Each term is equally likely, and each block within it. A step is as many draws as
// make one expected pass over A.
type Stochastic struct {
	blockwise
	draws  int
	passes float64
	before []float64
	// The last draw left v = x − visitTau·δ.
	visitTau, probability float64
	xStep                 compute.Body
}

// stepMargin keeps the step condition strict, as the proof needs.
const stepMargin = 0.99

// NewStochastic returns the engine, which draws its blocks by the seed.
func NewStochastic(p *compute.Problem, tau float64, seed uint64) *Stochastic {
	o := blocks.Options{Views: blocks.ViewAtOnce, Seed: seed}
	e := &Stochastic{blockwise: newBlockwise(p, o, tau), before: p.NewPrimal(), visitTau: 1, probability: 1}
	perDraw := 0.0
	for k, visitor := range e.visitors {
		perDraw += e.shares[k] / float64(visitor.Blocks()*len(e.visitors))
	}
	e.draws, e.xStep = int(math.Round(1/perDraw)), e.stepRange
	e.passes = float64(e.draws) * perDraw
	return e
}

// Step takes the draws of one expected pass.
func (e *Stochastic) Step() float64 {
	e.Copy(e.before, e.x)
	e.step[0] = e.tau
	if e.iteration++; e.iteration%refresh == 0 {
		e.a.Adjoint(e.adjoint, e.shared.Z)
		e.Combine3(e.adjoint, 1, e.adjoint, -1/e.visitTau, e.x, 1/e.visitTau, e.shared.V)
	}
	for range e.draws {
		e.FShards.Each(e.xStep)
		visitor := e.visitors[e.random.IntN(len(e.visitors))]
		e.probability = 1 / float64(visitor.Blocks()*len(e.visitors))
		e.visitTau = e.tau / (stepMargin * e.probability)
		e.shared.Tau = e.visitTau
		visitor.Visit(e.random.IntN(visitor.Blocks()), &e.shared)
	}
	e.residual = e.Distance(e.x, e.before, compute.One) / (e.tau * e.tau)
	return e.passes
}

// stepRange adds the last draw's δ to Aᵀz, takes the x-step, and sets v = x⁺.
func (e *Stochastic) stepRange(from, to int) (none compute.Sums) {
	k, x, v, adjoint := e.Kernels, e.x[from:to], e.shared.V[from:to], e.adjoint[from:to]
	k.Combine(v, x, v, 1, -1)
	k.Combine(adjoint, adjoint, v, 1, 1/e.visitTau)
	k.Combine3(x, x, adjoint, v, 1, -e.tau, -e.tau/(e.visitTau*e.probability))
	e.FShards.At(from).Prox(x, x, e.step[:])
	copy(v, x)
	return none
}

// Set copies x and z in.
func (e *Stochastic) Set(x, z []float64) {
	e.set(x, z)
	e.Copy(e.shared.V, x)
}
