package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// MaxKernel is the most entries that a kernel may have.
const MaxKernel = 1 << 22

// total checks sum(e) and sum(e, axis=…).
func (c *compiler) total(k call) expression {
	e := k.e
	switch axis := k.args["axis"]; {
	case axis != nil:
		to, v := reduced(e.Layout, c.axes(axis, c.needAffine(e, "a sum along an axis")))
		return c.scatter(e, v, to, k.write)
	case e.convex != nil:
		return totalOfTerms(k)
	}
	return c.sumOf(e, k.write)
}

func (c *compiler) sumOf(e expression, write rewrite) expression {
	return c.through(c.onParts(c.ones(1, e.Size()), e.Layout), e, array.Layout{Complex: e.Complex}, write)
}

// storedAxes returns where some axes of l are in the order of storage.
func storedAxes(l array.Layout, axes []int) (stored []int) {
	for _, axis := range axes {
		stored = append(stored, slices.Index(l.Order(), axis))
	}
	return stored
}

// gridAxes returns the axes of l that are neither components nor channels.
func gridAxes(l array.Layout) (axes []int) {
	for axis := range l.Grid() {
		axes = append(axes, l.Components+axis)
	}
	return axes
}

func (c *compiler) gradient(k call) expression {
	e, axes := k.e, gridAxes(k.e.Layout)
	switch given := k.args["axes"]; {
	case given != nil:
		axes = c.axes(given, e)
	case len(axes) == 0 || len(e.Shape) == 1 && e.Size() == 1:
		c.fail(e.at.Span, "%s is %s, which has no differences", c.quote(e.at), e.Layout)
	case len(e.Shape) == 1:
		to := array.Layout{Shape: linops.Shape{e.Size() - 1}, Complex: e.Complex}
		out := c.through(c.onParts(c.neighbours(e.Size()), to), e, to, k.write)
		out.differences = true
		return out
	}
	to := e.Layout
	to.Shape, to.Components = slices.Concat([]int{len(axes)}, e.Shape), e.Components+1
	c.admit(k.Node, to)
	d := linops.Difference(e.Stored(), storedAxes(e.Layout, axes)...)
	return c.through(c.onParts(ready(d), to), e, to, k.write)
}

// ready is the step of an operator that is there already.
func ready(a linops.Operator) step {
	return step{bulk: measure(a), operator: func() linops.Operator { return a }}
}

// neighbours is the n − 1 differences in a vector of n.
func (c *compiler) neighbours(n int) step {
	s := step{bulk: bulkOf(sparse, n-1, n, 2), operator: func() linops.Operator {
		rowStart, columns := make([]int, n), make([]int32, 0, 2*n)
		for i := range n - 1 {
			rowStart[i+1], columns = 2*(i+1), append(columns, int32(i), int32(i+1))
		}
		a, _ := linops.NewSparse(n-1, n, rowStart, columns, slices.Repeat([]float64{-1, 1}, n-1)) // well formed
		return a
	}}
	c.sparse(s.bulk)
	return s
}

func (c *compiler) symmetricGradient(k call) expression {
	e, field := k.e, k.e.Layout
	if field.Components == 0 && isField(field) {
		field.Components = 1
	}
	d := len(field.Grid())
	if field.Components == 0 || field.Shape[0] != d {
		c.fail(k.Span, "symgrad takes a field with a component for each axis, such as 2×64×64, but %s is %s", c.quote(e.at), e.Layout)
	}
	if e.Components == 0 { // its channels lie before what are now components
		e = c.broadcast(e, field)
	}
	to, stored := field, field.Stored()[1:]
	to.Shape = slices.Concat([]int{d * (d + 1) / 2}, field.Shape[1:])
	axes := storedAxes(field, gridAxes(field))
	for i := range axes {
		axes[i]--
	}
	return c.through(c.onParts(ready(linops.SymmetricGradient(stored, axes...)), to), e, c.admit(k.Node, to), k.write)
}

// convolution checks conv(e, k). The kernel acts on the last axes of e's grid.
func (c *compiler) convolution(k call) expression {
	e, kernel := k.e, c.needReal(c.constant(k.args["k"], "a kernel"), "a kernel")
	grid, shape := e.Grid(), kernel.Shape
	switch {
	case kernel.Colour:
		c.fail(kernel.at.Span, "%s is %s, but a kernel has one channel", c.quote(kernel.at), kernel.Layout)
	case kernel.Size() > MaxKernel:
		c.fail(kernel.at.Span, "%s is %s, but a kernel has at most %d entries: crop it", c.quote(kernel.at), kernel.Layout, MaxKernel)
	case kernel.Size() == 1, len(grid) == 1 && slices.Max(shape) == kernel.Size(), len(shape) == 1 && kernel.row:
		shape = linops.Shape{kernel.Size()}
	case len(shape) == 1 && len(grid) > 1: // a column
		shape = linops.Shape{kernel.Size(), 1}
	}
	if len(grid) == 0 {
		grid = linops.Shape{1}
	}
	if len(shape) > len(grid) {
		c.disagree(k.Node, e, kernel)
	}
	c.vector(8 * (grid.Size() + 8*kernel.Size())) // the padded tiles, and the spectra
	out := c.through(step{bulk: bulkOf(lazy, e.Reals(), e.Reals(), 0), operator: func() linops.Operator {
		return linops.NewConvolution(slices.Concat([]int{e.Reals() / grid.Size()}, grid), shape, c.finite(kernel.at, kernel.data()...))
	}}, e, e.Layout, k.write)
	out.differences = e.differences
	return out
}

func (c *compiler) projection(k call) expression {
	e := k.e
	if c.Scanner == nil {
		c.fail(k.Span, "project needs a scanner, which only the problems ct and formula have")
	} else if len(e.Shape) != 2 || e.Colour {
		c.fail(k.Span, "project takes a grey picture, but %s is %s", c.quote(e.at), e.Layout)
	}
	scan, err := c.Scanner.Projector(e.Shape, c.sinograms[k.Node])
	if err != nil {
		c.fail(k.Span, "%v", err)
	}
	return c.through(c.onParts(ready(scan.Operator), e.Layout), e, array.Layout{Shape: scan.Product, Complex: e.Complex}, k.write)
}

// fourier checks fft2c(e), which transforms the last two axes but for any channels.
func (c *compiler) fourier(k call) expression {
	to := k.e.Layout
	if to.Complex = true; len(to.Grid()) < 2 {
		c.fail(k.Span, "fft2c takes a picture, or a stack of them, but %s is %s", c.quote(k.e.at), k.e.Layout)
	}
	grid := to.Grid()[len(to.Grid())-2:]
	c.vector(4*grid.Size() + 64*(grid[0]+grid[1]))
	s := step{bulk: bulkOf(lazy, to.Reals(), to.Reals(), 0), chained: true, operator: func() linops.Operator { return linops.Fourier(to.Stored()) }}
	return c.through(s, c.broadcast(k.e, to), to, k.write)
}

// part checks real(e) or imag(e).
func (c *compiler) part(k call) expression {
	e, to := k.e, k.e.Layout
	to.Complex = false
	v := viewOf(to, 0, to.Strides())
	if k.Name == "imag" {
		if v.Offset = to.Size(); !e.Complex {
			c.fail(k.Span, "%s is real: x is complex only if some data is", c.quote(e.at))
		}
	}
	out := c.view(e, v, to, k.write)
	out.differences = e.differences
	return out
}

// byColumns checks vec(e), whose first axis varies fastest.
func (c *compiler) byColumns(k call) expression {
	v := array.View{Shape: slices.Clone(k.e.Shape), Strides: k.e.Strides()}
	slices.Reverse(v.Shape)
	slices.Reverse(v.Strides)
	return c.view(k.e, v, array.Layout{Shape: linops.Shape{k.e.Size()}, Complex: k.e.Complex}, k.write)
}
