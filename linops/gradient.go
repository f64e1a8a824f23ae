package linops

import (
	"fmt"
	"math"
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
func (d *Gradient) Apply(dst, x []float64) {
	n, cols := len(x), d.Cols
	for start := 0; start < n; start += cols {
		row, down, right := x[start:start+cols], dst[start:start+cols], dst[n+start:n+start+cols]
		if d.endsLayer(start) {
			clear(down)
		} else {
			for j, below := range x[start+cols : start+2*cols] {
				down[j] = below - row[j]
			}
		}
		for j, next := range row[1:] {
			right[j] = next - row[j]
		}
		right[cols-1] = 0
	}
	for i, w := range d.Weights {
		dst[i] *= w
	}
}

// Adjoint sets dst = Dᵀ·y.
func (d *Gradient) Adjoint(dst, y []float64) {
	clear(dst)
	d.addAdjoint(dst, y)
}

func (d *Gradient) addAdjoint(dst, y []float64) {
	n, cols := len(dst), d.Cols
	for start := 0; start < n; start += cols {
		if !d.endsLayer(start) {
			d.spread(dst[start:start+cols], dst[start+cols:], y, start)
		}
		d.spread(dst[start:start+cols-1], dst[start+1:], y, n+start)
	}
}

// spread takes the edges y[first:] from their tails and adds them to their heads.
func (d *Gradient) spread(tails, heads, y []float64, first int) {
	heads = heads[:len(tails)]
	for j, flow := range y[first : first+len(tails)] {
		if d.Weights != nil {
			flow *= d.Weights[first+j]
		}
		tails[j] -= flow
		heads[j] += flow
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
