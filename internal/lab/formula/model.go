package formula

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// Model is a formula, posed for a solver.
type Model struct {
	Unknowns []Variable
	Terms    []Term // in the order typed, without those of weight 0
	Problem  solve.Problem
	Split    Split
	Warnings []string // about what is valid, but often not meant
}

// Term is one of a model's terms.
type Term struct {
	solve.Term
	Text, Notation string // as it was typed, and as the paper would write it
	Constraint     bool
}

// Value returns the term's value at the solver's x. That of a constraint is 0 or +Inf.
func (t Term) Value(x []float64) float64 {
	if t.A != nil {
		x = apply(t.A, x)
	}
	return t.G.Value(x)
}

// Build computes the data's expressions, forms the operators, and shares the terms between f
// and g. It takes Memory. Its error is a [*Mistake] that only values show, such as a negative weight.
func (k *Checked) Build() (_ *Model, err error) {
	defer caught(&err)
	c, m := k.compiler, &Model{Unknowns: k.Unknowns}
	var terms []term
	for _, e := range k.terms {
		terms = append(terms, e.convex()...)
	}
	if terms = slices.DeleteFunc(terms, func(t term) bool { return t.weight == 0 && !t.constraint }); len(terms) == 0 {
		c.fail(c.objective.Span, "every weight is 0, so there is nothing to solve")
	}
	posed, rows := make([]solve.Term, len(terms)), make([]rowsOfA, len(terms))
	for i, t := range terms {
		c.finite(t.at, t.e.center...)
		c.finite(t.at, t.e.scale, t.e.scale*t.e.scale*t.weight)
		posed[i], rows[i] = t.pose(k.Size)
	}
	var inF []bool
	m.Problem, inF = solve.Sum(k.Size, posed...)
	for i, t := range terms {
		m.Terms = append(m.Terms, Term{posed[i], c.Source[t.typed.Start:t.typed.End], notation(t.written()), t.constraint})
	}
	m.Split, m.Warnings = split(terms, rows, blocksOf(m.Problem.A, posed, inF), k.Unknowns), c.warnings
	return m, nil
}

// rowsOfA says how a posed term's A·x is written, and the factor that its function applies to that.
type rowsOfA struct {
	node   *syntax.Node // nil is x itself
	factor float64
}

// pose returns the term for a solver, on an x of n entries.
func (t term) pose(n int) (posed solve.Term, rows rowsOfA) {
	e := t.e
	if t.f == nil {
		slope := make([]float64, n)
		if e.scale != 0 {
			e.operator().Adjoint(slope, []float64{t.weight})
		}
		f := prox.Linear(slope...)
		if e.center != nil {
			f.Constant = -t.weight * e.center[0]
		}
		return solve.Term{G: f}, rowsOfA{}
	}
	sign := 1.0
	if t.mirrored {
		sign, e = -1, e.times(-1, unwritten)
	}
	f, absorbed := stretch(t.f, e.scale, e.size)
	posed.A, rows = e.linear.operator, rowsOfA{e.linear.node, sign * e.scale}
	if !absorbed {
		posed.A, rows = e.operator(), rowsOfA{scaled(e.scale, e.linear.node), sign}
	} else if e.center != nil && e.scale != 1 {
		e.center = zip(e.center, []float64{e.scale}, over)
	}
	if !t.constraint {
		f = prox.Scale(f, t.weight)
	}
	if posed.G = prox.Shift(f, filled(e.center, e.size)); posed.A != nil && isIdentity(posed.A) {
		posed.A = nil
	}
	return posed, rows
}

func isIdentity(a linops.Operator) bool {
	d := linops.DiagonalOf(a)
	return d != nil && slices.Min(d) == 1 && slices.Max(d) == 1
}

// stretch returns y ↦ f(scale·y) on size entries, or f itself and false if that has no simple form.
func stretch(f prox.Function, scale float64, size int) (prox.Function, bool) {
	if scale == 0 || scale == 1 {
		return f, scale == 1
	}
	switch f := f.(type) {
	case prox.Point:
		return f, true
	case prox.L1, prox.Norm2, prox.L21, prox.MaxNorm, prox.Grouped:
		return prox.Scale(f, math.Abs(scale)), true
	case prox.SquaredL2:
		return prox.Scale(f, scale*scale), true
	case prox.Ball:
		return prox.Ball{Radius: f.Radius / math.Abs(scale)}, true
	case prox.Piecewise:
		return f.Stretch(filled([]float64{scale}, size))
	}
	return f, false
}

// written returns the term as it was typed.
func (t term) written() *syntax.Node { return t.write(t.argument) }
