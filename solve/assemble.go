package solve

import (
	"math"

	"github.com/saddle/saddle/internal/fused"
	"github.com/saddle/saddle/internal/grid"
	"github.com/saddle/saddle/internal/kernel"
)

// machine is what a solver runs on.
type machine struct {
	kernels *kernel.Set
	team    *grid.Team
	fuse    bool // false keeps to the plain path
}

func plainMachine() machine { return machine{kernel.Fastest, grid.NewTeam(1), false} }

// maxFusedP bounds the epochs of a fused step, which cannot be interrupted.
const maxFusedP = 64

func (m Method) fuses() bool {
	inner := m.Inner == "" || m.Inner == BCD || m.Inner == Multigrid
	return inner && m.P <= maxFusedP && m.Ridge == 0 && m.Form == FormPDHG
}

func (m Method) fusedSteps(p Problem) fused.Steps {
	steps := fused.Steps{
		Epochs: m.P, Multigrid: m.Inner == Multigrid, Diagonal: m.Preconditioner == Diagonal,
		Overstep: m.overstep(), Tracked: m.tunesTau(),
	}
	tv, isTV := asTV(p)
	if _, isFlux := asFlux(p); steps.Diagonal && (isFlux || isTV && tv.EdgeWeights == nil) {
		return steps // the sums follow from the grid's shape
	}
	pair := m.pair(p.A)
	steps.Columns, steps.Identity, steps.Rows, steps.Flat = pair.columns, pair.identity, pair.rows, pair.flat
	return steps
}

// assemble picks the engine and the certifier. A certifier for a grid reads a
// fused engine's planes in place, and is handed a copy by the plain engine.
func (s *Solver) assemble(on machine) (engine, certifier) {
	p, m, tau := s.problem, s.method, s.tuner.tau
	fuse := on.fuse && m.fuses()
	if tv, ok := asTV(p); ok {
		stored := fused.NewTVGrid(tv, on.kernels, on.team)
		bound := fused.NewTVBound(stored)
		c := certifier{bound.Cost(), func() Bounds { return Bounds{bound.Find(), math.Inf(1)} }}
		if fuse {
			return fused.NewTV(stored, m.fusedSteps(p), tau), c
		}
		return s.plainFeeding(c, nil, stored.SetDual)
	}
	if flux, ok := asFlux(p); ok {
		stored := fused.NewFluxGrid(flux, on.kernels, on.team)
		bound := fused.NewFluxBound(stored)
		c := certifier{bound.Cost(), func() (b Bounds) {
			b.Lower, b.Upper = bound.Find()
			return b
		}}
		if fuse {
			return fused.NewFlux(stored, m.fusedSteps(p), tau), c
		}
		return s.plainFeeding(c, stored.SetPrimal, stored.SetDual)
	}
	if scan, ok := asScan(p); ok {
		stored := fused.NewScanGrid(scan, on.kernels, on.team)
		bound := fused.NewScanBound(stored)
		c := certifier{bound.Cost(), func() Bounds { return Bounds{bound.Find(), math.Inf(1)} }}
		if fuse && m.Preconditioner != ADMM {
			return fused.NewScan(stored, m.fusedSteps(p), tau), c
		}
		return s.plainFeeding(c, nil, stored.SetDual)
	}
	e := s.newPlainEngine()
	return e, weakDuality(p, e)
}

// plainFeeding returns the plain engine, and c preceded by handing over x and z.
func (s *Solver) plainFeeding(c certifier, setPrimal, setDual func([]float64)) (engine, certifier) {
	e := s.newPlainEngine()
	rows, cols := s.problem.A.Dims()
	work := make([]float64, max(rows, cols))
	return e, certifier{c.cost, func() Bounds {
		if setPrimal != nil {
			e.Primal(work[:cols])
			setPrimal(work[:cols])
		}
		e.Dual(work[:rows])
		setDual(work[:rows])
		return c.certify()
	}}
}
