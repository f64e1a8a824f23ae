package solve

import (
	"cmp"
	"runtime"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Memory estimates the bytes that a solver of m on p allocates, with its certificates
// and any transpose of A, though the solvers of one operator share that. It leaves out
// what a solver takes only if the process has the memory: polishing, and the factor of
// inner=direct. It reads no entries.
func Memory(p Problem, m Method) int64 {
	split, err := m.splitFor(p)
	if err != nil {
		return 0
	}
	return m.Normalized().memory(split)
}

// footprint counts float64s: for each column, row and entry of A, and others.
type footprint struct {
	columns, rows, entries float64
	others                 int
}

func (f footprint) plus(g footprint) footprint {
	return footprint{f.columns + g.columns, f.rows + g.rows, f.entries + g.entries, f.others + g.others}
}

var (
	// matrixCopy is A's entries once more, as in a transpose.
	matrixCopy = footprint{entries: 1.5}
	// listing makes a matrix of an operator, in slices that grow.
	listing = footprint{entries: 3}
	// diagonalWeights are the vectors of a diagonal M₁ and M₂.
	diagonalWeights = footprint{columns: 3, rows: 1}
)

func (m Method) memory(p *terms.Problem) int64 {
	// The starting point's measure, the best iterate, the meter and the certificate.
	f := m.footprint(p).plus(footprint{columns: 4, rows: 2})
	if certify.Choose(p) >= certify.Poisson || p.Constrained() {
		f = f.plus(footprint{columns: 8, rows: 7})
	}
	for _, t := range p.Terms {
		f.others += linops.ScratchBytes(t.A, runtime.GOMAXPROCS(0)) / 8
	}
	return 8 * (int64(f.columns*float64(p.Cols)+f.rows*float64(p.Rows)+f.entries*float64(terms.Entries(p.A))) + int64(f.others))
}

// footprint is that of the engine and its outer step.
func (m Method) footprint(p *terms.Problem) footprint {
	f := footprint{columns: 9, rows: 7}
	switch own := m.ownEngine(); {
	case m.fuses(p) && len(p.Terms) == 1:
		f = footprint{columns: 2, rows: 1}
	case m.fuses(p):
		f = footprint{columns: 4, rows: 1, entries: 0.5}
	case own != nil && own.footprint != nil:
		f = own.footprint(p)
	case m.iterator().footprint != nil:
		f = m.iterator().footprint(p, m.blocks(p), m)
	}
	if m.Relax != 0 || m.Restart != "" {
		f = f.plus(footprint{columns: 4, rows: 4})
	}
	if m.ownEngine() == nil && (m.scales() || hasKind(m.blocks(p), m2Diagonal)) {
		f = f.plus(diagonalWeights)
	}
	if m.ownEngine() == nil && (m.scales() || m.Alpha != 0) {
		f = f.plus(listed(p))
	}
	if m.ownEngine() == nil && m.scales() {
		f = f.plus(listing) // the scaled matrix, for its norm
	}
	return f
}

// listed is what it takes to have A as one matrix.
func listed(p *terms.Problem) footprint {
	if _, ok := linops.Canonical(p.A).(linops.Matrix); ok {
		return footprint{}
	}
	return listing
}

// visitsFootprint is that of an iterator that visits blocks, which lists the rows of a
// Gram block unless its operator offers colours itself.
func visitsFootprint(_ *terms.Problem, blocks []block, m Method) footprint {
	for _, b := range blocks {
		if own := (terms.Term{A: linops.Canonical(b.a)}).Coloured(); b.kind == m2Gram && (!own || cmp.Or(m.Order, ByColour) != ByColour) {
			return footprint{columns: 4, rows: 7}.plus(matrixCopy)
		}
	}
	return footprint{columns: 9, rows: 7}
}
