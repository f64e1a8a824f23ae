package activeset

import (
	"cmp"
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

const (
	mostSteps    = 40   // of conjugate gradients in one solve
	residualFall = 1e-8 // of the squared residual, at which they stop sooner
	mostHalvings = 12
)

// conjugateGradients approximates Newton's step on a large face, scaled by the
// Hessian's diagonal. It then halves the step until its projection on the pieces
// lowers the objective.
func (p *Problem) conjugateGradients() {
	f, n := &p.face, len(p.face.members)
	residual, d, search, product := f.gradient[:n], f.direction[:n], f.search[:n], f.work[:n]
	clear(d)
	clear(search)
	var first, before float64
	for step := 0; step < mostSteps && !p.m.Interrupted.Load(); step++ {
		size := 0.0
		for k, m := range f.members {
			product[k] = -residual[k] / (p.norms[m.j] + m.ridge)
			size -= product[k] * residual[k]
		}
		if first = cmp.Or(first, size); size <= residualFall*first {
			break
		}
		p.m.Combine(search, 1, product, size/cmp.Or(before, size), search)
		clear(f.spread)
		for k, m := range f.members {
			p.add(f.spread, search[k], m.j)
		}
		for k, m := range f.members {
			product[k] = p.dot(m.j, f.spread) + (m.ridge+regularisation*p.norms[m.j])*search[k]
		}
		length := size / p.m.Dot(search, product)
		p.m.Combine(d, 1, d, length, search)
		p.m.Combine(residual, 1, residual, length, product)
		before = size
	}
	for halvings := range mostHalvings {
		f.moves = f.moves[:0]
		for k, m := range f.members {
			f.propose(p, m, kernel.Clip(m.x+math.Ldexp(d[k], -halvings), m.lower, m.upper))
		}
		if p.acceptIfBetter() {
			return
		}
	}
}
