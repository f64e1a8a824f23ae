package solve

import "math"

// tuner holds τ, and moves it for AutoTau.
type tuner struct {
	tau  float64
	auto bool
	next int
}

func newTuner(p Problem, m Method) tuner {
	if !m.tunesTau() {
		return tuner{tau: orOne(m.Tau)}
	}
	if flux, ok := asFlux(p); ok {
		return tuner{tau: 0.5 / float64(flux.Shape.Pixels()), auto: true, next: 10}
	}
	return tuner{tau: 0.1, auto: true, next: 10}
}

func (t *tuner) due(iteration int) bool { return t.auto && iteration == t.next }

func (t *tuner) update(iteration int, e engine) {
	primal, dual := e.Travel()
	if dual > 0 {
		t.tau *= min(10, max(0.1, math.Sqrt(0.3*primal/dual)))
		e.SetTau(t.tau)
	}
	t.next = max(iteration+10, iteration*6/5)
}

// Best returns the fastest method known for p's structure.
func Best(p Problem) Method {
	if hasTwoBlocks(p) == nil {
		return Method{Preconditioner: CTBlock, P: 2}.Normalized()
	}
	if _, ok := asFlux(p); ok {
		return Method{Preconditioner: ADMM, Inner: Multigrid}.Normalized()
	}
	return Method{Preconditioner: ADMM, P: 2}.Normalized()
}
