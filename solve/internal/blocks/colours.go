package blocks

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// colours visits the edges of a gradient under λ‖·‖₁ or λ‖·‖₂,₁ with vector kernels.
//
// For ℓ₁ the colours are the vertical edges from even rows, from odd rows, and then
// the horizontal edges from even and from odd columns. For ℓ₂,₁ a pixel's two edges
// are one block, and the colours are the parities of its row and column.
type colours struct {
	terms.Term
	m         *compute.Machine
	d         *linops.Gradient
	pixels    int
	bound     float64
	paired    bool
	beneath   []float64 // for each layer, a row to stand below the last
	wave      *grid.Wave
	rowsBody  compute.Body
	state     *State
	colour    int
	rowPairs  int // in a layer
	z, origin []float64
	gain      float64 // 1/(2τ) where that is every edge's step, and else 0
}

func newColours(m *compute.Machine, t terms.Term, d *linops.Gradient) *colours {
	layers := max(d.Layers, 1)
	c := &colours{
		Term: t, m: m, d: d, pixels: t.Rows() / 2, bound: max(t.NormWeight(), t.PairWeight()), paired: t.PairWeight() > 0,
		beneath: make([]float64, layers*d.Cols), rowPairs: d.Rows/2 + 1,
	}
	c.wave = grid.NewWave(m.Team, layers*c.rowPairs, 2*d.Cols, []grid.Reach{grid.Own, grid.Above}, c.visitPair)
	c.rowsBody = c.visitRows
	return c
}

func (*colours) Blocks() int { return 4 }

func (c *colours) use(s *State) {
	if c.state, c.z, c.origin = s, c.Of(s.Z), c.Of(s.Z); s.Ridge > 0 {
		c.origin = c.Of(s.Start)
	}
	if c.gain = 0; s.Ridge == 0 && c.d.Weights == nil {
		c.gain = 0.5 / s.Tau
	}
}

func (c *colours) Epoch(s *State) {
	c.use(s)
	c.wave.Run()
}

// visitPair takes the rows 2m and 2m+1 at stage 0, and 2m−1 and 2m at stage 1.
func (c *colours) visitPair(stage, unit int) {
	layer, row := unit/c.rowPairs, 2*(unit%c.rowPairs)-stage
	if c.paired {
		c.bcdPairs(layer, row, 0)
		c.bcdPairs(layer, row, 1)
		return
	}
	c.bcdDown(layer, row)
	for k := 0; stage == 1 && k < 4; k++ {
		c.bcdRight(layer, row+k%2, k/2)
	}
}

func (c *colours) Visit(colour int, s *State) {
	c.use(s)
	c.colour = colour
	c.m.Ranges(c.pixels/c.d.Cols, 1+compute.RangeSize/c.d.Cols, c.pixels, c.rowsBody)
}

func (c *colours) visitRows(from, to int) (none compute.Sums) {
	for i := from; i < to; i++ {
		switch layer, row := i/c.d.Rows, i%c.d.Rows; {
		case c.paired && row%2 == c.colour/2:
			c.bcdPairs(layer, row, c.colour%2)
		case c.paired:
		case c.colour >= 2:
			c.bcdRight(layer, row, c.colour%2)
		case row%2 == c.colour:
			c.bcdDown(layer, row)
		}
	}
	return none
}

func (c *colours) start(layer, row int) int { return (layer*c.d.Rows + row) * c.d.Cols }

func (c *colours) weights(first, n int) []float64 { return kernel.EdgeWeights(c.d.Weights, first, n) }

func (c *colours) bcdDown(layer, row int) {
	switch at, n, s := c.start(layer, row), c.d.Cols, c.state; {
	case row < 0 || row >= c.d.Rows-1:
	case c.gain > 0:
		c.m.Kernels.BCDPlainEdges(s.V[at:at+n], s.V[at+n:], c.z[at:], c.gain, s.Tau, c.bound)
	default:
		c.m.Kernels.BCDEdges(s.V[at:at+n], s.V[at+n:], c.z[at:], c.origin[at:], c.weights(at, n), s.Tau, s.Ridge+kernel.Tiny, c.bound)
	}
}

func (c *colours) bcdRight(layer, row, parity int) {
	at, n, s := c.start(layer, row)+parity, (c.d.Cols-parity)&^1, c.state
	switch edge := c.pixels + at; {
	case row < 0 || row >= c.d.Rows || n == 0:
	case c.gain > 0:
		c.m.Kernels.BCDPlainAlternate(s.V[at:at+n], c.z[edge:], c.gain, s.Tau, c.bound)
	default:
		c.m.Kernels.BCDAlternate(s.V[at:at+n], c.z[edge:], c.origin[edge:], c.weights(edge, n), s.Tau, s.Ridge+kernel.Tiny, c.bound)
	}
}

func (c *colours) bcdPairs(layer, row, parity int) {
	if row < 0 || row >= c.d.Rows {
		return
	}
	k, s, cols := c.m.Kernels, c.state, c.d.Cols
	at, n := c.start(layer, row)+parity, (cols-parity)&^1
	below, downWeights := c.beneath[layer*cols:], compute.Zero
	if row < c.d.Rows-1 {
		below, downWeights = s.V[at+cols:], c.weights(at, n)
	}
	switch {
	case n == 0:
	case c.d.Weights == nil && row < c.d.Rows-1:
		k.BCDPlainPairs(s.V[at:at+n], below, c.z[at:], c.z[c.pixels+at:], 1/(3*s.Tau), s.Tau, c.bound)
	default:
		k.BCDPairs(s.V[at:at+n], below, c.z[at:], c.z[c.pixels+at:], downWeights, c.weights(c.pixels+at, n), s.Tau, c.bound, kernel.Tiny)
	}
	// The last pixel of a row has only its vertical edge.
	if last := at + n; parity+n < cols && row < c.d.Rows-1 {
		k.BCDEdges(s.V[last:last+1], below[n:], c.z[last:], c.z[last:], c.weights(last, 1), s.Tau, kernel.Tiny, c.bound)
	}
}
