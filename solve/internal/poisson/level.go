package poisson

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
)

// axis is the sizes of the cells along one side, in pixels.
type axis []float64

func unitAxis(n int) axis {
	a := make(axis, n)
	for i := range a {
		a[i] = 1
	}
	return a
}

// coarsen joins the cells in twos. An odd one out stays alone.
func (a axis) coarsen() axis {
	coarse := make(axis, (len(a)+1)/2)
	for i, size := range a {
		coarse[i/2] += size
	}
	return coarse
}

// link is 1 over the distance between the centres of cells i and i+1, or 0 if
// one of them is missing.
func (a axis) link(i int) float64 {
	if i < 0 || i+1 >= len(a) {
		return 0
	}
	return 2 / (a[i] + a[i+1])
}

// share is the weight that cell i takes, by linear interpolation, from the coarse
// cell beside the one that holds it.
func (a axis) share(i int, coarse axis) float64 {
	if sibling := i ^ 1; sibling < len(a) {
		return a[sibling] / 2 * coarse.link(i/2-1+i&1)
	}
	return 0
}

// stencil is what a row's equations share.
type stencil struct{ toUp, toDown, height float64 }

// level is the finite-volume Laplacian on one grid: two cells are coupled by
// the length of their common side over the distance between their centres.
type level struct {
	grid.Shape
	kernels         *kernel.Set
	heights, widths axis

	u, source              grid.Plane
	stencils               []stencil
	width, toLeft, toRight []float64
	inverse                grid.Plane // 1 over the diagonal
	zero, ones             []float64
}

func newLevel(heights, widths axis, kernels *kernel.Set) *level {
	s := grid.NewShape(len(heights), len(widths), 1)
	l := &level{
		Shape: s, kernels: kernels, heights: heights, widths: widths, u: s.NewPlane(), source: s.NewPlane(),
		width: s.NewRow(), toLeft: s.NewRow(), toRight: s.NewRow(), zero: s.NewRow(), ones: s.Fill(s.NewRow(), s.Cols, 1),
	}
	for j, width := range widths {
		l.width[s.Slot(j)], l.toLeft[s.Slot(j)], l.toRight[s.Slot(j)] = width, widths.link(j-1), widths.link(j)
	}
	inverses := map[stencil][]float64{}
	for i, height := range heights {
		st := stencil{heights.link(i - 1), heights.link(i), height}
		if inverses[st] == nil {
			inverses[st] = l.invertDiagonal(st)
		}
		l.stencils, l.inverse = append(l.stencils, st), append(l.inverse, inverses[st])
	}
	return l
}

func (l *level) invertDiagonal(st stencil) []float64 {
	row := l.NewRow()
	for k := range row {
		if diagonal := l.width[k]*(st.toUp+st.toDown) + st.height*(l.toLeft[k]+l.toRight[k]); l.width[k] > 0 && diagonal > 0 {
			row[k] = 1 / diagonal
		}
	}
	return row
}

// The colours: a cell is red if its row and column add up to an even number.
const red, black = 0, 1

// start sets row i to what a red sweep makes of u = 0.
func (l *level) start(i int) {
	parity := (i + red) & 1
	clear(l.u[i])
	l.kernels.AddProduct(l.Part(l.u[i], parity), l.Part(l.source[i], parity), l.Part(l.inverse[i], parity))
}

// smooth solves the equations of one colour of row i.
func (l *level) smooth(i, colour int) {
	parity := (i + colour) & 1
	l.gather(l.Part(l.u[i], parity), l.source[i], l.inverse[i], i, parity)
}

// gather sets dst = scale·(source + the neighbours' weighted sum) on half of row i.
func (l *level) gather(dst, source, scale []float64, i, parity int) {
	st, up, down := l.stencils[i], l.u[max(i-1, 0)], l.u[min(i+1, l.Rows-1)]
	l.kernels.Smooth(dst, l.Part(source, parity), l.Part(up, parity), l.Part(down, parity),
		l.Left(l.u[i], parity), l.Right(l.u[i], parity),
		l.Part(l.width, parity), l.Part(l.toLeft, parity), l.Part(l.toRight, parity), l.Part(scale, parity),
		st.toUp, st.toDown, st.height)
}
