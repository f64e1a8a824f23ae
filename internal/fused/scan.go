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

// ScanGrid is a [ScanProblem] stored for the kernels, with multipliers on it.
//
// Its TV part has f = ⟨Rᵀp, x⟩, where p is the rays' multiplier.
type ScanGrid struct {
	ScanProblem
	tv       *TVGrid
	p        []float64
	rowStart []int
	slots    []int32 // R's columns, as places in a stored plane
	shards   []shard
	gather   *grid.Wave
}

// shard is a fixed share of the rays with its own part of Rᵀp, so that any
// number of threads adds the same numbers in the same order.
type shard struct {
	first, end int
	cells      []float64
	plane      grid.Plane
}

// NewScanGrid stores p, with z = 0.
func NewScanGrid(p ScanProblem, kernels *kernel.Set, team *grid.Team) *ScanGrid {
	s := p.Shape
	rays, _ := p.R.Dims()
	smooth := TVProblem{Shape: s, Fit: FitBox, Lower: math.Inf(-1), Upper: math.Inf(1), Lambda: p.Lambda}
	g := &ScanGrid{ScanProblem: p, tv: NewTVGrid(smooth, kernels, team), p: make([]float64, rays), rowStart: make([]int, rays+1)}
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

// Scan is the fused engine for a [ScanProblem]. One pass over R gives both Rx⁺
// and Rᵀp⁺: a ray's multiplier needs only that ray's sum.
type Scan struct {
	*ScanGrid
	smooth    *TV
	projected []float64 // Rx
	weights   []float64 // the rays' part of M₂
	misfit    rowSums   // by shard
	pMark     []float64
	project   func(int)
}

// NewScan returns an engine at x = 0 that steps g's multipliers.
func NewScan(g *ScanGrid, steps Steps, tau float64) *Scan {
	rays := len(g.p)
	e := &Scan{
		ScanGrid: g, smooth: NewTV(g.tv, steps, tau), misfit: make(rowSums, len(g.shards)),
		projected: make([]float64, rays), weights: make([]float64, rays), pMark: make([]float64, rays),
	}
	e.project = e.projectShard
	for _, b := range g.Sinogram {
		e.misfit[0] += b * b
	}
	e.SetTau(tau)
	return e
}

// SetTau changes τ.
func (e *Scan) SetTau(tau float64) {
	e.smooth.SetTau(tau)
	steps := e.smooth.steps
	for i := range e.weights {
		weight := tau * steps.Flat
		if steps.Rows != nil {
			weight += steps.Rows[i]
		}
		e.weights[i] = weight / steps.Overstep
	}
}

// Step takes one outer iteration.
func (e *Scan) Step() {
	e.smooth.Step()
	e.tv.team.Run(len(e.shards), e.project)
	e.gather.Run()
}

func (e *Scan) projectShard(k int) {
	sh, misfit := e.shards[k], 0.0
	for i := sh.first; i < sh.end; i++ {
		slots, chords := e.ray(i)
		sum := kernel.SparseDot(slots, chords, e.smooth.xCells)
		residual := sum - e.Sinogram[i]
		e.p[i] = (e.weights[i]*e.p[i] + residual + (sum - e.projected[i])) / (e.weights[i] + 1/e.Weight)
		e.projected[i] = sum
		misfit += residual * residual
		kernel.SparseAdd(sh.cells, e.p[i], slots, chords)
	}
	e.misfit[k] = misfit
}

// Measure returns the objective, and the root mean square of M₁(x⁺ − x).
func (e *Scan) Measure() (objective, violation float64) {
	return e.Weight/2*e.misfit.total() + e.smooth.variation.total(), e.smooth.violation()
}

// Primal copies x out.
func (e *Scan) Primal(x []float64) { e.smooth.Primal(x) }

// Travel returns ‖Δx‖_M₁ and ‖Δz‖_M₂ since it was last called.
func (e *Scan) Travel() (primal, dual float64) {
	primal, dual = e.smooth.Travel()
	dual *= dual
	for i, p := range e.p {
		dual += e.weights[i] * (p - e.pMark[i]) * (p - e.pMark[i])
	}
	copy(e.pMark, e.p)
	return primal, math.Sqrt(dual)
}
