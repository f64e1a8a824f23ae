package solve

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// TuningKey returns the row of tuning.Table that m's automatic τ uses on p, and whether
// that is the row of p's own shape.
func TuningKey(p Problem, m Method) (key tuning.Key, own bool) {
	split, _ := p.split()
	key = tuning.KeyOf(split, m.family())
	return key, key.Shape == tuning.ShapeOf(split)
}

// NewGeneral is New with fusing switched off.
func NewGeneral(p Problem, m Method, threads int) (*Solver, error) {
	return newSolver(p, m, Options{Threads: threads}, kernel.Fastest, false)
}
