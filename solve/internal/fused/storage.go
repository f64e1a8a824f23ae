package fused

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
)

// edges is a value for each vertical and each horizontal edge.
type edges struct{ down, right grid.Plane }

// storage is what every pass over a grid needs.
type storage struct {
	shape      grid.Shape
	kernels    *kernel.Set
	team       *grid.Team
	zero, ones []float64
	state      [][]float64 // the memory of the planes that hold the iterate
}

func newStorage(d *linops.Gradient, m *compute.Machine) storage {
	s := grid.NewShape(d.Rows, d.Cols, d.Layers)
	return storage{shape: s, kernels: m.Kernels, team: m.Team, zero: s.NewRow(), ones: s.Fill(s.NewRow(), s.Cols, 1)}
}

// newStatePlane returns a plane that is part of the iterate.
func (l *storage) newStatePlane() grid.Plane {
	cells := grid.Allocate(l.shape.Height() * l.shape.Width())
	l.state = append(l.state, cells)
	return l.shape.Split(cells)
}

func (l *storage) State() [][]float64 { return l.state }

// newRowPass plans a pass whose rows are independent.
func (l *storage) newRowPass(visit func(stage, i int)) *grid.Wave {
	return grid.NewWave(l.team, l.shape.Height(), l.shape.Width(), []grid.Reach{grid.Own}, visit)
}

// above returns the vertical edges that end in row i.
func (l *storage) above(z edges, i int) []float64 {
	if i == 0 {
		return l.zero
	}
	return z.down[i-1] // which is 0 at the end of a layer
}

// around returns the edges above, below, left and right of half of row i.
func (l *storage) around(z edges, i, parity int) (up, down, left, right []float64) {
	s, above := l.shape, l.above(z, i)
	return s.Part(above, parity), s.Part(z.down[i], parity), s.Left(z.right[i], parity), s.Part(z.right[i], parity)
}

func (l *storage) packEdges(z edges, values []float64) {
	l.shape.Pack(z.down, values)
	l.shape.Pack(z.right, values[l.shape.Pixels():])
}

func (l *storage) unpackEdges(values []float64, z edges) {
	l.shape.Unpack(values, z.down)
	l.shape.Unpack(values[l.shape.Pixels():], z.right)
}

// moved returns Σ weight·(row − mark)², and sets mark = row.
func (l *storage) moved(mark, row, weight []float64) float64 {
	return l.kernels.Track(mark, weight, row, l.zero, l.zero, l.zero)
}

// rowSums holds one sum per row, so that their total is the same on any threads.
type rowSums []float64

func (r rowSums) total() (sum float64) {
	for _, v := range r {
		sum += v
	}
	return sum
}
