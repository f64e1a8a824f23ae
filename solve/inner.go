package solve

import (
	"sync/atomic"

	"github.com/saddle/saddle/prox"
)

// Inner names an iterator for the z-subproblem.
type Inner string

// The inner iterators. All but Multigrid are the paper's.
const (
	BCD       Inner = "bcd"
	ProxGrad  Inner = "proxgrad"
	FISTA     Inner = "fista"
	Exact     Inner = "exact"
	Multigrid Inner = "multigrid"
)

// subproblem is: minimise g*(w) − ⟨w, pull⟩ + ½‖w − z‖²_M₂, starting at w = z.
type subproblem struct {
	problem     Problem
	method      Method
	metric      *metric
	g           conjugateProx
	interrupted *atomic.Bool
}

// iterator moves z towards the solution of its subproblem.
type iterator interface {
	advance(z, pull []float64)
	// retune follows a change of τ in the metric.
	retune()
}

type innerEntry struct {
	Choice
	applies func(Problem, Method) error // nil: to every problem
	build   func(subproblem) iterator
}

var inners = []innerEntry{
	{
		Choice: Choice{
			Name: string(BCD), Title: "BCD", FromPaper: true, HasP: true,
			Summary: "Block coordinate descent: each colour in turn is solved exactly, seeing the others' new values.",
			Formula: []string{"zᵢ ← argmin over zᵢ", "colour by colour"},
		},
		applies: hasSeparableG,
		build:   newBCD,
	},
	{
		Choice: Choice{
			Name: string(ProxGrad), Title: "Prox-gradient", FromPaper: true, HasP: true,
			Summary: "Proximal gradient steps on the z-subproblem. Under the ADMM pair, one step is plain PDHG.",
			Formula: []string{"z ← prox(z − γ∇h(z))", "γ = 1/λmax(M₂)"},
		},
		build: newProxGrad,
	},
	{
		Choice: Choice{
			Name: string(FISTA), Title: "FISTA", FromPaper: true, HasP: true,
			Summary: "Proximal gradient steps with momentum, which is dropped whenever it points uphill.",
			Formula: []string{"z⁺ = prox(y − γ∇h(y))", "y = z⁺ + β(z⁺ − z)"},
		},
		build: newFISTA,
	},
	{
		Choice: Choice{
			Name: string(Exact), Title: "Exact", FromPaper: true,
			Summary: "FISTA until the z-subproblem is solved: few outer iterations, each of them costly.",
			Formula: []string{"FISTA until", "‖Δz‖/max(1,‖z‖) < 1e-5"},
		},
		build: newExact,
	},
	{
		Choice: Choice{
			Name: string(Multigrid), Title: "Multigrid", HasP: true,
			Summary: "V-cycles carry news across the whole grid in one step, where a sweep carries it two pixels.",
			Formula: []string{"p V(1,1) cycles on", "τh²DᵀD Δz = residual"},
		},
		applies: isPoisson,
		build:   newMultigrid,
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

func newIterator(s subproblem) iterator {
	if entry, ok := findInner(s.method.Inner); ok {
		return entry.build(s)
	}
	step := &closedForm{subproblem: s, step: make([]float64, len(s.metric.diagonal))}
	step.retune()
	return step
}

// closedForm solves the subproblem when M₂ is diagonal.
type closedForm struct {
	subproblem
	step []float64
}

func (c *closedForm) retune() {
	for i, d := range c.metric.diagonal {
		c.step[i] = 1 / d
	}
}

func (c *closedForm) advance(z, pull []float64) {
	for i, step := range c.step {
		z[i] += step * pull[i]
	}
	c.g(z, c.step)
}

// conjugateProx replaces y by the proximal map of a conjugate at y.
type conjugateProx func(y, step []float64)

func newConjugateProx(f prox.Function, size int) conjugateProx {
	if separable, ok := f.(prox.Separable); ok {
		return func(y, step []float64) { separable.ProxConjugate(y, y, step, 0) }
	}
	// Moreau's identity: prox_σf*(y) = y − σ·prox_f/σ(y/σ).
	scaled, inverse := make([]float64, size), make([]float64, size)
	return func(y, step []float64) {
		for i := range y {
			scaled[i], inverse[i] = y[i]/step[i], 1/step[i]
		}
		f.Prox(scaled, scaled, inverse)
		for i := range y {
			y[i] -= step[i] * scaled[i]
		}
	}
}
