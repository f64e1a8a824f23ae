package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// affine is scale·L·x − center, where x holds all the unknowns. The scale is kept apart from L
// so that it can go into a term's function, and L stay the plain operator that a solver knows.
type affine struct {
	size   int // in reals
	scale  float64
	linear *linear
	center []float64 // nil is 0, and one value stands for all

	offsetNode *syntax.Node // how −center is written
}

// linear is an operator on x.
type linear struct {
	operator linops.Operator // nil is the identity
	node     *syntax.Node    // how L·x is written
}

// operator returns scale·L.
func (e affine) operator() linops.Operator {
	if e.linear.operator == nil {
		return linops.Scale(linops.Identity(e.size), e.scale)
	}
	return linops.Scale(e.linear.operator, e.scale)
}

// rewrite says how a step is written, given how its operand is.
type rewrite func(operand *syntax.Node) *syntax.Node

// unwritten is the rewrite of a step that nobody typed, such as broadcasting.
func unwritten(operand *syntax.Node) *syntax.Node { return operand }

// replacing is the rewrite that puts the operand in place of n's ith argument.
func replacing(n *syntax.Node, i int) rewrite {
	return func(operand *syntax.Node) *syntax.Node {
		copied := *n
		copied.Args = slices.Clone(n.Args)
		copied.Args[i] = operand
		return &copied
	}
}

// step is a linear map that an expression goes through.
type step struct {
	bulk
	operator func() linops.Operator
	chained  bool // its norm times that of what it is applied to is a good bound
}

// through returns a step's result on e, which is data or affine, and has the given layout.
func (c *compiler) through(s step, e expression, to array.Layout, write rewrite) expression {
	out := expression{Layout: to, at: e.at, offset: e.offset, scaled: e.scaled}
	if e.data != nil {
		c.vector(to.Reals())
		out.data = func() []float64 { return apply(s.operator(), c.finite(e.at, e.data()...)) }
		return out
	}
	if e.offset {
		c.vector(e.Reals() + to.Reals())
	}
	out.bulk = c.multiply(s.bulk, e.bulk)
	out.affine = func() affine {
		in, a := e.affine(), s.operator()
		next := affine{size: to.Reals(), scale: in.scale, linear: &linear{a, write(in.linear.node)}}
		if inner := in.linear.operator; inner != nil && s.chained {
			next.linear.operator = linops.Chain(a, inner)
		} else if inner != nil {
			next.linear.operator = multiplied(a, inner)
		}
		if in.center != nil {
			next.center, next.offsetNode = apply(a, filled(c.finite(e.at, in.center...), in.size)), write(in.offsetNode)
		}
		return next
	}
	return out
}

func apply(a linops.Operator, x []float64) []float64 {
	rows, _ := a.Dims()
	y := make([]float64, rows)
	a.Apply(y, x)
	return y
}

// onParts returns the step that takes s on each of the parts of a complex array, if l is that.
func (c *compiler) onParts(s step, l array.Layout) step {
	if !l.Complex {
		return s
	}
	both := s
	both.rows, both.cols, both.entries = 2*s.rows, 2*s.cols, 2*s.entries
	if sharedGrid(both.bulk, both.bulk, s.perRow) == nil {
		both.form = sparse
		c.sparse(both.bulk)
		c.scratch += 5 * both.sparseBytes()
	}
	both.operator = func() linops.Operator {
		a := s.operator()
		joined := linops.Join(linops.Multiply(a, linops.Window(both.cols, 0, s.cols)), linops.Multiply(a, linops.Window(both.cols, s.cols, s.cols)))
		if _, apart := joined.(linops.Stack); apart {
			return linops.Entries(joined)
		}
		return joined
	}
	return both
}

func (e affine) times(factor float64, write rewrite) affine {
	if e.scale *= factor; e.center != nil {
		e.center, e.offsetNode = zip(e.center, []float64{factor}, times), write(e.offsetNode)
	}
	return e
}

// shifted subtracts values, which is written as adding node.
func (e affine) shifted(values []float64, node *syntax.Node) affine {
	switch {
	case values == nil:
	case e.center == nil:
		e.center, e.offsetNode = values, node
	default:
		e.center, e.offsetNode = zip(e.center, values, plus), added(e.offsetNode, node)
	}
	return e
}

// plus adds an expression of the same layout.
func (e affine) plus(other affine) affine {
	sum := e
	if e.linear == other.linear {
		sum.scale += other.scale
	} else {
		sum.scale, sum.linear = 1, &linear{
			operator: summed(e.operator(), other.operator()),
			node:     added(scaled(e.scale, e.linear.node), scaled(other.scale, other.linear.node)),
		}
	}
	return sum.shifted(other.center, other.offsetNode)
}

// filled repeats values to size entries. It may return values itself.
func filled(values []float64, size int) []float64 {
	if len(values) == size || values == nil {
		return values
	}
	return slices.Repeat(values, size/len(values))
}

// zip combines two lists entry by entry, repeating the shorter.
func zip(a, b []float64, op func(a, b float64) float64) []float64 {
	out := make([]float64, max(len(a), len(b)))
	for i := range out {
		out[i] = op(a[i%len(a)], b[i%len(b)])
	}
	return out
}

func opposite(values []float64) []float64 { return zip([]float64{0}, values, minus) }

func plus(a, b float64) float64  { return a + b }
func minus(a, b float64) float64 { return a - b }
func times(a, b float64) float64 { return a * b }
func over(a, b float64) float64  { return a / b }
