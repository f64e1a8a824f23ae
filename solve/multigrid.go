package solve

import (
	"errors"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/poisson"
	"gonum.org/v1/gonum/floats"
)

func isPoisson(p Problem, m Method) error {
	if _, ok := p.A.(*linops.Divergence); !ok || !p.Constrained() {
		return errors.New("needs a z-subproblem that is a Poisson equation, as under the constraint div m = c of EMD: use bcd")
	}
	if m.Ridge > 0 {
		return errors.New("solves the Poisson equation without a ridge: leave out ridge, or use bcd")
	}
	return nil
}

// multigrid takes p V-cycles on τH²DᵀD(z⁺ − z) = pull − c.
type multigrid struct {
	subproblem
	h        float64
	shape    grid.Shape
	equation *poisson.Grid
	work     []float64
}

func newMultigrid(s subproblem) iterator {
	div := s.problem.A.(*linops.Divergence)
	shape := grid.NewShape(div.Rows, div.Cols, 1)
	equation := poisson.New(shape, kernel.Fastest, grid.NewTeam(1)).WithCycles()
	return &multigrid{s, div.H, shape, equation, make([]float64, shape.Pixels())}
}

func (*multigrid) retune() {}

func (it *multigrid) advance(z, pull []float64) {
	c := it.problem.G.(prox.Point).Center
	for i := range it.work {
		it.work[i] = (pull[i] - entryOr0(c, i)) / (it.metric.scale * orOne(it.h*it.h))
	}
	it.shape.Pack(it.equation.Source, it.work)
	// Long before this many cycles, the equation is solved to rounding.
	it.equation.Cycles(min(it.method.P, maxFusedP))
	it.shape.Unpack(it.work, it.equation.U)
	floats.Add(z, it.work)
}
