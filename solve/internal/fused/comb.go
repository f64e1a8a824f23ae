package fused

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
)

// comb balances a residual exactly, by a flow along each row and then down the
// last column. It turns a close Poisson solve into a proof.
type comb struct {
	shape   grid.Shape
	natural []float64
}

func newComb(s grid.Shape) *comb { return &comb{s, make([]float64, s.Cols)} }

// carry returns the sum and the largest of the flow's sizes on the edges, and
// the residual's total, which no flow can balance.
func (c *comb) carry(residual grid.Plane) (sum, largest, left float64) {
	use := func(flow float64) {
		flow = math.Abs(flow)
		sum += flow
		if flow > largest {
			largest = flow
		}
	}
	for _, row := range residual {
		c.shape.UnpackRow(c.natural, row)
		along := 0.0
		for _, r := range c.natural {
			use(along)
			along += r
		}
		use(left)
		left += along
	}
	return sum, largest, left
}
