package fused

import (
	"math"
	"math/bits"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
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
	tv              *TVGrid
	p               []float64
	projected       []float64 // Rx
	rays            []ray
	x               tiles // a copy of tv.x
	shards          []shard
	scatter, gather *grid.Wave
}

// ray is a row of R, its columns given as places in tiles.
type ray struct {
	slots  []int32
	chords []float64
}

// shard is a fixed share of the rays with its own part of Rᵀp, so that any
// number of threads adds the same numbers in the same order.
type shard struct {
	first, end int
	sum        tiles
}

// NewScanGrid stores p, with x = 0 and z = 0.
func NewScanGrid(p ScanProblem, kernels *kernel.Set, team *grid.Team) *ScanGrid {
	s := p.Shape
	rays, _ := p.R.Dims()
	smooth := TVProblem{Shape: s, Fit: FitBox, Lower: math.Inf(-1), Upper: math.Inf(1), Lambda: p.Lambda}
	g := &ScanGrid{ScanProblem: p, tv: NewTVGrid(smooth, kernels, team), rays: make([]ray, rays), x: newTiles(s)}
	entries := 0
	for i := range g.rays {
		_, g.rays[i].chords = p.R.Row(i)
		entries += len(g.rays[i].chords)
	}
	slots, slotOf := make([]int32, 0, entries), make([]int32, s.Pixels())
	for pixel := range slotOf {
		slotOf[pixel] = int32(tileSlot(s, pixel))
	}
	for i := range g.rays {
		columns, _ := p.R.Row(i)
		for _, j := range columns {
			slots = append(slots, slotOf[j])
		}
		g.rays[i].slots = slots[len(slots)-len(columns):]
	}
	g.cutShards(entries)
	g.startIterate()
	return g
}

func (g *ScanGrid) startIterate() {
	g.p, g.projected = make([]float64, len(g.rays)), make([]float64, len(g.rays))
	g.scatter = g.tv.newRowPass(func(_, i int) { g.x.setRow(i, g.tv.x[i]) })
	g.gather = g.tv.newRowPass(func(_, i int) {
		clear(g.tv.data[i])
		for _, sh := range g.shards {
			sh.sum.drainRow(i, g.tv.data[i])
		}
	})
}

// cutShards gives each shard enough entries to dwarf the cost of its tiles.
func (g *ScanGrid) cutShards(entries int) {
	const entriesPerPixel, leastEntries, mostShards = 8, 1 << 15, 32
	worthwhile := min(entries/(entriesPerPixel*g.Shape.Pixels()), entries/leastEntries, mostShards)
	g.shards = make([]shard, 1<<(bits.Len(uint(max(worthwhile, 1)))-1))
	next, taken := 0, 0
	for k := range g.shards {
		first := next
		for ; next < len(g.rays) && taken+len(g.rays[next].slots) <= (k+1)*entries/len(g.shards); next++ {
			taken += len(g.rays[next].slots)
		}
		g.shards[k] = shard{first, next, newTiles(g.Shape)}
	}
}

// backproject adds Rᵀ·p to a plane.
func (g *ScanGrid) backproject(plane grid.Plane, p []float64) {
	sum := g.shards[0].sum
	for i, r := range g.rays {
		g.tv.kernels.RayAdd(sum.cells, p[i], r.slots, r.chords)
	}
	for i, row := range plane {
		sum.drainRow(i, row)
	}
}

// Fork returns the same problem with an iterate of its own. The two share
// their tiles, so they must not be stepped at the same time.
func (g *ScanGrid) Fork() *ScanGrid {
	fork := *g
	fork.tv = g.tv.Fork()
	fork.tv.data = g.Shape.NewPlane()
	fork.startIterate()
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
	g.scatter.Run()
	for i, r := range g.rays {
		g.projected[i] = g.tv.kernels.RayDot(r.slots, r.chords, g.x.cells)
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
	for _, row := range g.tv.data {
		clear(row)
	}
	g.backproject(g.tv.data, g.p)
}
