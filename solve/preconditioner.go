package solve

import (
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"github.com/saddle/saddle/solve/internal/tuning"
)

// Preconditioner names a pair (M₁, M₂), and with it how the blocks of A are visited.
type Preconditioner string

// The paper's five pairs. The last two need A = (R; D), a [linops.Stack] of two, and
// are presets of Block.
const (
	PDHG       Preconditioner = "pdhg"
	Diagonal   Preconditioner = "diagonal"
	ADMM       Preconditioner = "admm"
	CTBlock    Preconditioner = "ct-block"
	CTDiagonal Preconditioner = "ct-diagonal"
)

// The methods beyond the paper.
const (
	Block   Preconditioner = "block"
	Sweep   Preconditioner = "sweep"
	Columns Preconditioner = "columns"
	SPDHG   Preconditioner = "spdhg"
)

type preconditionerEntry struct {
	Choice
	applies func(*terms.Problem, Method) error // nil: to every problem
	keys    []string                           // that it takes, of those that few do
	// layout returns the blocks of M₂. It reads no data.
	layout func(*terms.Problem, Method) []block
	// ownMetric, if it is not nil, replaces the metric that the layout implies.
	ownMetric func(*terms.Problem) metric.Metric
	// engine is nil for Algorithm 1. Otherwise the metric serves only the theory.
	engine       *engineEntry
	family       tuning.Family // "" follows from the inner iterator
	ownOuterStep string        // why it takes no other
	stepCost     float64       // in steps of PDHG; 0 means 1
	polish       polishing     // zero means the usual

	// takesSlacks is true if slacks make its z-step one linear system.
	takesSlacks                   bool
	fusable, scalarM1, sharedStep bool
}

var preconditioners = []preconditionerEntry{
	{
		Choice: Choice{
			Name: string(PDHG), Title: "PDHG", FromPaper: true, HasTau: true,
			Summary: "No preconditioning: one step size for every variable, set by the worst direction.",
			Formula: []string{"M₁ = I/τ", "M₂ = τ‖A‖²I"},
		},
		layout: oneBlock(m2Scalar), keys: []string{"scale"}, fusable: true, scalarM1: true,
	},
	{
		Choice: Choice{
			Name: string(Diagonal), Title: "Diagonal", FromPaper: true,
			Summary: "Pock and Chambolle's scaling: each variable gets its own step, from the sums of |A|.",
			Formula: []string{"M₁ = diag(Σᵢ|Aᵢⱼ|)", "M₂ = diag(Σⱼ|Aᵢⱼ|)"},
		},
		layout: oneBlock(m2Diagonal), keys: []string{"balance", "alpha"}, fusable: true,
	},
	{
		Choice: Choice{
			Name: string(ADMM), Title: "ADMM-optimal", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "The tightest M₂ that this M₁ allows. Solved exactly, it is ADMM.",
			Formula: []string{"M₁ = I/τ", "M₂ = τAAᵀ"},
		},
		layout: oneBlock(m2Gram), takesSlacks: true, fusable: true, scalarM1: true,
	},
	{
		Choice: Choice{
			Name: string(CTBlock), Title: "CT block", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "Separate steps for the rays and the gradient, so that the large ‖R‖ holds back only the rays.",
			Formula: []string{"M₁ = 2I/τ", "M₂ = τ‖R‖²I ⊕ τDDᵀ"},
		},
		applies: hasTwoBlocks, layout: raysAndGradient(m2Scalar), fusable: true, scalarM1: true, sharedStep: true,
	},
	{
		Choice: Choice{
			Name: string(CTDiagonal), Title: "CT diagonal", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "Diagonal scaling for the rays and the tightest M₂ for the gradient. It needs no ‖R‖.",
			Formula: []string{"M₁ = diag(ΣᵢRᵢⱼ)+I/τ", "M₂ = diag(ΣⱼRᵢⱼ)⊕τDDᵀ"},
		},
		applies: hasTwoBlocks, layout: raysAndGradient(m2Diagonal), family: tuning.Summed, fusable: true, sharedStep: true,
	},
	{
		Choice: Choice{
			Name: string(Block), Title: "Block", HasTau: true, HasInner: true, HasP: true, Source: "Liu, Xu and Yin 2021, for any stack",
			Summary: "A step for each of the K terms: the tightest M₂ for those on a grid, and a scalar for the rest.",
			Formula: []string{"M₁ = K·I/τ", "M₂ₖ = τAₖAₖᵀ or τ‖Aₖ‖²I"},
		},
		applies: hasWordPerTerm, layout: blockPerTerm, keys: []string{"m2"}, fusable: true, scalarM1: true,
	},
	{
		Choice: Choice{
			Name: string(Sweep), Title: "Row action", HasTau: true, HasP: true, Source: "McGaffin and Fessler 2015",
			Summary: "The tightest M₂ for the whole stack: BCD visits the views and colours of every term in turn.",
			Formula: []string{"M₂ = τAAᵀ, f a block too", "v = x + β(x−x⁻) − τAᵀz"},
		},
		layout: oneBlock(m2Gram), keys: []string{"order", "seed"}, family: tuning.Sweep, ownOuterStep: "has its own inertia and shuffles its blocks",
		// A step has several epochs, so the error falls much faster than its estimate assumes.
		stepCost: 4, polish: polishing{steps: 24, lead: 2.5},
		engine: &engineEntry{build: func(p *compute.Problem, m Method, tau float64) (engine.Engine, error) {
			return engine.NewSweep(p, tau, m.P, m.visits()), nil
		}},
	},
	{
		Choice: Choice{
			Name: string(Columns), Title: "Columns", HasTau: true, HasInner: true, HasP: true, OnDual: true, Source: "Algorithm 1 on the dual problem",
			Summary: "Preconditions x in place of z, so BCD visits columns. On the lasso, τ = 1 is coordinate descent.",
			Formula: []string{"on z: I/τ", "on x: τAᵀA"},
		},
		applies: func(p *terms.Problem, _ Method) error { return hasPiecewiseF(p) },
		layout:  oneBlock(m2Gram), family: tuning.Columns, polish: polishing{lead: usualPolishing.lead},
	},
	{
		Choice: Choice{
			Name: string(SPDHG), Title: "Stochastic PDHG", HasTau: true, Source: "Chambolle, Ehrhardt, Richtárik and Schönlieb 2018",
			Summary: "An x-step after each block, drawn at random. An iteration is one expected pass over A.",
			Formula: []string{"M₁ = I/τ", "M₂ = τA_bA_bᵀ/p_b"},
		},
		layout: blockPerTerm, keys: []string{"seed"}, family: tuning.Stochastic, ownOuterStep: "takes random steps, which have no fixed map T",
		engine: &engineEntry{build: func(p *compute.Problem, m Method, tau float64) (engine.Engine, error) {
			return engine.NewStochastic(p, tau, uint64(m.Seed)), nil
		}},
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

func findPreconditioner(name Preconditioner) (preconditionerEntry, bool) {
	for _, entry := range preconditioners {
		if entry.Name == string(name) {
			return entry, true
		}
	}
	return preconditionerEntry{}, false
}

// pair returns the row of m's preconditioner.
func (m Method) pair() preconditionerEntry {
	entry, _ := findPreconditioner(m.Preconditioner)
	return entry
}
