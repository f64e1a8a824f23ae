package solve

import (
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Memory estimates the bytes that a solver of m on p allocates, its certificates
// included. It leaves out what the solvers of one operator share: a transpose, of 12
// bytes for each entry of a sparse matrix and 8 of a dense one. It reads no entries.
func Memory(p Problem, m Method) int64 {
	split, err := m.splitFor(p)
	if err != nil {
		return 0
	}
	m = m.Normalized()
	chosen, _ := best(split)
	// The starting point's measure, the best iterate, the meter and the certificate.
	perColumn, perRow, more := 8, 5, 0
	if kind := certify.Choose(split); kind >= certify.Poisson || split.Constrained() {
		perColumn, perRow = perColumn+10, perRow+8
	}
	for _, method := range []Method{m, chosen} { // the second polishes
		columns, rows, others := method.vectors(split)
		perColumn, perRow, more = perColumn+columns, perRow+rows, more+others
	}
	return 8 * int64(perColumn*split.Cols+perRow*split.Rows+more)
}

// vectors counts an engine's vectors as long as x and as z, and its other float64s.
func (m Method) vectors(p *terms.Problem) (columns, rows, others int) {
	entries := terms.Entries(p.A)
	switch {
	case m.fuses(p) && len(p.Terms) == 1:
		columns, rows = 2, 1
	case m.fuses(p):
		columns, rows, others = 4, 1, 3*entries/4
	case m.Preconditioner == Columns:
		side := min(p.Cols, 1024)
		columns, rows, others = 18, 8, side*side
		if _, ok := linops.Canonical(p.A).(linops.Matrix); !ok {
			others += 6 * entries
		}
	case m.Inner == BCD && m.Preconditioner == ADMM && (len(p.Terms) > 1 || p.Terms[0].Gradient() == nil):
		columns, rows = 4, 14 // the entries of the terms on a grid
	default:
		columns, rows = 7, 6
	}
	if m.Relax != 0 || m.Restart != "" {
		columns, rows = columns+5, rows+5
	}
	if m.Preconditioner == Diagonal || m.Preconditioner == CTDiagonal {
		columns, rows = columns+5, rows+2
	}
	return columns, rows, others
}
