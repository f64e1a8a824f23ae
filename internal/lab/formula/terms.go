package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/prox"
)

// term is weight·f(e), or weight·f(−e) if it is mirrored. With no f it is weight·e, for an e of one entry.
type term struct {
	weight               float64
	f                    prox.Function
	constraint, mirrored bool
	e                    affine

	at       *syntax.Node // the call or the comparison
	typed    syntax.Span  // that, with its weight
	argument *syntax.Node // how e is written
	write    rewrite      // how the term is written, given e
}

func (t term) rewritten(write rewrite) term {
	inner := t.write
	t.write = func(e *syntax.Node) *syntax.Node { return write(inner(e)) }
	return t
}

// termOf checks the call of a convex function on an affine expression.
func (c *compiler) termOf(k call, f func() prox.Function) expression {
	out := c.posedAs(term{constraint: k.constraint, mirrored: k.mirrored, at: k.Node, write: k.write}, k.e, f)
	if k.entry != nil {
		out.Layout, out.Complex = k.e.Layout, false
	}
	return out
}

// posedAs completes t as the function f of e, and counts what posing it for a solver takes.
func (c *compiler) posedAs(t term, e expression, f func() prox.Function) expression {
	c.rows, c.entries = c.rows+e.Reals(), c.entries+e.bulk.stored()
	if e.offset && t.constraint { // its ends move
		c.vector(3 * e.Reals())
	} else if e.offset {
		c.vector(e.Reals())
	}
	if e.scaled || t.mirrored {
		c.scale(e.bulk)
		c.vector(6 * e.Reals())
	}
	if e.bulk.form <= diagonal || e.bulk.form == sparse && e.bulk.perRow == 1 { // it may join the others in f
		c.inF++
		c.merges = c.merges || c.inF > 1 || e.bulk.form != whole
		if e.Reals() < c.size { // it is first spread over all of x, as a list of pieces
			c.scratch += 150 * float64(c.size)
		}
	}
	return expression{at: t.at, convex: func() []term {
		t.weight, t.e, t.f, t.typed, t.argument = 1, e.affine(), f(), t.at.Span, e.at
		return []term{t}
	}}
}

// summand takes e as a part of the objective.
func (c *compiler) summand(e expression) expression {
	if e.Size() > 1 {
		c.fail(e.at.Span, "%s is %s, but a term is a number: put it inside a function such as norm1, sum_squares or sum", c.quote(e.at), e.Layout)
	}
	return c.asTerms(e)
}

// asTerms returns the sum of e's entries as terms.
func (c *compiler) asTerms(e expression) expression {
	if e.convex != nil {
		return e
	}
	n := c.needReal(e, "the objective").at
	if e.Size() > 1 {
		e = c.sumOf(e, unwritten)
	}
	if e.scaled {
		c.scale(e.bulk)
	}
	c.inF, c.merges = c.inF+1, true
	c.vector(c.size)
	return expression{at: n, convex: func() []term {
		t := term{weight: 1, at: n, typed: n.Span, write: func(*syntax.Node) *syntax.Node { return n }}
		if e.data != nil {
			t.e = affine{size: 1, center: opposite(e.data())}
		} else {
			t.e = e.affine()
		}
		return []term{t}
	}}
}

// addTerms checks n, a sum or a difference of which a or b is convex.
func (c *compiler) addTerms(n *syntax.Node, a, b expression) expression {
	var to array.Layout
	if a.convex != nil && a.Size() == 1 || b.convex != nil && b.Size() == 1 {
		a, b = c.summand(a), c.summand(b)
	} else {
		to = c.common(n, a, b)
		a, b = c.entriesAsTerms(n, a, b, to), c.entriesAsTerms(n, b, a, to)
	}
	if n.Text == "-" {
		b = c.weighTerms(n, b, number(-1), negated)
	}
	return expression{Layout: to, convex: func() []term { return slices.Concat(a.convex(), b.convex()) }}
}

// entriesAsTerms takes e, which is added to another array, as terms of that layout.
func (c *compiler) entriesAsTerms(n *syntax.Node, e, other expression, to array.Layout) expression {
	if e.convex == nil {
		return c.asTerms(c.broadcast(e, to))
	}
	if e.Size() != to.Size() {
		c.fail(n.Span, "%s is %s but %s is %s: sum each by itself", c.quote(e.at), e.Layout, c.quote(other.at), other.Layout)
	}
	return e
}

// totalOfTerms checks the sum of a convex expression.
func totalOfTerms(k call) expression {
	if k.e.Size() == 1 {
		return k.e
	}
	return expression{convex: func() []term {
		all := k.e.convex()
		for i, t := range all {
			if all[i] = t.rewritten(k.write); len(all) == 1 {
				all[i].typed = k.Span
			}
		}
		return all
	}}
}

// weighTerms checks n, which is a convex e times the data w.
func (c *compiler) weighTerms(n *syntax.Node, e, w expression, write rewrite) expression {
	if w.Reals() > 1 {
		return c.weighEntries(n, e, w, write)
	}
	out := e
	out.convex = func() []term {
		all, weight := e.convex(), w.data()[0]
		for i, t := range all {
			if weight < 0 && t.f != nil {
				c.negativeWeight(t)
			}
			if t.weight = c.finite(n, t.weight*weight)[0]; len(all) == 1 && n.Text != "-" {
				t.typed = n.Span
			}
			all[i] = t.rewritten(write)
		}
		return all
	}
	return out
}

func (c *compiler) negativeWeight(t term) {
	c.fail(t.at.Span, "%s has a negative weight, which is not convex: weights must be 0 or more", c.quote(t.at))
}

// weighEntries is weighTerms for an array of weights, as in sum(w*abs(e)).
func (c *compiler) weighEntries(n *syntax.Node, e, w expression, write rewrite) expression {
	refuse := func() {
		c.fail(n.Span, "the weight of %s must be a number, but is %s: put it inside the function", c.quote(e.at), w.Layout)
	}
	if e.Size() == 1 || w.Complex || !fits(w.Layout, e.Layout) {
		refuse()
	}
	entries := c.broadcast(w, e.Layout)
	c.vector(3 * e.Size())
	out := e
	out.convex = func() []term {
		all, weights := e.convex(), c.finite(n, entries.data()...)
		t := all[0]
		f, piecewise := prox.Canonical(t.f).(prox.Piecewise)
		if len(all) > 1 || !piecewise {
			refuse()
		} else if slices.Min(weights) < 0 {
			c.negativeWeight(t)
		}
		weighted := prox.Piecewise{Smoothing: make([]float64, len(weights)), MinSlope: make([]float64, len(weights)), MaxSlope: make([]float64, len(weights))}
		for i, weight := range weights {
			if p := f.At(i); weight > 0 {
				weighted.Smoothing[i], weighted.MinSlope[i], weighted.MaxSlope[i] = p.Smoothing/weight, p.MinSlope*weight, p.MaxSlope*weight
			}
		}
		t.f = weighted
		return []term{t.rewritten(write)}
	}
	return out
}
