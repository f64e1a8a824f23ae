package inner

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
)

// edgeDescent takes a round of proximal gradient on λ‖Dx‖₁ in one pass over the rows.
type edgeDescent struct {
	*descent
	kernels *kernel.Set
	d       *linops.Gradient
	pixels  int
	bound   float64
	wave    *grid.Wave
	rows    [][]float64 // of v
	sums    []compute.Sums

	round round
}

func newEdgeDescent(m *compute.Machine, t terms.Term, block *descent) *edgeDescent {
	d, pixels := t.Gradient(), t.Rows()/2
	e := &edgeDescent{descent: block, kernels: m.Kernels, d: d, pixels: pixels, bound: t.NormWeight(), sums: make([]compute.Sums, pixels/d.Cols)}
	e.wave = grid.NewWave(m.Team, len(e.sums), d.Cols, []grid.Reach{grid.Own, grid.Above, grid.Below}, e.visit)
	e.rows = e.wave.Scratch(d.Cols)
	return e
}

func (e *edgeDescent) descend(r round) (total compute.Sums) {
	r.z, r.before = e.Of(r.z), e.Of(r.before)
	e.round = r
	e.wave.Run()
	for _, sums := range e.sums {
		total = total.Plus(sums)
	}
	return total
}

// visit finds a row's w, then its v, and then steps its edges.
func (e *edgeDescent) visit(stage, i int) {
	r, cols := &e.round, e.d.Cols
	first := i * cols
	switch {
	case stage == 0:
		for _, at := range [2]int{first, e.pixels + first} {
			e.kernels.Combine(r.before[at:at+cols], r.z[at:], r.before[at:], 1+r.momentum, -r.momentum)
		}
	case stage == 1 && r.number > 0:
		e.kernels.GridRowAdjoint(e.rows[i], e.base[first:first+cols], r.before, e.d.Weights, -e.Scale, e.d.Rows, cols, first)
	case stage == 2:
		v := e.row(i)
		if e.sums[i] = e.ascend(e.pixels+first, v[:cols-1], v[1:]); i%e.d.Rows < e.d.Rows-1 {
			e.sums[i] = e.sums[i].Plus(e.ascend(first, v, e.row(i+1)))
		}
	}
}

// row returns row i of v, which is x̄ itself in the first round.
func (e *edgeDescent) row(i int) []float64 {
	if e.round.number == 0 {
		return e.round.at.X[i*e.d.Cols:][:e.d.Cols]
	}
	return e.rows[i]
}

func (e *edgeDescent) ascend(first int, tail, head []float64) (sums compute.Sums) {
	if n := len(tail); n > 0 {
		sums[0], sums[1], sums[2] = e.kernels.AscendEdges(e.round.before[first:first+n], e.round.z[first:], tail, head,
			kernel.EdgeWeights(e.d.Weights, first, n), e.step[0], e.bound)
	}
	return sums
}
