// Package inner holds the iterators for the z-subproblem of Algorithm 1,
//
//	minimise g*(w) − ⟨w, Ax̄⟩ + ½‖w − z‖²_M₂, from w = z.
package inner

import (
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Subproblem is what an iterator is built from.
type Subproblem struct {
	*compute.Problem
	Metric *metric.Scaled
	Rounds int
	// Tol is where the exact iterator stops.
	Tol float64
	// Step, if positive, replaces the step of BCD's rows or of proximal gradient.
	Step   float64
	Visits blocks.Options // the order and the seed
	// Cold starts the iterations from w = 0.
	Cold bool

	pull []float64 // M₂z, for a cold start
}

// Begin is for an iterator that needs only the subproblem's slope at its start, z. It
// sets q to Ax̄. For a cold start it moves z to 0 and adds M₂z to q, which is the same problem.
func (s *Subproblem) Begin(q, z []float64, at Point) {
	if at.Product(s.Machine, q, 0); !s.Cold {
		return
	}
	if s.pull == nil {
		s.pull = s.NewDual()
	}
	s.Metric.ApplyM2(s.pull, z)
	s.Combine(q, 1, q, 1, s.pull)
	clear(z)
}

// Point is x̄, with Ax̄ = (1 + Theta)·Now − Theta·Before.
type Point struct {
	X           []float64 // an iterator may overwrite it
	Now, Before []float64
	Theta       float64
}

// Product sets dst to Ax̄ on the rows from first on.
func (at Point) Product(m *compute.Machine, dst []float64, first int) {
	m.Combine(dst, 1+at.Theta, at.Now[first:], -at.Theta, at.Before[first:])
}

// Iterator moves z towards the solution of its subproblem.
type Iterator interface {
	// Advance returns the passes that it took over each Gram block.
	Advance(z []float64, at Point) (passes float64)
	// Retune follows a change of τ in the metric.
	Retune()
	// UsesProduct is false if Advance reads only the point's X.
	UsesProduct() bool
}

// closedForm solves the subproblem on the blocks where M₂ is diagonal.
type closedForm struct {
	*Subproblem
	step    [][]float64 // by block; nil for a Gram block
	terms   []diagonalTerm
	product []float64
}

type diagonalTerm struct {
	terms.Term
	g    *compute.Function
	step []float64
}

// NewClosedForm returns the exact step for the diagonal blocks of M₂, which
// must each have terms within them.
func NewClosedForm(s *Subproblem) Iterator {
	c := &closedForm{Subproblem: s, step: make([][]float64, len(s.Metric.Parts))}
	for b, part := range s.Metric.Parts {
		if part.Gram > 0 {
			continue
		}
		if c.step[b] = make([]float64, len(part.Weights)); len(part.Weights) > 1 && c.product == nil {
			c.product = s.NewDual()
		}
		for _, t := range s.Within(part.First, part.A) {
			step := compute.Part(c.step[b], t.First-part.First, t.End-part.First)
			c.terms = append(c.terms, diagonalTerm{t, s.Function(t.G, t.Rows()), step})
		}
	}
	c.Retune()
	return c
}

func (c *closedForm) UsesProduct() bool { return c.terms != nil }

func (c *closedForm) Retune() {
	for b, part := range c.Metric.Parts {
		for i := range c.step[b] {
			c.step[b][i] = 1 / part.Weights[i]
		}
	}
}

func (c *closedForm) Advance(z []float64, at Point) float64 {
	for b, part := range c.Metric.Parts {
		switch step, z := c.step[b], part.Of(z); len(step) {
		case 0:
		case 1:
			c.Combine3(z, 1, z, step[0]*(1+at.Theta), part.Of(at.Now), -step[0]*at.Theta, part.Of(at.Before))
		default:
			at.Product(c.Machine, part.Of(c.product), part.First)
			c.MulAdd(z, z, 1, part.Of(c.product), step)
		}
	}
	for _, t := range c.terms {
		t.g.ProxConjugate(t.Of(z), t.step)
	}
	return 1
}
