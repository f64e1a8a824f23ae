package solve

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// TuningKey returns the row of tuning.Table that m's automatic τ uses on p.
func TuningKey(p Problem, m Method) tuning.Key {
	split, _ := p.split()
	return tuning.KeyOf(split, m.family())
}

// NewGeneral is New with fusing switched off.
func NewGeneral(p Problem, m Method, threads int) (*Solver, error) {
	return newSolver(p, m, Options{Threads: threads}, kernel.Fastest, false)
}

// MOVED: use s.certifier.Residual.
func (s *Solver) measureResidual(float64) { s.certifier.Residual(s.engine) }
