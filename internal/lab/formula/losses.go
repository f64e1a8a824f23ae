package formula

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/prox"
)

// fixed is for a function that needs no data.
func fixed(f prox.Function) func() prox.Function { return func() prox.Function { return f } }

func always(f prox.Function) func(*compiler, call) func() prox.Function {
	return func(*compiler, call) func() prox.Function { return fixed(f) }
}

// margin is always, for the loss of a classifier.
func margin(f prox.Function) func(*compiler, call) func() prox.Function {
	return func(c *compiler, k call) func() prox.Function {
		c.suspectSign(k)
		return func() prox.Function {
			c.suspectLabels(k)
			return f
		}
	}
}

// lengths returns the sum of the lengths of vectors whose components are in so many planes.
func lengths(planes int) prox.Function {
	switch planes {
	case 1:
		return prox.L1{Weight: 1}
	case 2:
		return prox.L21{}
	}
	return prox.GroupNorm(prox.Planes(planes))
}

func (*compiler) norm1(k call) func() prox.Function { return fixed(lengths(k.e.Parts())) }

func (*compiler) maxNorm(k call) func() prox.Function {
	return fixed(prox.MaxNorm{Complex: k.e.Complex})
}

func (c *compiler) norm(k call) func() prox.Function {
	p, given := 2.0, k.args["p"]
	if given != nil {
		p = c.scalar(given, "p")
	}
	if given != nil && len(k.e.Shape) > 1 {
		c.warn("%s goes entry by entry, as norm1, norm2 and norm_inf do; NumPy and CVXPY would take a matrix's norm", c.quote(k.Node))
	}
	switch p {
	case 1:
		return c.norm1(k)
	case math.Inf(1):
		return c.maxNorm(k)
	case 2:
	default:
		c.fail(given.Span, "p must be 1, 2 or inf")
	}
	return fixed(prox.Norm2{})
}

func (c *compiler) norm21(k call) func() prox.Function {
	e, axes := k.e, []int{0}
	switch axis, groups := k.args["axis"], k.args["groups"]; {
	case axis != nil && groups != nil:
		c.fail(k.Span, "give norm21 an axis or groups, not both")
	case groups != nil:
		labels := c.setting(k, "groups")
		return c.labelled(e, func() []float64 { return filled(c.finite(groups, labels()...), e.Size()) })
	case axis != nil:
		axes = c.axes(axis, e)
	case e.differences:
		return c.norm1(k)
	case e.Components == 0 && !isField(e.Layout):
		c.fail(k.Span, "norm21 takes a gradient or another field, but %s is %s, which has no axis of components: give axis= or groups=, or use norm1 or norm2",
			c.quote(e.at), e.Layout)
	}
	to, v := reduced(e.Layout, axes)
	if v.Run() == to.Size() { // the axes are the first in storage
		return fixed(lengths(e.Reals() / to.Size()))
	}
	return c.labelled(e, func() []float64 {
		labels := make([]float64, e.Size())
		for i, place := range v.Places() {
			labels[i] = float64(place)
		}
		return labels
	})
}

// labelled returns the sum of the lengths of e's groups, given a label for each entry.
func (c *compiler) labelled(e expression, labels func() []float64) func() prox.Function {
	c.vector(4 * e.Reals())
	c.scratch += 100 * float64(e.Size()) // a map of the labels
	return func() prox.Function { return prox.GroupNorm(prox.Labelled(filled(labels(), e.Reals()))) }
}

// setting checks an argument that has a value for each entry of e, or one for all.
func (c *compiler) setting(k call, name string) func() []float64 {
	data, to := c.needReal(c.constant(k.args[name], name), name), k.e.Layout
	if !fits(data.Layout, to) {
		c.disagree(k.Node, k.e, data)
	}
	to.Complex = false
	return c.repeated(data, to)
}

// parameter checks an argument that is a number, and must pass a test that rule describes.
func (c *compiler) parameter(k call, name, rule string, valid func(float64) bool) func() float64 {
	data := c.constant(k.args[name], name)
	refuse := func() { c.fail(k.Span, "in %s, %s must be a number %s", c.quote(k.Node), name, rule) }
	if data.Reals() > 1 {
		refuse()
	}
	return func() float64 {
		v := c.finite(data.at, data.data()...)[0]
		if !valid(v) {
			refuse()
		}
		return v
	}
}

func (c *compiler) huber(k call) func() prox.Function {
	d := c.parameter(k, "d", "above 0", func(d float64) bool { return d > 0 })
	return func() prox.Function { return prox.Huber(d()) }
}

func (c *compiler) quantile(k call) func() prox.Function {
	level := c.parameter(k, "q", "from 0 to 1", func(q float64) bool { return q >= 0 && q <= 1 })
	return func() prox.Function {
		q := level()
		return prox.Piecewise{MinSlope: []float64{q - 1}, MaxSlope: []float64{q}}
	}
}

func (c *compiler) ball(k call) func() prox.Function {
	r := c.parameter(k, "r", "from 0 up", func(r float64) bool { return r >= 0 })
	return func() prox.Function { return prox.Ball{Radius: r()} }
}

func (c *compiler) poisson(k call) func() prox.Function {
	counts := c.setting(k, "counts")
	c.vector(k.e.Size())
	return func() prox.Function {
		values := c.finite(k.args["counts"], counts()...)
		if slices.Min(values) < 0 {
			c.fail(k.Span, "in %s, counts cannot be negative", c.quote(k.Node))
		}
		return prox.Poisson{Counts: filled(values, k.e.Size())}
	}
}

func (c *compiler) box(k call) func() prox.Function {
	return c.between(k.Node, c.setting(k, "lo"), c.setting(k, "hi"))
}

// between returns the constraint lower ≤ e ≤ upper, which n states.
func (c *compiler) between(n *syntax.Node, lower, upper func() []float64) func() prox.Function {
	return func() prox.Function {
		lo, hi := lower(), upper()
		for i := range max(len(lo), len(hi)) {
			if l, h := lo[i%len(lo)], hi[i%len(hi)]; !(h-l >= 0) {
				c.fail(n.Span, "in %s, the box is empty: no number is from %g up to %g", c.quote(n), l, h)
			}
		}
		return prox.Piecewise{Lower: lo, Upper: hi}
	}
}
