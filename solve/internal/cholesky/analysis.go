// Package cholesky solves with the Gram matrix B·diag(w)·Bᵀ + diag(d) of a sparse B,
// by a factorisation LDLᵀ in a fill-reducing order.
//
// [Analyse] looks only at where B's entries are, and says what a factor will cost
// before one is allocated. A [Factor] then takes any number of w and d.
//
// gonum factorises only dense and banded matrices, and the ordering here works on B
// itself, so that the Gram matrix is never formed.
package cholesky

import (
	"cmp"
	"errors"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
)

// ErrFill is returned for a factor that would have more entries than were allowed.
var ErrFill = errors.New("the factor fills in too much")

// Analysis is the order and the size of a factor. Factors may share one.
type Analysis struct {
	// Entries bounds the numbers that a factor holds. A solve multiplies by each twice.
	Entries int
	// Work bounds the multiplications of one factorisation.
	Work float64

	b       linops.Matrix
	stored  int     // entries of B
	indices int     // bounds the row numbers that the supernodes list
	order   []int32 // the rows of B, in the order of elimination
	starts  []int32 // where each supernode starts in that order, and where the last ends
	dense   []int32 // the columns of B that are kept out of L
}

// Analyse orders the rows of b. It gives up with [ErrFill] as soon as the factor is
// known to pass mostEntries.
func Analyse(b linops.Matrix, mostEntries int) (*Analysis, error) {
	rows, cols := b.Dims()
	a, counts := &Analysis{b: b}, make([]int32, cols)
	for i := range rows {
		columns, values := b.Row(i)
		for k := range values {
			counts[kernel.Column(columns, k)]++
		}
		a.stored += len(values)
	}
	a.dense = denseColumns(counts, rows)
	for _, j := range a.dense {
		counts[j] = 0
	}
	k := len(a.dense)
	a.Entries, a.Work = 2*k*rows, float64(k)*float64(k*rows)
	for _, count := range counts {
		a.Work += float64(count) * float64(count+1) / 2
	}
	if !newGraph(b, counts).eliminate(a, mostEntries) {
		return nil, ErrFill
	}
	a.Work += float64(k) * float64(a.Entries-2*k*rows)
	return a, nil
}

// mostDense limits the dense columns, since each is solved for with all before it.
const mostDense = 200

// denseColumns returns the longest columns, if keeping them out of L saves most of it.
// A column of c entries fills c²/2 of L, and costs two vectors when it is kept out.
func denseColumns(counts []int32, rows int) []int32 {
	fill := func(j int32) int { return int(counts[j]) * int(counts[j]) / 2 }
	var long []int32
	for j := range int32(len(counts)) {
		if fill(j) > 8*rows {
			long = append(long, j)
		}
	}
	slices.SortStableFunc(long, func(i, j int32) int { return cmp.Compare(counts[j], counts[i]) })
	// L is at least as large as the fill of the longest column that stays in it.
	best, least := 0, 0
	for k := range min(len(long), mostDense) + 1 {
		size := 2 * k * rows
		if k < len(long) {
			size += fill(long[k])
		}
		if k == 0 || size < least {
			best, least = k, size
		}
	}
	return long[:best]
}

// addSupernode counts width columns of L that share their below rows under the diagonal block.
func (a *Analysis) addSupernode(width, below int) {
	a.starts = append(a.starts, int32(len(a.order)))
	a.indices += width + below
	for length := below + 1; length <= below+width; length++ {
		a.Entries += length
		a.Work += float64(length) * float64(length) / 2
	}
}

// Bytes bounds what [Analysis.NewFactor] allocates.
func (a *Analysis) Bytes() int64 {
	rows, cols := a.b.Dims()
	return 8*int64(a.Entries) + 4*int64(a.indices) + 12*int64(a.stored) + 120*int64(rows) + 16*int64(cols)
}

// AnalysisBytes bounds what [Analyse] holds at one time, for a matrix of this size.
func AnalysisBytes(rows, cols, entries int) int64 {
	return 16*int64(entries) + 128*int64(rows) + 48*int64(cols)
}
