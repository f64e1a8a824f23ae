// Package compute shares work on vectors, functions and operators among threads.
//
// Work is cut into ranges whose ends do not depend on the number of threads, and
// sums are added in order, so threads change no bit of a result.
package compute

import (
	"slices"
	"sync/atomic"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/internal/kernel/memory"
)

// Machine is what one solver runs on. It is for one goroutine at a time.
type Machine struct {
	Kernels *kernel.Set
	Team    *grid.Team
	// Interrupted cuts inner iterations short. Any goroutine may set it.
	Interrupted atomic.Bool
	// Reserve is asked for memory that a solver can do without. If it is nil, the process is.
	Reserve func(bytes int64) (release func(), ok bool)

	body           Body
	n, size, bands int
	sums           []Sums
	band           func(int) // bound once, so that a loop allocates nothing

	vectors    vectors
	vectorBody Body
}

// Sums are what a loop adds up.
type Sums [3]float64

// Body works on the range [from, to).
type Body func(from, to int) Sums

// NewMachine returns a machine with up to the given number of threads.
func NewMachine(kernels *kernel.Set, threads int) *Machine {
	m := &Machine{Kernels: kernels, Team: grid.NewTeam(threads)}
	m.band, m.vectorBody = m.runBand, m.runVectors
	return m
}

const (
	// RangeSize is the entries in a range of a vector: a few of them fit in the L1 cache.
	RangeSize = 1 << 10
	// bandWork is the least work, in entries, that pays for a thread.
	bandWork = 1 << 14
)

// Ranges runs body on [0, n) in ranges of the given size, and adds up its sums.
// work is that of the whole loop, in entries. body must not use the machine.
func (m *Machine) Ranges(n, size, work int, body Body) (total Sums) {
	count := (n + size - 1) / size
	if count == 1 {
		return body(0, n)
	}
	m.sums = slices.Grow(m.sums[:0], count)[:count]
	m.body, m.n, m.size, m.bands = body, n, size, max(1, min(m.Team.Threads(), count, work/bandWork))
	m.Team.Run(m.bands, m.band)
	for _, sums := range m.sums {
		total = total.Plus(sums)
	}
	return total
}

func (m *Machine) runBand(b int) {
	for k := b * len(m.sums) / m.bands; k < (b+1)*len(m.sums)/m.bands; k++ {
		m.sums[k] = m.body(k*m.size, min((k+1)*m.size, m.n))
	}
}

// Plus adds sums entry by entry.
func (s Sums) Plus(t Sums) Sums { return Sums{s[0] + t[0], s[1] + t[1], s[2] + t[2]} }

// Part returns a range of values, or values itself if it is one value for all.
func Part(values []float64, from, to int) []float64 {
	if len(values) == 1 {
		return values
	}
	return values[from:to]
}

// Zero and One stand for a vector of that value. They must not be changed.
var (
	Zero = []float64{0}
	One  = []float64{1}
)

// Borrow asks for memory that the solver can do without.
func (m *Machine) Borrow(bytes int64) (release func(), ok bool) {
	if m.Reserve == nil {
		return func() {}, memory.Check(memory.Size(bytes)) == nil
	}
	return m.Reserve(bytes)
}
