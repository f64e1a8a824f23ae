package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
	"github.com/saddle/saddle/solve/internal/tuning"
)

const (
	// An epoch of colours spreads a change two pixels. Lines cost about as much as
	// thirty, and pay where flat regions are this long.
	longRegion = 60
	// With up to so many unknowns, factorising AᵀA is cheap whatever the terms are.
	fewUnknowns = 512
)

// Best returns the fastest method known to be reliable for p's terms. It needs no
// tuning, and if it goes wrong it falls back to a method with a proof.
func Best(p Problem) Method {
	split, err := p.split()
	if err != nil {
		return proven // New says what is wrong
	}
	m, _ := best(split)
	return m
}

// best also says why.
func best(p *terms.Problem) (m Method, reason string) {
	picture := slices.ContainsFunc(p.Terms, func(t terms.Term) bool {
		return t.Gradient() != nil && min(t.Gradient().Rows, t.Gradient().Cols) > 1
	})
	_, piecewise := p.F.(prox.Piecewise)
	stored := !slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return !t.Stored() })
	switch class := tuning.ClassOf(p); {
	case class == tuning.Flow && p.Rows > 1:
		m, reason = Method{Preconditioner: ADMM, Inner: Multigrid}, "the z-step is a Poisson equation, which a V-cycle nearly solves"
	case len(p.Terms) == 1 && p.Terms[0].Gradient() != nil && p.Terms[0].Grouped():
		m, reason = bestOnGradient(p, class)
	case stored && piecewise && (!picture || p.Cols <= fewUnknowns && !hasViews(p)):
		m, reason = Method{Preconditioner: Columns, Inner: ActiveSet}, "A is a stored matrix and f is piecewise, so solving for x undoes the columns' scales"
	case class == tuning.Imaging || class == tuning.Tomography:
		m, reason = Method{Preconditioner: Sweep}, "the terms share x, and an epoch on a gradient is cheap enough to follow each block of the others"
	default:
		m, reason = proven, "the terms offer no blocks that pay, so each gets one safe step"
	}
	onLine := m.Inner == Lines && !picture
	if _, isEquation := p.Terms[0].Target(); isLinearProgram(p) && (onLine || m.Preconditioner == Columns && !(isEquation && len(p.Terms) == 1)) {
		m.Restart = Halpern // it needs exact steps, which these take
	}
	return m.Normalized(), reason
}

func hasViews(p *terms.Problem) bool {
	return slices.ContainsFunc(p.Terms, func(t terms.Term) bool {
		blocked, ok := t.A.(linops.Blocked)
		return ok && blocked.BlockRows() > 0
	})
}

func bestOnGradient(p *terms.Problem, class tuning.Class) (Method, string) {
	t := p.Terms[0]
	if d := t.Gradient(); t.LineWeight() > 0 && (min(d.Rows, d.Cols) == 1 || min(regionLength(p), float64(max(d.Rows, d.Cols))) > longRegion) {
		return Method{Preconditioner: ADMM, Inner: Lines}, "flat regions will be long, and solving whole lines crosses them at once"
	}
	const reason = "the gradient's colours make an epoch of BCD as cheap as a product"
	switch f, uniform := terms.Uniform(p.F); {
	case class == tuning.Boxed:
		// A large cut is decided by flow over long distances, which more epochs carry.
		return Method{Preconditioner: ADMM, P: 4}, reason
	case !uniform && f.MaxSlope != nil:
		// So is the filling of pixels that have no data.
		return Method{Preconditioner: ADMM, P: 6, Relax: 1.4}, reason
	case t.NormWeight() == 0 || !uniform:
		// Relaxation helps where a term is curved. On ℓ₁ terms it costs what it saves, or stalls.
		return Method{Preconditioner: ADMM, P: 4, Relax: 1.6}, reason
	}
	return Method{Preconditioner: ADMM, P: 3}, reason
}

// isLinearProgram reports whether every function is piecewise linear. The iterates
// then spiral, which restarts cut short.
func isLinearProgram(p *terms.Problem) bool {
	linear := func(f prox.Function) bool {
		g, ok := f.(prox.Piecewise)
		return ok && terms.AllZero(g.Smoothing)
	}
	return linear(p.F) && !slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return !linear(t.G) && t.LineWeight() == 0 })
}

// regionLength estimates over how many pixels f's slopes must add up to match the term's.
func regionLength(p *terms.Problem) float64 {
	s := p.Scales()
	return s.Terms[0].Slope * s.Terms[0].Norm / math.Sqrt2 / cmp.Or(s.F.Slope, s.F.Curvature*s.F.Largest/4, math.Inf(1))
}
