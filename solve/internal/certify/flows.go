package certify

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/poisson"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// repairCycles leave about 1e-5 of a residual for the spanning tree.
	repairCycles = 5
	// imbalance is the share of a source by which rounding can keep it from adding up to 0.
	imbalance = 1e-9
	// A gradient with more layers than this is not used for repairs.
	mostLayers = 16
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

// pivot returns a term on a gradient whose multiplier has room to move, or −1.
func pivot(p *terms.Problem) int {
	return slices.IndexFunc(p.Terms, func(t terms.Term) bool {
		d := t.Edges()
		return d != nil && d.Layers <= mostLayers && (d.Weights == nil || floats.Min(d.Weights) > 0) && absorbing(t.G, t.Rows())
	})
}

// balancesMean reports whether a term's multiplier can take up what a gradient's cannot.
func balancesMean(t terms.Term) bool {
	return t.Edges() == nil && absorbing(t.G, t.Rows())
}

// nullSpace moves the other terms' multipliers along Aₖ·1, layer by layer, so that
// what is left for the gradient to balance adds up to 0 on each layer.
type nullSpace struct {
	pivot      terms.Term
	norm       float64     // of its operator
	size       int         // of a layer
	directions [][]float64 // in z; nil if they cannot do it
	adjoints   [][]float64 // Aᵀ times those
	inverse    mat.Dense   // of the adjoints' totals by layer
	totals     []float64
}

func (c *Certifier) newNullSpace() *nullSpace {
	index := pivot(c.Problem.Problem)
	t := c.Terms[index]
	s := &nullSpace{pivot: t, norm: c.Scales.Terms[index].Norm, size: t.Edges().Rows * t.Edges().Cols}
	layers := c.Cols / s.size
	totals := mat.NewDense(layers, layers, nil)
	for layer := range layers {
		direction, adjoint := c.NewDual(), c.NewPrimal()
		floats.AddConst(1, adjoint[layer*s.size:][:s.size])
		c.a.Apply(direction, adjoint)
		for k, t := range c.Terms {
			weight := c.Scales.Terms[k].Z / c.Scales.Terms[k].Gain
			if !absorbing(t.G, t.Rows()) {
				weight = 0
			}
			floats.Scale(weight, t.Of(direction))
		}
		c.a.Adjoint(adjoint, direction)
		for other := range layers {
			totals.Set(other, layer, floats.Sum(adjoint[other*s.size:][:s.size]))
		}
		s.directions, s.adjoints = append(s.directions, direction), append(s.adjoints, adjoint)
	}
	if s.totals = make([]float64, layers); s.inverse.Inverse(totals) != nil {
		s.directions = nil
	}
	return s
}

// repairByPoisson moves y = −Aᵀz to the nearest slope of f, and z with it.
func (c *Certifier) repairByPoisson() bool {
	if c.prepare(); c.nullSpace == nil {
		c.nullSpace = c.newNullSpace()
		c.pivotFlows = newFlows(c.Machine, c.nullSpace.pivot.Edges())
	}
	s, r := c.nullSpace, c.x
	c.Copy(r, c.y)
	c.slopes.Project(c.y, c.y)
	c.Combine(r, 1, r, -1, c.y)
	size := c.Norm(r) + c.Norm(c.y) + c.Norm(s.pivot.Of(c.z))*s.norm
	for layer := range s.totals {
		s.totals[layer] = floats.Sum(r[layer*s.size:][:s.size])
	}
	for layer, direction := range s.directions {
		along := floats.Dot(s.inverse.RawRowView(layer), s.totals)
		c.Combine(c.z, 1, c.z, along, direction)
		c.Combine(r, 1, r, -along, s.adjoints[layer])
	}
	q, left := c.pivotFlows.solve(r)
	if weights := s.pivot.Edges().Weights; weights != nil {
		floats.Div(q, weights)
	}
	c.Combine(s.pivot.Of(c.z), 1, s.pivot.Of(c.z), 1, q)
	return left <= 1e-13*size*math.Sqrt(float64(c.Cols))
}
