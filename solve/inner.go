package solve

import (
	"errors"
	"slices"

	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/terms"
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
)

type innerEntry struct {
	Choice
	applies  func(*terms.Problem, Method) error // nil: to every problem
	build    func(*inner.Subproblem) inner.Iterator
	exact    func(Method) bool // whether its steps have a proof; nil: never
	stepCost float64           // in steps of PDHG; 0 means 1
}

var inners = []innerEntry{
	{
		Choice: Choice{
			Name: string(BCD), Title: "BCD", FromPaper: true, HasP: true,
			Summary: "Block coordinate descent: each colour in turn is solved exactly, seeing the others' new values.",
			Formula: []string{"zᵢ ← argmin over zᵢ", "colour by colour"},
		},
		applies: hasGroups,
		build:   inner.NewBCD,
	},
	{
		Choice: Choice{
			Name: string(ProxGrad), Title: "Prox-gradient", FromPaper: true, HasP: true,
			Summary: "Proximal gradient steps on the z-subproblem. Under the ADMM pair, one step is plain PDHG.",
			Formula: []string{"z ← prox(z − γ∇h(z))", "γ = 1/λmax(M₂)"},
		},
		build: inner.NewProxGrad, exact: func(m Method) bool { return m.P == 1 },
	},
	{
		Choice: Choice{
			Name: string(FISTA), Title: "FISTA", FromPaper: true, HasP: true,
			Summary: "Proximal gradient steps with momentum, which is dropped whenever it points uphill.",
			Formula: []string{"z⁺ = prox(y − γ∇h(y))", "y = z⁺ + β(z⁺ − z)"},
		},
		build: inner.NewFISTA,
	},
	{
		Choice: Choice{
			Name: string(Exact), Title: "Exact", FromPaper: true,
			Summary: "FISTA until the z-subproblem is solved: few outer iterations, each of them costly.",
			Formula: []string{"FISTA until", "‖Δz‖/max(1,‖z‖) < 1e-5"},
		},
		build: inner.NewExact,
	},
	{
		Choice: Choice{
			Name: string(Multigrid), Title: "Multigrid", HasP: true, Source: "Brandt 1977",
			Summary: "A V-cycle spreads a change over the whole grid, where an epoch spreads it two pixels.",
			Formula: []string{"p V(1,1) cycles on", "τh²DᵀD Δz = residual"},
		},
		applies: isPoisson,
		build:   inner.NewMultigrid,
	},
	{
		Choice: Choice{
			Name: string(Lines), Title: "Lines", HasP: true, Source: "Johnson 2013",
			Summary: "BCD whose blocks are whole columns and rows, each solved exactly: for long flat regions.",
			Formula: []string{"1-D TV on each column,", "then on each row"},
		},
		applies: hasLines,
		build:   inner.NewLines,
	},
	{
		Choice: Choice{
			Name: string(ActiveSet), Title: "Active set", HasP: true, Source: "Osborne, Presnell and Turlach 2000",
			Summary: "For columns: epochs on a working set, then least squares on the present signs.",
			Formula: []string{"4 epochs, then solve", "on the free columns"},
		},
		stepCost: 4,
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

func hasGroups(p *terms.Problem, m Method) error {
	pair, _ := findPreconditioner(m.Preconditioner)
	if pair.newEngine != nil {
		return nil
	}
	first := 0
	for _, b := range pair.layout(p) {
		within := p.Within(first, b.A)
		if within == nil || b.Gram > 0 && len(within) == 1 && !within[0].Grouped() {
			return errors.New("needs a g that separates by coordinate or by pair: use fista or proxgrad")
		}
		first = within[len(within)-1].End
	}
	return nil
}

func hasLines(p *terms.Problem, m Method) error {
	if m.Ridge > 0 || !slices.ContainsFunc(p.Terms, func(t terms.Term) bool { return t.LineWeight() > 0 }) {
		return errors.New("needs a term λ‖Dx‖₁, and no ridge: use bcd")
	}
	return hasGroups(p, m)
}

func isPoisson(p *terms.Problem, m Method) error {
	pair, _ := findPreconditioner(m.Preconditioner)
	if _, _, isFlow := p.Flow(); !isFlow || !pair.fusable {
		return errors.New("needs a z-subproblem that is a Poisson equation, as under the constraint div m = c of EMD: use bcd")
	}
	if m.Ridge > 0 {
		return errors.New("solves the Poisson equation without a ridge: leave out ridge, or use bcd")
	}
	return nil
}
