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
	applies func(*terms.Problem) error // nil: to every problem
	// layout returns the blocks of M₂, with the Gram weights set. It reads no data.
	layout func(*terms.Problem) []metric.Block
	// weigh completes the metric. If it is nil, M₁ has 1/τ for each block, and the
	// blocks with no Gram matrix are τ‖Aₖ‖²I.
	weigh func(*terms.Problem, []metric.Block) metric.Metric
	// newEngine is nil for Algorithm 1. Otherwise the metric serves only the theory.
	newEngine    func(p *compute.Problem, m Method, tau float64) engine.Engine
	family       tuning.Family // "" follows from the inner iterator
	ownOuterStep string        // why it takes no other
	stepCost     float64       // in steps of PDHG; 0 means 1
	polish       polishing     // zero means the usual

	fusable, scalarM1, sharedStep bool
}

var preconditioners = []preconditionerEntry{
	{
		Choice: Choice{
			Name: string(PDHG), Title: "PDHG", FromPaper: true, HasTau: true,
			Summary: "No preconditioning: one step size for every variable, set by the worst direction.",
			Formula: []string{"M₁ = I/τ", "M₂ = τ‖A‖²I"},
		},
		layout: oneBlock(0), fusable: true, scalarM1: true,
	},
	{
		Choice: Choice{
			Name: string(Diagonal), Title: "Diagonal", FromPaper: true,
			Summary: "Pock and Chambolle's scaling: each variable gets its own step, from the sums of |A|.",
			Formula: []string{"M₁ = diag(Σᵢ|Aᵢⱼ|)", "M₂ = diag(Σⱼ|Aᵢⱼ|)"},
		},
		layout: oneBlock(0), weigh: weighBySums, fusable: true,
	},
	{
		Choice: Choice{
			Name: string(ADMM), Title: "ADMM-optimal", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "The tightest M₂ that this M₁ allows. Solved exactly, it is ADMM.",
			Formula: []string{"M₁ = I/τ", "M₂ = τAAᵀ"},
		},
		layout: oneBlock(1), fusable: true, scalarM1: true,
	},
	{
		Choice: Choice{
			Name: string(CTBlock), Title: "CT block", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "Separate steps for the rays and the gradient, so that the large ‖R‖ holds back only the rays.",
			Formula: []string{"M₁ = 2I/τ", "M₂ = τ‖R‖²I ⊕ τDDᵀ"},
		},
		applies: hasTwoBlocks, layout: raysAndGradient, fusable: true, scalarM1: true, sharedStep: true,
	},
	{
		Choice: Choice{
			Name: string(CTDiagonal), Title: "CT diagonal", FromPaper: true, HasTau: true, HasInner: true, HasP: true,
			Summary: "Diagonal scaling for the rays and the tightest M₂ for the gradient. It needs no ‖R‖.",
			Formula: []string{"M₁ = diag(ΣᵢRᵢⱼ)+I/τ", "M₂ = diag(ΣⱼRᵢⱼ)⊕τDDᵀ"},
		},
		applies: hasTwoBlocks, layout: raysAndGradient, weigh: weighBySums, family: tuning.Summed, fusable: true, sharedStep: true,
	},
	{
		Choice: Choice{
			Name: string(Block), Title: "Block", HasTau: true, HasInner: true, HasP: true, Source: "Liu, Xu and Yin 2021, for any stack",
			Summary: "A step for each of the K terms: the tightest M₂ for those on a grid, and a scalar for the rest.",
			Formula: []string{"M₁ = K·I/τ", "M₂ₖ = τAₖAₖᵀ or τ‖Aₖ‖²I"},
		},
		layout: blockPerTerm, fusable: true, scalarM1: true,
	},
	{
		Choice: Choice{
			Name: string(Sweep), Title: "Sweep", HasTau: true, HasP: true, Source: "McGaffin and Fessler 2015",
			Summary: "The tightest M₂ for the whole stack: BCD visits the views and colours of every term in turn.",
			Formula: []string{"M₂ = τAAᵀ, f a block too", "v = x + β(x−x⁻) − τAᵀz"},
		},
		layout: oneBlock(1), family: tuning.Sweep, ownOuterStep: "has its own inertia and shuffles its blocks",
		// A step has several epochs, so the error falls much faster than its estimate assumes.
		stepCost: 4, polish: polishing{steps: 24, lead: 2.5},
		newEngine: func(p *compute.Problem, m Method, tau float64) engine.Engine {
			return engine.NewSweep(p, tau, m.P)
		},
	},
	{
		Choice: Choice{
			Name: string(Columns), Title: "Columns", HasTau: true, HasInner: true, HasP: true, Source: "Algorithm 1 on the dual problem",
			Summary: "Preconditions x in place of z, so BCD visits columns. On the lasso, τ = 1 is coordinate descent.",
			Formula: []string{"on z: I/τ", "on x: τAᵀA"},
		},
		applies: hasPiecewiseF, layout: oneBlock(1), family: tuning.Columns, polish: polishing{lead: usualPolishing.lead},
		newEngine: func(p *compute.Problem, m Method, tau float64) engine.Engine {
			return engine.NewColumns(p, tau, m.P, m.Inner == ActiveSet)
		},
	},
	{
		Choice: Choice{
			Name: string(SPDHG), Title: "Stochastic PDHG", HasTau: true, Source: "Chambolle, Ehrhardt, Richtárik and Schönlieb 2018",
			Summary: "An x-step after each block, drawn at random. An iteration is one expected pass over A.",
			Formula: []string{"M₁ = I/τ", "M₂ = τA_bA_bᵀ/p_b"},
		},
		layout: blockPerTerm, family: tuning.Stochastic, ownOuterStep: "takes random steps, which have no fixed map T",
		newEngine: func(p *compute.Problem, _ Method, tau float64) engine.Engine { return engine.NewStochastic(p, tau) },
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
