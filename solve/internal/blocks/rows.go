package blocks

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// rows visits a matrix row by row, or pair by pair.
type rows struct {
	terms.Term
	m         *compute.Machine
	matrix    linops.Matrix
	piecewise *prox.Piecewise // one of these three is G
	paired    prox.Paired
	separable prox.Separable

	blocks [][]phase
	order  []int     // the rows in the order of the strips; nil is their own
	bound  []float64 // d
	step   []float64 // room for a separable function's step
	dots   []float64 // A_b·v, if a block's rows are visited at once

	state               *State
	phase               phase
	stripBody, dotsBody compute.Body
	first               int // of the block under way
}

// phase is strips that share no column, so that threads can take one each.
type phase struct {
	strips  []strip
	entries int
}

// strip is a range of positions in the order.
type strip struct{ from, to int }

// emptyShare sets the d of an empty row in a sweep: so small that its multiplier
// arrives at once.
const emptyShare = 1e-9

func newRows(m *compute.Machine, t terms.Term, order Order) *rows {
	r := &rows{Term: t, m: m}
	r.stripBody, r.dotsBody = r.visitStrips, r.findDots
	var ok bool
	if r.matrix, ok = t.A.(linops.Matrix); !ok {
		r.matrix = linops.Canonical(linops.Entries(t.A)).(linops.Matrix)
	}
	count := t.Rows()
	switch g := t.G.(type) {
	case prox.Piecewise:
		r.piecewise = &g
	case prox.Separable:
		r.separable, r.step = g, make([]float64, count)
	case prox.Paired:
		r.paired, count = g, count/2
	}
	r.findBounds(count)
	switch colours := Colours(t.A, r.paired != nil); {
	case colours != nil && (order != InTurn || r.paired != nil):
		r.cutColours(colours)
	case order >= ByView && r.paired == nil:
		r.cutViews(order == ByViewAtOnce)
	default:
		r.blocks = [][]phase{{{strips: []strip{{0, count}}}}}
	}
	share := 1.0
	if order >= ByView {
		share = emptyShare
	}
	metric.FillZeros(r.bound, share)
	return r
}

// findBounds sets d to each row's squared length, or to Gershgorin's bound on each
// pair's Gram matrix.
func (r *rows) findBounds(count int) {
	k := r.m.Kernels
	_, cols := r.A.Dims()
	var spread []float64
	if r.bound = make([]float64, count); r.paired != nil {
		spread = make([]float64, cols)
	}
	for i := range r.bound {
		columns, values := r.matrix.Row(i)
		if r.bound[i] = k.Dot(values, values); r.paired != nil {
			otherColumns, other := r.matrix.Row(i + count)
			k.RowAdd(spread, 1, columns, values)
			r.bound[i] = max(r.bound[i], k.Dot(other, other)) + math.Abs(k.RowDot(otherColumns, other, spread))
			k.RowAdd(spread, -1, columns, values)
		}
	}
}

func (r *rows) cutColours(colours [][]int) {
	for _, colour := range colours {
		p := phase{entries: 8 * len(colour)}
		for rows := range slices.Chunk(colour, compute.RangeSize) {
			p.strips = append(p.strips, strip{len(r.order), len(r.order) + len(rows)})
			r.order = append(r.order, rows...)
		}
		r.blocks = append(r.blocks, []phase{p})
	}
}

func (r *rows) Blocks() int { return len(r.blocks) }

func (r *rows) Epoch(s *State) {
	for block := range r.blocks {
		r.Visit(block, s)
	}
}

func (r *rows) Visit(block int, s *State) {
	r.state = s
	if r.dots != nil {
		first, end, entries := r.extent(block)
		r.first = first
		r.m.Ranges(end-first, 16, entries, r.dotsBody)
	}
	for _, r.phase = range r.blocks[block] {
		if len(r.phase.strips) > 0 {
			r.m.Ranges(len(r.phase.strips), 1, 2*r.phase.entries, r.stripBody)
		}
	}
}

func (r *rows) findDots(from, to int) (none compute.Sums) {
	for i := r.first + from; i < r.first+to; i++ {
		r.dots[i] = r.dot(i)
	}
	return none
}

func (r *rows) dot(i int) float64 {
	columns, values := r.matrix.Row(i)
	return r.m.Kernels.RowDot(columns, values, r.state.V)
}

func (r *rows) visitStrips(from, to int) (none compute.Sums) {
	for _, strip := range r.phase.strips[from:to] {
		for i := strip.from; i < strip.to; i++ {
			if r.order == nil {
				r.visitRow(i)
			} else {
				r.visitRow(r.order[i])
			}
		}
	}
	return none
}

func (r *rows) visitRow(i int) {
	s, z := r.state, r.Of(r.state.Z)
	step := cmp.Or(s.Step, 1/(s.Tau*r.bound[i]+s.Ridge))
	old, y := z[i], r.ascend(i, step)
	switch {
	case r.piecewise != nil:
		z[i] = r.piecewise.At(i).ProxConjugate(y, step)
	case r.paired != nil:
		twin := i + len(r.bound)
		oldTwin := z[twin]
		z[i], z[twin] = r.paired.ProxConjugatePair(y, r.ascend(twin, step), step, i)
		r.spread(twin, z[twin]-oldTwin)
	default:
		z[i], r.step[i] = y, step
		r.separable.ProxConjugate(z[i:i+1], z[i:i+1], r.step[i:i+1], i)
	}
	r.spread(i, z[i]-old)
}

// ascend returns row i's multiplier after a gradient step.
func (r *rows) ascend(i int, step float64) float64 {
	s := r.state
	var slope float64
	if r.dots != nil {
		slope = r.dots[i]
	} else {
		slope = r.dot(i)
	}
	z := s.Z[r.First+i]
	if s.Ridge > 0 {
		slope -= s.Ridge * (z - s.Start[r.First+i])
	}
	return z + step*slope
}

func (r *rows) spread(i int, change float64) {
	if change != 0 {
		columns, values := r.matrix.Row(i)
		r.m.Kernels.RowAdd(r.state.V, -r.state.Tau*change, columns, values)
	}
}
