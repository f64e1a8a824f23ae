package engine

import (
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
)

// ADMMForm is the paper's Algorithm 2: ADMM on the dual problem
//
//	minimise g*(z) + f*(y) subject to Aᵀz + y = 0
//
// with multiplier u. It reports x = M₁⁻¹u, and has Algorithm 1's iterates.
type ADMMForm struct {
	*General
	Y, U []float64
}

// NewADMMForm returns e in the variables z, y and u.
func NewADMMForm(e *General) *ADMMForm {
	a := &ADMMForm{General: e, Y: e.NewPrimal(), U: e.NewPrimal()}
	a.changeVariables()
	return a
}

// changeVariables derives y and u from x and z.
func (a *ADMMForm) changeVariables() {
	a.MulAdd(a.U, compute.Zero, 1, a.X, a.Metric.M1)
	a.updateYU()
}

// Step takes one outer iteration.
func (a *ADMMForm) Step() float64 {
	// u − Aᵀz − y = M₁(2x⁺ − x), and Aᵀz + y = M₁(x − x⁺).
	a.MulAdd(a.X, compute.Zero, 1, a.U, a.Metric.Step)
	a.Combine(a.bar, 1, a.ATZ, 1, a.Y)
	a.value, a.residual = a.FShards.Value(a.X), a.Dot(a.bar, a.bar)
	a.MulAdd(a.bar, a.X, -1, a.bar, a.Metric.Step)
	passes := a.zStep()
	a.updateYU()
	return passes
}

// updateYU sets y⁺ = prox_f*^M₁⁻¹(u − Aᵀz⁺), then u⁺ = u − Aᵀz⁺ − y⁺.
func (a *ADMMForm) updateYU() {
	a.Combine(a.U, 1, a.U, -1, a.ATZ)
	a.Copy(a.Y, a.U)
	a.FShards.ProxConjugate(a.Y, a.Metric.M1)
	a.Combine(a.U, 1, a.U, -1, a.Y)
}

// Set copies x and z in.
func (a *ADMMForm) Set(x, z []float64) {
	a.General.Set(x, z)
	a.changeVariables()
}

// SetSteps changes τ.
func (a *ADMMForm) SetSteps(steps metric.Steps) {
	a.General.SetSteps(steps)
	a.changeVariables()
}
