package study

import (
	"math"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

// Colouring gives the colour, from 0, of each of BCD's variables on a square grid.
// Each table is indexed by row·side + column of a pixel.
type Colouring struct {
	Pixels      []int // a divergence has a variable for each pixel
	Down, Right []int // a gradient has one for each edge that leaves a pixel
}

// Colours returns the orderings that BCD uses on a grid of the given side, which is 3 or more.
func Colours(side int) Colouring {
	table := func(a linops.Operator) []int {
		rows, _ := a.Dims()
		colourOf := make([]int, rows)
		for colour, members := range solve.Colours(a) {
			for _, i := range members {
				colourOf[i] = colour
			}
		}
		return colourOf
	}
	edges := table(&linops.Gradient{Rows: side, Cols: side})
	return Colouring{table(&linops.Divergence{Rows: side, Cols: side, H: 1}), edges[:side*side], edges[side*side:]}
}

// Bands samples a two-variable objective at w×h points from corner low to corner
// high, top row first, and returns which of count bands each is in. The bands are
// even in (Φ − Φ*)^¼, so that the lowest ones close even in a narrow valley.
func Bands(in *problem.Instance, low, high [2]float64, w, h, count int) []int {
	p := in.Problem
	rows, _ := p.A.Dims()
	x, ax := make([]float64, 2), make([]float64, rows)
	objective := func(x0, x1 float64) float64 {
		x[0], x[1] = x0, x1
		p.A.Apply(ax, x)
		return p.F.Value(x) + p.G.Value(ax)
	}
	least := objective(in.Plane.Solution[0], in.Plane.Solution[1])
	height := func(x0, x1 float64) float64 { return math.Pow(max(0, objective(x0, x1)-least), 0.25) }
	// A convex function is largest at a corner.
	top := max(height(low[0], low[1]), height(low[0], high[1]), height(high[0], low[1]), height(high[0], high[1]))

	bands := make([]int, w*h)
	for k := range bands {
		across, down := float64(k%w)/float64(max(w-1, 1)), float64(k/w)/float64(max(h-1, 1))
		bands[k] = int(float64(count) * height(low[0]+across*(high[0]-low[0]), high[1]-down*(high[1]-low[1])) / top)
	}
	return bands
}
