package solve

import (
	"errors"
	"slices"

	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/terms"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// Inner names an iterator for the z-subproblem.
type Inner string

// The inner iterators. The first four are the paper's.
const (
	BCD       Inner = "bcd"
	ProxGrad  Inner = "proxgrad"
	FISTA     Inner = "fista"
	Exact     Inner = "exact"
	Multigrid Inner = "multigrid"
	Lines     Inner = "lines"
	ActiveSet Inner = "activeset"
	Direct    Inner = "direct"
	APCG      Inner = "apcg"
)

type innerEntry struct {
	Choice
	// applies gets the blocks of M₂, or none if the engine is not Algorithm 1's.
	applies func(*terms.Problem, []block, Method) error // nil: to every problem
	keys    []string                                    // that it takes, of those that few do
	// build makes it for Algorithm 1. It may also, or only, serve an engine with slacks
	// or one on the columns.
	build                 func(*inner.Subproblem) inner.Iterator
	withSlacks, onColumns *engineEntry
	footprint             func(*terms.Problem, []block, Method) footprint // under Algorithm 1; nil: the usual

	exact    func(Method) bool // whether its steps have a proof; nil: never
	family   tuning.Family     // "" follows from that
	stepCost float64           // in steps of PDHG; 0 means 1
	// runs says what one that takes no p does, and instead names one that takes it.
	runs    string
	instead Inner

	fusable    bool
	scales     bool // under an automatic τ, unless told not to
	linear     bool // in z and Ax̄, where g* = 0
	endsOnProx bool // of g*, which implies a subgradient
}

var inners = []innerEntry{
	{
		Choice: Choice{
			Name: string(BCD), Title: "BCD", FromPaper: true, HasP: true,
			Summary: "Block coordinate descent: each colour in turn is solved exactly, seeing the others' new values.",
			Formula: []string{"zᵢ ← argmin over zᵢ", "colour by colour"},
		},
		applies: hasGroups, keys: []string{"order"}, build: inner.NewBCD, footprint: visitsFootprint,
		withSlacks: bcdWithSlacks, onColumns: onColumns(false), fusable: true, linear: true, endsOnProx: true,
	},
	{
		Choice: Choice{
			Name: string(ProxGrad), Title: "Prox-gradient", FromPaper: true, HasP: true,
			Summary: "Proximal gradient steps on the z-subproblem. Under the ADMM pair, one step is plain PDHG.",
			Formula: []string{"z ← prox(z − γ∇h(z))", "γ = 1/λmax(M₂)"},
		},
		build: inner.NewProxGrad, exact: func(m Method) bool { return m.P == 1 && !m.Cold }, linear: true, endsOnProx: true,
	},
	{
		Choice: Choice{
			Name: string(FISTA), Title: "FISTA", FromPaper: true, HasP: true,
			Summary: "Proximal gradient steps with momentum, which is dropped whenever it points uphill.",
			Formula: []string{"z⁺ = prox(y − γ∇h(y))", "y = z⁺ + β(z⁺ − z)"},
		},
		build: inner.NewFISTA, endsOnProx: true,
	},
	{
		Choice: Choice{
			Name: string(Exact), Title: "Exact", FromPaper: true,
			Summary: "FISTA until the z-subproblem is solved: few outer iterations, each of them costly.",
			Formula: []string{"FISTA until", "‖Δz‖/max(1,‖z‖) < 1e-5"},
		},
		build: inner.NewExact, keys: []string{"innertol"}, runs: "runs to a tolerance", instead: FISTA, endsOnProx: true,
	},
	{
		Choice: Choice{
			Name: string(Multigrid), Title: "Multigrid", HasP: true, Source: "Brandt 1977",
			Summary: "A V-cycle spreads a change over the whole grid, where an epoch spreads it two pixels.",
			Formula: []string{"p V(1,1) cycles on", "τh²DᵀD Δz = residual"},
		},
		applies: hasCycles, keys: []string{"order"}, build: inner.NewMultigrid, family: tuning.Solved, fusable: true, linear: true,
	},
	{
		Choice: Choice{
			Name: string(Lines), Title: "Lines", HasP: true, Source: "Johnson 2013",
			Summary: "BCD whose blocks are whole columns and rows, each solved exactly: for long flat regions.",
			Formula: []string{"1-D TV on each column,", "then on each row"},
		},
		applies: hasLines, keys: []string{"order"}, build: inner.NewLines, family: tuning.Solved,
	},
	{
		Choice: Choice{
			Name: string(ActiveSet), Title: "Active set", HasP: true, Source: "Osborne, Presnell and Turlach 2000",
			Summary: "For columns: epochs on a working set, then least squares on the present signs.",
			Formula: []string{"4 epochs, then solve", "on the free columns"},
		},
		onColumns: onColumns(true), stepCost: 4,
	},
	{
		Choice: Choice{
			Name: string(Direct), Title: "Direct", Source: "Amestoy, Davis and Duff 1996",
			Summary: "For admm and columns: a sparse Cholesky factor solves the step exactly, once slacks have made it linear.",
			Formula: []string{"factorise AAᵀ or AᵀA,", "then two solves a step"},
		},
		applies: func(p *terms.Problem, _ []block, _ Method) error { return hasEntries(p) }, keys: []string{"scale"},
		withSlacks: directWithSlacks, onColumns: directOnColumns, runs: "solves once", instead: BCD,
		exact: func(Method) bool { return true }, family: tuning.Solved, scales: true,
	},
	{
		Choice: Choice{
			Name: string(APCG), Title: "APCG", HasP: true, Source: "Lin, Lu and Xiao 2014",
			Summary: "BCD with momentum, on colours drawn at random. The paper leaves its convergence open.",
			Formula: []string{"y between z and w", "step a colour of w at y"},
		},
		applies: hasGroups, keys: []string{"seed"}, build: inner.NewAPCG,
		footprint: func(p *terms.Problem, blocks []block, m Method) footprint {
			m.Order = ByColour

			return visitsFootprint(p, blocks, m).plus(footprint{columns: 2, rows: 4})
		},
	},
}

// Inners describes each [Inner].
func Inners() []Choice {
	choices := make([]Choice, len(inners))
	for i, entry := range inners {
		choices[i] = entry.clone()
	}
	return choices
}

func findInner(name Inner) (innerEntry, bool) {
	for _, entry := range inners {
		if entry.Name == string(name) {
			return entry, true
		}
	}
	return innerEntry{}, false
}

// iterator returns the row of m's inner iterator, which is zero if it has none.
func (m Method) iterator() innerEntry {
	entry, _ := findInner(m.Inner)
	return entry
}

// onColumns is the engine whose x-step visits columns.
func onColumns(useActiveSet bool) *engineEntry {
	return &engineEntry{
		build: func(p *compute.Problem, m Method, tau float64) (engine.Engine, error) {
			return engine.NewColumns(p, tau, m.P, useActiveSet, m.visits()), nil
		},
		footprint: func(p *terms.Problem) footprint {
			side := min(p.Cols, 1024)
			return footprint{columns: 18, rows: 8, others: side * side}.plus(matrixCopy).plus(listed(p))
		},
	}
}

func hasGroups(p *terms.Problem, blocks []block, _ Method) error {
	first := 0
	for _, b := range blocks {
		within := p.Within(first, b.a)
		if within == nil || b.kind == m2Gram && len(within) == 1 && !within[0].Grouped() {
			return errors.New("needs a g that separates by coordinate or by group: use fista or proxgrad")
		}
		first = within[len(within)-1].End
	}
	return nil
}

func hasLines(p *terms.Problem, blocks []block, m Method) error {
	if m.Ridge > 0 || !slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return t.LineWeight() > 0 }) {
		return errors.New("needs a term λ‖Dx‖₁, and no ridge: use bcd")
	}
	return hasGroups(p, blocks, m)
}

func hasCycles(p *terms.Problem, blocks []block, m Method) error {
	if !slices.ContainsFunc(p.Terms, terms.Term.Cycles) || !hasKind(blocks, m2Gram) {
		return errors.New("needs a z-subproblem that is a Poisson equation, as under the constraint div m = c of EMD: use bcd")
	}
	if m.Ridge > 0 {
		return errors.New("solves the Poisson equation without a ridge: leave out ridge, or use bcd")
	}
	return hasGroups(p, blocks, m)
}
