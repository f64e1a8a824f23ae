package solve

import (
	"cmp"
	"fmt"

	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/fused"
	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/outer"
	"github.com/saddle/saddle/solve/internal/terms"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// maxFusedP bounds the epochs of a fused step, which cannot be interrupted.
const maxFusedP = 64

// fuses reports whether a fused engine takes m's steps on p.
func (m Method) fuses(p *terms.Problem) bool {
	pair, _ := findPreconditioner(m.Preconditioner)
	iterator := m.Inner == "" || m.Inner == BCD || m.Inner == Multigrid
	if !pair.fusable || !iterator || m.P > maxFusedP || m.Ridge > 0 || m.Form != FormPDHG {
		return false
	}
	blocks := pair.layout(p)
	return fused.Covers(p, len(blocks), blocks[0].Gram > 0)
}

func (m Method) newEngine(p *compute.Problem, tau float64, fuse bool) (engine.Engine, error) {
	pair, _ := findPreconditioner(m.Preconditioner)
	if pair.newEngine != nil {
		return pair.newEngine(p, m, tau), nil
	}
	scaled, err := m.newMetric(p, tau)
	if err != nil {
		return nil, err
	}
	if fuse && m.fuses(p.Problem) {
		return fused.New(p, scaled, fused.Settings{Rounds: m.P, Multigrid: m.Inner == Multigrid, Diagonal: m.Preconditioner == Diagonal}), nil
	}
	general := engine.NewGeneral(p, scaled, m.newIterator(m.newSubproblem(p, scaled)))
	if m.Form == FormADMM {
		return engine.NewADMMForm(general), nil
	}
	return general, nil
}

func (m Method) newMetric(p *compute.Problem, tau float64) (*metric.Scaled, error) {
	pair, _ := findPreconditioner(m.Preconditioner)
	mt := pair.metric(p.Problem)
	if err := mt.Check(p.Rows, p.Cols); err != nil {
		return nil, fmt.Errorf("%s: %w", m.Preconditioner, err)
	}
	return metric.NewScaled(mt, m.Ridge, m.overstep(), tau, p.Machine), nil
}

func (m Method) newSubproblem(p *compute.Problem, scaled *metric.Scaled) *inner.Subproblem {
	return &inner.Subproblem{Problem: p, Metric: scaled, Rounds: m.P, Tol: cmp.Or(m.InnerTol, paperInnerTol)}
}

func (m Method) newIterator(s *inner.Subproblem) inner.Iterator {
	if entry, ok := findInner(m.Inner); ok {
		return entry.build(s)
	}
	return inner.NewClosedForm(s)
}

func (m Method) newOuter(e engine.Engine, p *compute.Problem, tau float64) outer.Step {
	switch {
	case m.Relax != 0:
		return outer.Relaxed(e, p.Machine, m.Relax)
	case m.Restart == Halpern:
		return outer.Halpern(e, p.Machine)
	case m.Accel != 0:
		// The x-step's own length is τ over the weight of I in M₁.
		pair, _ := findPreconditioner(m.Preconditioner)
		return &outer.Accelerated{Engine: e, Gamma: m.Accel / float64(len(pair.layout(p.Problem))), Tau: tau}
	}
	return outer.Plain(e)
}

func (m Method) family() tuning.Family {
	pair, _ := findPreconditioner(m.Preconditioner)
	switch {
	case m.Accel != 0:
		return tuning.Accelerated
	case pair.family != "":
		return pair.family
	case m.Inner == Multigrid || m.Inner == Lines:
		return tuning.Solved
	case m.Inner == "" || m.Inner == ProxGrad && m.P == 1:
		return tuning.Scalar
	case m.Relax > 1:
		return tuning.Relaxed
	}
	return tuning.Gram
}

// constants returns where τ starts, and how it moves if it is automatic.
func (m Method) constants(p *compute.Problem) tuning.Constants {
	if m.tunesTau() {
		return tuning.For(p, m.family())
	}
	return tuning.Constants{Start: cmp.Or(m.Tau, 1)}
}
