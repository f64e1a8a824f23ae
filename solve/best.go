package solve

import (
	"cmp"
	"math"
	"slices"
	"strconv"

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
	switch class := tuning.ClassOf(p); {
	case class == tuning.Flow && p.Rows > 1:
		m, reason = Method{Preconditioner: ADMM, Inner: Multigrid}, "the z-step is a Poisson equation, which a V-cycle nearly solves"
	case len(p.Terms) == 1 && p.Terms[0].Gradient() != nil && p.Terms[0].Grouped():
		m, reason = bestOnGradient(p, class)
	case suitsColumns(p):
		m, reason = Method{Preconditioner: Columns, Inner: ActiveSet}, "A is a stored matrix and f is piecewise, so solving for x undoes the columns' scales"
		// Least squares needs no outer iteration, and one equation very few.
		if _, isEquation := p.Terms[0].Target(); !p.Quadratic() && (!isEquation || len(p.Terms) > 1) {
			m.Restart = Halpern
		}
	case class == tuning.Tomography || class == tuning.Imaging && !slices.ContainsFunc(p.Terms, isKinkedBlock):
		m, reason = Method{Preconditioner: Sweep}, "the terms share x, and an epoch on a gradient is cheap enough to follow each block of the others"
	default:
		m, reason = proven, "the terms offer no blocks that pay, so each gets one safe step"
	}
	return m.Normalized(), reason
}

// suitsColumns is true of problems on matrices. A picture or an operator with no stored
// entries may come with them only if there are few unknowns.
func suitsColumns(p *terms.Problem) bool {
	awkward := slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return isPicture(t) || !t.Stored() })
	return hasPiecewiseF(p) == nil && (!awkward || p.Cols <= fewUnknowns && slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return isTable(t.A) }))
}

// isKinkedBlock is true of a piecewise linear loss of an operator that is one block. One
// step leaves its multiplier far from solved, so a sweep gains nothing.
func isKinkedBlock(t terms.Term) bool {
	g, ok := t.G.(prox.Piecewise)
	return ok && !t.Stored() && terms.AllZero(g.Smoothing) && !slices.Equal(g.MinSlope, g.MaxSlope)
}

func isPicture(t terms.Term) bool {
	return t.Gradient() != nil && min(t.Gradient().Rows, t.Gradient().Cols) > 1
}

// isTable is true of a stored matrix that is not a scan's.
func isTable(a linops.Operator) bool {
	_, isMatrix := linops.Canonical(a).(linops.Matrix)
	blocked, ok := linops.Canonical(a).(linops.Blocked)
	return isMatrix && (!ok || blocked.BlockRows() == 0)
}

func bestOnGradient(p *terms.Problem, class tuning.Class) (Method, string) {
	t := p.Terms[0]
	if d := t.Gradient(); t.LineWeight() > 0 && (!isPicture(t) || min(regionLength(p), float64(max(d.Rows, d.Cols))) > longRegion) {
		m := Method{Preconditioner: ADMM, Inner: Lines}
		// On a linear program the iterates spiral. Restarts cut that short, but need exact steps.
		if f, ok := p.F.(prox.Piecewise); ok && terms.AllZero(f.Smoothing) && !isPicture(t) {
			m.Restart = Halpern
		}
		return m, "flat regions will be long, and solving whole lines crosses them at once"
	}
	const reason = "the gradient's colours make an epoch of BCD as cheap as a product"
	switch _, uniform := terms.Uniform(p.F); {
	case class == tuning.Boxed:
		// A large cut is decided by flow over long distances, which more epochs carry.
		return Method{Preconditioner: ADMM, P: 4}, reason
	case class == tuning.StronglyConvex && t.PairWeight() > 0 && terms.InRange(prox.ConvexityOf(p.F)):
		gamma, _ := strconv.ParseFloat(figure(prox.ConvexityOf(p.F)/2), 64) // few digits, for the name
		return Method{Preconditioner: ADMM, P: 4, Accel: gamma}, reason
	case class == tuning.Masked && t.NormWeight() > 0:
		// Pixels that have no data are filled from far away too.
		return Method{Preconditioner: ADMM, P: 6}, reason
	case class == tuning.Masked:
		return Method{Preconditioner: ADMM, P: 6, Relax: 1.4}, reason
	case t.NormWeight() == 0 || !uniform:
		// Relaxation helps where a term is curved. On ℓ₁ terms it costs what it saves, or stalls.
		return Method{Preconditioner: ADMM, P: 4, Relax: 1.6}, reason
	}
	return Method{Preconditioner: ADMM, P: 3}, reason
}

// regionLength estimates over how many pixels f's slopes must add up to match the term's.
func regionLength(p *terms.Problem) float64 {
	s := p.Scales()
	return s.Terms[0].Slope * s.Terms[0].Norm / math.Sqrt2 / cmp.Or(s.F.Slope, s.F.Curvature*s.F.Largest/4, math.Inf(1))
}
