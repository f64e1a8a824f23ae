package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/syntax"
)

// These look for what is valid here, but is written by habits from other systems.

// suspectMatrix looks for A * x meant as A @ x, as the sides of n are broadcast together.
func (c *compiler) suspectMatrix(n *syntax.Node, a, b expression, agree bool) {
	const advice = "* goes entry by entry, and a matrix product is written with @"
	for _, pair := range [][2]expression{{a, b}, {b, a}} {
		e, vector := pair[0], pair[1]
		if len(e.Shape) != 2 || len(vector.Shape) != 1 || vector.Size() == 1 {
			continue
		}
		if n.Text == "*" && e.data != nil && vector.data == nil {
			if !agree {
				c.fail(n.Span, "the shapes disagree: %s is %s but %s is %s; %s", c.quote(e.at), e.Layout, c.quote(vector.at), vector.Layout, advice)
			}
			c.warn("%s is %s: %s", c.quote(n), e.Layout, advice)
		}
		// If A is square, A * x - b would broadcast. That is believed only of an x that was said to be a matrix.
		product := find(func(n *syntax.Node) bool { return c.isTableTimesUnknown(n, e) }, e.at)
		if product != nil && vector.Size() == e.Shape[0] && (!agree || len(c.X.Shape) < 2) {
			c.fail(n.Span, "the shapes disagree: %s is %s but %s is %s; in %s, %s", c.quote(e.at), e.Layout, c.quote(vector.at), vector.Layout, c.quote(product), advice)
		}
	}
}

func (c *compiler) isTableTimesUnknown(n *syntax.Node, like expression) bool {
	isTable := func(n *syntax.Node) bool {
		return n.Kind == syntax.Name && slices.Equal(c.Data[n.Text].Shape, like.Shape)
	}
	return n.Is(syntax.Binary, "*") && slices.ContainsFunc(factors(n), isTable) &&
		slices.ContainsFunc(factors(n), func(n *syntax.Node) bool { return n.Is(syntax.Name, Unknown) })
}

// suspectSign looks for CVXPY's two spellings of logistic regression: logistic(-y * e), and logistic(e) - y @ e.
func (c *compiler) suspectSign(k call) {
	e := k.Args[1]
	subtracted := func(n *syntax.Node) bool {
		if !n.Is(syntax.Binary, "@") && !n.Is(syntax.Binary, "*") {
			return false
		}
		return notation(n.Args[1]) == notation(e) && !c.varies(n.Args[0]) && (n.Start < k.Start || n.End > k.End) && !insideLoss(c.objective, n)
	}
	if k.Name == "logistic" && c.varies(e) && (isNegated(e) || find(subtracted, c.objective) != nil) {
		c.warn("logistic(e) is Σ log(1 + exp(−e)), and CVXPY's has the opposite sign: if %s follows CVXPY, write softplus in place of logistic", c.quote(k.Node))
	}
}

// insideLoss reports whether inner is within the call of a convex function.
func insideLoss(tree, inner *syntax.Node) bool {
	return nil != find(func(n *syntax.Node) bool {
		if n.Kind != syntax.Call {
			return false
		}
		fn, _ := Lookup(n.Args[0].Text)
		return fn.of != nil && n.Start < inner.Start && inner.End < n.End
	}, tree)
}

// isNegated reports whether a product has an odd number of minus signs.
func isNegated(n *syntax.Node) bool {
	switch {
	case n.Kind == syntax.Unary:
		return !isNegated(n.Args[0])
	case n.Is(syntax.Binary, "*"), n.Is(syntax.Binary, "/"), n.Is(syntax.Binary, "@"):
		return isNegated(n.Args[0]) != isNegated(n.Args[1])
	}
	return false
}

// suspectLabels looks among the names that multiply a classifier's margin for labels that are not ±1.
func (c *compiler) suspectLabels(k call) {
	for _, n := range factors(k.Args[1]) {
		values := c.Data[n.Text].Values
		if n.Kind != syntax.Name || len(values) < 2 {
			continue
		}
		low, high := slices.Min(values), slices.Max(values)
		fix := map[[2]float64]string{{0, 1}: " - 1", {1, 2}: " - 3"}[[2]float64{low, high}]
		if fix != "" && !slices.ContainsFunc(values, func(v float64) bool { return v != low && v != high }) {
			c.warn("%s holds labels of %g and %g, but %s wants labels of −1 and 1: write (2*%[1]s%[5]s) in its place", n.Text, low, high, k.Name, fix)
		}
	}
}
