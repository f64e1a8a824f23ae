package solve

import (
	"errors"
	"slices"

	"github.com/saddle/saddle/linops"
)

// Preconditioner names a pair (M₁, M₂). Each pair has M₂ ⪰ AM₁⁻¹Aᵀ.
type Preconditioner string

// The paper's five pairs. The last two need A = (R; D), a [linops.Stack] of two.
const (
	PDHG       Preconditioner = "pdhg"
	Diagonal   Preconditioner = "diagonal"
	ADMM       Preconditioner = "admm"
	CTBlock    Preconditioner = "ct-block"
	CTDiagonal Preconditioner = "ct-diagonal"
)

// pair is the shape that every preconditioner takes, for A = (T; B):
//
//	M₁ = diag(columns) + (identity/τ)·I
//	M₂ = blockdiag(diag(rows) + τ·flat·I, τ·BBᵀ)
//
// A nil slice is zeros. T or B may have no rows.
type pair struct {
	columns  []float64
	identity float64
	rows     []float64
	flat     float64
	coupled  linops.Operator // B, or nil
}

type preconditionerEntry struct {
	Choice
	applies func(Problem) error // nil: to every problem
	build   func(a linops.Operator) pair
}

var preconditioners = []preconditionerEntry{
	{
		Choice: Choice{
			Name: string(PDHG), Title: "PDHG", FromPaper: true, HasTau: true,
			Summary: "No preconditioning: one step size for every variable, set by the worst direction.",
			Formula: []string{"M₁ = I/τ", "M₂ = τ‖A‖²I"},
		},
		build: func(a linops.Operator) pair {
			return pair{identity: 1, flat: positiveNormSquared(a)}
		},
	},
	{
		Choice: Choice{
			Name: string(Diagonal), Title: "Diagonal", FromPaper: true,
			Summary: "Pock and Chambolle's scaling: each variable gets its own step, from the sums of |A|.",
			Formula: []string{"M₁ = diag(Σᵢ|Aᵢⱼ|)", "M₂ = diag(Σⱼ|Aᵢⱼ|)"},
		},
		build: func(a linops.Operator) pair {
			rows, columns := linops.Entries(a).AbsSums()
			return pair{columns: fillZeros(columns), rows: fillZeros(rows)}
		},
	},
	{
		Choice: Choice{
			Name: string(ADMM), Title: "ADMM-optimal", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "The tightest M₂ that this M₁ allows. Solved exactly, it is ADMM.",
			Formula: []string{"M₁ = I/τ", "M₂ = τAAᵀ"},
		},
		build: func(a linops.Operator) pair { return pair{identity: 1, coupled: a} },
	},
	{
		Choice: Choice{
			Name: string(CTBlock), Title: "CT block", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "Separate steps for the rays and the gradient, so that the large ‖R‖ holds back only the rays.",
			Formula: []string{"M₁ = 2I/τ", "M₂ = τ‖R‖²I ⊕ τDDᵀ"},
		},
		applies: hasTwoBlocks,
		build: func(a linops.Operator) pair {
			blocks := a.(linops.Stack)
			return pair{identity: 2, flat: positiveNormSquared(blocks[0]), coupled: blocks[1]}
		},
	},
	{
		Choice: Choice{
			Name: string(CTDiagonal), Title: "CT diagonal", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "Diagonal scaling for the rays and the tightest M₂ for the gradient. It needs no ‖R‖.",
			Formula: []string{"M₁ = diag(ΣᵢRᵢⱼ)+I/τ", "M₂ = diag(ΣⱼRᵢⱼ)⊕τDDᵀ"},
		},
		applies: hasTwoBlocks,
		build: func(a linops.Operator) pair {
			blocks := a.(linops.Stack)
			rows, columns := linops.Entries(blocks[0]).AbsSums()
			return pair{columns: columns, identity: 1, rows: fillZeros(rows), coupled: blocks[1]}
		},
	},
}

// Preconditioners describes each [Preconditioner].
func Preconditioners() []Choice {
	choices := make([]Choice, len(preconditioners))
	for i, entry := range preconditioners {
		choices[i] = entry.clone()
	}
	return choices
}

func (c Choice) clone() Choice {
	c.Formula = slices.Clone(c.Formula)
	return c
}

func findPreconditioner(name Preconditioner) (preconditionerEntry, bool) {
	for _, entry := range preconditioners {
		if entry.Name == string(name) {
			return entry, true
		}
	}
	return preconditionerEntry{}, false
}

func (m Method) pair(a linops.Operator) pair {
	entry, _ := findPreconditioner(m.Preconditioner)
	return entry.build(a)
}

func hasTwoBlocks(p Problem) error {
	if blocks, ok := p.A.(linops.Stack); !ok || len(blocks) != 2 {
		return errors.New("needs an operator of two blocks, A = (R; D), as in CT: use pdhg, diagonal or admm")
	}
	return nil
}

// negligible is a weight too small to divide by.
const negligible = 1e-150

// fillZeros gives each zero row or column the largest weight of the others, or
// 1. It takes no part in the step condition, so any positive weight will do.
func fillZeros(weights []float64) []float64 {
	largest := orOne(slices.Max(weights))
	for i, w := range weights {
		if w < negligible {
			weights[i] = largest
		}
	}
	return weights
}

func positiveNormSquared(a linops.Operator) float64 { return orOne(linops.NormSquared(a)) }

func orOne(weight float64) float64 {
	if weight < negligible {
		return 1
	}
	return weight
}

func entryOr0(values []float64, i int) float64 {
	if values == nil {
		return 0
	}
	return values[i]
}
