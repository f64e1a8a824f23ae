package blocks

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
)

const (
	// Unless the matrix has views of its own, it is cut into at most this many,
	mostViews = 64
	// and a view has at least this many entries for each column.
	viewEntries = 1.25
	// A strip has at least this many entries, and a view at most this many strips.
	stripEntries = 1 << 14
	mostStrips   = 32
)

// cutViews cuts the rows into views, and each view into strips.
func (r *rows) cutViews(atOnce bool) {
	rows, cols := r.A.Dims()
	before := make([]int, rows+1) // the entries before each row
	for i := range rows {
		_, values := r.matrix.Row(i)
		before[i+1] = before[i] + len(values)
	}
	least, unit := max(viewEntries*float64(cols), float64(before[rows])/mostViews), 1
	if blocked, ok := r.A.(linops.Blocked); ok && blocked.BlockRows() > 0 {
		least, unit = float64(cols)/4, blocked.BlockRows()
	}
	owner := make([]int32, cols)
	for first, end := 0, 0; first < rows; first = end {
		for end < rows && (float64(before[end]-before[first]) < least || float64(before[rows]-before[end]) < least/2) {
			end = min(end+unit, rows)
		}
		r.blocks = append(r.blocks, r.cutStrips(first, end, before, owner))
	}
	if atOnce {
		r.dots = make([]float64, rows)
		r.boundViews()
	}
}

// cutStrips cuts a view into strips of equal work. Rays far apart in a view meet no
// common pixel, so the even strips form one phase and the odd ones another. If
// that does not hold, the view is one strip.
func (r *rows) cutStrips(first, end int, before []int, owner []int32) []phase {
	entries := before[end] - before[first]
	count := min(entries/stripEntries, mostStrips) &^ 3
	serial := []phase{{[]strip{{first, end}}, entries}}
	if count == 0 {
		return serial
	}
	phases := make([]phase, 2)
	for k, from := 0, first; k < count; k++ {
		to := end
		if k+1 < count {
			to, _ = slices.BinarySearch(before, before[first]+(k+1)*entries/count)
		}
		p := &phases[k%2]
		p.strips, p.entries, from = append(p.strips, strip{from, to}), p.entries+before[to]-before[from], to
	}
	for _, p := range phases {
		if clear(owner); r.overlap(p.strips, owner) {
			return serial
		}
	}
	return phases
}

// overlap reports whether two strips share a column.
func (r *rows) overlap(strips []strip, owner []int32) bool {
	for k, strip := range strips {
		mark := int32(k + 1)
		for i := strip.from; i < strip.to; i++ {
			columns, values := r.matrix.Row(i)
			if len(columns) < len(values) {
				return true // a dense row
			}
			for _, j := range columns {
				if owner[j] != 0 && owner[j] != mark {
					return true
				}
				owner[j] = mark
			}
		}
	}
	return false
}

// extent returns a view's rows and its entries.
func (r *rows) extent(block int) (first, end, entries int) {
	for _, p := range r.blocks[block] {
		end, entries = p.strips[len(p.strips)-1].to, entries+p.entries
	}
	return r.blocks[block][0].strips[0].from, end, entries
}

// boundViews sets d = |A_b|·|A_b|ᵀ·1 on each view.
func (r *rows) boundViews() {
	_, cols := r.A.Dims()
	sums := make([]float64, cols)
	for block := range r.blocks {
		first, end, _ := r.extent(block)
		clear(sums)
		for i := first; i < end; i++ {
			columns, values := r.matrix.Row(i)
			for k, v := range values {
				sums[kernel.Column(columns, k)] += math.Abs(v)
			}
		}
		for i := first; i < end; i++ {
			columns, values := r.matrix.Row(i)
			r.bound[i] = 0
			for k, v := range values {
				r.bound[i] += sums[kernel.Column(columns, k)] * math.Abs(v)
			}
		}
	}
}
