package fused

import (
	"math"
	"math/bits"

	"github.com/saddle/saddle/internal/grid"
	"github.com/saddle/saddle/internal/kernel"
)

// Matrix gives the rows of a sparse matrix.
type Matrix interface {
	Dims() (rows, cols int)
	Row(i int) (columns []int32, values []float64)
}

// ScanProblem is: minimise (Weight/2)·‖Rx − Sinogram‖² + Lambda·‖Dx‖₁.
type ScanProblem struct {
	Shape    grid.Shape
	R        Matrix
	Sinogram []float64
	Weight   float64
	Lambda   float64
}

// ScanGrid is a [ScanProblem] stored for the kernels, with an iterate on it.
//
// Its TV part has f = ⟨Rᵀp, x⟩, where p is the rays' multiplier.
type ScanGrid struct {
	ScanProblem
	tv        *TVGrid
	p         []float64
	projected []float64 // Rx
	rowStart  []int
	slots     []int32 // R's columns, as places in a stored plane
	shards    []shard
	gather    *grid.Wave
}

// shard is a fixed share of the rays with its own part of Rᵀp, so that any
// number of threads adds the same numbers in the same order.
type shard struct {
	first, end int
	cells      []float64
	plane      grid.Plane
}

// NewScanGrid stores p, with x = 0 and z = 0.
func NewScanGrid(p ScanProblem, kernels *kernel.Set, team *grid.Team) *ScanGrid {
	s := p.Shape
	rays, _ := p.R.Dims()
	smooth := TVProblem{Shape: s, Fit: FitBox, Lower: math.Inf(-1), Upper: math.Inf(1), Lambda: p.Lambda}
	g := &ScanGrid{ScanProblem: p, tv: NewTVGrid(smooth, kernels, team), p: make([]float64, rays), projected: make([]float64, rays), rowStart: make([]int, rays+1)}
	for i := range rays {
		columns, _ := p.R.Row(i)
		g.rowStart[i+1] = g.rowStart[i] + len(columns)
	}
	g.slots = make([]int32, 0, g.rowStart[rays])
	for i := range rays {
		columns, _ := p.R.Row(i)
		for _, j := range columns {
			g.slots = append(g.slots, j/int32(s.Cols)*int32(s.Width())+int32(s.Slot(int(j%int32(s.Cols)))))
		}
	}
	g.cutShards()
	g.gather = g.tv.newRowPass(g.gatherRow)
	return g
}

// cutShards gives each shard enough entries to dwarf the cost of its plane.
func (g *ScanGrid) cutShards() {
	const entriesPerPixel, leastEntries, mostShards = 8, 1 << 15, 32
	s, entries := g.Shape, len(g.slots)
	worthwhile := min(entries/(entriesPerPixel*s.Pixels()), entries/leastEntries, mostShards)
	g.shards = make([]shard, 1<<(bits.Len(uint(max(worthwhile, 1)))-1))
	ray := 0
	for k := range g.shards {
		cells := s.NewCells()
		g.shards[k] = shard{first: ray, cells: cells, plane: s.Split(cells)}
		for ray < len(g.p) && g.rowStart[ray+1] <= (k+1)*entries/len(g.shards) {
			ray++
		}
		g.shards[k].end = ray
	}
}

func (g *ScanGrid) ray(i int) (slots []int32, chords []float64) {
	_, chords = g.R.Row(i)
	return g.slots[g.rowStart[i]:g.rowStart[i+1]], chords
}

// gatherRow moves the shards' sum into the TV part's data, and empties them.
func (g *ScanGrid) gatherRow(_, i int) {
	sum := g.tv.data[i]
	clear(sum)
	for _, sh := range g.shards {
		g.tv.kernels.AddProduct(sum, sh.plane[i], g.tv.ones)
		clear(sh.plane[i])
	}
}

// Fork returns the same problem with an iterate of its own, at 0. The two share
// their shards, so they must not be stepped at the same time.
func (g *ScanGrid) Fork() *ScanGrid {
	fork := *g
	fork.tv, fork.p, fork.projected = g.tv.Fork(), make([]float64, len(g.p)), make([]float64, len(g.p))
	fork.tv.data, fork.gather = g.Shape.NewPlane(), g.tv.newRowPass(fork.gatherRow)
	return &fork
}

// Follow copies the iterate of the grid that g was forked from.
func (g *ScanGrid) Follow(from *ScanGrid) {
	g.tv.Follow(from.tv)
	copy(g.p, from.p)
	copy(g.projected, from.projected)
	for i, row := range from.tv.data {
		copy(g.tv.data[i], row)
	}
}

// Primal copies x out.
func (g *ScanGrid) Primal(x []float64) { g.tv.Primal(x) }

// SetPrimal stores an x from another engine.
func (g *ScanGrid) SetPrimal(x []float64) {
	g.tv.SetPrimal(x)
	for i := range g.projected {
		slots, chords := g.ray(i)
		g.projected[i] = kernel.SparseDot(slots, chords, g.tv.xCells)
	}
}

// Dual copies z out: the rays, then the edges.
func (g *ScanGrid) Dual(z []float64) {
	copy(z, g.p)
	g.tv.Dual(z[len(g.p):])
}

// SetDual stores a z from another engine.
func (g *ScanGrid) SetDual(z []float64) {
	copy(g.p, z)
	g.tv.SetDual(z[len(g.p):])
	for i, p := range g.p {
		slots, chords := g.ray(i)
		kernel.SparseAdd(g.shards[0].cells, p, slots, chords)
	}
	g.gather.Run()
}
