package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
)

// guess is a shape that the data asks of an expression. With a nil Shape it asks for none.
type guess struct {
	array.Layout
	loose bool // only its size is known, or it is a scanner's default
}

// or returns the better of two guesses, which is g unless the other says more.
func (g guess) or(other guess) guess {
	if other.Shape != nil && (g.Shape == nil || !other.loose && (g.loose || fits(g.Layout, other.Layout))) {
		return other
	}
	return g
}

// shapeOfX takes the shape of x from the data, unless it is given.
func (c *compiler) shapeOfX() array.Layout {
	var found guess
	for _, tree := range c.posed() {
		found = found.or(c.infer(tree, guess{})) // which also finds the sinograms
	}
	if c.X.Shape != nil {
		return c.X
	}
	if found.Complex = false; found.Shape != nil {
		return found.Layout
	}
	// Any other mistake says more, and in a simple formula it shows on a stand-in too.
	if len(c.Formula.unknowns) == 0 && !c.FixesSize() && nil == find(func(n *syntax.Node) bool { return n.Kind == syntax.Call && hasOptions(n) }, c.objective) {
		c.place(Variable{Name: Unknown, Layout: array.Of(8, 8)}, 64)
		c.operand(c.objective)
	}
	c.fail(c.objective.Span, "no data gives x a shape: add --shape, such as 100 or 64x64")
	return array.Layout{}
}

// infer returns what x would have to be, for n to be as wanted and to agree with its own data.
func (c *compiler) infer(n *syntax.Node, want guess) (found guess) {
	under := n.Args
	switch {
	case n.Is(syntax.Name, Unknown):
		return want
	case !c.waits(n):
		return guess{}
	case n.Is(syntax.Binary, "@"):
		under, want = under[1:], c.multiplicand(n.Args[0], want)
	case n.Kind == syntax.Index:
		under, want = under[:1], guess{}
	case n.Kind == syntax.Call:
		if coils, ok := c.underCoils(n); ok {
			return guess{Layout: array.Of(coils.Shape[1:]...)}
		}
		under, want = under[1:2], c.wantedBy(n, want)
	default:
		if sides, signs := comparisons(n); signs != nil {
			under = sides
		}
		want = c.amongData(under, want)
	}
	for _, operand := range under {
		found = found.or(c.infer(operand, want))
	}
	return found
}

// amongData adds to a guess the shapes of any nodes that have one already.
func (c *compiler) amongData(nodes []*syntax.Node, want guess) guess {
	for _, n := range nodes {
		if n == nil || c.waits(n) {
			continue
		}
		// A number asks for nothing, unless it is a picture of one pixel.
		if e := c.operand(n); e.Size() > 1 || len(e.Shape) > 1 {
			want = guess{Layout: e.Layout}.or(want)
		}
	}
	return want
}

// underCoils finds the S of fft2c(S*x), if it has a first axis beyond the picture's. x is then one picture.
func (c *compiler) underCoils(call *syntax.Node) (coils array.Layout, ok bool) {
	n := call.Args[1]
	if !calls(call, "fft2c") || !n.Is(syntax.Binary, "*") || !slices.ContainsFunc(n.Args, func(n *syntax.Node) bool { return n.Is(syntax.Name, Unknown) }) {
		return coils, false
	}
	coils = c.amongData(n.Args, guess{}).Layout
	return coils, len(coils.Shape) > 2 && !coils.Colour
}

// multiplicand returns what a matrix multiplies, given what its product should be.
func (c *compiler) multiplicand(n *syntax.Node, product guess) guess {
	m := c.matrix(n)
	rows, cols := m.dims()
	switch {
	case len(m.Shape) < 2 && (m.row || product.Size() != rows || len(product.Shape) != 1): // a dot product
		cols = rows
	case len(m.Shape) == 2 && m.product == nil && len(product.Shape) == 2 && product.Shape[0] == rows && product.Shape[1] > 1:
		return guess{array.Of(cols, product.Shape[1]), true}
	}
	return guess{array.Of(cols), true}
}

// wantedBy returns what a call's first argument should be, given what the call should.
func (c *compiler) wantedBy(n *syntax.Node, want guess) guess {
	args, axes := arguments(n), len(want.Shape)
	switch name := n.Args[0].Text; {
	case slices.Contains([]string{"conv", "fft2c", "real", "imag", "abs", "square", "pos"}, name):
		return want
	case name == "grad" && axes == 1 && args["axes"] == nil:
		return guess{array.Of(want.Size() + 1), want.loose}
	case name == "grad" && axes > 1:
		if want.Components > 0 || isField(want.Layout) {
			want.Shape, want.Components = want.Shape[1:], max(want.Components-1, 0)
		}
		return want
	case name == "project" && axes == 2 && c.Scanner != nil:
		c.sinograms[n] = want.Shape
		return guess{array.Of(c.Scanner.Image(want.Shape)...), true}
	}
	return c.amongData([]*syntax.Node{args["counts"], args["lo"], args["hi"], args["groups"]}, guess{})
}
