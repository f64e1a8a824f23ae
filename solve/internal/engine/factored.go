package engine

import "github.com/saddle/saddle/solve/internal/cholesky"

// factored is a factor, with the account of its work in passes over A.
type factored struct {
	factor       *cholesky.Factor
	pass         float64 // the multiplications of one
	dependsOnTau bool
	tau          float64 // of the last factorisation; 0 if the weights have changed since
	owed         float64 // passes that no step has reported yet
	sinceFactor  float64 // passes of the steps since then
}

func newFactored(factor *cholesky.Factor, entries int, dependsOnTau bool) factored {
	return factored{factor: factor, pass: 2 * float64(entries), dependsOnTau: dependsOnTau}
}

func (f *factored) stale(tau float64) bool { return f.tau == 0 || f.dependsOnTau && f.tau != tau }

func (f *factored) factorise(tau float64, w, d []float64) {
	f.factor.Factorise(w, d)
	f.tau, f.owed, f.sinceFactor = tau, f.factor.Work/f.pass, 0
}

// solve returns the passes of a step: one for the products, and the factor's.
func (f *factored) solve(v []float64) (passes float64) {
	f.factor.Solve(v)
	step := 1 + 2*float64(f.factor.Entries)/f.pass
	passes, f.owed, f.sinceFactor = step+f.owed, 0, f.sinceFactor+step
	return passes
}

// reweigh changes the weights, but only if the steps since the last factorisation have
// cost as much as the next one will.
func (f *factored) reweigh(sides ...*side) {
	if f.sinceFactor >= f.factor.Work/f.pass {
		reweigh(sides)
		f.tau = 0
	}
}
