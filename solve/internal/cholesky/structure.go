package cholesky

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel"
)

// supernode is a run of columns of L with the same rows. Rows and columns of L are
// numbered in the order of elimination.
type supernode struct {
	rows   []int32   // rising, from its own columns on
	values []float64 // column by column, each from under its diagonal
	width  int32
	// While factorising: the place in rows of the next column that it updates, and the
	// next supernode that waits for that column.
	at, next int32
}

// column returns the supernode's column c, whose rows are rows[c+1:].
func (s *supernode) column(c int) []float64 {
	n := len(s.rows) - 1
	return s.values[c*n-c*(c-1)/2:][:n-c]
}

// transpose is B by columns, with its rows in the order of elimination.
type transpose struct {
	starts []int
	rows   []int32
	values []float64
	next   []int // in each column, the first entry that a pass down the rows has not met
}

func (a *Analysis) transposed() transpose {
	_, cols := a.b.Dims()
	t := transpose{starts: make([]int, cols+1), rows: make([]int32, a.stored), values: make([]float64, a.stored)}
	for i := range a.order {
		columns, values := a.b.Row(i)
		for k := range values {
			t.starts[kernel.Column(columns, k)+1]++
		}
	}
	for j := range cols {
		t.starts[j+1] += t.starts[j]
	}
	t.next = slices.Clone(t.starts)
	for place, i := range a.order {
		columns, values := a.b.Row(int(i))
		for k, value := range values {
			at := &t.next[kernel.Column(columns, k)]
			t.rows[*at], t.values[*at] = int32(place), value
			*at++
		}
	}
	return t
}

// rewind starts a pass down the rows, which finds the dense columns empty.
func (t *transpose) rewind(dense []int32) {
	copy(t.next, t.starts)
	for _, j := range dense {
		t.next[j] = t.starts[j+1]
	}
}

// rest returns what the pass has not met of column j.
func (t *transpose) rest(j int) (rows []int32, values []float64) {
	return t.rows[t.next[j]:t.starts[j+1]], t.values[t.next[j]:t.starts[j+1]]
}

// findRows gives each supernode the rows of the columns of B that start in it, and
// those of its children in the elimination tree.
func (f *Factor) findRows() {
	indices, values := make([]int32, 0, f.indices), make([]float64, f.Entries-2*len(f.dense)*len(f.order))
	listed := slices.Repeat([]int32{none}, len(f.order)) // the last supernode to list each row
	f.bt.rewind(f.dense)
	for s := range int32(len(f.supernodes)) {
		first, end := f.starts[s], f.starts[s+1]
		rows := indices[len(indices):]
		list := func(more ...int32) {
			for _, i := range more {
				if listed[i] != s {
					listed[i], rows = s, append(rows, i)
				}
			}
		}
		for i := first; i < end; i++ {
			list(i)
			columns, entries := f.b.Row(int(f.order[i]))
			for k := range entries {
				j := kernel.Column(columns, k)
				below, _ := f.bt.rest(j)
				list(below...)
				f.bt.next[j] += len(below)
			}
			for child := f.waiting[i]; child != none; child = f.supernodes[child].next {
				list(f.supernodes[child].rows[f.supernodes[child].width:]...)
			}
		}
		slices.Sort(rows)
		width := int(end - first)
		size := width*len(rows) - width*(width+1)/2
		f.supernodes[s] = supernode{rows: rows, values: values[:size], width: end - first}
		indices, values = indices[:len(indices)+len(rows)], values[size:]
		f.wait(s, end-first)
	}
}

// wait puts supernode s on the list of the column at that place in its rows, if there is one.
func (f *Factor) wait(s, at int32) {
	if node := &f.supernodes[s]; int(at) < len(node.rows) {
		node.at, node.next, f.waiting[node.rows[at]] = at, f.waiting[node.rows[at]], s
	}
}
