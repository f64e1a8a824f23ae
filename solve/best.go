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
	// Listing so many entries of an operator costs about a thousand of its products.
	fewEntries = 1 << 21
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
func best(p *terms.Problem) (Method, string) {
	for _, rule := range []func(*terms.Problem) (Method, string, bool){byCycles, byLines, byFactor, byColours, byColumns, bySweep} {
		if m, reason, ok := rule(p); ok {
			// The usual order goes without saying.
			if len(p.Terms) == 1 && p.Terms[0].Coloured() || !slices.ContainsFunc(p.Terms, needsColouring) && m.Preconditioner == Sweep {
				m.Order = ""
			}
			return m.Normalized(), reason
		}
	}
	// Restarts pay where the iterates spiral round kinks. On smooth terms a longer step does.
	if all(p.Terms, func(t terms.Term) bool { return prox.SizesOf(t.G, t.Rows()).Curvature > 0 }) {
		return Method{Preconditioner: Block, Inner: ProxGrad, Relax: 1.8}.Normalized(), "the terms are smooth and offer no blocks that pay, so each gets one long step"
	}
	return proven, "the terms offer no blocks that pay, so each gets one safe step"
}

func needsColouring(t terms.Term) bool { return t.Coupling() == terms.Local && !t.Coloured() }

func all(list []terms.Term, holds func(terms.Term) bool) bool {
	return !slices.ContainsFunc(list, func(t terms.Term) bool { return !holds(t) })
}

func byCycles(p *terms.Problem) (Method, string, bool) {
	leading := p.Leading()
	return Method{Preconditioner: ADMM, Inner: Multigrid}, "the z-step is a Poisson equation, which a V-cycle nearly solves",
		len(leading) == 1 && leading[0].Cycles() && leading[0].Rows() > 1
}

func byLines(p *terms.Problem) (Method, string, bool) {
	m, leading := Method{Preconditioner: ADMM, Inner: Lines}, p.Leading()
	if len(leading) > 1 || leading[0].LineWeight() == 0 {
		return m, "", false
	}
	d := leading[0].Edges()
	line := min(d.Rows, d.Cols) == 1
	// On a linear program the iterates spiral. Restarts cut that short, but need exact steps.
	if f, ok := p.F.(prox.Piecewise); ok && terms.AllZero(f.Smoothing) && line && len(p.Terms) == 1 {
		m.Restart = Halpern
	}
	return m, "flat regions will be long, and solving whole lines crosses them at once",
		line || min(regionLength(p, leading[0]), float64(max(d.Rows, d.Cols))) > longRegion
}

// regionLength estimates over how many pixels the fit's slopes must add up to match the term's.
func regionLength(p *terms.Problem, t terms.Term) float64 {
	fit := prox.SizesOf(p.Fit(), p.Cols)
	return t.LineWeight() * terms.EstimateNorm(t.A) / math.Sqrt2 / cmp.Or(fit.Slope, fit.Curvature*p.Spread()/4, math.Inf(1))
}

// byFactor leaves differences to their colours, unless they are on a line.
func byFactor(p *terms.Problem) (Method, string, bool) {
	leading := p.Leading()
	if all(leading, isGraph) && (len(leading) > 1 || spansPlane(leading[0]) || isTable(leading[0].A)) {
		return Method{}, "", false
	}
	if _, isEquation := leading[0].Target(); isEquation && len(p.Terms) == 1 && leading[0].Coupling() == terms.Local && hasPiecewiseF(p) != nil {
		entries := terms.Entries(p.A)
		_, fits := factorSize(terms.MatrixOf(p.A), max(entries, smallMatrix), programSolve, programFactorisation)
		return Method{Preconditioner: ADMM, Inner: Direct, Scale: ScaleOff, Relax: 1.6}, "the z-step is a linear system, and AAᵀ has a small factor", fits
	}
	return bestOnEntries(p)
}

// byColours takes a sparse matrix only if it is of differences. Other short rows may be a table's.
func byColours(p *terms.Problem) (Method, string, bool) {
	leading := p.Leading()
	if !all(p.Terms, func(t terms.Term) bool { return t.Grouped() || t.Coupling() == terms.Pointwise }) ||
		!all(leading, func(t terms.Term) bool { return t.Coupling() == terms.Local && (!isTable(t.A) || t.Differences()) }) {
		return Method{}, "", false
	}
	m, kinked := Method{Preconditioner: ADMM, Order: ByColour, P: 4, Relax: 1.6}, leading[0].NormWeight() > 0
	// Relaxation helps where a term is curved. On ℓ₁ terms it costs what it saves, or stalls.
	switch shape, modulus := tuning.ShapeOf(p), prox.ConvexityOf(p.F); {
	case shape == tuning.Curved && leading[0].GroupWeight() > 0 && terms.InRange(modulus) && p.FitsByF():
		m.Accel, _ = strconv.ParseFloat(figure(modulus/2), 64) // few digits, for the name
		m.Relax = 0
	case shape == tuning.Linear:
		// Most entries end at the bound that f prefers. The rest are decided by flow over long
		// distances, which more epochs carry.
		m.Relax, m.Start = 0, StartData
	case shape == tuning.Partial && kinked:
		m.P, m.Relax = 6, 0 // entries that have no data are filled from far away too
	case shape == tuning.Partial:
		m.P, m.Relax = 6, 1.4
	case shape == tuning.Coupled:
		m.P, m.Relax = 3, 1.5
	case kinked:
		m.P, m.Relax = 3, 0
	}
	return m, "the rows have few colours, so an epoch of BCD is as cheap as a product", true
}

// byColumns takes a grid or a scan only beside a table of few unknowns, and an operator with
// no stored entries only if they are few enough to list.
func byColumns(p *terms.Problem) (Method, string, bool) {
	m := Method{Preconditioner: Columns, Inner: ActiveSet}
	// Least squares needs no outer iteration, and one equation very few.
	if _, isEquation := p.Terms[0].Target(); !p.Quadratic() && (!isEquation || len(p.Terms) > 1) {
		m.Restart = Halpern
	}
	awkward := slices.ContainsFunc(p.Terms, func(t terms.Term) bool {
		return spansPlane(t) || isGraph(t) || isScan(t.A) || !t.Stored() && t.Rows()*p.Cols > fewEntries
	})
	table := slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return isTable(t.A) && t.Coupling() == terms.Global })
	return m, "A is a stored matrix and f is piecewise, so solving for x undoes the columns' scales",
		hasPiecewiseF(p) == nil && (!awkward || p.Cols <= fewUnknowns && table)
}

func bySweep(p *terms.Problem) (Method, string, bool) {
	local := slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return t.Coupling() == terms.Local || isScan(t.A) })
	return Method{Preconditioner: Sweep, Order: ByColour}, "the terms share x, and an epoch on the local ones is cheap enough to follow each block of the others",
		local && !slices.ContainsFunc(p.Terms, isKinkedBlock)
}

// isKinkedBlock is true of a piecewise linear loss of an operator that is one block. One
// step leaves its multiplier far from solved, so a sweep gains nothing.
func isKinkedBlock(t terms.Term) bool {
	g, ok := t.G.(prox.Piecewise)
	return ok && !t.Stored() && terms.AllZero(g.Smoothing) && !slices.Equal(g.MinSlope, g.MaxSlope)
}

// isGraph is true of differences with cycles among them, unlike those of a line.
func isGraph(t terms.Term) bool {
	rows, cols := t.A.Dims()
	return rows > cols && t.Differences()
}

// isScan is true of a matrix whose rows come in views.
func isScan(a linops.Operator) bool {
	blocked, ok := linops.Canonical(a).(linops.Blocked)
	return ok && blocked.BlockRows() > 0
}

// isTable is true of any other stored matrix.
func isTable(a linops.Operator) bool {
	_, isMatrix := linops.Canonical(a).(linops.Matrix)
	return isMatrix && !isScan(a)
}
