// Package footprint estimates a problem's memory before it is built, and reserves it.
package footprint

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/linops"
)

// Footprint is a problem's estimate of its own memory. Its numbers are bytes for
// each value: a pixel, or an unknown where there is no grid. A test holds them to
// measured peaks.
type Footprint struct {
	Sample int // a generated input; a file counts as what was read
	Posed  int // what building adds to the input
	Solver int // the default method
	Volume int // the same on a volume, if it differs

	PerChannel bool // each colour of a picture is a value
	PerEntry   int  // the default method's bytes for each non-zero of a matrix
	Factor     int  // the side of the largest dense factor that the default method holds
}

// BytesPerEntry is a matrix's own bytes for each non-zero.
const BytesPerEntry = 12

// Ledger is the memory that one instance holds.
type Ledger struct {
	Footprint
	Account *memory.Account

	Grid         linops.Shape // that --size changes
	Entries      int          // of its matrices
	Generated    memory.Size  // of a sample's matrix
	Shared       memory.Size  // what other instances may use too
	Reservations []*memory.Reservation

	values        int
	own           memory.Size
	kept, scratch memory.Size // of building a formula
}

// solving returns the default method's bytes for so many values.
func (l *Ledger) solving(values int) memory.Size {
	each, side := l.Solver, min(values, l.Factor)
	if len(l.Grid) > 2 {
		each = cmp.Or(l.Volume, each)
	}
	return memory.Of(each, values) + memory.Of(8, side, side)
}

// Admit refuses so many values, with a matrix of so many entries still to build,
// unless the instance and its default solver would fit. It reserves the instance's part.
func (l *Ledger) Admit(values, entries int) error {
	l.values = max(l.values, values)
	more := memory.Of(l.Sample, l.values) + l.Generated + max(memory.Of(l.Posed, l.values), l.kept) - l.own
	l.own += more
	need := l.own + max(l.solving(l.values)+memory.Of(l.PerEntry, l.Entries+entries), l.scratch)
	if shared := l.Shared + memory.Of(BytesPerEntry, entries); shared > l.Account.Common() {
		need += shared
	}
	if err := l.Account.Fits(need); err != nil || more == 0 {
		return err
	}
	reservation, err := l.Account.Keep(context.Background(), more)
	l.Reservations = append(l.Reservations, reservation)
	return err
}

// AdmitFormula is Admit for a formula that keeps so much, and takes more while it is built.
func (l *Ledger) AdmitFormula(values int, kept, scratch memory.Size) error {
	l.kept, l.scratch = kept, scratch
	return l.Admit(values, 0)
}

// Held returns how much of an account's share the instance takes.
func (l *Ledger) Held(account *memory.Account) memory.Size {
	if l.Shared > account.Common() {
		return l.own + l.Shared
	}
	return l.own
}

// Release gives back all that was reserved.
func (l *Ledger) Release() {
	for _, r := range l.Reservations {
		r.Release()
	}
}

// SideWithin returns a longest side for the grid that takes that part of the
// memory, or 0 for none. If linear, the memory follows the side, not the area.
func (l *Ledger) SideWithin(part float64, linear bool) int {
	if len(l.Grid) == 0 {
		return 0
	}
	if l.Factor > 0 { // the need is not in proportion to the values
		need := func(values int) float64 { return float64(memory.Of(l.Sample+l.Posed, values) + l.solving(values)) }
		most := part * need(l.values)
		part = float64(sort.Search(l.values, func(values int) bool { return need(values+1) > most })) / float64(l.values)
	}
	const thin, margin = 16, 0.9 // a thin axis hardly shrinks
	if axes := len(slices.DeleteFunc(slices.Clone(l.Grid), func(n int) bool { return n < thin })); axes > 1 && !linear {
		part = math.Pow(part, 1/float64(axes))
	}
	side, unit := int(margin*part*float64(slices.Max(l.Grid))), 1
	for side >= 100*unit {
		unit *= 10
	}
	return side - side%unit
}
