package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// arithmetic checks n, which is a + b, a - b, a * b or a / b.
func (c *compiler) arithmetic(n *syntax.Node, a, b expression) (e expression) {
	isSum := n.Text == "+" || n.Text == "-"
	switch {
	case isSum && (a.convex != nil || b.convex != nil):
		return c.addTerms(n, a, b)
	case a.data != nil && b.data != nil:
		e = c.combine(n, a, b)
	case isSum:
		e = c.addAffine(n, a, b)
	case n.Text == "/" && b.data != nil:
		one := number(1)
		one.at = n
		e = c.weighted(n, a, c.combine(n, one, b), replacing(n, 0))
	case n.Text == "/":
		c.fail(n.Span, "%s is not affine: it divides by something that depends on %s", c.quote(n), c.unknownIn(b.at))
	case b.data != nil:
		e = c.weighted(n, a, b, replacing(n, 0))
	case a.data != nil:
		e = c.weighted(n, b, a, replacing(n, 1))
	case a.convex != nil || b.convex != nil:
		c.fail(n.Span, "%s is not convex as written: both factors depend on unknowns", c.quote(n))
	default:
		c.fail(n.Span, "%s is not affine: both factors depend on unknowns; sum_squares(e) is the sum of e*e", c.quote(n))
	}
	e.differences = (a.differences || b.differences) && len(e.Shape) == 1
	return e
}

// common returns the layout that the two sides of n broadcast to.
func (c *compiler) common(n *syntax.Node, a, b expression) array.Layout {
	both, ok := join(a.Layout, b.Layout)
	c.suspectMatrix(n, a, b, ok)
	if !ok {
		c.disagree(n, a, b)
	}
	return c.admit(n, both)
}

func (c *compiler) disagree(n *syntax.Node, a, b expression) {
	c.fail(n.Span, "the shapes disagree: %s is %s but %s is %s", c.quote(a.at), a.Layout, c.quote(b.at), b.Layout)
}

var (
	realSigns    = map[string]func(a, b float64) float64{"+": plus, "-": minus, "*": times, "/": over}
	complexSigns = map[string]func(a, b complex128) complex128{
		"+": func(a, b complex128) complex128 { return a + b }, "-": func(a, b complex128) complex128 { return a - b },
		"*": func(a, b complex128) complex128 { return a * b }, "/": func(a, b complex128) complex128 { return a / b },
	}
)

// combine checks arithmetic on data.
func (c *compiler) combine(n *syntax.Node, a, b expression) expression {
	to := c.common(n, a, b)
	left, right, size := c.repeated(a, to), c.repeated(b, to), to.Size()
	c.vector(to.Reals())
	return expression{Layout: to, at: n, row: a.row || b.row, data: func() []float64 {
		p, q := left(), right()
		for i, v := range q[:min(size, len(q))] {
			if n.Text == "/" && v == 0 && (!to.Complex || q[size+i] == 0) {
				c.fail(b.at.Span, "this divides by zero")
			}
		}
		if !to.Complex {
			return zip(p, q, realSigns[n.Text])
		}
		out, op := make([]float64, 2*size), complexSigns[n.Text]
		for i := range size {
			v := op(complex(p[i], p[size+i]), complex(q[i], q[size+i]))
			out[i], out[size+i] = real(v), imag(v)
		}
		return out
	}}
}

// addAffine checks n, a sum or a difference in which a or b is affine. Any sign but + means a − b.
func (c *compiler) addAffine(n *syntax.Node, a, b expression) expression {
	to, subtract := c.common(n, a, b), n.Text != "+"
	if subtract && b.data == nil {
		b, subtract = c.weighted(n, b, number(-1), negated), false
	}
	if a.data != nil {
		a, b = b, a
	}
	sum := c.broadcast(a, to)
	first := sum.affine
	if b.data != nil {
		if sum.offset || !subtract { // the usual e − b shares b
			c.vector(2 * to.Reals())
		}
		values := c.repeated(b, to)
		sum.offset, sum.affine = true, func() affine {
			if subtract {
				return first().shifted(values(), negated(b.at))
			}
			return first().shifted(opposite(values()), b.at)
		}
		return sum
	}
	other := c.broadcast(b, to)
	if sum.offset && other.offset {
		c.vector(to.Reals())
	}
	for _, e := range []expression{sum, other} {
		if e.scaled || e.bulk.form == whole {
			c.scale(e.bulk)
		}
	}
	sum.scaled = max(sum.bulk.form, other.bulk.form) <= window // x + x is 2x
	sum.bulk, sum.offset = c.add(sum.bulk, other.bulk), sum.offset || other.offset
	sum.affine = func() affine { return first().plus(other.affine()) }
	return sum
}

// weighted checks n, which is e times the data w.
func (c *compiler) weighted(n *syntax.Node, e, w expression, write rewrite) expression {
	switch {
	case e.convex != nil:
		return c.weighTerms(n, e, w, write)
	case w.Reals() == 1:
		return c.timesNumber(n, e, w, write)
	}
	to := c.common(n, e, w)
	if to.Complex && (w.Complex || e.bulk.form == lazy || e.Size() < to.Size()) {
		return c.modulated(n, e, w, to, write)
	}
	weights := c.broadcast(w, array.Layout{Shape: to.Shape, Components: to.Components, Colour: to.Colour})
	s := step{bulk: bulkOf(diagonal, to.Reals(), to.Reals(), 1)}
	c.kept += s.sparseBytes()
	s.operator = func() linops.Operator { return linops.Diagonal(filled(c.finite(n, weights.data()...), to.Reals())) }
	return c.through(s, c.broadcast(e, to), to, write)
}

// timesNumber is weighted for a real number.
func (c *compiler) timesNumber(n *syntax.Node, e, w expression, write rewrite) expression {
	out := e
	if e.data != nil || e.offset {
		c.vector(e.Reals())
	}
	if e.data != nil {
		out.data = func() []float64 { return zip(e.data(), w.data(), times) }
	} else {
		out.scaled, out.affine = true, func() affine { return e.affine().times(c.finite(n, w.data()...)[0], write) }
	}
	return out
}

// modulated is weighted for a complex result. What only repeats along the first axes is not copied.
func (c *compiler) modulated(n *syntax.Node, e, w expression, to array.Layout, write rewrite) expression {
	period := func(e expression, isComplex bool) expression {
		l := to
		if v := spread(e.Layout, to); v.Run() == e.Size() {
			l = e.Layout
		}
		l.Complex = isComplex
		return c.broadcast(e, l)
	}
	e, w = period(e, true), period(w, w.Complex)
	s := step{bulk: bulkOf(lazy, to.Reals(), e.Reals(), 0), chained: true, operator: func() linops.Operator {
		re, im := array.Array{Layout: array.Layout{Shape: []int{w.Size()}, Complex: w.Complex}, Values: c.finite(n, w.data()...)}.NumPy()
		return linops.Modulation(to.Size(), e.Size(), re, im)
	}}
	return c.through(s, e, to, write)
}

// factors returns those of a product or a quotient, through any signs.
func factors(n *syntax.Node) []*syntax.Node {
	switch {
	case n.Kind == syntax.Unary:
		return factors(n.Args[0])
	case n.Is(syntax.Binary, "*"), n.Is(syntax.Binary, "/"):
		return slices.Concat(factors(n.Args[0]), factors(n.Args[1]))
	}
	return []*syntax.Node{n}
}
