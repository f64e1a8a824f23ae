package formula

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// beside returns l as it goes with another layout. That is NumPy's rule but for two cases: an
// array of one entry has no axes, and a grey picture has one channel beside a colour one of its size.
func beside(l, other array.Layout) array.Layout {
	grid := other.Grid()
	switch {
	case l.Size() == 1 && other.Size() > 1:
		return array.Layout{Complex: l.Complex}
	case other.Colour && !l.Colour && len(grid) > 1 && len(l.Shape) >= len(grid) && slices.Equal(l.Shape[len(l.Shape)-len(grid):], grid) &&
		(l.Components > 0 || len(l.Shape) < len(other.Shape)):
		l.Shape, l.Colour = append(slices.Clip(l.Shape), 1), true
	}
	return l
}

// join returns the layout that two broadcast to, if there is one.
func join(a, b array.Layout) (both array.Layout, ok bool) {
	if a, b = beside(a, b), beside(b, a); len(a.Shape) < len(b.Shape) {
		a, b = b, a
	}
	both = array.Layout{Shape: slices.Clone(a.Shape), Components: a.Components, Colour: a.Colour || b.Colour, Complex: a.Complex || b.Complex}
	if len(b.Shape) == len(a.Shape) {
		both.Components = max(a.Components, b.Components)
	}
	both.Colour = both.Colour && both.Components < len(both.Shape)
	last := both.Shape[len(a.Shape)-len(b.Shape):]
	for axis, length := range b.Shape {
		if length != last[axis] && min(length, last[axis]) != 1 {
			return both, false
		}
		last[axis] = max(last[axis], length)
	}
	return both, true
}

// fits reports whether l broadcasts to the shape of whole.
func fits(l, whole array.Layout) bool {
	both, ok := join(l, whole)
	return ok && (slices.Equal(both.Shape, whole.Shape) || both.Size() == 1)
}

// isField reports whether a plain array has the shape of a gradient, as 2×64×64 does.
func isField(l array.Layout) bool { return len(l.Grid()) > 2 && l.Shape[0] == len(l.Grid())-1 }

// viewOf returns the view, in the order in which l is stored, that moves by strides[axis] along each axis of l.
func viewOf(l array.Layout, offset int, strides []int) array.View {
	v := array.View{Offset: offset, Shape: l.Stored()}
	for _, axis := range l.Order() {
		v.Strides = append(v.Strides, strides[axis])
	}
	return v
}

// spread returns the view of a real array of layout l that broadcasts it to another.
func spread(l, to array.Layout) array.View {
	l = beside(l, to)
	strides := make([]int, len(to.Shape))
	for axis, stride := range l.Strides() {
		if l.Shape[axis] > 1 {
			strides[len(to.Shape)-len(l.Shape)+axis] = stride
		}
	}
	return viewOf(to, 0, strides)
}

// broadcast returns e with the given layout. If only that is complex, e gains imaginary parts of 0.
func (c *compiler) broadcast(e expression, to array.Layout) expression {
	shaped := to
	shaped.Complex = e.Complex
	if e.affine != nil && e.Reals() == 1 && to.Size() > 1 {
		e = c.through(c.ones(to.Size(), 1), e, shaped, unwritten)
	} else {
		e = c.view(e, spread(e.Layout, to), shaped, unwritten)
	}
	if e.Complex || !to.Complex {
		return e
	}
	if e.data == nil {
		return c.scatter(e, array.View{Shape: to.Stored(), Strides: to.Stored().Strides()}, to, unwritten)
	}
	c.vector(3 * to.Size())
	re := e.data
	e.Layout, e.data = to, func() []float64 { return slices.Concat(re(), make([]float64, to.Size())) }
	return e
}

// repeated is broadcast for data, but leaves a real number as one value if to is real.
func (c *compiler) repeated(e expression, to array.Layout) func() []float64 {
	if e.Reals() == 1 && !to.Complex {
		return e.data
	}
	return c.broadcast(e, to).data
}

// view returns the entries of e that v picks, from each part if e is complex.
func (c *compiler) view(e expression, v array.View, to array.Layout, write rewrite) expression {
	if e.Complex && to.Complex {
		v = v.Repeated(2, e.Size())
	}
	plane, starts := pieces(v)
	size := to.Reals()
	switch {
	case starts.Shape.Size() == 1 && size == e.Reals(): // nothing moves
		return expression{Layout: to, at: e.at, data: e.data, affine: rewritten(e.affine, write), bulk: e.bulk, offset: e.offset, scaled: e.scaled}
	case e.data != nil: // not by an operator, so that inf survives
		c.vector(size)
		return expression{Layout: to, at: e.at, data: func() []float64 {
			from, picked := e.data(), make([]float64, size)
			for i, place := range v.Places() {
				picked[i] = from[place]
			}
			return picked
		}}
	}
	s := step{bulk: bulkOf(window, size, e.Reals(), 1), operator: func() linops.Operator { return linops.Select(e.Reals(), plane, places(starts)) }}
	if s.first = v.Offset; starts.Shape.Size() > 1 {
		s.bulk = c.copying(plane, starts, e.Reals(), bulkOf(sparse, size, e.Reals(), 1))
	}
	return c.through(s, e, to, write)
}

// scatter is the transpose of view: it adds each entry of e to the place that v gives it.
func (c *compiler) scatter(e expression, v array.View, to array.Layout, write rewrite) expression {
	if e.Complex {
		v = v.Repeated(2, to.Size())
	}
	plane, starts := pieces(v)
	b := bulkOf(sparse, to.Reals(), e.Reals(), max(1, float64(e.Size()/to.Size())))
	s := step{bulk: c.copying(plane, starts, to.Reals(), b), operator: func() linops.Operator { return linops.Scatter(to.Reals(), plane, places(starts)) }}
	if s.form == sparse { // it is made as its transpose
		c.scratch += 40 * float64(e.Reals())
	}
	return c.through(s, e, to, write)
}

// copying counts an operator that moves pieces to or from a vector of the given size, and returns its bulk.
func (c *compiler) copying(plane linops.Shape, starts array.View, size int, stored bulk) bulk {
	aligned := func(distance int) bool { return distance%plane.Size() == 0 }
	if linops.CopiesPlanes(starts.Shape.Size(), plane) && aligned(size) && !slices.ContainsFunc(places(starts), func(start int) bool { return !aligned(start) }) {
		return stencilOn(plane, stored.rows, stored.cols, stored.perRow)
	}
	c.sparse(stored)
	return stored
}

// pieces parts a view into its last axes that lie side by side in storage, and the view of where those start.
func pieces(v array.View) (plane linops.Shape, starts array.View) {
	cut, run := len(v.Shape), v.Run()
	for v.Shape[cut:].Size() < run {
		cut--
	}
	return v.Shape[cut:], array.View{Offset: v.Offset, Shape: v.Shape[:cut], Strides: v.Strides[:cut]}
}

func places(v array.View) []int {
	all := make([]int, v.Shape.Size())
	for i, place := range v.Places() {
		all[i] = place
	}
	return all
}

// rewritten returns the same affine expression, written another way. It keeps nil.
func rewritten(build func() affine, write rewrite) func() affine {
	if build == nil {
		return nil
	}
	return func() affine {
		e := build()
		if node := write(e.linear.node); node != e.linear.node {
			e.linear = &linear{e.linear.operator, node}
		}
		if e.center != nil {
			e.offsetNode = write(e.offsetNode)
		}
		return e
	}
}

func (c *compiler) ones(rows, cols int) step {
	c.vector(rows * cols)
	return step{bulk: bulkOf(table, rows, cols, float64(cols)), operator: func() linops.Operator {
		a, _ := linops.NewDense(rows, cols, slices.Repeat([]float64{1}, rows*cols)) // the sizes agree
		return a
	}}
}
