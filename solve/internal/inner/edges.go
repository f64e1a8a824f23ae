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

	zeros []float64 // for the borders, in visitPlain

	round round
}

func newEdgeDescent(m *compute.Machine, t terms.Term, block *descent) *edgeDescent {
	d, pixels := t.Edges(), t.Rows()/2
	e := &edgeDescent{descent: block, kernels: m.Kernels, d: d, pixels: pixels, bound: t.NormWeight(), sums: make([]compute.Sums, pixels/d.Cols)}
	if d.Weights == nil {
		e.wave = grid.NewWave(m.Team, len(e.sums), d.Cols, []grid.Reach{grid.Own, grid.Below}, e.visitPlain)
		e.zeros = make([]float64, d.Cols)
	} else {
		e.wave = grid.NewWave(m.Team, len(e.sums), d.Cols, []grid.Reach{grid.Own, grid.Above, grid.Below}, e.visit)
	}
	e.rows = e.wave.Scratch(d.Cols + 1)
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
		e.kernels.GridRowAdjoint(e.rows[i][:cols], e.base[first:first+cols], r.before, e.d.Weights, -e.Scale, e.d.Rows, cols, first)
	case stage == 2:
		v := e.row(i)
		if e.sums[i] = e.ascend(e.pixels+first, v[:cols-1], v[1:]); i%e.d.Rows < e.d.Rows-1 {
			e.sums[i] = e.sums[i].Plus(e.ascend(first, v, e.row(i+1)))
		}
	}
}

// visitPlain is visit for edges with no weights. It stores no w, which saves a pass.
func (e *edgeDescent) visitPlain(stage, i int) {
	r, cols := &e.round, e.d.Cols
	down, right, row := i*cols, e.pixels+i*cols, i%e.d.Rows
	v := e.rows[i]
	if stage == 1 {
		// An edge that leaves the grid has no slope.
		below := v
		if v[cols] = v[cols-1]; row < e.d.Rows-1 {
			below = e.rows[i+1]
		}
		sums := &e.sums[i]
		sums[0], sums[1], sums[2] = e.kernels.AscendPixels(r.before[down:down+cols], r.before[right:], r.z[down:], r.z[right:], v, v[1:], below, r.momentum, e.step[0], e.bound)
		return
	}
	if r.number == 0 {
		copy(v, r.at.X[down:down+cols])
		return
	}
	previous := r.before
	if r.momentum == 0 {
		previous = r.z // it counts for nothing, and these rows are read anyway
	}
	upZ, upBefore, downZ, downBefore := e.zeros, e.zeros, e.zeros, e.zeros
	if row > 0 {
		upZ, upBefore = r.z[down-cols:], previous[down-cols:]
	}
	if row < e.d.Rows-1 {
		downZ, downBefore = r.z[down:], previous[down:]
	}
	// w = (1 + momentum)·z − momentum·before. The first pixel has no edge on its left, and the last none on its right.
	scale, scaleBefore := -e.Scale*(1+r.momentum), e.Scale*r.momentum
	z, before := r.z[right:], previous[right:]
	e.kernels.AdjointExtrapolated(v[:1], e.base[down:], upZ, downZ, e.zeros, z, upBefore, downBefore, e.zeros, before, scale, scaleBefore)
	e.kernels.AdjointExtrapolated(v[1:cols], e.base[down+1:], upZ[1:], downZ[1:], z, z[1:], upBefore[1:], downBefore[1:], before, before[1:], scale, scaleBefore)
	v[cols-1] += scale*z[cols-1] + scaleBefore*before[cols-1]
}

// row returns row i of v, which is x̄ itself in the first round.
func (e *edgeDescent) row(i int) []float64 {
	if e.round.number == 0 {
		return e.round.at.X[i*e.d.Cols:][:e.d.Cols]
	}
	return e.rows[i][:e.d.Cols]
}

func (e *edgeDescent) ascend(first int, tail, head []float64) (sums compute.Sums) {
	if n := len(tail); n > 0 {
		sums[0], sums[1], sums[2] = e.kernels.AscendEdges(e.round.before[first:first+n], e.round.z[first:], tail, head,
			kernel.EdgeWeights(e.d.Weights, first, n), e.step[0], e.bound)
	}
	return sums
}
