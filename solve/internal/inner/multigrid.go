package inner

import (
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/poisson"
	"github.com/saddle/saddle/solve/internal/terms"
)

// mostCycles is far more than solve a Poisson equation to rounding.
const mostCycles = 64

// multigrid takes V-cycles on τH²DᵀD(z⁺ − z) = Ax̄ − c, for the constraint div x = c.
type multigrid struct {
	*Subproblem
	h        float64
	supply   []float64
	shape    grid.Shape
	equation *poisson.Grid
	work     []float64
}

// NewMultigrid returns the iterator for a problem that is a flow.
func NewMultigrid(s *Subproblem) Iterator {
	g, supply, _ := s.Flow()
	shape := grid.NewShape(g.Rows, g.Cols, 1)
	return &multigrid{s, g.H, terms.Expand(supply, s.Rows), shape, poisson.New(shape, s.Kernels, s.Team).WithCycles(), s.NewDual()}
}

func (*multigrid) Retune()           {}
func (*multigrid) UsesProduct() bool { return true }

func (it *multigrid) Advance(z []float64, at Point) float64 {
	gain := 1 / (it.Metric.Parts[0].Scale * metric.OrOne(it.h*it.h))
	at.Product(it.Machine, it.work, 0)
	it.Combine(it.work, gain, it.work, -gain, it.supply)
	it.shape.Pack(it.equation.Source, it.work)
	cycles := min(it.Rounds, mostCycles)
	it.equation.Cycles(cycles)
	it.shape.Unpack(it.work, it.equation.U)
	it.Combine(z, 1, z, 1, it.work)
	return 1 + poisson.CyclePasses*float64(cycles)
}
