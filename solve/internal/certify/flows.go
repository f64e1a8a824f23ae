package certify

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/poisson"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

const (
	// repairCycles leave about 1e-5 of a residual for the spanning tree.
	repairCycles = 5
	// imbalance is the share of a source by which rounding can keep it from adding up to 0.
	imbalance = 1e-9
)

// flows finds a q on the edges of a grid with Dᵀq = r exactly: nearly the least one,
// by multigrid, plus a flow along a spanning tree for what that leaves.
type flows struct {
	m        *compute.Machine
	d        *linops.Gradient // with no weights
	operator *compute.Operator
	shape    grid.Shape // of one layer
	equation *poisson.Grid
	u, q     []float64
}

func newFlows(m *compute.Machine, g *linops.Gradient) *flows {
	d, shape := &linops.Gradient{Rows: g.Rows, Cols: g.Cols, Layers: g.Layers}, grid.NewShape(g.Rows, g.Cols, 1)
	edges, pixels := d.Dims()
	return &flows{m, d, m.Operator(d, true), shape, poisson.New(shape, m.Kernels, m.Team).WithCycles(), grid.Allocate(pixels), grid.Allocate(edges)}
}

// solve overwrites r. It also returns the largest of the layers' totals, which no
// flow can balance.
func (f *flows) solve(r []float64) (q []float64, left float64) {
	n, size, cols := len(r), f.shape.Pixels(), f.shape.Cols
	for first := 0; first < n; first += size {
		f.shape.Pack(f.equation.Source, r[first:])
		f.equation.Cycles(repairCycles)
		f.shape.Unpack(f.u[first:], f.equation.U)
	}
	f.operator.Apply(f.q, f.u)
	f.operator.AddAdjoint(r, r, -1, f.q)
	// The tree runs along each row, and then down the last column.
	down := 0.0
	for first := 0; first < n; first += cols {
		along, right := 0.0, f.q[n+first:][:cols-1]
		for j, v := range r[first:][:cols-1] {
			along += v
			right[j] -= along
		}
		last := first + cols - 1
		if down += along + r[last]; (last+1)%size > 0 {
			f.q[last] -= down
		} else {
			left, down = max(left, math.Abs(down)), 0
		}
	}
	return f.q, left
}

// balanceFlux adds to x a flux that makes −H·Dᵀx = supply, or reports that the supply
// does not add up to 0.
func (c *Certifier) balanceFlux(t terms.Term) bool {
	g, _ := t.Poisson()
	supply, _ := t.Target()
	if c.fluxes == nil {
		c.fluxes = newFlows(c.Machine, g.Gradient)
	}
	if math.Abs(floats.Sum(supply)) > imbalance*floats.Norm(supply, 1) {
		return false
	}
	c.a.Apply(c.ax, c.x)
	c.MulAdd(t.Of(c.ax), supply, -1, t.Of(c.ax), compute.One)
	q, _ := c.fluxes.solve(t.Of(c.ax))
	c.Combine(c.x, 1, c.x, -1/g.H, q)
	return true
}
