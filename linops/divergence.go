package linops

import (
	"fmt"
	"math"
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
func (d *Divergence) Apply(dst, x []float64) { d.gradient().scaledAdjoint(dst, x, -d.H, 0, len(dst)) }

// Adjoint sets dst = −H·D·y.
func (d *Divergence) Adjoint(dst, y []float64) { d.gradient().scaledApply(dst, y, -d.H, 0, len(dst)) }

func (d *Divergence) gradient() *Gradient { return &Gradient{Rows: d.Rows, Cols: d.Cols} }

// divergence is a Divergence with the optional interfaces.
type divergence struct {
	*Divergence
	grid *Gradient
}

func (d divergence) Grid() Grid { return Grid{Gradient: d.grid, Transposed: true, H: d.H} }

func (d divergence) ApplyRange(dst, x []float64, from, to int) {
	d.grid.scaledAdjoint(dst, x, -d.H, from, to)
}

func (d divergence) AdjointRange(dst, y []float64, from, to int) {
	d.grid.scaledApply(dst, y, -d.H, from, to)
}
