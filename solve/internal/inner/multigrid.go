package inner

import (
	"cmp"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/blocks"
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

// NewMultigrid returns the iterator that takes a cycle on each term that offers one, and
// an epoch of colours on each other.
func NewMultigrid(s *Subproblem) Iterator {
	if len(s.Terms) > 1 {
		return newBCD(s, func(t terms.Term, o blocks.Options) (blocks.Visitor, float64) {
			if t.Cycles() {
				return blocks.NewCycle(s.Machine, t), 1 + poisson.CyclePasses
			}
			o.Order = cmp.Or(o.Order, blocks.ByColour)
			return s.visitor(t, o)
		})
	}
	g := s.Terms[0].A.(linops.OnGrid).Grid()
	supply, _ := s.Terms[0].Target()
	shape := grid.NewShape(g.Rows, g.Cols, 1)
	return &multigrid{s, g.H, terms.Expand(supply, s.Rows), shape, poisson.New(shape, s.Kernels, s.Team).WithCycles(), s.NewDual()}
}

func (*multigrid) Retune()           {}
func (*multigrid) UsesProduct() bool { return true }

func (it *multigrid) Advance(z []float64, at Point) float64 {
	gain := 1 / (it.Metric.Parts[0].Scale * metric.OrOne(it.h*it.h))
	it.Begin(it.work, z, at)
	it.Combine(it.work, gain, it.work, -gain, it.supply)
	it.shape.Pack(it.equation.Source, it.work)
	cycles := min(it.Rounds, mostCycles)
	it.equation.Cycles(cycles)
	it.shape.Unpack(it.work, it.equation.U)
	it.Combine(z, 1, z, 1, it.work)
	return 1 + poisson.CyclePasses*float64(cycles)
}
