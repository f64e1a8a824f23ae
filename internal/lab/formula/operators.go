package formula

import (
	"cmp"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// MaxKernel is the most entries that a kernel may have: a product costs that many times the picture.
const MaxKernel = 1 << 16

// argument evaluates what a function or an operator is applied to.
func (c *compiler) argument(n *syntax.Node, user string) (value, error) {
	v, err := c.operand(n)
	if _, nonlinear := v.(terms); nonlinear && err == nil {
		return nil, c.mistake(n.Span, "%s is not affine, so it cannot go inside %s", c.quote(n), user)
	}
	return v, err
}

// apply returns A·v, for data or an affine v.
func apply(a linops.Operator, v value, shape Shape, write rewrite) value {
	if e, ok := v.(affine); ok {
		return e.through(a, shape, write)
	}
	data, _ := v.(Array)
	out := Array{Shape: shape, Values: make([]float64, shape.Size())}
	a.Apply(out.Values, data.Values)
	return out
}

func (c *compiler) total(n *syntax.Node, v value) (value, error) {
	return apply(ones(1, shapeOf(v).Size()), v, VectorOf(1), replacing(n, 1)), nil
}

func (c *compiler) gradient(n *syntax.Node, v value) (value, error) {
	switch s := shapeOf(v); {
	case s.Cols == 0 && s.Rows == 1:
		return nil, c.mistake(n.Span, "%s is a number, which has no differences", c.quote(n.Args[1]))
	case s.Cols == 0:
		return apply(differences(s.Rows), v, VectorOf(s.Rows-1), replacing(n, 1)), nil
	case s.Order == 2:
		return nil, c.mistake(n.Span, "grad goes at most two deep on a picture")
	default:
		d := &linops.Gradient{Rows: s.Rows, Cols: s.Cols, Layers: s.Planes()}
		s.Order++
		return apply(d, v, s, replacing(n, 1)), nil
	}
}

func (c *compiler) convolution(n *syntax.Node, v value) (value, error) {
	node := n.Args[2]
	k, err := c.constant(node, "a kernel")
	if err != nil {
		return nil, err
	}
	s := shapeOf(v)
	a := &linops.Convolution{Rows: s.Rows, Cols: s.Cols, Layers: s.Planes(), KernelRows: k.Rows, KernelCols: max(k.Cols, 1), Kernel: k.Values}
	switch {
	case k.Planes() > 1:
		return nil, c.mistake(node.Span, "%s is %s, but a kernel has one channel", c.quote(node), k.Shape)
	case k.Size() > MaxKernel:
		return nil, c.mistake(node.Span, "%s is %s, but a kernel has at most %d entries: crop it", c.quote(node), k.Shape, MaxKernel)
	case s.Cols == 0 && min(a.KernelRows, a.KernelCols) > 1:
		return nil, c.disagree(n, n.Args[1], s, node, k.Shape)
	case s.Cols == 0:
		a.Rows, a.Cols, a.KernelRows, a.KernelCols = 1, s.Rows, 1, k.Size()
	case k.Row:
		a.KernelRows, a.KernelCols = 1, k.Size()
	}
	if err := c.checkFinite(node, k.Values...); err != nil {
		return nil, err
	}
	return apply(a, v, s, replacing(n, 1)), nil
}

func (c *compiler) projection(n *syntax.Node, v value) (value, error) {
	s := shapeOf(v)
	switch {
	case c.Scanner == nil:
		return nil, c.mistake(n.Span, "project needs a scanner, which only the problems ct and formula have")
	case s.Cols == 0 || s.Planes() > 1:
		return nil, c.mistake(n.Span, "project takes a grey picture, but %s is %s", c.quote(n.Args[1]), s)
	}
	r, err := c.Scanner.Projector(s, c.sinograms[n])
	if err != nil {
		return nil, c.mistake(n.Span, "%v", err)
	}
	return apply(r.Operator, v, r.Product, replacing(n, 1)), nil
}

// matrix evaluates what stands left of @, as a number times a matrix. bare is where the matrix is written.
func (c *compiler) matrix(n *syntax.Node) (m Array, factor float64, bare *syntax.Node, err error) {
	if varies(n) {
		return m, 0, n, c.mistake(n.Span, "%s depends on x, but what stands left of @ must be data", c.quote(n))
	}
	if n.Kind == syntax.Unary {
		m, factor, bare, err = c.matrix(n.Args[0])
		return m, -factor, bare, err
	}
	for i, side := range n.Args {
		if !n.Is(syntax.Binary, "*") && (!n.Is(syntax.Binary, "/") || i == 0) {
			continue
		}
		if number, err := c.constant(side, ""); err == nil && number.isNumber() {
			m, factor, bare, err = c.matrix(n.Args[1-i])
			return m, arithmetic[n.Text](factor, number.Values[0]), bare, err
		}
	}
	v, err := c.evaluate(n)
	m, _ = v.(Array)
	return m, 1, n, err
}

// product works out A @ e, which takes e's entries row by row.
func (c *compiler) product(n *syntax.Node) (value, error) {
	m, factor, bare, err := c.matrix(n.Args[0])
	if err != nil {
		return nil, err
	}
	v, err := c.argument(n.Args[1], "@")
	if err != nil {
		return nil, err
	}
	rows, cols, size := m.Rows, max(m.Cols, 1), shapeOf(v).Size()
	if m.Cols == 0 && size == rows { // a dot product
		rows, cols = 1, rows
	}
	switch {
	case m.Planes() > 1:
		return nil, c.mistake(bare.Span, "%s is %s, which is no matrix", c.quote(bare), m.Shape)
	case cols != size:
		return nil, c.disagree(n, bare, m.Shape, n.Args[1], shapeOf(v))
	case m.Operator == nil:
		if err := c.checkFinite(bare, m.Values...); err != nil {
			return nil, err
		}
		if m.Operator, err = linops.NewDense(rows, cols, m.Values); err != nil {
			return nil, c.mistake(bare.Span, "%v", err)
		}
	}
	v = apply(m.Operator, v, cmp.Or(m.Product, VectorOf(rows)), replacing(replacing(n, 0)(bare), 1))
	return c.multiply(n, n, v, Number(factor), func(operand *syntax.Node) *syntax.Node { return scaled(factor, operand) })
}
