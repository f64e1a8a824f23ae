package outer

import (
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
)

// relaxed is w ← w + ρ(Tw − w).
type relaxed struct {
	plain
	m   *compute.Machine
	rho float64
	w   [][]float64
}

// Relaxed returns the step for 0 < ρ < 2.
func Relaxed(e engine.Engine, m *compute.Machine, tau, rho float64) Step {
	return &relaxed{plain{e, tau}, m, rho, copyOf(e.State())}
}

func (r *relaxed) Step() float64 {
	for k, tw := range r.State() {
		r.m.CombineInto(r.rho, tw, 1-r.rho, r.w[k], 0, tw)
	}
	return r.Engine.Step()
}
