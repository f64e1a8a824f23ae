package convolve

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/fft"
)

// tiling is a way to take a product: how the array is cut, and how a tile is filtered.
type tiling struct {
	axes    []axis
	fourier bool
	// What a direct filter costs: its passes over a tile, and the taps of them all.
	passes, taps int
}

// The costs are in rough cycles of a processor with AVX2.
const (
	tapCost, passCost  = 0.16, 0.4 // for each cell
	copyCost           = 1.2       // for each cell, in and out
	lineCost, tileCost = 50, 500
	stageCost          = 17 // for each point of a panel, there and back

	cachedCells = 1 << 19 // what a core may count on in the cache
)

// cheapestTiling tries both filters on a few numbers of tiles along each axis.
func cheapestTiling(shape []int, k Kernel, adjoint bool) (best tiling) {
	t, least := tiling{}, math.Inf(1)
	for _, f := range k.factors() {
		t.passes, t.taps = t.passes+1, t.taps+len(f.taps(shape).weights)
	}
	for a, n := range shape {
		t.axes = append(t.axes, axis{n: n, taps: k.Shape[a], adjoint: adjoint})
	}
	var search func(from int)
	search = func(from int) {
		if from == len(t.axes) {
			if cost := t.cost(); cost < least {
				best, least = t, cost
				best.axes = slices.Clone(t.axes)
			}
			return
		}
		a := &t.axes[from]
		for a.tiles = a.mostTiles(); a.tiles > 0; a.tiles -= 1 + a.tiles/6 {
			if a.length = a.leastLength(t.fourier); t.fourier && a.taps > 1 {
				a.length = fft.FastLength(a.length)
			}
			search(from + 1)
		}
	}
	search(0)
	if t.fourier = len(k.Weights) > 1; t.fourier {
		search(0)
	}
	return best
}

func (t tiling) cost() float64 {
	_, cells := t.count()
	lines := cells / t.axes[len(t.axes)-1].length
	each := tileCost + lineCost*float64(lines) + copyCost*float64(cells)
	if t.fourier {
		each *= 2
		for _, a := range t.axes {
			if a.taps > 1 {
				points := (cells/a.length + kernel.Lanes - 1) / kernel.Lanes * a.length
				each += float64(points) * stageCost * fft.Cost(a.length)
			}
		}
	} else {
		each += float64(cells) * (passCost*float64(t.passes) + tapCost*float64(t.taps))
	}
	// Two planes, and for a transform two more of the spectrum, should stay in the cache.
	held := float64(2*t.tilesPerTask()*cells) / cachedCells
	// Of an odd number of tasks, the last leaves a second thread idle.
	tasks := float64(t.tasks())
	if tasks > 1 {
		tasks += float64(t.tasks()%2) / 2
	}
	return each * tasks * (1 + math.Log2(1+held)/4)
}

// count returns the number of tiles, and the cells of each.
func (t tiling) count() (tiles, cells int) {
	tiles, cells = 1, 1
	for _, a := range t.axes {
		tiles, cells = tiles*a.tiles, cells*a.length
	}
	return tiles, cells
}

// tilesPerTask is 2 for a transform: a real kernel filters the real and the imaginary
// part apart, so each can be a tile.
func (t tiling) tilesPerTask() int {
	if t.fourier {
		return 2
	}
	return 1
}

func (t tiling) tasks() int {
	tiles, _ := t.count()
	return (tiles + t.tilesPerTask() - 1) / t.tilesPerTask()
}

// Bytes returns the memory that a product of [New] takes on so many threads.
func Bytes(shape []int, k Kernel, adjoint bool, threads int) int {
	t := cheapestTiling(shape, k, adjoint)
	_, cells := t.count()
	total := min(max(threads, 1), t.tasks()) * 2 * cells
	if t.fourier {
		total += 2 * cells
	}
	return 8 * total
}
