package engine

import (
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Sweep takes M₂ = τAAᵀ for the whole stack, with f as one more term, and visits
// the blocks of all terms over one v (McGaffin and Fessler, 2015):
//
//	v = x + β(x − x⁻) − τ(Σ Aₖᵀzₖ + y);  visit the blocks;  x⁺ = v
//
// The views of matrices come in a shuffled order. After each, the terms on a grid
// and f have an epoch, since that is cheap beside a view.
type Sweep struct {
	blockwise
	inertia float64
	rounds  int

	views          []view
	between        []blocks.Visitor
	epochs         int // of those, after each view
	passes         float64
	anchor, before []float64 // x + β(x − x⁻), and x⁻
	y              []float64 // f's multiplier; nil if f = 0
	visitF         compute.Body
}

// view is one block of a visitor.
type view struct {
	blocks.Visitor
	block int
}

// These hold where there are views. With terms on a grid alone, inertia slows a run.
const (
	inertia     = 0.5 // β
	leastEpochs = 6   // of the terms on a grid, in a round
)

// NewSweep returns the engine with so many rounds over all blocks in a step.
func NewSweep(p *compute.Problem, tau float64, rounds int, o blocks.Options) *Sweep {
	o.Views = blocks.RowByRow
	e := &Sweep{blockwise: newBlockwise(p, o, tau), rounds: rounds, anchor: p.NewPrimal(), before: p.NewPrimal()}
	betweenShare := 0.0
	for k, t := range p.Terms {
		if c := t.Coupling(); t.Coloured() || c == terms.Pointwise || c == terms.Local && o.Order == blocks.ByColour {
			e.between, betweenShare = append(e.between, e.visitors[k]), betweenShare+e.shares[k]
			continue
		}
		for block := range e.visitors[k].Blocks() {
			e.views = append(e.views, view{e.visitors[k], block})
		}
	}
	if e.epochs = 1; len(e.views) > 0 {
		e.epochs, e.inertia = (leastEpochs+len(e.views)-1)/len(e.views), inertia
	}
	e.passes = o.Order.Passes() * float64(rounds) * (1 + betweenShare*float64(e.epochs*max(len(e.views), 1)-1))
	if f, ok := p.F.(prox.Piecewise); !ok || f.Domain() != nil || !terms.AllZero(f.MinSlope) || !terms.AllZero(f.MaxSlope) {
		e.y, e.visitF = p.NewPrimal(), e.proxRange
	}
	return e
}

// Step takes one outer iteration.
func (e *Sweep) Step() float64 {
	s := &e.shared
	s.Tau, e.step[0] = e.tau, e.tau
	if e.iteration++; e.iteration%refresh == 0 {
		e.findAdjoint()
	}
	e.Combine(e.anchor, 1+e.inertia, e.x, -e.inertia, e.before)
	e.Combine(s.V, 1, e.anchor, -e.tau, e.adjoint)
	for round := 0; round < e.rounds && (round == 0 || !e.Interrupted.Load()); round++ {
		for k := len(e.views) - 1; k > 0; k-- {
			other := e.random.IntN(k + 1)
			e.views[k], e.views[other] = e.views[other], e.views[k]
		}
		for _, view := range e.views {
			view.Visit(view.block, s)
			e.visitBetween()
		}
		if len(e.views) == 0 {
			e.visitBetween()
		}
	}
	e.Combine(e.adjoint, 1/e.tau, e.anchor, -1/e.tau, s.V)
	e.before, e.x, s.V = e.x, s.V, e.before
	e.residual = e.Distance(e.x, e.before, compute.One) / (e.tau * e.tau)
	return e.passes
}

// visitBetween ends on f, so that x⁺ lies in its domain.
func (e *Sweep) visitBetween() {
	for range e.epochs {
		for _, visitor := range e.between {
			visitor.Epoch(&e.shared)
		}
		if e.y != nil {
			e.FShards.Each(e.visitF)
		}
	}
}

// proxRange is the visit to f: v⁺ = prox_τf(v + τy), and y⁺ = y + (v − v⁺)/τ.
func (e *Sweep) proxRange(from, to int) (none compute.Sums) {
	v, y := e.shared.V[from:to], e.y[from:to]
	e.Kernels.Combine(y, v, y, 1, e.tau)
	e.FShards.At(from).Prox(v, y, e.step[:])
	e.Kernels.Combine(y, y, v, 1/e.tau, -1/e.tau)
	return none
}

func (e *Sweep) findAdjoint() {
	if e.a.Adjoint(e.adjoint, e.shared.Z); e.y != nil {
		e.Combine(e.adjoint, 1, e.adjoint, 1, e.y)
	}
}

// Set copies x and z in, and takes the subgradient of f that best balances Aᵀz.
func (e *Sweep) Set(x, z []float64) {
	e.set(x, z)
	if e.Copy(e.before, x); e.y != nil {
		e.Combine(e.y, 1/e.tau, x, -1, e.adjoint)
		e.step[0] = 1 / e.tau
		e.FShards.ProxConjugate(e.y, e.step[:])
		e.Combine(e.adjoint, 1, e.adjoint, 1, e.y)
	}
}
