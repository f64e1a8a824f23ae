package blocks

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// rows visits a matrix row by row, or group by group.
type rows struct {
	terms.Term
	m         *compute.Machine
	matrix    linops.Matrix
	piecewise *prox.Piecewise // one of these three is G
	separable prox.Separable
	grouped   prox.Grouped
	groups    prox.Groups

	blocks  [][]phase
	order   []int       // the groups in the order of the strips; nil is their own
	random  *rand.Rand  // shuffles the order before each epoch, unless nil
	bound   []float64   // d, for each group
	step    []float64   // room for a separable function's step
	members [][]float64 // room for a group, for each strip of a phase
	dots    []float64   // A_b·v, if a block's rows are visited at once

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

func newRows(m *compute.Machine, t terms.Term, o Options) *rows {
	r := &rows{Term: t, m: m, matrix: terms.MatrixOf(t.A)}
	r.stripBody, r.dotsBody = r.visitStrips, r.findDots
	switch g := t.G.(type) {
	case prox.Piecewise:
		r.piecewise = &g
	case prox.Separable:
		r.separable, r.step = g, make([]float64, t.Rows())
	default:
		r.grouped, _ = prox.GroupedOf(g)
		r.groups = r.grouped.Groups()
	}
	r.findBounds()
	switch {
	case o.Order == ByColour:
		r.cutColours()
	case o.Order == Natural && o.Views != NoViews && r.grouped == nil:
		r.cutViews(o.Views == ViewAtOnce)
	default:
		r.arrange(o)
	}
	r.makeGroupRoom()
	share := 1.0
	if o.Views != NoViews {
		share = emptyShare
	}
	metric.FillZeros(r.bound, share)
	return r
}

// findBounds sets d to each row's squared length. For a group it is the longest row's, plus
// Gershgorin's bound on the rest of the Gram matrix.
func (r *rows) findBounds() {
	k, count := r.m.Kernels, r.groups.Count(r.Rows())
	_, cols := r.A.Dims()
	var spread []float64
	if r.bound = make([]float64, count); r.grouped != nil {
		spread = make([]float64, cols)
	}
	for group := range r.bound {
		var longest, beside float64
		for member := range r.groups.Size(group) {
			columns, values := r.matrix.Row(r.groups.Member(group, member, count))
			if longest = max(longest, k.Dot(values, values)); r.grouped == nil {
				continue
			}
			sum := 0.0
			k.RowAdd(spread, 1, columns, values)
			for other := range r.groups.Size(group) {
				if otherColumns, otherValues := r.matrix.Row(r.groups.Member(group, other, count)); other != member {
					sum += math.Abs(k.RowDot(otherColumns, otherValues, spread))
				}
			}
			k.RowAdd(spread, -1, columns, values)
			beside = max(beside, sum)
		}
		r.bound[group] = longest + beside
	}
}

func (r *rows) makeGroupRoom() {
	if r.grouped == nil {
		return
	}
	largest := 0
	for group := range r.bound {
		largest = max(largest, r.groups.Size(group))
	}
	for _, p := range slices.Concat(r.blocks...) {
		for len(r.members) < len(p.strips) {
			r.members = append(r.members, make([]float64, largest))
		}
	}
}

// arrange makes one block of all the groups, in a natural, shuffled or symmetric order.
func (r *rows) arrange(o Options) {
	count := len(r.bound)
	for group := 0; o.Order != Natural && group < count; group++ {
		r.order = append(r.order, group)
	}
	for group := count - 1; o.Order == Symmetric && group >= 0; group-- {
		r.order = append(r.order, group)
	}
	if o.Order == Shuffled {
		r.random = rand.New(rand.NewPCG(o.Seed, uint64(r.First)))
	}
	r.blocks = [][]phase{{{strips: []strip{{0, max(count, len(r.order))}}}}}
}

// cutColours makes a block of each colour: the paper's on a grid, and otherwise greedy ones.
func (r *rows) cutColours() {
	var colours [][]int
	var rest []int
	if planes := r.groups.Planes(); planes == 1 || planes == 2 {
		colours = Colours(r.A, planes == 2)
	}
	if colours == nil {
		colours, rest = Greedy(r.matrix, r.groups)
	}
	add := func(groups []int, stripSize int) {
		p := phase{entries: 8 * len(groups)}
		for part := range slices.Chunk(groups, stripSize) {
			p.strips = append(p.strips, strip{len(r.order), len(r.order) + len(part)})
			r.order = append(r.order, part...)
		}
		r.blocks = append(r.blocks, []phase{p})
	}
	for _, colour := range colours {
		add(colour, compute.RangeSize)
	}
	if rest != nil {
		add(rest, len(rest))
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
	for k := len(r.order) - 1; r.random != nil && k > 0; k-- {
		other := r.random.IntN(k + 1)
		r.order[k], r.order[other] = r.order[other], r.order[k]
	}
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
	for k, strip := range r.phase.strips[from:to] {
		for i := strip.from; i < strip.to; i++ {
			group := i
			if r.order != nil {
				group = r.order[i]
			}
			if step := cmp.Or(r.state.Step, 1/(r.state.Tau*r.bound[group]+r.state.Ridge)); r.grouped == nil {
				r.visitRow(group, step)
			} else {
				r.visitGroup(group, step, r.members[from+k][:r.groups.Size(group)])
			}
		}
	}
	return none
}

func (r *rows) visitRow(i int, step float64) {
	z := r.Of(r.state.Z)
	old, y := z[i], r.ascend(i, step)
	if r.piecewise != nil {
		z[i] = r.piecewise.At(i).ProxConjugate(y, step)
	} else {
		z[i], r.step[i] = y, step
		r.separable.ProxConjugate(z[i:i+1], z[i:i+1], r.step[i:i+1], i)
	}
	r.spread(i, z[i]-old)
}

func (r *rows) visitGroup(group int, step float64, members []float64) {
	z := r.Of(r.state.Z)
	for member := range members {
		members[member] = r.ascend(r.groups.Member(group, member, len(r.bound)), step)
	}
	r.grouped.ProxConjugateGroup(members, step, group)
	for member, y := range slices.Backward(members) {
		i := r.groups.Member(group, member, len(r.bound))
		r.spread(i, y-z[i])
		z[i] = y
	}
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
