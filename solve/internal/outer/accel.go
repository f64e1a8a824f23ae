package outer

import (
	"math"

	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
)

// Accelerated is Algorithm 2 of Chambolle and Pock (2011). After the x-step it takes
// θ = 1/√(1 + 2γτ) and τ ← θτ, and the z-step uses both.
type Accelerated struct {
	engine.Engine
	Gamma, Tau float64
}

// Step takes one iteration.
func (a *Accelerated) Step() float64 {
	theta := 1 / math.Sqrt(1+2*a.Gamma*a.Tau)
	a.SetSteps(metric.Steps{Primal: a.Tau, Dual: theta * a.Tau, Theta: theta})
	a.Tau *= theta
	return a.Engine.Step()
}

// SetTau starts the schedule again.
func (a *Accelerated) SetTau(tau float64) { a.Tau = tau }

// Tunable is false, since τ follows its own schedule.
func (*Accelerated) Tunable() bool { return false }
