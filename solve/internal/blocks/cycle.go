package blocks

import (
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/poisson"
	"github.com/saddle/saddle/solve/internal/terms"
)

// cycle visits an equation Ax = c as one block, by a V-cycle on τAAᵀΔz = Av − c.
type cycle struct {
	terms.Term
	m        *compute.Machine
	a        *compute.Operator
	h        float64
	target   []float64
	shape    grid.Shape
	equation *poisson.Grid
	change   []float64
}

// NewCycle returns the visitor of a term that [terms.Term.Cycles]. It takes no ridge.
// An epoch is 1 + [poisson.CyclePasses] passes over the term.
func NewCycle(m *compute.Machine, t terms.Term) Visitor {
	g, _ := t.Poisson()
	target, _ := t.Target()
	shape := grid.NewShape(g.Rows, g.Cols, 1)
	return &cycle{t, m, m.Operator(t.A, false), g.H, target, shape, poisson.New(shape, m.Kernels, m.Team).WithCycles(), grid.Allocate(t.Rows())}
}

func (*cycle) Blocks() int             { return 1 }
func (c *cycle) Visit(_ int, s *State) { c.Epoch(s) }

func (c *cycle) Epoch(s *State) {
	c.a.Apply(c.change, s.V)
	c.m.MulAdd(c.change, c.target, -1, c.change, compute.One)
	c.m.Scale(-1/(s.Tau*metric.OrOne(c.h*c.h)), c.change)
	c.shape.Pack(c.equation.Source, c.change)
	c.equation.Cycles(1)
	c.shape.Unpack(c.change, c.equation.U)
	c.m.Combine(c.Of(s.Z), 1, c.Of(s.Z), 1, c.change)
	c.a.AddAdjoint(s.V, s.V, -s.Tau, c.change)
}
