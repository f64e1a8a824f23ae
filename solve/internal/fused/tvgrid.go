package fused

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
)

// Fit is the kind of f in a [TVProblem].
type Fit int

// The fits, for data d.
const (
	FitL1        Fit = iota // Weight·‖x − d‖₁
	FitQuadratic            // (Weight/2)·‖x − d‖²
	FitBox                  // ⟨d, x⟩ on [Lower, Upper], which holds 0
)

// TVProblem is: minimise f(x) + Lambda·‖diag(EdgeWeights)·D·x‖₁, for Lambda > 0.
// It is only read.
type TVProblem struct {
	Shape                grid.Shape
	Fit                  Fit
	Data                 []float64 // nil: zeros
	Weight, Lower, Upper float64
	Lambda               float64
	EdgeWeights          []float64 // nil: ones
}

// TVGrid is a [TVProblem] stored for the kernels, with an iterate on it.
//
// For an edge of weight w it holds w·z, so that nothing is divided by w, which
// can be tiny. The weights then only bound the multipliers.
type TVGrid struct {
	TVProblem
	lattice
	data  grid.Plane
	bound edges
	// How many leading bounds are equal in a row, and in half a row.
	uniformDown, uniformRight int

	x      grid.Plane
	z      edges
	marked []grid.Plane // lent by the engine, for a fork

	least     rowSums
	boundPass *grid.Wave
}

// NewTVGrid stores p, with x = 0 and z = 0.
func NewTVGrid(p TVProblem, kernels *kernel.Set, team *grid.Team) *TVGrid {
	s := p.Shape
	g := &TVGrid{
		TVProblem: p, lattice: newLattice(s, kernels, team),
		data: s.Pack(s.NewPlane(), p.Data),
	}
	if p.Fit == FitL1 {
		g.Lower, g.Upper = 0, 0
		if p.Data != nil {
			g.Lower, g.Upper = slices.Min(p.Data), slices.Max(p.Data)
		}
	}
	g.bound.down, g.bound.right = s.Edges(p.Lambda)
	if p.EdgeWeights == nil {
		// The padding is level from row to row, so its vertical edges may have a bound too.
		if s.Rows > 1 {
			copy(g.bound.down[0], slices.Repeat([]float64{p.Lambda}, s.Width()))
		}
		g.uniformDown, g.uniformRight = s.Width(), (s.Cols-1)/2
	} else {
		weigh := func(lambda grid.Plane, weights []float64) grid.Plane {
			bound, packed := s.NewPlane(), s.NewRow()
			for i, row := range bound {
				s.PackRow(packed, weights[i*s.Cols:])
				kernels.AddProduct(row, packed, lambda[i])
			}
			return bound
		}
		g.bound = edges{weigh(g.bound.down, p.EdgeWeights), weigh(g.bound.right, p.EdgeWeights[s.Pixels():])}
	}
	return g.Fork()
}

// Fork returns the same problem with an iterate of its own. It borrows the planes
// in which g's engine marks its travel, if there are any.
func (g *TVGrid) Fork() *TVGrid {
	s, fork := g.Shape, *g
	planes := slices.Clone(g.marked)
	for len(planes) < 3 {
		planes = append(planes, s.NewPlane())
	}
	fork.x, fork.z, fork.least = planes[0], edges{planes[1], planes[2]}, make(rowSums, s.Height())
	fork.boundPass = g.newRowPass(fork.boundRow)
	return &fork
}

// Follow copies the iterate of the grid that g was forked from.
func (g *TVGrid) Follow(from *TVGrid) {
	for i := range g.x {
		copy(g.x[i], from.x[i])
		g.z.copyRow(from.z, i)
	}
}

// Primal copies x out.
func (g *TVGrid) Primal(x []float64) { g.Shape.Unpack(x, g.x) }

// SetPrimal stores an x from another engine.
func (g *TVGrid) SetPrimal(x []float64) { g.Shape.Pack(g.x, x) }

// Dual copies z out, the vertical edges first.
func (g *TVGrid) Dual(z []float64) {
	g.unpackEdges(z, g.z)
	for i, w := range g.EdgeWeights {
		if w > 0 {
			z[i] /= w
		}
	}
}

// SetDual stores a z from another engine, and overwrites its argument.
func (g *TVGrid) SetDual(z []float64) {
	for i, w := range g.EdgeWeights {
		z[i] *= w
	}
	g.packEdges(g.z, z)
}
