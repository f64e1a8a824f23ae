package formula

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/syntax"
)

// newAxis stands, among the axes of an array, for one that None adds.
const newAxis = -1

// keeping returns the layout whose axes are those of l that are listed, with the given lengths.
func keeping(l array.Layout, axes, lengths []int) array.Layout {
	kept := array.Layout{Shape: lengths, Complex: l.Complex}
	for kept.Components < len(axes) && axes[kept.Components] != newAxis && axes[kept.Components] < l.Components {
		kept.Components++
	}
	kept.Colour = l.Colour && len(axes) > kept.Components+1 && axes[len(axes)-1] == len(l.Shape)-1
	return kept
}

// index checks e[…], as NumPy's basic indexing.
func (c *compiler) index(n *syntax.Node) expression {
	e := c.needAffine(c.operand(n.Args[0]), "an index")
	var axes, lengths, strides []int
	offset, axis, from := 0, 0, e.Strides()
	for _, index := range c.spelledOut(n, e) {
		switch {
		case index == nil:
			axes, lengths, strides = append(axes, axis), append(lengths, e.Shape[axis]), append(strides, from[axis])
		case index.Kind == syntax.Mark:
			axes, lengths, strides = append(axes, newAxis), append(lengths, 1), append(strides, 0)
			continue
		case index.Kind == syntax.Slice:
			first, count, step := c.slice(index, e.Shape[axis])
			axes, lengths, strides = append(axes, axis), append(lengths, count), append(strides, step*from[axis])
			offset += first * from[axis]
		default:
			i, length := c.integer(index, "an index"), e.Shape[axis]
			if i < -length || i >= length {
				c.fail(index.Span, "index %d is out of range: axis %d of %s has %d entries, counted from 0", i, axis, c.quote(e.at), length)
			}
			offset += (i + length) % length * from[axis]
		}
		axis++
	}
	to := c.admit(n, keeping(e.Layout, axes, lengths))
	out := c.view(e, viewOf(to, offset, strides), to, replacing(n, 0))
	out.differences = e.differences && len(lengths) == 1
	return out
}

// spelledOut returns the indices of e[…], with a nil for each axis that "..." or the end leaves whole.
func (c *compiler) spelledOut(n *syntax.Node, e expression) []*syntax.Node {
	indices, left, dots := slices.Clone(n.Args[1:]), len(e.Shape), -1
	for i, index := range indices {
		switch {
		case index.Is(syntax.Mark, "...") && dots >= 0:
			c.fail(index.Span, "an index can have only one ...")
		case index.Is(syntax.Mark, "..."):
			dots = i
		case index.Kind != syntax.Mark:
			left--
		}
	}
	if left < 0 {
		c.fail(n.Span, "%s has too many indices: %s is %s", c.quote(n), c.quote(e.at), e.Layout)
	}
	if dots < 0 {
		return append(indices, make([]*syntax.Node, left)...)
	}
	return slices.Replace(indices, dots, dots+1, make([]*syntax.Node, left)...)
}

// slice works out start:stop:step on an axis of the given length.
func (c *compiler) slice(n *syntax.Node, length int) (first, count, step int) {
	if step = 1; n.Args[2].Kind != syntax.Mark {
		step = c.integer(n.Args[2], "a step")
	}
	ends, least := [2]int{0, length}, 0
	if step < 0 {
		ends, least = [2]int{length - 1, -1}, -1
	}
	for i, arg := range n.Args[:2] {
		if arg.Kind == syntax.Mark {
			continue
		}
		if ends[i] = c.integer(arg, "an index"); ends[i] < 0 {
			ends[i] += length
		}
		ends[i] = min(max(ends[i], least), length+least)
	}
	if step != 0 {
		count = int(math.Ceil(float64(ends[1]-ends[0]) / float64(step)))
	}
	if count < 1 {
		c.fail(n.Span, "%s takes none of the %d entries", c.quote(n), length)
	}
	return ends[0], count, step
}

// scalar returns the value of n, which is needed for a shape and so is made of numbers alone.
func (c *compiler) scalar(n *syntax.Node, what string) float64 {
	e := c.constant(n, what)
	if e.Reals() > 1 || mentions(func(name string) bool { return c.Data[name].Size() > 1 }, n) || find(func(n *syntax.Node) bool { return n.Kind == syntax.Call }, n) != nil {
		c.fail(n.Span, "%s must be a number, and %s is not: to pick entries by a list, use a matrix and @", what, c.quote(n))
	}
	return e.data()[0]
}

func (c *compiler) integer(n *syntax.Node, what string) int {
	v := c.scalar(n, what)
	if v != math.Round(v) || math.Abs(v) > math.MaxInt32 {
		c.fail(n.Span, "%s must be a whole number of up to 9 digits, but is %g", what, v)
	}
	return int(v)
}

// axes returns the axes of e that n lists, which may count from the end.
func (c *compiler) axes(n *syntax.Node, e expression) (axes []int) {
	items, rank := []*syntax.Node{n}, len(e.Shape)
	if n.Kind == syntax.Tuple {
		items = n.Args
	}
	for _, item := range items {
		axis := c.integer(item, "an axis")
		if axis < -rank || axis >= rank {
			c.fail(item.Span, "there is no axis %d: %s is %s, and axes count from 0", axis, c.quote(e.at), e.Layout)
		}
		if axis = (axis + rank) % rank; slices.Contains(axes, axis) {
			c.fail(item.Span, "axis %d is given twice", axis)
		}
		axes = append(axes, axis)
	}
	return axes
}

// reduced returns the layout of l without some axes, and the view that gives each entry of l its place in that.
func reduced(l array.Layout, without []int) (array.Layout, array.View) {
	var axes, lengths []int
	for axis, length := range l.Shape {
		if !slices.Contains(without, axis) {
			axes, lengths = append(axes, axis), append(lengths, length)
		}
	}
	to, strides := keeping(l, axes, lengths), make([]int, len(l.Shape))
	for i, stride := range to.Strides() {
		strides[axes[i]] = stride
	}
	return to, viewOf(l, 0, strides)
}
