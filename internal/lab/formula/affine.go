package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// affine is scale·L·x − center. The scale is kept apart from L so that it can go
// into a term's function, and L stay the plain operator that a solver knows.
type affine struct {
	shape  Shape
	scale  float64
	linear *linear   // nil is the identity
	center []float64 // nil is 0; it repeats to the shape

	offsetNode *syntax.Node // how −center is written
}

// linear is an operator on x. Forming a product or a sum can be slow, so that waits for form.
type linear struct {
	form func() linops.Operator
	node *syntax.Node // how L·x is written
}

var unknownNode = &syntax.Node{Kind: syntax.Name, Text: Unknown}

func (e affine) linearNode() *syntax.Node {
	if e.linear == nil {
		return unknownNode
	}
	return e.linear.node
}

// operator returns scale·L.
func (e affine) operator() linops.Operator {
	if e.linear == nil {
		return linops.Scale(linops.Identity(e.shape.Size()), e.scale)
	}
	return linops.Scale(e.linear.form(), e.scale)
}

// rewrite says how a step is written, given how its operand is.
type rewrite func(operand *syntax.Node) *syntax.Node

// replacing is the rewrite that puts the operand in place of n's ith argument.
func replacing(n *syntax.Node, i int) rewrite {
	return func(operand *syntax.Node) *syntax.Node {
		copied := *n
		copied.Args = slices.Clone(n.Args)
		copied.Args[i] = operand
		return &copied
	}
}

// through returns A·e, which has the given shape.
func (e affine) through(a linops.Operator, shape Shape, write rewrite) affine {
	out := affine{shape: shape, scale: e.scale, linear: &linear{node: write(e.linearNode())}}
	out.linear.form = func() linops.Operator {
		if e.linear == nil {
			return a
		}
		return linops.Multiply(a, e.linear.form())
	}
	if e.center != nil {
		out.center, out.offsetNode = make([]float64, shape.Size()), write(e.offsetNode)
		a.Apply(out.center, filled(e.center, e.shape.Size()))
	}
	return out
}

func (e affine) times(factor float64, write rewrite) affine {
	if e.scale *= factor; e.center != nil {
		e.center, e.offsetNode = zip(e.center, []float64{factor}, arithmetic["*"]), write(e.offsetNode)
	}
	return e
}

// shifted subtracts values that repeat to e's shape, which is written as adding node.
func (e affine) shifted(values []float64, node *syntax.Node) affine {
	switch {
	case values == nil:
	case e.center == nil:
		e.center, e.offsetNode = values, node
	default:
		e.center, e.offsetNode = zip(e.center, values, arithmetic["+"]), added(e.offsetNode, node)
	}
	return e
}

// plus adds an expression of the same shape.
func (e affine) plus(other affine) affine {
	sum := e
	if e.linear == other.linear {
		sum.scale += other.scale
	} else {
		sum.scale, sum.linear = 1, &linear{
			form: func() linops.Operator { return linops.Add(e.operator(), other.operator()) },
			node: added(scaled(e.scale, e.linearNode()), scaled(other.scale, other.linearNode())),
		}
	}
	return sum.shifted(other.center, other.offsetNode)
}

// repeated returns an e of one entry at every entry of a shape.
func (e affine) repeated(shape Shape) affine {
	if e.shape.Size() == shape.Size() {
		e.shape = shape
		return e
	}
	return e.through(ones(shape.Size(), 1), shape, func(n *syntax.Node) *syntax.Node { return n })
}

func ones(rows, cols int) linops.Operator {
	a, _ := linops.NewDense(rows, cols, slices.Repeat([]float64{1}, rows*cols)) // the sizes agree
	return a
}

// differences returns the n − 1 differences of neighbours in a vector of n.
func differences(n int) linops.Operator {
	rowStart, columns := make([]int, n), make([]int32, 0, 2*n)
	for i := range n - 1 {
		rowStart[i+1], columns = 2*(i+1), append(columns, int32(i), int32(i+1))
	}
	a, _ := linops.NewSparse(n-1, n, rowStart, columns, slices.Repeat([]float64{-1, 1}, n-1)) // well formed
	return a
}
