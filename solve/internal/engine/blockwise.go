package engine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// blockwise is what the engines that visit blocks of every term share.
type blockwise struct {
	*compute.Problem
	a        *compute.Operator
	visitors []blocks.Visitor
	shares   []float64 // of each term in the entries of A
	random   *rand.Rand

	tau       float64
	step      [1]float64 // room to pass a step for all coordinates
	x, ax     []float64
	shared    blocks.State
	adjoint   []float64 // Aᵀz, kept up to date from v
	residual  float64   // ‖(x⁺ − x)/τ‖²
	iteration int
}

// refresh is how often Aᵀz is found afresh, since rounding makes it drift.
const refresh = 256

func newBlockwise(p *compute.Problem, o blocks.Options, tau float64) blockwise {
	b := blockwise{
		Problem: p, a: p.Operator(p.A, true), random: rand.New(rand.NewPCG(1+o.Seed, 2)), tau: tau,
		x: p.NewPrimal(), ax: p.NewDual(), adjoint: p.NewPrimal(), shared: blocks.State{Z: p.NewDual(), V: p.NewPrimal()},
	}
	for _, t := range p.Terms {
		var visitor blocks.Visitor
		if d := t.Edges(); o.Views == blocks.RowByRow && t.LineWeight() > 0 && min(d.Rows, d.Cols) == 1 {
			visitor = blocks.NewLines(p.Machine, t)
		} else {
			visitor = blocks.For(p.Machine, t, o)
		}
		b.visitors, b.shares = append(b.visitors, visitor), append(b.shares, float64(terms.Entries(t.A))/float64(b.a.Entries))
	}
	return b
}

func (b *blockwise) Measure() (objective, violation float64) {
	b.a.Apply(b.ax, b.x)
	return b.Problem.Measure(b.FShards.Value(b.x), b.ax, b.residual)
}

func (b *blockwise) Primal(dst []float64)        { b.Copy(dst, b.x) }
func (b *blockwise) Dual(dst []float64)          { b.Copy(dst, b.shared.Z) }
func (b *blockwise) SetSteps(steps metric.Steps) { b.tau = steps.Primal }

// State is nil: these engines keep a history, and take no outer step.
func (*blockwise) State() [][]float64 { return nil }

func (b *blockwise) set(x, z []float64) {
	b.Copy(b.x, x)
	b.Copy(b.shared.Z, z)
	b.a.Adjoint(b.adjoint, z)
}

// NewMeter measures z by τ‖AₖᵀΔzₖ‖² over the local terms, which costs no pass
// over the others. At a solution those balance the rest. With none it takes all terms.
func (b *blockwise) NewMeter() Meter {
	measured := slices.DeleteFunc(slices.Clone(b.Terms), func(t terms.Term) bool { return t.Coupling() != terms.Local })
	if len(measured) == 0 {
		measured = b.Terms
	}
	var operators []*compute.Operator
	var marks [][]float64
	for _, t := range measured {
		operators, marks = append(operators, b.Operator(t.A, true)), append(marks, b.NewPrimal())
	}
	x, now := b.NewPrimal(), b.NewPrimal()
	return func() (primal, dual float64) {
		for k, t := range measured {
			operators[k].Adjoint(now, t.Of(b.shared.Z))
			dual += b.Distance(now, marks[k], compute.One)
			now, marks[k] = marks[k], now
		}
		primal = b.Distance(x, b.x, compute.One)
		b.Copy(x, b.x)
		return math.Sqrt(primal / b.tau), math.Sqrt(dual * b.tau)
	}
}
