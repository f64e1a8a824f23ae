package solve

// admmForm is the paper's Algorithm 2: ADMM on the dual problem
//
//	minimise g*(z) + f*(y) subject to Aᵀz + y = 0
//
// with multiplier u. It borrows plain's vectors to report x = M₁⁻¹u.
type admmForm struct {
	*plain
	f     conjugateProx
	y, u  []float64
	m1    []float64 // the diagonal of M₁
	ahead []float64
}

func newADMMForm(e *plain) *admmForm {
	vector := func() []float64 { return make([]float64, len(e.x)) }
	a := &admmForm{plain: e, f: newConjugateProx(e.F, len(e.x)), y: vector(), u: vector(), m1: vector(), ahead: vector()}
	a.restart()
	return a
}

// restart derives y and u from x and z by the paper's change of variables.
func (a *admmForm) restart() {
	for j, step := range a.metric.step {
		a.m1[j] = 1 / step
		a.u[j] = a.x[j] / step
	}
	a.updateYU()
}

func (a *admmForm) Step() {
	a.x, a.xBefore = a.xBefore, a.x
	for j, step := range a.metric.step {
		a.x[j] = step * a.u[j]
		a.ahead[j] = step * (a.u[j] - a.atz[j] - a.y[j])
	}
	a.A.Apply(a.ax, a.x)

	// z⁺ ≈ prox_g*^M₂(z + M₂⁻¹AM₁⁻¹(u − Aᵀz − y))
	a.A.Apply(a.pull, a.ahead)
	a.inner.advance(a.z, a.pull)
	a.A.Adjoint(a.atz, a.z)
	a.updateYU()
}

// updateYU sets y⁺ = prox_f*^M₁⁻¹(u − Aᵀz⁺), then u⁺ = u − Aᵀz⁺ − y⁺.
func (a *admmForm) updateYU() {
	for j := range a.y {
		a.y[j] = a.u[j] - a.atz[j]
	}
	a.f(a.y, a.m1)
	for j := range a.u {
		a.u[j] = a.u[j] - a.atz[j] - a.y[j]
	}
}

func (a *admmForm) SetTau(tau float64) {
	a.plain.SetTau(tau)
	a.restart()
}
