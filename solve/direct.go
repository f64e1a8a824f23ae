package solve

import (
	"errors"
	"fmt"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/cholesky"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/terms"
)

// A factor may take up to 2 GB, and about a minute.
const (
	mostFactorEntries = 1 << 28
	mostFactorWork    = 2e11
)

// analysing is the footprint of ordering a matrix, and the part of its factor that is
// known before that.
var analysing = footprint{columns: 16, rows: 16, entries: 3.5}

// newFactor returns a factor of BBᵀ, if it is of a size that the machine allows.
func newFactor(p *compute.Problem, b linops.Matrix, gram string) (*cholesky.Factor, error) {
	analysis, err := cholesky.Analyse(b, mostFactorEntries)
	if errors.Is(err, cholesky.ErrFill) || analysis.Work > mostFactorWork {
		return nil, fmt.Errorf("inner=direct cannot factorise %s, which fills in too much: use inner=bcd", gram)
	}
	// The factor lasts as long as the solver, whose owner releases what it borrowed.
	if _, ok := p.Borrow(analysis.Bytes()); !ok {
		return nil, fmt.Errorf("inner=direct needs %s for the fill of %s, which is more than is free: use inner=bcd", memory.Size(analysis.Bytes()), gram)
	}
	factor := analysis.NewFactor(p.Kernels)
	factor.Interrupted = &p.Interrupted
	return factor, nil
}

func (m Method) slackSettings(tau float64) engine.SlackSettings {
	return engine.SlackSettings{Tau: tau, Ridge: m.Ridge, Overstep: m.overstep(), Equilibrate: m.Scale == ScaleOn}
}

var directWithSlacks = &engineEntry{
	formsM2: true,
	build: func(p *compute.Problem, m Method, tau float64) (engine.Engine, error) {
		a := terms.MatrixOf(p.A)
		factor, err := newFactor(p, a, "AAᵀ")
		if err != nil {
			return nil, err
		}
		return engine.NewSlackDirect(p, a, m.slackSettings(tau), factor), nil
	},
	footprint: func(p *terms.Problem) footprint { return slackVectors.plus(listed(p)).plus(analysing) },
}

var bcdWithSlacks = &engineEntry{
	formsM2: true,
	build: func(p *compute.Problem, m Method, tau float64) (engine.Engine, error) {
		return engine.NewSlackSweeps(p, terms.MatrixOf(p.A), m.slackSettings(tau), m.P, m.visits()), nil
	},
	footprint: func(p *terms.Problem) footprint {
		return slackVectors.plus(listed(p)).plus(listing).plus(footprint{columns: 2, rows: 12})
	},
}

var slackVectors = footprint{columns: 12, rows: 18}.plus(matrixCopy)

var directOnColumns = &engineEntry{
	build: func(p *compute.Problem, _ Method, tau float64) (engine.Engine, error) {
		a := terms.MatrixOf(p.A)
		factor, err := newFactor(p, a.T(), "AᵀA")
		if err != nil {
			return nil, err
		}
		return engine.NewNormal(p, a, p.F.(prox.Piecewise), tau, factor), nil
	},
	footprint: func(p *terms.Problem) footprint {
		return footprint{columns: 16, rows: 14}.plus(matrixCopy).plus(listed(p)).plus(analysing)
	},
}
