package solve

import (
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/certify"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Memory estimates the bytes that a solver of m on p allocates, with its certificates
// and any transpose of A, though the solvers of one operator share that. It leaves out
// polishing, which a solver does only if the process has the memory. It reads no entries.
func Memory(p Problem, m Method) int64 {
	split, err := m.splitFor(p)
	if err != nil {
		return 0
	}
	return m.Normalized().memory(split)
}

func (m Method) memory(p *terms.Problem) int64 {
	perColumn, perRow, more := m.vectors(p)
	// The starting point's measure, the best iterate, the meter and the certificate.
	perColumn, perRow = perColumn+4, perRow+2
	if certify.Choose(p) >= certify.Poisson || p.Constrained() {
		perColumn, perRow = perColumn+8, perRow+7
	}
	return 8 * int64(perColumn*p.Cols+perRow*p.Rows+more)
}

// vectors counts an engine's vectors as long as x and as z, and its other float64s.
func (m Method) vectors(p *terms.Problem) (columns, rows, others int) {
	entries := terms.Entries(p.A)
	transpose := 3 * entries / 2
	switch {
	case m.fuses(p) && len(p.Terms) == 1:
		columns, rows = 2, 1
	case m.fuses(p):
		columns, rows, others = 4, 1, entries/2
	case m.Preconditioner == Columns:
		side := min(p.Cols, 1024)
		columns, rows, others = 18, 8, side*side+transpose
		if _, ok := linops.Canonical(p.A).(linops.Matrix); !ok {
			others += 3 * entries
		}
	case m.Inner == BCD && m.Preconditioner == ADMM && (len(p.Terms) > 1 || p.Terms[0].Gradient() == nil):
		columns, rows, others = 4, 7, transpose
	default:
		columns, rows = 9, 7
	}
	if m.Relax != 0 || m.Restart != "" {
		columns, rows = columns+4, rows+4
	}
	if m.Preconditioner == Diagonal || m.Preconditioner == CTDiagonal {
		columns, rows = columns+3, rows+1
	}
	return columns, rows, others
}
