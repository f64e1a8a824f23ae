// Package convolve convolves an array of any dimension, with reflected borders.
//
// The array is cut into tiles, which threads can share. A tile is filtered directly,
// one axis at a time if the kernel has rank 1, or by a Fourier transform: whichever
// costs least. The choice depends only on the shapes and the kernel.
package convolve

import (
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/fft"
)

// Team calls task(0) … task(n−1), in any order, and waits for them.
type Team interface{ Run(n int, task func(int)) }

// Product is a convolution or its adjoint. It is safe for concurrent use.
type Product struct {
	tiling
	windows              [][]window // by axis and tile
	strides, tileStrides []int
	cells                int // of a tile

	factors     []taps
	filter      *fft.Filter
	nonNegative bool // true of every weight

	jobs, planes sync.Pool
}

// New prepares the convolution, or its adjoint. The kernel's origin is its entry
// Shape/2, and the borders are as in d c b a | a b c d.
func New(shape []int, k Kernel, adjoint bool) *Product {
	return newProduct(cheapestTiling(shape, k, adjoint), k)
}

func newProduct(t tiling, k Kernel) *Product {
	p := &Product{tiling: t, windows: make([][]window, len(t.axes)), nonNegative: slices.Min(k.Weights) >= 0}
	var shape, tileShape, filtered []int
	for i, a := range t.axes {
		for tile := range a.tiles {
			p.windows[i] = append(p.windows[i], a.window(tile))
		}
		if shape, tileShape = append(shape, a.n), append(tileShape, a.length); a.taps > 1 {
			filtered = append(filtered, i)
		}
	}
	p.strides, p.tileStrides = stridesOf(shape), stridesOf(tileShape)
	_, p.cells = t.count()
	if t.axes[0].adjoint {
		k.Weights = slices.Clone(k.Weights)
		slices.Reverse(k.Weights)
	}
	if t.fourier {
		impulse := make([]float64, p.cells)
		for i, w := range k.Weights {
			impulse[k.offset(i, p.tileStrides)] = w
		}
		p.filter = fft.NewFilter(tileShape, filtered, impulse)
	} else {
		for _, f := range k.factors() {
			p.factors = append(p.factors, f.taps(p.tileStrides))
		}
	}
	p.jobs.New = func() any { return p.newJob() }
	p.planes.New = func() any { return &planes{make([]float64, p.cells), make([]float64, p.cells)} }
	return p
}

// Exact reports whether the product is taken directly. A transform's rounding is
// relative to the largest values nearby, so it leaves no exact zeros.
func (p *Product) Exact() bool { return !p.fourier }

// planes is the memory of one task.
type planes [2][]float64

// job is a product under way.
type job struct {
	*Product
	dst, src []float64
	from, to int

	// A lone task shares the phases of its transform among the team instead.
	team  Team
	phase int
	lone  *planes

	task, part func(int) // bound once, so that a product allocates nothing
}

func (p *Product) newJob() *job {
	j := &job{Product: p}
	j.task, j.part = j.runTask, j.runPart
	return j
}

// Apply sets dst[from:to] to that range of the product with src. team may be nil.
func (p *Product) Apply(team Team, dst, src []float64, from, to int) {
	j := p.jobs.Get().(*job)
	j.dst, j.src, j.from, j.to = dst, src, from, to
	if team != nil && p.tasks() > 1 {
		team.Run(p.tasks(), j.task)
	} else {
		j.team = team
		for task := range p.tasks() {
			j.runTask(task)
		}
	}
	j.dst, j.src, j.team, j.lone = nil, nil, nil, nil
	p.jobs.Put(j)
}

func (j *job) runTask(task int) {
	tiles, _ := j.count()
	first := task * j.tilesPerTask()
	count := min(j.tilesPerTask(), tiles-first)
	if !j.inRange(first) && !j.inRange(first+count-1) {
		return
	}
	work := j.planes.Get().(*planes)
	defer j.planes.Put(work)
	for k, plane := range work[:j.tilesPerTask()] {
		if j.fourier || j.axes[0].adjoint {
			clear(plane)
		}
		if k < count {
			j.read(plane, first+k, 0, 0)
		}
	}
	if !j.fourier {
		j.write(filterDirectly(j.factors, work[0], work[1]), first, 0, 0, false)
		return
	}
	j.transform(work)
	for k, plane := range work[:count] {
		j.write(plane, first+k, 0, 0, false)
	}
}

// phaseParts is the shares into which a team cuts a phase.
const phaseParts = 32

func (j *job) transform(work *planes) {
	k := kernel.Fastest
	// Rounding must not turn a sum of positive terms negative: its logarithm may be taken.
	positive := j.nonNegative && k.NegativeSum(work[0]) == 0 && k.NegativeSum(work[1]) == 0
	for phase := range j.filter.Phases() {
		if j.team == nil {
			j.filter.Run(phase, work[0], work[1], 0, 1)
		} else {
			j.phase, j.lone = phase, work
			j.team.Run(phaseParts, j.part)
		}
	}
	if positive {
		k.PositivePart(work[0])
		k.PositivePart(work[1])
	}
}

func (j *job) runPart(part int) { j.filter.Run(j.phase, j.lone[0], j.lone[1], part, phaseParts) }
