package activeset

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

// regularisation is added to the diagonal, in proportion. On dependent columns
// Newton's step then runs along their null space until a coordinate leaves its piece.
const regularisation = 1e-12

// cholesky is an upper triangular R with RᵀR = H, for an H that gains and loses rows
// and columns. gonum's can be extended but not cut, and allocates.
type cholesky struct {
	kernels   *kernel.Set
	n, stride int
	r         []float64 // row by row
	spare     []float64
}

func newCholesky(kernels *kernel.Set, most int) cholesky {
	stride := most | 8 // so that a column does not fall in one set of the cache
	return cholesky{kernels: kernels, stride: stride, r: make([]float64, most*stride), spare: make([]float64, most)}
}

// row returns row i from column j on.
func (c *cholesky) row(i, j int) []float64 { return c.r[i*c.stride+j : i*c.stride+c.n] }

// forward replaces v by R⁻ᵀv.
func (c *cholesky) forward(v []float64) {
	for i := range v {
		row := c.row(i, i)
		v[i] /= row[0]
		c.kernels.Combine(v[i+1:], v[i+1:], row[1:], 1, -v[i])
	}
}

// solve replaces v by H⁻¹v.
func (c *cholesky) solve(v []float64) {
	c.forward(v)
	for i := c.n - 1; i >= 0; i-- {
		row := c.row(i, i)
		v[i] = (v[i] - c.kernels.Dot(row[1:], v[i+1:])) / row[0]
	}
}

// extend gives H a last column. It overwrites the part above the diagonal.
func (c *cholesky) extend(column []float64, diagonal float64) {
	c.forward(column)
	for i, v := range column {
		c.r[i*c.stride+c.n] = v
	}
	c.r[c.n*c.stride+c.n] = math.Sqrt(max(diagonal-c.kernels.Dot(column, column), 0) + regularisation*diagonal)
	c.n++
}

// remove takes row and column k out of H, and restores the triangle by Givens rotations.
func (c *cholesky) remove(k int) {
	for i := range k {
		copy(c.row(i, k), c.row(i, k+1))
	}
	carried := c.spare[:c.n-k-1] // the row that is left over, from the next column on
	copy(carried, c.row(k, k+1))
	for i := k; i < c.n-1; i++ {
		below := c.row(i+1, i+1)
		length := math.Sqrt(carried[0]*carried[0] + below[0]*below[0])
		cos, sin := carried[0]/length, below[0]/length
		c.kernels.Combine(c.row(i, i)[:len(below)], carried, below, cos, sin)
		carried = carried[1:]
		c.kernels.Combine(carried, carried, below[1:], -sin, cos)
	}
	c.n--
}
