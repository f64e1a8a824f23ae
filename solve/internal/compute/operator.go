package compute

import (
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Operator is an operator whose products are shared among threads, part by part
// of a stack, where the part allows that.
type Operator struct {
	m     *Machine
	parts []*part
	// Entries measures the work of a product.
	Entries int

	scratch []float64 // for sums of adjoints, made on first need
}

type part struct {
	linops.Operator
	first, end, cols, entries int
	// byRows is true of a sparse matrix whose adjoint is taken from its rows on one
	// thread, which spares building its transpose.
	byRows bool

	dst, src       []float64
	apply, adjoint Body // nil if the operator is not sharded
}

// Operator prepares a. If its adjoint is rare, no transpose is built for it.
func (m *Machine) Operator(a linops.Operator, rareAdjoint bool) *Operator {
	o, first := &Operator{m: m}, 0
	for _, a := range terms.Parts(a) {
		rows, cols := a.Dims()
		p := &part{Operator: a, first: first, end: first + rows, cols: cols, entries: terms.Entries(a)}
		if _, ok := a.(linops.Matrix); ok && p.entries < rows*cols {
			p.byRows = rareAdjoint || p.entries < 4*bandWork
		}
		if sharded, ok := a.(linops.Sharded); ok {
			p.apply = func(from, to int) (none Sums) {
				sharded.ApplyRange(p.dst, p.src, from, to)
				return none
			}
			p.adjoint = func(from, to int) (none Sums) {
				sharded.AdjointRange(p.dst, p.src, from, to)
				return none
			}
		}
		o.parts, o.Entries, first = append(o.parts, p), o.Entries+p.entries, p.end
	}
	return o
}

// ranges cuts a product into enough ranges to share, but no short ones.
func (o *Operator) ranges(p *part, dst, src []float64, least int, body Body) {
	const count = 64
	p.dst, p.src = dst, src
	size := max(least, len(dst)/count, len(dst)*bandWork/p.entries)
	o.m.Ranges(len(dst), size, p.entries, body)
}

// Apply sets dst = A·x.
func (o *Operator) Apply(dst, x []float64) {
	for _, p := range o.parts {
		if a, ok := p.Operator.(linops.Threaded); ok {
			a.ApplyOn(o.m.Team, dst[p.first:p.end], x)
		} else if p.apply == nil {
			p.Apply(dst[p.first:p.end], x)
		} else {
			o.ranges(p, dst[p.first:p.end], x, 1, p.apply)
		}
	}
}

// Adjoint sets dst = Aᵀ·y.
func (o *Operator) Adjoint(dst, y []float64) {
	o.adjoint(o.parts[0], dst, y)
	o.addAdjoints(o.parts[1:], dst, dst, 1, y)
}

// AddAdjoint sets dst = base + scale·Aᵀ·y.
func (o *Operator) AddAdjoint(dst, base []float64, scale float64, y []float64) {
	o.addAdjoints(o.parts, dst, base, scale, y)
}

func (o *Operator) addAdjoints(parts []*part, dst, base []float64, scale float64, y []float64) {
	for _, p := range parts {
		if o.scratch == nil {
			o.scratch = grid.Allocate(p.cols)
		}
		o.adjoint(p, o.scratch, y)
		o.m.Combine(dst, 1, base, scale, o.scratch)
		base = dst
	}
}

func (o *Operator) adjoint(p *part, dst, y []float64) {
	if a, ok := p.Operator.(linops.Threaded); ok {
		a.AdjointOn(o.m.Team, dst, y[p.first:p.end])
	} else if p.adjoint == nil || p.byRows {
		p.Adjoint(dst, y[p.first:p.end])
	} else {
		const leastColumns = 512 // a dense matrix reads this much of each row at a time
		o.ranges(p, dst, y[p.first:p.end], leastColumns, p.adjoint)
	}
}
