package formula

import (
	"math"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/prox"
)

// constraint checks a comparison, or a chain of them, and returns its terms.
func (c *compiler) constraint(n *syntax.Node) (terms []expression) {
	sides, signs := comparisons(n)
	if len(signs) == 2 && signs[0] == signs[1] && signs[0] != "=" && !c.varies(sides[0]) && !c.varies(sides[2]) {
		e, ends := c.operand(sides[1]), [2]expression{c.operand(sides[0]), c.operand(sides[2])}
		if signs[0] == ">=" {
			ends[0], ends[1] = ends[1], ends[0]
		}
		if e.affine != nil {
			return []expression{c.bounded(n, e, ends[0], ends[1], func(e *syntax.Node) *syntax.Node {
				return replacing(n, 0)(replacing(n.Args[0], 1)(e))
			})}
		}
	}
	for i, sign := range signs {
		pair := &syntax.Node{Span: n.Span, Kind: syntax.Binary, Text: sign, Args: sides[i : i+2]}
		terms = append(terms, c.comparison(pair))
	}
	return terms
}

func (c *compiler) comparison(n *syntax.Node) expression {
	less := 0
	if n.Text == ">=" {
		less = 1
	}
	a, b := c.operand(n.Args[less]), c.operand(n.Args[1-less]) // a ≤ b, or a = b
	unbounded := func(sign int) expression { return number(math.Inf(sign)) }
	switch {
	case a.data != nil && b.data != nil:
		c.fail(n.Span, "%s constrains nothing: it does not depend on an unknown", c.quote(n))
	case a.convex != nil && b.data != nil && n.Text != "=":
		return c.normAtMost(n, a, b, replacing(n, less))
	case a.convex != nil || b.convex != nil:
		c.fail(n.Span, "%s is not a constraint that can be posed: its sides must be affine, or a norm must be at most a number", c.quote(n))
	case n.Text != "=" && b.data != nil:
		return c.bounded(n, a, unbounded(-1), b, replacing(n, less))
	case n.Text != "=" && a.data != nil:
		return c.bounded(n, b, a, unbounded(1), replacing(n, 1-less))
	}
	f, sign := prox.Function(prox.Point{}), "="
	if n.Text != "=" {
		f, sign = prox.Box(math.Inf(-1), 0), "<="
		c.needReal(a, n.Text)
		c.needReal(b, n.Text)
	}
	difference := c.addAffine(n, a, b)
	difference.at = &syntax.Node{Span: n.Span, Kind: syntax.Binary, Text: "-", Args: []*syntax.Node{a.at, b.at}}
	withZero := &syntax.Node{Kind: syntax.Binary, Text: sign, Args: []*syntax.Node{nil, {Kind: syntax.Number, Text: "0"}}}
	return c.posedAs(term{constraint: true, at: n, write: replacing(withZero, 0)}, difference, fixed(f))
}

// bounded checks lower ≤ e ≤ upper, for ends that are data.
func (c *compiler) bounded(n *syntax.Node, e, lower, upper expression, write rewrite) expression {
	for _, side := range []expression{e, lower, upper} {
		c.needReal(side, n.Text)
	}
	for _, end := range []expression{lower, upper} {
		e = c.broadcast(e, c.common(n, e, end))
	}
	f := c.between(n, c.repeated(lower, e.Layout), c.repeated(upper, e.Layout))
	return c.posedAs(term{constraint: true, at: n, write: write}, e, f)
}

// normAtMost checks norm ≤ limit.
func (c *compiler) normAtMost(n *syntax.Node, norm, limit expression, write rewrite) expression {
	refuse := func() {
		c.fail(n.Span, "%s is not a constraint that can be posed: only norm1, norm2, norm_inf or sum_squares can be at most a number; for abs(e) write -r <= e <= r", c.quote(n))
	}
	if norm.Size() > 1 || limit.Reals() > 1 {
		refuse()
	}
	return expression{at: n, convex: func() []term {
		all := norm.convex()
		t := all[0]
		if len(all) > 1 || t.weight == 0 {
			refuse()
		}
		r := c.finite(limit.at, limit.data()[0]/t.weight)[0]
		if r < 0 {
			c.fail(n.Span, "%s cannot hold, since a norm is never negative", c.quote(n))
		}
		switch f := t.f.(type) {
		case prox.Norm2:
			t.f = prox.Ball{Radius: r}
		case prox.SquaredL2:
			t.f = prox.Ball{Radius: math.Sqrt(r)}
		case prox.L1:
			t.f = prox.L1Ball{Radius: r}
		case prox.MaxNorm:
			if t.f = prox.Box(-r, r); f.Complex {
				refuse()
			}
		case prox.L21: // also what norm1 is of complex entries
			t.f = prox.L1Ball{Radius: r, Complex: true}
		default:
			refuse()
		}
		t = t.rewritten(write)
		t.weight, t.constraint, t.at, t.typed = 1, true, n, n.Span
		return []term{t}
	}}
}
