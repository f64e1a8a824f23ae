package linops

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Divergence is div = −H·Dᵀ, for the [Gradient] D of a Rows×Cols grid. It takes
// a flux, vertical components first, to what leaves each pixel.
type Divergence struct {
	Rows, Cols int
	H          float64
}

// Check wants a grid of at least one pixel and a finite H of 0 or more.
func (d *Divergence) Check() error {
	if d.Rows < 1 || d.Cols < 1 || !(d.H >= 0) || math.IsInf(d.H, 0) {
		return fmt.Errorf("the divergence has a %d×%d grid and H = %g, want at least one pixel and a finite H of 0 or more", d.Rows, d.Cols, d.H)
	}
	return nil
}

// Dims returns n and 2n, for n pixels.
func (d *Divergence) Dims() (rows, cols int) { return d.Rows * d.Cols, 2 * d.Rows * d.Cols }

// Apply sets dst = div x.
func (d *Divergence) Apply(dst, x []float64) {
	d.gradient().Adjoint(dst, x)
	floats.Scale(-d.H, dst)
}

// Adjoint sets dst = −H·D·y.
func (d *Divergence) Adjoint(dst, y []float64) {
	d.gradient().Apply(dst, y)
	floats.Scale(-d.H, dst)
}

func (d *Divergence) gradient() *Gradient { return &Gradient{Rows: d.Rows, Cols: d.Cols} }
