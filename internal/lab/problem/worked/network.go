package worked

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// network is a mesh of nodes in a square, with its incidence matrix B, and noisy
// values b that are constant on each of a few districts.
func network(size int, seed uint64) Data {
	districts := []struct{ x, y, value float64 }{{0.2, 0.2, 0}, {0.8, 0.15, 1}, {0.5, 0.52, 0.5}, {0.15, 0.85, 1}, {0.85, 0.8, 0}}
	n, random := max(size, 2), newRandom(seed)
	side := int(math.Ceil(math.Sqrt(float64(n))))
	view, truth := draw.Graph{Span: input.Unit}, make([]float64, n)
	rowStart, columns := []int{0}, []int32(nil)
	for node := range n {
		row, col := node/side, node%side
		x := (float64(col) + 0.5 + 0.5*float64(row%2) + 0.6*(random.Float64()-0.5)) / (float64(side) + 0.5)
		y := (float64(row) + 0.5 + 0.6*(random.Float64()-0.5)) / float64(side)
		view.Places = append(view.Places, [2]float64{x, y})
		nearest := math.Inf(1)
		for _, d := range districts {
			if distance := math.Hypot(x-d.x, y-d.y); distance < nearest {
				nearest, truth[node] = distance, d.value
			}
		}
		// A triangular lattice, with a fifth of the links between its rows left out.
		for _, to := range [][2]int{{row, col + 1}, {row + 1, col + row%2 - 1}, {row + 1, col + row%2}} {
			if other := to[0]*side + to[1]; to[1] >= 0 && to[1] < side && other < n && (to[0] == row || random.Float64() < 0.8) {
				view.Edges = append(view.Edges, [2]int32{int32(node), int32(other)})
				columns = append(columns, int32(node), int32(other))
				rowStart = append(rowStart, len(columns))
			}
		}
	}
	incidence, _ := linops.NewSparse(len(view.Edges), n, rowStart, columns, slices.Repeat([]float64{-1, 1}, len(view.Edges))) // its columns rise
	view.Given = slices.Clone(truth)
	samples.AddGaussian(view.Given, 0.25, seed)
	return Data{Names: names{"B": array.Matrix(incidence), "b": array.Vector(view.Given)}, Truth: truth, View: view}
}
