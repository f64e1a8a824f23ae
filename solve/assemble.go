package solve

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/fused"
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

// assemble picks the engine and the certifier.
func (s *Solver) assemble(on machine) (engine, certifier) {
	p, m := s.problem, s.method
	var g gridPath
	if tv, ok := asTV(p); ok {
		g = tvPath(p, fused.NewTVGrid(tv, on.kernels, on.team))
	} else if flux, ok := asFlux(p); ok {
		g = fluxPath(p, fused.NewFluxGrid(flux, on.kernels, on.team))
	} else if scan, ok := asScan(p); ok {
		g = scanPath(p, fused.NewScanGrid(scan, on.kernels, on.team))
		on.fuse = on.fuse && m.Preconditioner != ADMM // AAᵀ couples the rays
	} else {
		e := s.newPlainEngine()
		return e, weakDuality(p, e)
	}
	if on.fuse && m.fuses() {
		return g.newEngine(m.fusedSteps(p), s.tuner.tau), g.certifier
	}

	// The plain engine hands its iterate to the grid before each certificate.
	e, c := s.newPlainEngine(), g.certifier
	rows, cols := p.A.Dims()
	work := make([]float64, max(rows, cols))
	c.certify = func() Bounds {
		e.Primal(work[:cols])
		g.stored.SetPrimal(work[:cols])
		e.Dual(work[:rows])
		g.stored.SetDual(work[:rows])
		return g.certify()
	}
	return e, c
}

// gridPath is what a problem stored on a grid offers.
type gridPath struct {
	stored interface {
		SetPrimal(x []float64)
		SetDual(z []float64)
	}
	newEngine func(steps fused.Steps, tau float64) engine
	certifier
}

func tvPath(p Problem, g *fused.TVGrid) gridPath {
	path := gridPath{
		stored:    g,
		newEngine: func(steps fused.Steps, tau float64) engine { return fused.NewTV(g, steps, tau) },
		certifier: certifier{cost: 1, certify: func() Bounds { return Bounds{g.LowerBound(), math.Inf(1)} }},
	}
	// The other fits have a dual that is finite everywhere, and does not lag.
	if g.Fit == fused.FitL1 {
		path.newBranch = func() *branch {
			fork := g.Fork()
			return &branch{fused.NewTV(fork, branchSteps(p), 1), func() { fork.Follow(g) }, fork.LowerBound}
		}
	}
	return path
}

func fluxPath(p Problem, g *fused.FluxGrid) gridPath {
	repair := fused.NewFluxRepair(g)
	return gridPath{
		stored:    g,
		newEngine: func(steps fused.Steps, tau float64) engine { return fused.NewFlux(g, steps, tau) },
		certifier: certifier{
			cost:    5,
			certify: func() Bounds { return Bounds{g.LowerBound(), repair.UpperBound()} },
			newBranch: func() *branch {
				fork := g.Fork()
				return &branch{fused.NewFlux(fork, branchSteps(p), 1), func() { fork.Follow(g) }, fork.LowerBound}
			},
		},
	}
}

func scanPath(p Problem, g *fused.ScanGrid) gridPath {
	repair := fused.NewScanRepair(g)
	return gridPath{
		stored:    g,
		newEngine: func(steps fused.Steps, tau float64) engine { return fused.NewScan(g, steps, tau) },
		certifier: certifier{
			cost:    2,
			certify: func() Bounds { return Bounds{repair.LowerBound(g), math.Inf(1)} },
			newBranch: func() *branch {
				fork := g.Fork()
				lower := func() float64 { return repair.LowerBound(fork) }
				return &branch{fused.NewScan(fork, branchSteps(p), 1), func() { fork.Follow(g) }, lower}
			},
		},
	}
}

func branchSteps(p Problem) fused.Steps {
	m := Best(p)
	m.Tau = 1 // the branch sets τ itself
	return m.fusedSteps(p)
}
