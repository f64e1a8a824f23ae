// Package outer holds the outer steps. Each builds on the step w ← Tw of any engine,
// through its state, so each serves every preconditioner. After a step the engine
// holds Tw, whose objective and solution are the ones reported.
package outer

import (
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
)

// Step is an outer step.
type Step interface {
	// Step takes one iteration, and returns its passes over A.
	Step() (passes float64)
	// SetTau changes τ for the next step.
	SetTau(tau float64)
	// NextTau returns the τ of the next step.
	NextTau() float64
	// Tunable reports whether τ may change now.
	Tunable() bool
}

// plain is w ← Tw.
type plain struct {
	engine.Engine
	tau float64
}

// Plain returns the engine's own step, which it takes with this τ.
func Plain(e engine.Engine, tau float64) Step { return &plain{e, tau} }

func (p *plain) NextTau() float64 { return p.tau }
func (*plain) Tunable() bool      { return true }

func (p *plain) SetTau(tau float64) {
	p.tau = tau
	p.SetSteps(metric.Plain(tau))
}

// copyOf returns a copy of a state.
func copyOf(state [][]float64) [][]float64 {
	saved := make([][]float64, len(state))
	for k, v := range state {
		saved[k] = grid.Allocate(len(v))
		copy(saved[k], v)
	}
	return saved
}
