package solve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/fused"
	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/outer"
	"github.com/saddle/saddle/solve/internal/terms"
	"github.com/saddle/saddle/solve/internal/tuning"
	"gonum.org/v1/gonum/floats"
)

// engineEntry is an engine other than Algorithm 1's.
type engineEntry struct {
	build     func(p *compute.Problem, m Method, tau float64) (engine.Engine, error)
	footprint func(*terms.Problem) footprint // nil: that of Algorithm 1
	// formsM2 is true if ridge and overstep have an M₂ to change.
	formsM2 bool
}

// ownEngine returns the engine that the method's rows name, or nil for Algorithm 1.
func (m Method) ownEngine() *engineEntry {
	switch pair, iterator := m.pair(), m.iterator(); {
	case pair.OnDual:
		return iterator.onColumns
	case pair.takesSlacks && (m.Scale == ScaleOn || iterator.build == nil):
		return iterator.withSlacks
	default:
		return pair.engine
	}
}

// maxFusedP bounds the epochs of a fused step, which cannot be interrupted.
const maxFusedP = 64

// fuses reports whether a fused engine takes m's steps on p. Those know the pairs and
// the iterators as the paper has them.
func (m Method) fuses(p *terms.Problem) bool {
	pair := m.pair()
	plain := m.Ridge == 0 && m.Form == FormPDHG && m.Balance == 0 && m.Alpha == 0 && !m.scales() && cmp.Or(m.Order, ByColour) == ByColour && !m.Cold
	if !pair.fusable || m.Inner != "" && !m.iterator().fusable || m.P > maxFusedP || !plain {
		return false
	}
	blocks := pair.layout(p, m)
	sameKind := func(a, b block) bool { return a.kind == b.kind }
	return slices.EqualFunc(blocks, pair.layout(p, Method{}), sameKind) && fused.Covers(p, len(blocks), blocks[0].kind == m2Gram)
}

func (m Method) newEngine(p *compute.Problem, tau float64, fuse bool) (engine.Engine, error) {
	if own := m.ownEngine(); own != nil {
		m.Scale = cmp.Or(m.Scale, m.usualScaling())
		return own.build(p, m, tau)
	}
	scaled, err := m.newMetric(p, tau)
	if err != nil {
		return nil, err
	}
	if fuse && m.fuses(p.Problem) {
		return fused.New(p, scaled, fused.Settings{Rounds: m.P, Multigrid: m.Inner == Multigrid, Diagonal: scaled.Identity == 0}), nil
	}
	general := engine.NewGeneral(p, scaled, m.newIterator(m.newSubproblem(p, scaled)))
	if m.Form == FormADMM {
		return engine.NewADMMForm(general), nil
	}
	return general, nil
}

func (m Method) newMetric(p *compute.Problem, tau float64) (*metric.Scaled, error) {
	mt := m.metric(p.Problem)
	if err := mt.Check(p.Rows, p.Cols); err != nil {
		return nil, fmt.Errorf("%s: %w", m.Preconditioner, err)
	}
	return metric.NewScaled(mt, m.Ridge, m.overstep(), tau, p.Machine), nil
}

func (m Method) newSubproblem(p *compute.Problem, scaled *metric.Scaled) *inner.Subproblem {
	return &inner.Subproblem{Problem: p, Metric: scaled, Rounds: m.P, Tol: cmp.Or(m.InnerTol, paperInnerTol), Visits: m.visits(), Cold: m.Cold}
}

func (m Method) visits() blocks.Options {
	return blocks.Options{Order: blocks.Order(m.Order), Seed: uint64(m.Seed)}
}

func (m Method) newIterator(s *inner.Subproblem) inner.Iterator {
	if build := m.iterator().build; build != nil {
		return build(s)
	}
	return inner.NewClosedForm(s)
}

func (m Method) newOuter(e engine.Engine, p *compute.Problem, tau float64) outer.Step {
	switch {
	case m.Relax != 0:
		return outer.Relaxed(e, p.Machine, tau, m.Relax)
	case m.Restart == Halpern:
		return outer.Halpern(e, p.Machine, tau, m.rebalances())
	case m.Accel != 0:
		// The x-step's own length is τ over the weight of I in M₁.
		return outer.Accelerated(e, tau, m.Accel/float64(len(m.pair().layout(p.Problem, m))))
	}
	return outer.Plain(e, tau)
}

// rebalances is true of a method that sets its own τ at each restart, as PDLP does.
func (m Method) rebalances() bool { return m.Restart == Halpern && m.tunesTau() && m.scales() }

func (m Method) family() tuning.Family {
	switch pair, iterator := m.pair(), m.iterator(); {
	case m.Accel != 0:
		return tuning.Accelerated
	case pair.family != "":
		return pair.family
	case iterator.family != "":
		return iterator.family
	case m.profile().proved:
		return tuning.Scalar
	case m.Relax > 1:
		return tuning.Relaxed
	}
	return tuning.Gram
}

// constants returns where τ starts, and how it moves if it is automatic.
func (m Method) constants(p *compute.Problem) tuning.Constants {
	if !m.tunesTau() {
		return tuning.Constants{Start: cmp.Or(m.Tau, m.Balance, 1)}
	}
	c := tuning.For(p, m.family())
	switch {
	case m.pair().OnDual:
	case m.scales():
		c.Start = startingWeight(p)
	case hasKind(m.blocks(p.Problem), m2Diagonal):
		c.Start = m.startOfSums(p, c.Start)
	}
	if m.rebalances() {
		c.Gain = 0
	}
	return c
}

// startOfSums returns the first τ of a metric with column sums in M₁, given PDHG's.
func (m Method) startOfSums(p *compute.Problem, tau float64) float64 {
	if m.pair().family != "" {
		return tau // fitted for this very pair
	}
	mt := m.metric(p.Problem)
	if !mt.Balanced {
		return tuning.For(p, tuning.Summed).Start
	}
	// The mean step of x is then PDHG's.
	return tau * floats.Sum(mt.Columns) / float64(p.Cols)
}
