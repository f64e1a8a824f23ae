package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/linops"
)

// tally is what checking has counted so far. Its sizes are upper bounds.
type tally struct {
	kept, scratch float64 // bytes that Build may keep, and more that it drops
	entries       float64
	rows, inF     int  // of the terms, and how many may go into f
	merges        bool // f is made of several terms, or of one on part of x
	warnings      []string
}

func bytes(count float64) memory.Size { return memory.Size(min(count, 1<<60)) }

// split counts the sharing of the terms between f and g, for an x of the given size.
func (t *tally) split(size int) {
	const fields = 6 // of a prox.Piecewise
	if t.merges {
		t.vector(fields * size)
		t.scratch += 8 * fields * float64(size)
	}
	if t.rows <= size || t.entries > 0 || t.inF > 1 { // A may need the identity
		t.vector(3 * size * max(t.inF-1, 1))
	}
}

// vector counts one of so many reals.
func (t *tally) vector(reals int) { t.kept += 8 * float64(reals) }

// sparse counts a matrix that is stored by rows, and a copy that it leaves as it grows.
func (t *tally) sparse(b bulk) {
	t.kept += 1.25 * b.sparseBytes()
	t.scratch += 1.25 * b.sparseBytes()
}

// form is how an operator is held.
type form int

const (
	whole    form = iota // the identity, on a formula's only unknown
	window               // a part of a vector
	diagonal             // stored by rows
	stencil              // taps on a grid
	table                // every entry stored
	sparse               // stored by rows
	lazy                 // known by its products
)

// bulk describes an operator well enough to foresee what multiplied and summed
// will make of it, and so what they will allocate.
type bulk struct {
	form       form
	rows, cols int
	perRow     float64      // the most entries in a row, unless it is lazy
	entries    float64      // for a lazy one, those that its factors store
	grid       linops.Shape // a stencil's
	first      int          // where a window starts
	weighted   bool         // a stencil has a weight for each point
}

func bulkOf(f form, rows, cols int, perRow float64) bulk {
	return bulk{form: f, rows: rows, cols: cols, perRow: perRow, entries: float64(rows) * perRow}
}

func stencilOn(grid linops.Shape, rows, cols int, perRow float64) bulk {
	b := bulkOf(stencil, rows, cols, perRow)
	b.grid = grid
	return b
}

// measure returns the bulk of an operator that is there already.
func measure(a linops.Operator) bulk {
	rows, cols := a.Dims()
	if _, isDense := a.(*linops.Dense); isDense {
		return bulkOf(table, rows, cols, float64(cols))
	}
	if s := linops.StencilOf(a); s != nil {
		most := 0
		for plane := range rows / s.Grid().Size() {
			most = max(most, len(s.Taps(plane)))
		}
		return stencilOn(s.Grid(), rows, cols, float64(most))
	}
	m, stored := linops.Canonical(a).(linops.Matrix)
	if !stored {
		return bulkOf(lazy, rows, cols, 0)
	}
	b := bulkOf(sparse, rows, cols, 0)
	for i := range rows {
		_, values := m.Row(i)
		b.perRow, b.entries = max(b.perRow, float64(len(values))), b.entries+float64(len(values))
	}
	return b
}

func (b bulk) sparseBytes() float64 { return 12*b.entries + 8*float64(b.rows) }

// stored counts the entries that a solver will find in a matrix.
func (b bulk) stored() float64 {
	if b.form <= stencil {
		return 0
	}
	return b.entries
}

// sharedGrid returns the grid on which two operators make a stencil with so many entries in a row, or nil.
func sharedGrid(a, b bulk, perRow float64) linops.Shape {
	if max(a.form, b.form) != stencil {
		return nil
	}
	grid := a.grid
	if a.form != stencil {
		grid = b.grid
	}
	for b.form == stencil && len(grid) > 0 && !slices.Equal(grid, b.grid[max(0, len(b.grid)-len(grid)):]) {
		grid = grid[1:]
	}
	const mostTaps = 1024 // as in linops
	points := grid.Size()
	if len(grid) == 0 || a.rows%points != 0 || b.rows%points != 0 || float64(max(a.rows, b.rows)/points)*perRow > mostTaps {
		return nil
	}
	return grid
}

// multiply counts the forming of A·B, and returns its bulk.
func (t *tally) multiply(a, b bulk) bulk {
	p := bulkOf(sparse, a.rows, b.cols, min(a.perRow*b.perRow, float64(b.cols)))
	p.weighted = a.weighted || b.weighted || a.form == diagonal || b.form == diagonal
	mostWork := 4*(a.entries+b.entries) + 1<<20 // past which linops leaves a product lazy
	switch grid := sharedGrid(a, b, a.perRow*b.perRow); {
	case b.form == whole:
		return a
	case a.form == lazy || b.form == lazy:
		p.form, p.entries = lazy, a.stored()+b.stored()
	case a.form == window && b.form == window:
		p.form, p.first = window, a.first+b.first
	case min(a.form, b.form) == diagonal && max(a.form, b.form) == table, a.form == table && b.form == window && mostOf(b.rows, b.cols):
		p = bulkOf(table, p.rows, p.cols, float64(p.cols))
		t.kept += 8 * p.entries
	case grid != nil && a.first%grid.Size() == 0:
		if p.form, p.grid = stencil, grid; a.form == diagonal && !b.weighted {
			t.vector(p.rows)
		} else if p.weighted {
			t.kept += 8 * float64(p.rows) * a.perRow * b.perRow
		}
	case a.form == table && b.form == table && a.entries*b.perRow > mostWork:
		p.form, p.entries = lazy, a.entries+b.entries
		t.list(a, b)
	default:
		p.entries = min(p.entries, a.entries*b.perRow, mostWork)
		t.sparse(p)
		t.list(a, b)
	}
	return p
}

// add counts the forming of A + B, and returns its bulk.
func (t *tally) add(a, b bulk) bulk {
	s := bulkOf(sparse, a.rows, a.cols, a.perRow+b.perRow)
	s.weighted = a.weighted || b.weighted || a.form == diagonal || b.form == diagonal
	switch grid := sharedGrid(a, b, max(a.perRow, b.perRow)); {
	case a.form == lazy || b.form == lazy:
		s.form, s.entries = lazy, a.stored()+b.stored()
	case a.form == table || b.form == table:
		s = bulkOf(table, s.rows, s.cols, float64(s.cols))
		t.kept += 8 * s.entries
		if a.form == table {
			a = b
		}
		t.scratch += 2.5 * a.sparseBytes()
	case grid != nil:
		s.form, s.grid = stencil, grid
	default:
		s.entries = a.entries + b.entries
		t.sparse(s)
		t.scratch += 2.5*s.sparseBytes() + 100*float64(s.rows) + 8*float64(s.cols)
	}
	return s
}

// list counts the copies by rows that a sparse product takes of its factors.
func (t *tally) list(a, b bulk) {
	for _, factor := range []bulk{a, b} {
		if factor.form != sparse && factor.form != diagonal {
			t.scratch += 2.5 * factor.sparseBytes()
		}
	}
	t.scratch += 8 * float64(b.cols)
}

// scale counts a multiple of an operator.
func (t *tally) scale(b bulk) {
	if b.form == window {
		return
	}
	d := bulkOf(diagonal, b.rows, b.rows, 1)
	if t.kept += d.sparseBytes(); b.form == whole {
		b = d
		t.kept += d.sparseBytes()
	}
	t.multiply(d, b)
}
