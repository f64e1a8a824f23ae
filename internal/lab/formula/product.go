package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/linops"
)

// matrix is what stands left of @: a number times data or an operator.
type matrix struct {
	expression // the matrix itself, whose data is nil if it has an operator
	operator   linops.Operator
	product    linops.Shape // of the result, if that is not a vector
	matlab     bool
	factor     func() float64
}

// dims takes a vector as a column.
func (m matrix) dims() (rows, cols int) {
	if len(m.Shape) == 2 {
		return m.Shape[0], m.Shape[1]
	}
	return m.Size(), 1
}

func (c *compiler) matrix(n *syntax.Node) matrix {
	if c.varies(n) {
		c.fail(n.Span, "%s depends on %s, but what stands left of @ must be data", c.quote(n), c.unknownIn(n))
	}
	multiple := func(of *syntax.Node, sign string, by expression) matrix {
		m := c.matrix(of)
		factor := m.factor
		m.factor = func() float64 { return realSigns[sign](factor(), by.data()[0]) }
		return m
	}
	switch {
	case n.Kind == syntax.Unary:
		return multiple(n.Args[0], "*", number(-1))
	case n.Is(syntax.Binary, "*") && c.isNumber(n.Args[0]):
		return multiple(n.Args[1], "*", c.operand(n.Args[0]))
	case (n.Is(syntax.Binary, "*") || n.Is(syntax.Binary, "/")) && c.isNumber(n.Args[1]):
		return multiple(n.Args[0], n.Text, c.operand(n.Args[1]))
	}
	m := matrix{factor: func() float64 { return 1 }}
	if a := c.Data[n.Text]; n.Kind == syntax.Name {
		m.operator, m.product, m.matlab = a.Operator, a.Product, a.MATLAB
		m.expression = expression{Layout: a.Layout, at: n}
	}
	if m.operator == nil {
		m.expression = c.operand(n)
	}
	if len(m.Shape) > 2 {
		c.fail(n.Span, "%s is %s, which is no matrix", c.quote(n), m.Layout)
	}
	return m
}

// isNumber reports whether n, which is data, is one real number. It remembers, or a chain of
// products would be checked twice as often at each link.
func (c *compiler) isNumber(n *syntax.Node) bool {
	is, known := c.numbers[n]
	if !known && !slices.ContainsFunc(factors(n), func(n *syntax.Node) bool { return n.Kind == syntax.Name && c.Data[n.Text].Operator != nil }) {
		before := c.tally
		is = c.operand(n).Reals() == 1
		c.numbers[n], c.tally = is, before
	}
	return is
}

// product checks A @ e. It takes e's entries row by row if A has a column for each, and is
// otherwise NumPy's product of two matrices.
func (c *compiler) product(n *syntax.Node) expression {
	m, e := c.matrix(n.Args[0]), c.needAffine(c.operand(n.Args[1]), "@")
	rows, cols := m.dims()
	to := array.Layout{Shape: linops.Shape{rows}, Complex: m.Complex || e.Complex}
	if len(m.Shape) < 2 && e.Size() == rows { // a dot product
		rows, cols, to.Shape = 1, rows, nil
	}
	if m.product != nil {
		to.Shape = m.product
	}
	s := c.entriesOf(m, rows, cols)
	switch {
	case e.Size() == cols && m.matlab && len(e.Shape) > 1 && slices.Max(e.Shape) < cols:
		c.warn("%s takes the entries of %s row by row; if MATLAB made it for X(:), which goes by columns, write %[3]s @ vec(%[4]s)",
			c.quote(m.at), c.quote(e.at), c.Source[m.at.Start:m.at.End], c.Source[e.at.Start:e.at.End])
	case e.Size() == cols:
	case len(e.Shape) == 2 && len(m.Shape) == 2 && e.Shape[0] == cols:
		to.Shape = linops.Shape{rows, e.Shape[1]}
		c.admit(n, to)
		s = c.onColumns(s, e.Shape[1])
	default:
		c.disagree(n, m.expression, e)
	}
	if !m.Complex {
		s = c.onParts(s, to)
	}
	e = c.broadcast(e, array.Layout{Shape: e.Shape, Components: e.Components, Colour: e.Colour, Complex: to.Complex})
	flat := array.Layout{Shape: linops.Shape{e.Size()}, Complex: to.Complex}
	e = c.view(e, array.View{Shape: e.Shape, Strides: e.Strides()}, flat, unwritten)
	e = c.through(s, e, to, replacing(replacing(n, 0)(m.at), 1))
	if m.at == n.Args[0] {
		return e
	}
	var factor float64
	return c.timesNumber(n, e, expression{data: func() []float64 {
		factor = m.factor()
		return []float64{factor}
	}}, func(operand *syntax.Node) *syntax.Node { return scaled(factor, operand) })
}

// entriesOf returns the step of a matrix. That of a complex one is [re −im; im re].
func (c *compiler) entriesOf(m matrix, rows, cols int) step {
	if m.operator != nil {
		return ready(m.operator)
	}
	parts := m.Parts()
	if m.Complex {
		c.vector(4 * rows * cols)
	}
	return step{bulk: bulkOf(table, parts*rows, parts*cols, float64(parts*cols)), operator: func() linops.Operator {
		values := c.finite(m.at, m.data()...)
		if m.Colour { // a row of pixels
			re, im := array.Array{Layout: m.Layout, Values: values}.NumPy()
			values = slices.Concat(re, im)
		}
		if m.Complex {
			re, im := values[:rows*cols], values[rows*cols:]
			values = make([]float64, 4*rows*cols)
			for k := range re {
				top := k/cols*2*cols + k%cols
				bottom := top + 2*rows*cols
				values[top], values[top+cols], values[bottom], values[bottom+cols] = re[k], -im[k], im[k], re[k]
			}
		}
		a, _ := linops.NewDense(parts*rows, parts*cols, values) // the sizes agree
		return a
	}}
}

// onColumns returns the step that takes s on each column of a matrix with so many.
func (c *compiler) onColumns(s step, width int) step {
	wide := step{bulk: bulkOf(sparse, s.rows*width, s.cols*width, s.perRow), operator: func() linops.Operator {
		a := linops.Entries(s.operator())
		rowStart, columns, values := []int{0}, []int32(nil), []float64(nil)
		for i := range s.rows * width {
			from, entries := a.Row(i / width)
			for _, j := range from {
				columns = append(columns, j*int32(width)+int32(i%width))
			}
			values = append(values, entries...)
			rowStart = append(rowStart, len(values))
		}
		kronecker, _ := linops.NewSparse(s.rows*width, s.cols*width, rowStart, columns, values) // well formed
		return kronecker
	}}
	wide.entries = s.entries * float64(width)
	c.sparse(wide.bulk)
	c.list(s.bulk, wide.bulk)
	return wide
}
