package outer

import (
	"math"

	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
)

// accelerated is Algorithm 2 of Chambolle and Pock (2011). After the x-step it takes
// θ = 1/√(1 + 2γτ) and τ ← θτ, and the z-step uses both.
type accelerated struct {
	plain
	gamma float64
}

// Accelerated returns the step, which starts at this τ.
func Accelerated(e engine.Engine, tau, gamma float64) Step {
	return &accelerated{plain{e, tau}, gamma}
}

func (a *accelerated) Step() float64 {
	theta := 1 / math.Sqrt(1+2*a.gamma*a.tau)
	a.SetSteps(metric.Steps{Primal: a.tau, Dual: theta * a.tau, Theta: theta})
	a.tau *= theta
	return a.Engine.Step()
}

// Tunable is false, since τ follows its own schedule.
func (*accelerated) Tunable() bool { return false }
