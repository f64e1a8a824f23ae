package formula

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// term is weight·f(e). With no f it is weight·e, for an e of one entry.
type term struct {
	weight     float64
	f          prox.Function
	constraint bool
	e          affine

	at    *syntax.Node // the call
	write rewrite      // how the term is written, given e
}

// terms is a sum that is convex and not affine.
type terms []term

func (c *compiler) call(n *syntax.Node) (value, error) {
	fn, _ := Lookup(n.Args[0].Text)
	v, err := c.argument(n.Args[1], fn.Name)
	if err != nil {
		return nil, err
	}
	if fn.linear != nil {
		return fn.linear(c, n, v)
	}
	shape := shapeOf(v)
	settings, err := c.settings(n, fn, shape)
	if err != nil {
		return nil, err
	}
	f, err := fn.of(shape, settings...)
	if err != nil {
		return nil, c.mistake(n.Span, "in %s, %v", c.quote(n), err)
	}
	if data, fixed := v.(Array); fixed {
		if fn.constraint {
			return nil, c.mistake(n.Span, "%s constrains nothing: it does not depend on x", c.quote(n))
		}
		return Number(f.Value(data.Values)), nil
	}
	e, _ := v.(affine)
	return terms{{weight: 1, f: f, constraint: fn.constraint, e: e, at: n, write: replacing(n, 1)}}, nil
}

// settings returns a call's arguments after the first, which has the given shape.
func (c *compiler) settings(n *syntax.Node, fn Function, shape Shape) (settings [][]float64, err error) {
	for i, arg := range n.Args[2:] {
		data, err := c.constant(arg, fn.Parameters[i+1])
		if err == nil && fn.Name != "box" {
			err = c.checkFinite(arg, data.Values...)
		}
		switch {
		case err != nil:
			return nil, err
		case !data.repeatsTo(shape):
			return nil, c.disagree(n, n.Args[1], shape, arg, data.Shape)
		case !data.isNumber():
			data.Values = filled(data.Values, shape.Size())
		}
		settings = append(settings, data.Values)
	}
	return settings, nil
}

// asTerms takes the value of n as part of the objective.
func (c *compiler) asTerms(n *syntax.Node, v value) (terms, error) {
	if shape := shapeOf(v); shape.Size() > 1 {
		return nil, c.mistake(n.Span, "%s is %s, but a term is a number: put it inside a function such as norm1, sum_squares or sum", c.quote(n), shape)
	}
	t := term{weight: 1, at: n, write: func(*syntax.Node) *syntax.Node { return n }}
	switch v := v.(type) {
	case Array:
		t.e = affine{shape: v.Shape, center: opposite(v.Values)}
	case affine:
		t.e = v
	case terms:
		return v, nil
	}
	return terms{t}, nil
}

func (c *compiler) addTerms(n *syntax.Node, a, b value) (value, error) {
	left, err := c.asTerms(n.Args[0], a)
	if err != nil {
		return nil, err
	}
	right, err := c.asTerms(n.Args[1], b)
	if err == nil && n.Text == "-" {
		right, err = c.weigh(n, right, -1, negated)
	}
	return slices.Concat(left, right), err
}

// weigh works out n, which is the terms times a weight.
func (c *compiler) weigh(n *syntax.Node, all terms, weight float64, write rewrite) (terms, error) {
	all = slices.Clone(all)
	for i, t := range all {
		if weight < 0 && t.f != nil {
			return nil, c.mistake(t.at.Span, "%s has a negative weight, which is not convex: weights must be 0 or more", c.quote(t.at))
		}
		all[i].weight *= weight
		all[i].write = func(e *syntax.Node) *syntax.Node { return write(t.write(e)) }
		if err := c.checkFinite(n, all[i].weight); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// pose returns the term for a solver, on an x of n entries, with how its operator's
// product is written and the factor that the function applies to that.
func (t term) pose(n int) (posed solve.Term, product *syntax.Node, factor float64) {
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
		return solve.Term{G: f}, unknownNode, 1
	}
	f, absorbed := stretch(t.f, e.scale, e.shape.Size())
	product, factor = e.linearNode(), e.scale
	switch {
	case !absorbed:
		posed.A, product, factor = e.operator(), scaled(e.scale, product), 1
	case e.linear != nil:
		posed.A = e.linear.form()
	}
	if !t.constraint {
		f = prox.Scale(f, t.weight)
	}
	if e.center != nil && factor != 1 {
		e.center = zip(e.center, []float64{factor}, arithmetic["/"])
	}
	f = prox.Shift(f, filled(e.center, e.shape.Size()))
	if posed.G = f; posed.A != nil && isIdentity(posed.A) {
		posed.A = nil
	}
	return posed, product, factor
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
	case prox.L1, prox.Norm2, prox.L21:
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
