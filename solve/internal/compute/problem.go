package compute

import (
	"math"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Problem is a problem prepared for one machine.
type Problem struct {
	*terms.Problem
	*Machine
	Scales terms.Scales
	// FShards is f and GShards are the terms' functions, cut for threads.
	FShards *Function
	GShards []*Function

	domains    []prox.Set // nil where a term is no constraint
	references []float64  // what a constraint's distance is relative to
	projected  []float64
}

// Prepare reads p's data once, for its scales.
func (m *Machine) Prepare(p *terms.Problem) *Problem { return m.PrepareScaled(p, p.Scales()) }

// PrepareScaled is Prepare with the scales given.
func (m *Machine) PrepareScaled(p *terms.Problem, scales terms.Scales) *Problem {
	c := &Problem{Problem: p, Machine: m, Scales: scales, FShards: m.Function(p.F, p.Cols)}
	for k, t := range p.Terms {
		domain, reference := prox.DomainOf(t.G), 0.0
		if domain != nil {
			reference = c.reference(k)
		}
		c.GShards, c.domains, c.references = append(c.GShards, m.Function(t.G, t.Rows())), append(c.domains, domain), append(c.references, reference)
	}
	return c
}

// reference is the squared distance of the origin's image from a term's set: ‖c‖² for Ax = c.
// If the set holds that, it is the expected ‖Aₖx‖², or 1 where Ax = 0 is the only term.
func (p *Problem) reference(k int) float64 {
	t, s := p.Terms[k], p.Scales.Terms[k]
	if p.projected == nil {
		p.projected = make([]float64, p.Rows)
	}
	if s.Distance > 0 {
		return s.Distance * s.Distance
	}
	if _, isPoint := t.Target(); isPoint && len(p.Terms) == 1 {
		return 1
	}
	size := p.Scales.X * s.Gain
	return float64(t.Rows()) * (size * size)
}

// Magnitude is the size of the objective's terms, whatever they add up to.
func (p *Problem) Magnitude() float64 {
	return (p.Scales.X + math.Abs(p.Scales.Level)) * p.Scales.Force
}

// Constrained reports whether some term is a constraint.
func (p *Problem) Constrained() bool { return p.projected != nil }

// Domain returns the set of term k, or nil if it is no constraint.
func (p *Problem) Domain(k int) prox.Set { return p.domains[k] }

// TermValues returns Σ gₖ(Aₖx) at the nearest points that the constraints allow,
// and the relative distance to those.
func (p *Problem) TermValues(ax []float64) (value, violation float64) {
	for k, t := range p.Terms {
		at := t.Of(ax)
		if domain := p.domains[k]; domain != nil {
			domain.Project(t.Of(p.projected), at)
			violation += p.Distance(at, t.Of(p.projected), One) / p.references[k]
			at = t.Of(p.projected)
		}
		value += p.GShards[k].Value(at)
	}
	return value, math.Sqrt(violation)
}

// Measure returns the objective, given f(x) and Ax, and the violation. With no
// constraint that is the root mean square of a residual with this sum of squares.
func (p *Problem) Measure(f float64, ax []float64, squares float64) (objective, violation float64) {
	g, violation := p.TermValues(ax)
	if !p.Constrained() {
		violation = math.Sqrt(squares / float64(p.Cols))
	}
	return f + g, violation
}

// MeasureAt is Measure at a point that no step has reached. A nil x is 0, which
// takes no product.
func (p *Problem) MeasureAt(x []float64) (objective, violation float64) {
	if x == nil && !p.Constrained() {
		objective = p.FShards.ValueAtZero()
		for _, g := range p.GShards {
			objective += g.ValueAtZero()
		}
		return objective, 0
	}
	ax := make([]float64, p.Rows)
	if x == nil {
		return p.Measure(p.FShards.ValueAtZero(), ax, 0)
	}
	p.A.Apply(ax, x)
	return p.Measure(p.FShards.Value(x), ax, 0)
}

// TermConjugates returns Σ gₖ*(zₖ).
func (p *Problem) TermConjugates(z []float64) (sum float64) {
	for k, t := range p.Terms {
		sum += p.GShards[k].Conjugate(t.Of(z))
	}
	return sum
}

// NewPrimal returns zeros, one for each column.
func (p *Problem) NewPrimal() []float64 { return grid.Allocate(p.Cols) }

// NewDual returns zeros, one for each row.
func (p *Problem) NewDual() []float64 { return grid.Allocate(p.Rows) }
