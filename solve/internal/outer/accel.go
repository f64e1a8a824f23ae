package outer

import (
	"math"

	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
)

// Accelerated is Algorithm 2 of Chambolle and Pock (2011). After the x-step it takes
// θ = 1/√(1 + 2γτ) and τ ← θτ, and the z-step uses both.
type Accelerated struct {
	plain
	gamma float64
	Tau   float64 // MOVED: use Step.NextTau
}

// Accelerate returns the step, which starts at this τ.
func Accelerate(e engine.Engine, tau, gamma float64) Step {
	return &Accelerated{plain{e, tau}, gamma, tau}
}

func (a *Accelerated) Step() float64 {
	theta := 1 / math.Sqrt(1+2*a.gamma*a.Tau)
	a.SetSteps(metric.Steps{Primal: a.Tau, Dual: theta * a.Tau, Theta: theta})
	a.Tau *= theta
	return a.Engine.Step()
}

// Tunable is false, since τ follows its own schedule.
func (*Accelerated) Tunable() bool { return false }

// NextTau follows the schedule.
func (a *Accelerated) NextTau() float64 { return a.Tau }
