package solve

import (
	"errors"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

func hasSeparableG(p Problem, _ Method) error {
	if _, ok := p.G.(prox.Separable); !ok {
		return errors.New("needs a g that separates by coordinate: use fista or proxgrad")
	}
	return nil
}

// bcd minimises exactly over one coordinate at a time. The rows of one colour
// share no column, so taking them in turn minimises over the whole colour.
type bcd struct {
	subproblem
	separable prox.Separable
	b         *linops.Sparse
	order     []int     // of B's rows
	rowNorms  []float64 // ‖Bᵢ‖²
	step      []float64 // 1/(M₂)ᵢᵢ
	start     []float64
	moved     []float64 // Bᵀ(z − start)
}

func newBCD(s subproblem) iterator {
	rows, cols := s.problem.A.Dims()
	it := &bcd{
		subproblem: s, separable: s.problem.G.(prox.Separable),
		b: linops.Entries(s.metric.coupled), order: colourOrder(s.metric.coupled),
		step: make([]float64, rows), start: make([]float64, rows), moved: make([]float64, cols),
	}
	it.rowNorms = make([]float64, len(it.order))
	for i := range it.rowNorms {
		_, values := it.b.Row(i)
		it.rowNorms[i] = floats.Dot(values, values)
	}
	fillZeros(it.rowNorms)
	it.retune()
	return it
}

func (it *bcd) retune() {
	for i, d := range it.metric.diagonal {
		if i >= it.metric.first {
			d += it.metric.scale * it.rowNorms[i-it.metric.first]
		}
		it.step[i] = 1 / d
	}
}

func (it *bcd) advance(z, pull []float64) {
	mt := it.metric
	for i := range mt.first {
		z[i] += it.step[i] * pull[i]
	}
	it.separable.ProxConjugate(z[:mt.first], z[:mt.first], it.step[:mt.first], 0)

	copy(it.start, z)
	clear(it.moved)
	for epoch := 0; epoch < it.method.P && !it.interrupted.Load(); epoch++ {
		for _, row := range it.order {
			i := mt.first + row
			columns, values := it.b.Row(row)
			old := z[i]
			slope := mt.scale*kernel.SparseDot(columns, values, it.moved) + mt.diagonal[i]*(old-it.start[i]) - pull[i]
			z[i] -= it.step[i] * slope
			it.separable.ProxConjugate(z[i:i+1], z[i:i+1], it.step[i:i+1], i)
			kernel.SparseAdd(it.moved, z[i]-old, columns, values)
		}
	}
}

// colouring gives the paper's four colours for a gradient's rows, its two for a
// divergence's, and one colour for any other matrix.
func colouring(b linops.Operator) (colours int, colourOf func(row int) int) {
	switch b := b.(type) {
	case *linops.Gradient:
		_, pixels := b.Dims()
		return 4, func(edge int) int {
			if edge < pixels {
				return edge / b.Cols % b.Rows % 2
			}
			return 2 + edge%b.Cols%2
		}
	case *linops.Divergence:
		return 2, func(pixel int) int { return (pixel/b.Cols + pixel%b.Cols) % 2 }
	}
	return 1, func(int) int { return 0 }
}

// colourOrder lists b's rows colour by colour.
func colourOrder(b linops.Operator) []int {
	rows, _ := b.Dims()
	colours, colourOf := colouring(b)
	order := make([]int, 0, rows)
	for colour := range colours {
		for i := range rows {
			if colourOf(i) == colour {
				order = append(order, i)
			}
		}
	}
	return order
}
