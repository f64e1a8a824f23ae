package engine

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/cholesky"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// slackDirect is a [Slack] that solves its system by a factor.
type slackDirect struct {
	*Slack
	factored
	diagonal, r []float64
}

// NewSlackDirect returns the engine for a factor of AAᵀ, which it factorises when it must.
func NewSlackDirect(p *compute.Problem, a linops.Matrix, settings SlackSettings, factor *cholesky.Factor) Engine {
	e := &slackDirect{Slack: newSlack(p, a, settings), diagonal: p.NewDual(), r: p.NewDual()}
	e.system, e.factored = e, newFactored(factor, e.a.Entries, e.curved != nil || e.Ridge > 0)
	return e
}

func (e *slackDirect) advance() float64 {
	e.Copy(e.r, e.ax)
	e.a.Apply(e.ax, e.x.value)
	for _, c := range e.curved {
		e.sBar[c.row] = c.center + c.smoothing*e.z[c.row]
	}
	e.Combine3(e.r, 2, e.ax, -1, e.r, -1, e.sBar)
	scale := e.Tau / e.Overstep
	if e.stale(scale) {
		for i, d := range e.s.weight {
			e.diagonal[i] = d + e.Ridge/scale
		}
		for _, c := range e.curved {
			e.diagonal[c.row] += c.smoothing / scale
		}
		e.factorise(scale, e.x.weight, e.diagonal)
	}
	passes := e.solve(e.r)
	e.Combine(e.z, 1, e.z, 1/scale, e.r)
	return passes
}

// Reweigh gives x and s their own shares of τ.
func (e *slackDirect) Reweigh() { e.reweigh(&e.x, &e.s) }

// slackSweeps is a [Slack] that takes epochs of Gauss–Seidel on its system, which is BCD
// on the rows of (A√W, −√D).
type slackSweeps struct {
	*Slack
	visitor blocks.Visitor
	state   blocks.State
	roots   []float64 // of 1/W, and then of 1/D
	rounds  int
	passes  float64 // of an epoch
}

// NewSlackSweeps returns the engine that takes so many epochs in a step.
func NewSlackSweeps(p *compute.Problem, a linops.Matrix, settings SlackSettings, rounds int, visits blocks.Options) Engine {
	e := &slackSweeps{Slack: newSlack(p, a, settings), rounds: rounds, passes: visits.Order.Passes()}
	for _, side := range []*side{&e.x, &e.s} {
		for _, inverse := range side.inverse {
			e.roots = append(e.roots, math.Sqrt(inverse))
		}
	}
	e.system, e.state = e, blocks.State{Z: e.z, V: make([]float64, p.Cols+p.Rows), Ridge: e.Ridge}
	if e.Ridge > 0 {
		e.state.Start = p.NewDual()
	}
	visits.Ridge = e.Ridge > 0
	e.visitor = blocks.For(p.Machine, terms.Term{G: e.targets(), A: e.withSlacks(a), End: p.Rows}, visits)
	return e
}

// withSlacks returns (A√W, −√D).
func (e *slackSweeps) withSlacks(a linops.Matrix) linops.Operator {
	size := terms.Entries(a) + e.Rows
	starts, columns, values := make([]int, 1, e.Rows+1), make([]int32, 0, size), make([]float64, 0, size)
	for i := range e.Rows {
		at, entries := a.Row(i)
		for k, value := range entries {
			j := kernel.Column(at, k)
			columns, values = append(columns, int32(j)), append(values, value/e.roots[j])
		}
		if root := e.roots[e.Cols+i]; root > 0 {
			columns, values = append(columns, int32(e.Cols+i)), append(values, -1/root)
		}
		starts = append(starts, len(values))
	}
	b, _ := linops.NewSparse(e.Rows, e.Cols+e.Rows, starts, columns, values) // it is as valid as A
	return linops.Canonical(b)
}

// targets is g on the rows that have no slack, and the equation Ax − s = 0 on the rest.
func (e *slackSweeps) targets() prox.Piecewise {
	g := prox.Piecewise{Lower: e.NewDual(), Upper: e.NewDual()}
	for i, d := range e.s.weight {
		if d == 0 {
			g.Lower[i], g.Upper[i] = e.s.value[i], e.s.value[i]
		}
	}
	if e.curved != nil {
		g.Center, g.Smoothing, g.MinSlope, g.MaxSlope = e.NewDual(), e.NewDual(), e.NewDual(), e.NewDual()
	}
	for _, c := range e.curved {
		i, far := c.row, math.Inf(1)
		g.Center[i], g.Smoothing[i], g.MinSlope[i], g.MaxSlope[i], g.Lower[i], g.Upper[i] = c.center, c.smoothing, -far, far, -far, far
	}
	return g
}

func (e *slackSweeps) advance() float64 {
	s := &e.state
	e.MulAdd(s.V[:e.Cols], compute.Zero, 1, e.xBar, e.roots[:e.Cols])
	e.MulAdd(s.V[e.Cols:], compute.Zero, 1, e.sBar, e.roots[e.Cols:])
	copy(s.Start, e.z)
	s.Tau = e.Tau / e.Overstep
	for round := 0; round < e.rounds && !e.Interrupted.Load(); round++ {
		e.visitor.Epoch(s)
	}
	e.a.Apply(e.ax, e.x.value)
	return float64(e.rounds) * e.passes
}
