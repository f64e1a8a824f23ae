package cholesky

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/saddle/saddle/internal/kernel"
)

// dependent is the share of its diagonal entry under which a pivot is rounding alone.
const dependent = 1e-13

// Factor is LDLᵀ. It is for one goroutine at a time.
//
// The dense columns of B are kept out of L. Each adds a factor of its own, in product
// form (Goldfarb and Scheinberg, 2004), which is stable even if the rest is singular.
type Factor struct {
	*Analysis
	// Interrupted, if it is not nil, cuts Factorise short and leaves a useless factor.
	Interrupted *atomic.Bool

	kernels    *kernel.Set
	bt         transpose
	supernodes []supernode
	updates    []update
	pivots     []float64 // D
	diagonal   []float64 // of the Gram matrix
	waiting    []int32   // for each column, the first supernode that is yet to update it
	work, sum  []float64
}

// update is the unit triangular matrix with pᵢβⱼ under its diagonal.
type update struct{ p, beta []float64 }

// NewFactor allocates a factor, which must be factorised before it solves.
func (a *Analysis) NewFactor(kernels *kernel.Set) *Factor {
	n := len(a.order)
	vector := func() []float64 { return make([]float64, n) }
	f := &Factor{
		Analysis: a, kernels: kernels, bt: a.transposed(), supernodes: make([]supernode, len(a.starts)-1),
		pivots: vector(), diagonal: vector(), work: vector(), sum: vector(), waiting: slices.Repeat([]int32{none}, n),
	}
	f.findRows()
	for range a.dense {
		f.updates = append(f.updates, update{vector(), vector()})
	}
	return f
}

// at returns entry i of values, or their only entry.
func at(values []float64, i int) float64 { return values[min(i, len(values)-1)] }

// Factorise takes B·diag(w)·Bᵀ + diag(d). Neither w nor d may be negative, and each
// may be one value for all.
//
// A row that depends on those before it gets its own diagonal entry as a pivot. That
// only adds to the matrix, and a system that has solutions still gets one of them.
func (f *Factor) Factorise(w, d []float64) {
	clear(f.work)
	f.bt.rewind(f.dense)
	for i := range f.waiting {
		f.waiting[i] = none
	}
	for s := range f.supernodes {
		node := &f.supernodes[s]
		for c, i := range node.rows[:node.width] {
			if f.Interrupted != nil && f.Interrupted.Load() {
				return
			}
			f.assemble(i, w, d)
			f.eliminate(node, c)
		}
		f.wait(int32(s), node.width)
	}
	for k, j := range f.dense {
		f.addDense(k, at(w, int(j)))
	}
	for i, pivot := range f.pivots {
		if pivot <= 2*dependent*f.diagonal[i] {
			f.pivots[i] = f.diagonal[i]
		}
	}
}

// assemble puts in work the Gram matrix's column i, from its diagonal down.
func (f *Factor) assemble(i int32, w, d []float64) {
	row := int(f.order[i])
	columns, values := f.b.Row(row)
	f.work[i] = at(d, row)
	diagonal := f.work[i]
	for k, value := range values {
		j := kernel.Column(columns, k)
		diagonal += at(w, j) * value * value
		if rows, below := f.bt.rest(j); len(rows) > 0 {
			f.add(f.work, at(w, j)*value, rows, below)
			f.bt.next[j]++
		}
	}
	f.diagonal[i] = cmp.Or(diagonal, 1)
}

// eliminate turns work into the node's column c, looking left at the columns before it.
func (f *Factor) eliminate(node *supernode, c int) {
	i := node.rows[c]
	for s := f.waiting[i]; s != none; {
		left := &f.supernodes[s]
		next := left.next
		f.subtract(left, int(left.width), int(left.at))
		f.wait(s, left.at+1)
		s = next
	}
	f.subtract(node, c, c)
	f.pivots[i], f.work[i] = max(f.work[i], dependent*f.diagonal[i]), 0
	column, inverse := node.column(c), 1/f.pivots[i]
	for k, row := range node.rows[c+1:] {
		column[k], f.work[row] = f.work[row]*inverse, 0
	}
}

// subtract takes from work what the node's first columns add to the column of its
// row at the given place.
func (f *Factor) subtract(node *supernode, columns, place int) {
	rows := node.rows[place:]
	part := func(c int) (scale float64, values []float64) {
		values = node.column(c)[place-c-1:]
		return -f.pivots[node.rows[c]] * values[0], values
	}
	if columns%2 == 1 {
		scale, values := part(columns - 1)
		f.add(f.work, scale, rows, values)
	}
	if columns < 2 {
		return
	}
	sum := f.sum[:len(rows)]
	clear(sum)
	for c := 0; c+1 < columns; c += 2 {
		alpha, a := part(c)
		beta, b := part(c + 1)
		f.kernels.Combine3(sum, sum, a, b, 1, alpha, beta)
	}
	f.add(f.work, 1, rows, sum)
}

// addDense factorises D + w·ppᵀ, where p is dense column k solved with the factors so far.
func (f *Factor) addDense(k int, w float64) {
	u, j := f.updates[k], f.dense[k]
	clear(u.p)
	for at := f.bt.starts[j]; at < f.bt.starts[j+1]; at++ {
		u.p[f.bt.rows[at]] = f.bt.values[at]
	}
	f.forward(u.p, f.updates[:k])
	for i, p := range u.p {
		pivot := f.pivots[i] + w*p*p
		u.beta[i] = w * p / pivot
		w, f.pivots[i] = w*f.pivots[i]/pivot, pivot
	}
}
