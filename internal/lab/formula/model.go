package formula

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula/array"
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
	InF            bool         // or else its rows come next in z
	Layout         array.Layout // of what the function is applied to
}

// Value returns the term's value at the solver's x. That of a constraint is 0 or +Inf.
func (t Term) Value(x []float64) float64 {
	if t.A != nil {
		x = apply(t.A, x)
	}
	return t.G.Value(x)
}

// Split is the choice of f, g and A for min f(x) + g(Ax), in the paper's notation.
type Split struct{ F, G, A string }

// Lines returns an equation for each of the three.
func (s Split) Lines() []string {
	product := "v = Ax"
	if s.A != "Ax" {
		product += " = " + s.A
	}
	return []string{"f(x) = " + s.F, "g(v) = " + s.G, product}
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
		m.Terms = append(m.Terms, Term{posed[i], c.Source[t.typed.Start:t.typed.End], notation(t.written()), t.constraint, inF[i], t.layout})
	}
	m.Split, m.Warnings = split(terms, rows, inF, k.Unknowns), c.warnings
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

// split writes down which terms went into f. Those of g keep their order.
func split(terms []term, rows []rowsOfA, inF []bool, unknowns []Variable) Split {
	var names, products []string
	for _, v := range unknowns {
		names = append(names, v.Name)
	}
	stacked := func(parts []string) string {
		if len(parts) == 1 {
			return parts[0]
		}
		return "(" + strings.Join(parts, "; ") + ")"
	}
	several := len(slices.DeleteFunc(slices.Clone(inF), func(in bool) bool { return in })) > 1
	var f, g *syntax.Node
	for i, t := range terms {
		v := &syntax.Node{Kind: syntax.Name, Text: "v"}
		if several {
			v.Text += subscripts.Replace(strconv.Itoa(len(products) + 1))
		}
		switch {
		case inF[i]:
			f = added(f, t.written())
		case t.f == nil && len(names) == 1:
			g, products = added(g, renamed(t.written(), names[0], v)), append(products, names[0])
		case t.f == nil:
			g, products = added(g, t.written()), append(products, stacked(names))
		default:
			g, products = added(g, t.write(added(scaled(rows[i].factor, v), t.e.offsetNode))), append(products, notation(rows[i].node))
		}
	}
	if products == nil {
		products = names
	}
	return Split{F: notation(f), G: notation(g), A: stacked(products)}
}

// renamed returns n with v in place of a name.
func renamed(n *syntax.Node, name string, v *syntax.Node) *syntax.Node {
	if n.Is(syntax.Name, name) {
		return v
	}
	for i, arg := range n.Args {
		n = replacing(n, i)(renamed(arg, name, v))
	}
	return n
}
