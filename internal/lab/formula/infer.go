package formula

import (
	"cmp"

	"github.com/saddle/saddle/internal/lab/syntax"
)

// guess is a shape that the data asks of an expression.
type guess struct {
	Shape
	loose bool // only its size is known, or it is a scanner's default
}

// or returns the better of two guesses, which is g unless the other says more.
func (g guess) or(other guess) guess {
	switch {
	case other.Size() == 0:
		return g
	case g.Size() == 0, g.loose && !other.loose, !other.loose && g.repeatsTo(other.Shape):
		return other
	}
	return g
}

// findShape takes the shape of x from the data, unless it is given.
func (c *compiler) findShape() error {
	found, err := c.infer(c.tree, guess{})
	if c.X.Size() == 0 {
		c.X = found.Shape
	}
	if err != nil || c.X.Size() > 0 {
		return err
	}
	// Any other mistake says more, and shows on a stand-in too.
	if c.X = GridOf(8, 8, 1); !c.Calls("project") {
		_, err = c.evaluate(c.tree)
	}
	return cmp.Or(err, c.mistake(c.tree.Span, "no data gives x a shape: add --shape, such as 100 or 64x64"))
}

// infer returns what x would have to be, for n to be as wanted and to agree with its own data.
func (c *compiler) infer(n *syntax.Node, want guess) (found guess, err error) {
	operands := n.Args
	switch {
	case !varies(n):
		return guess{}, nil
	case n.Kind == syntax.Name:
		return want, nil
	case n.Is(syntax.Binary, "@"):
		operands = operands[1:]
		want, err = c.multiplicand(n.Args[0], want)
	case n.Kind == syntax.Call:
		operands = operands[1:2]
		want, err = c.wantedBy(n, want)
	default:
		want, err = c.beside(n.Args, want)
	}
	for _, operand := range operands {
		if err != nil {
			break
		}
		var inner guess
		inner, err = c.infer(operand, want)
		found = found.or(inner)
	}
	return found, err
}

// beside adds to a guess the shapes of any arrays among the nodes.
func (c *compiler) beside(nodes []*syntax.Node, want guess) (guess, error) {
	for _, n := range nodes {
		if varies(n) {
			continue
		}
		data, err := c.constant(n, "")
		if err != nil {
			return want, err
		}
		// A number asks for nothing, unless it is a picture of one pixel.
		if data.Shape != VectorOf(1) {
			want = guess{Shape: data.Shape}.or(want)
		}
	}
	return want, nil
}

// multiplicand returns what a matrix multiplies, given what its product should be.
func (c *compiler) multiplicand(n *syntax.Node, product guess) (guess, error) {
	m, _, _, err := c.matrix(n)
	size := max(m.Cols, 1)
	if m.Cols == 0 && (m.Row || product.Shape != m.Shape) { // a dot product
		size = m.Rows
	}
	return guess{VectorOf(size), true}, err
}

// wantedBy returns what a call's first argument should be, given what the call should.
func (c *compiler) wantedBy(n *syntax.Node, want guess) (guess, error) {
	switch name := n.Args[0].Text; {
	case name == "conv":
		return want, nil
	case name == "grad" && want.Cols > 0:
		want.Order = max(want.Order-1, 0)
		return want, nil
	case name == "grad" && want.Rows > 0:
		want.Rows++
		return want, nil
	case name == "project" && want.Cols > 0 && c.Scanner != nil:
		c.sinograms[n] = want.Shape
		return guess{c.Scanner.Image(want.Shape), true}, nil
	}
	return c.beside(n.Args[2:], guess{})
}
