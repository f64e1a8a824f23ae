// Package poisson solves DᵀD·u = source on a grid of any size, roughly by
// red-black Gauss–Seidel sweeps or closely by multigrid V-cycles. The source
// must add up to 0, and u is found up to a constant.
package poisson

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
)

// CyclePasses is a V-cycle's work in passes over the grid: two sweeps and a residual
// on each level.
const CyclePasses = 3

// Grid holds one Poisson equation.
type Grid struct {
	// Source is the right-hand side, and U the solution so far.
	Source, U grid.Plane
	fine      *level
	team      *grid.Team
	cycle     *cycle
}

// New returns an equation on a shape of one layer, with Source = 0.
func New(s grid.Shape, kernels *kernel.Set, team *grid.Team) *Grid {
	fine := newLevel(unitAxis(s.Rows), unitAxis(s.Cols), kernels)
	return &Grid{Source: fine.source, U: fine.u, fine: fine, team: team}
}

// Sweep is half-sweep number k on row i, counted from U = 0: red, black, red
// and so on. It needs half-sweep k−1 done on the rows above and below.
func (g *Grid) Sweep(k, i int) {
	if k == 0 {
		g.fine.start(i)
	} else {
		g.fine.smooth(i, k&1)
	}
}

// WithCycles makes room for Cycles, and returns g.
func (g *Grid) WithCycles() *Grid {
	g.cycle = newCycle(g.fine, g.team)
	return g
}

// Cycles sets U to the result of n V(1,1) cycles from U = 0.
func (g *Grid) Cycles(n int) {
	for k := range n {
		g.cycle.run(k == 0)
	}
}
