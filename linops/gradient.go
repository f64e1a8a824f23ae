package linops

import (
	"fmt"
	"iter"
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

// Gradient is the forward difference D on a grid, or diag(Weights)·D.
//
// Its output holds every vertical difference u[i+1,j] − u[i,j], then every
// horizontal one u[i,j+1] − u[i,j], one per pixel; those of the last row and
// the last column are 0.
type Gradient struct {
	Rows, Cols int
	// Layers counts planes of Rows×Cols, such as colour channels, that are
	// differenced apart. 0 means 1.
	Layers int
	// Weights is nil, or holds one weight of 0 or more per output.
	Weights []float64
}

// Check wants a grid of at least one pixel and finite weights of 0 or more.
func (d *Gradient) Check() error {
	if d.Rows < 1 || d.Cols < 1 || d.Layers < 0 {
		return fmt.Errorf("the gradient's grid is %d×%d with %d layers, want at least one pixel", d.Rows, d.Cols, d.Layers)
	}
	if outputs, _ := d.Dims(); d.Weights != nil && len(d.Weights) != outputs {
		return fmt.Errorf("the gradient has %d weights, want %d", len(d.Weights), outputs)
	}
	for i, w := range d.Weights {
		if !(w >= 0) || math.IsInf(w, 0) {
			return fmt.Errorf("the gradient's weight %d is %g, want a finite number of 0 or more", i, w)
		}
	}
	return nil
}

// Dims returns 2n and n, for n pixels.
func (d *Gradient) Dims() (rows, cols int) {
	n := d.Rows * d.Cols * max(d.Layers, 1)
	return 2 * n, n
}

// Apply sets dst = D·x.
func (d *Gradient) Apply(dst, x []float64) { gradient{d}.ApplyRange(dst, x, 0, 2*len(x)) }

// Adjoint sets dst = Dᵀ·y.
func (d *Gradient) Adjoint(dst, y []float64) { gradient{d}.AdjointRange(dst, y, 0, len(dst)) }

// gradient is a Gradient with the optional interfaces.
type gradient struct{ *Gradient }

func (d gradient) Grid() Grid { return Grid{Gradient: d.Gradient} }

func (d gradient) ApplyRange(dst, x []float64, from, to int) { d.scaledApply(dst, x, 1, from, to) }

func (d gradient) AdjointRange(dst, y []float64, from, to int) { d.scaledAdjoint(dst, y, 1, from, to) }

func (d *Gradient) scaledApply(dst, x []float64, scale float64, from, to int) {
	k, n := kernel.Fastest, len(x)
	for first, end := range segments(from, to, d.Cols) {
		pixel, reach, edges := first, d.Cols, end-first
		if first >= n {
			pixel, reach = first-n, 1
			if end%d.Cols == 0 {
				edges--
			}
		} else if d.endsLayer(first) {
			edges, reach = 0, 0
		}
		out := dst[first : first+edges]
		k.Combine(out, x[pixel+reach:], x[pixel:], scale, -scale)
		if d.Weights != nil {
			k.MulAdd(out, zero, out, d.Weights[first:end], 1)
		}
		clear(dst[first+edges : end])
	}
}

var zero = []float64{0}

func (d *Gradient) scaledAdjoint(dst, y []float64, scale float64, from, to int) {
	for first, end := range segments(from, to, d.Cols) {
		kernel.Fastest.GridRowAdjoint(dst[first:end], zero, y, d.Weights, scale, d.Rows, d.Cols, first)
	}
}

// segments cuts [from, to) at the multiples of cols.
func segments(from, to, cols int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for end := (from/cols + 1) * cols; from < to && yield(from, min(end, to)); end += cols {
			from = end
		}
	}
}

func (d *Gradient) endsLayer(pixel int) bool { return pixel/d.Cols%d.Rows == d.Rows-1 }

// edge returns the two pixels that an output compares, and its weight: 0 for
// the outputs of the last row and column.
func (d *Gradient) edge(output int) (tail, head int, weight float64) {
	_, n := d.Dims()
	tail, head = output, output+d.Cols
	missing := d.endsLayer(output)
	if output >= n {
		tail, head = output-n, output-n+1
		missing = head%d.Cols == 0
	}
	switch {
	case missing:
		return tail, tail, 0
	case d.Weights != nil:
		return tail, head, d.Weights[output]
	}
	return tail, head, 1
}
