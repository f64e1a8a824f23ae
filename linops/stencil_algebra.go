package linops

import (
	"cmp"
	"slices"
)

// mostTaps limits a stencil that is formed from others.
const mostTaps = 1024

func newStencil(grid Shape, planes, cols int, taps []Tap) *Stencil {
	s := &Stencil{grid: slices.Clone(grid), strides: grid.Strides(), points: grid.Size(), planes: planes, cols: cols, starts: make([]int, planes+1)}
	for _, t := range taps {
		s.taps = merge(s.taps, t)
	}
	s.taps = slices.DeleteFunc(s.taps, func(t Tap) bool { return t.Weight == 0 })
	slices.SortStableFunc(s.taps, func(a, b Tap) int { return cmp.Compare(a.Plane, b.Plane) })
	for k := range s.taps {
		t := &s.taps[k]
		t.Offset, t.cut = t.First, 0
		for axis, length := range grid {
			if t.Offset += t.Shift[axis] * s.strides[axis]; t.To[axis]-t.From[axis] < length {
				t.cut = axis
			}
		}
		s.starts[t.Plane+1]++
	}
	for plane := range planes {
		s.starts[plane+1] += s.starts[plane]
	}
	return s
}

// merge adds a tap to a list. Where it meets one that reads the same entries, their
// boxes are cut apart and the weights added on the common part.
func merge(taps []Tap, t Tap) []Tap {
	if _, ok := overlap(t, t); !ok {
		return taps
	}
	for k, other := range taps {
		if other.Plane != t.Plane || other.First != t.First || !slices.Equal(other.Shift, t.Shift) || t.Weights != nil || other.Weights != nil {
			continue
		}
		if both, ok := overlap(t, other); ok {
			both.Weight += other.Weight
			taps[k] = both
			taps = append(taps, outside(other, both)...)
			for _, rest := range outside(t, both) {
				taps = merge(taps, rest)
			}
			return taps
		}
	}
	return append(taps, t)
}

// overlap returns t on the part of its box that the other's covers, if there is any.
func overlap(t, other Tap) (both Tap, ok bool) {
	t.From, t.To, ok = slices.Clone(t.From), slices.Clone(t.To), true
	for axis := range t.From {
		t.From[axis], t.To[axis] = max(t.From[axis], other.From[axis]), min(t.To[axis], other.To[axis])
		ok = ok && t.From[axis] < t.To[axis]
	}
	return t, ok
}

// outside returns t on the boxes that make up its own, less an inner one.
func outside(t, inner Tap) (parts []Tap) {
	within := func(axis, from, to int) Tap {
		part, _ := overlap(t, t)
		part.From[axis], part.To[axis] = from, to
		return part
	}
	for axis := range t.From {
		if t.From[axis] < inner.From[axis] {
			parts = append(parts, within(axis, t.From[axis], inner.From[axis]))
		}
		if inner.To[axis] < t.To[axis] {
			parts = append(parts, within(axis, inner.To[axis], t.To[axis]))
		}
		t = within(axis, inner.From[axis], inner.To[axis])
	}
	return parts
}

// StencilOf returns a as a Stencil if it is one, a gradient or a divergence, and otherwise nil.
func StencilOf(a Operator) *Stencil {
	switch a := Canonical(a).(type) {
	case *Stencil:
		return a
	case gradient:
		s := gradientStencil(Shape{max(a.Layers, 1), a.Rows, a.Cols}, []int{1, 2}, a.Weights)
		s.axes = nil // what is formed from it counts as any matrix, as in the first releases
		return s
	case divergence:
		d := gradientStencil(Shape{1, a.Rows, a.Cols}, []int{1, 2}, nil)
		for k, t := range d.taps {
			back := wholeTap(d.grid, 0, t.Plane*d.points, -a.H*t.Weight)
			for axis, shift := range t.Shift {
				back.Shift[axis], back.From[axis], back.To[axis] = -shift, t.From[axis]+shift, t.To[axis]+shift
			}
			d.taps[k] = back
		}
		return newStencil(d.grid, 1, 2*d.points, d.taps)
	}
	return nil
}

// commonStencils returns two operators as stencils on one grid, or nil.
func commonStencils(a, b Operator) (s, t *Stencil) {
	all := stencilsOf(a, b)
	if all == nil {
		return nil, nil
	}
	return all[0], all[1]
}

// stencilsOf returns the operators as stencils on the last axes that their grids share, or nil.
func stencilsOf(operators ...Operator) []*Stencil {
	var grid Shape
	all := make([]*Stencil, len(operators))
	for k, a := range operators {
		if all[k] = StencilOf(a); all[k] == nil {
			continue
		}
		if grid == nil {
			grid = all[k].grid
		}
		own, shared := all[k].grid, 0
		for shared < min(len(own), len(grid)) && own[len(own)-1-shared] == grid[len(grid)-1-shared] {
			shared++
		}
		grid = grid[len(grid)-shared:]
	}
	if len(grid) == 0 {
		return nil
	}
	for k, a := range operators {
		if all[k] != nil {
			all[k] = all[k].onLastAxes(len(grid))
		} else {
			all[k] = pointwiseStencil(a, grid)
		}
		if all[k] == nil {
			return nil
		}
	}
	return all
}

// pointwiseStencil returns a window or a diagonal matrix as a stencil on a grid, or nil.
func pointwiseStencil(a Operator, grid Shape) *Stencil {
	rows, cols := a.Dims()
	points, diagonal := grid.Size(), DiagonalOf(a)
	w, isWindow := a.(window)
	if !isWindow && diagonal == nil || rows%points != 0 || rows/points > mostTaps {
		return nil
	}
	taps := make([]Tap, rows/points)
	for plane := range taps {
		if taps[plane] = wholeTap(grid, plane, w.first+plane*points, w.weight); isWindow {
			continue
		}
		if weights := diagonal[plane*points:][:points]; slices.Min(weights) == slices.Max(weights) {
			taps[plane].Weight = weights[0]
		} else {
			taps[plane].Weight, taps[plane].Weights = 1, weights
		}
	}
	return newStencil(grid, len(taps), cols, taps)
}

// onLastAxes turns the axes before those into planes. It returns nil if that takes too many taps.
func (s *Stencil) onLastAxes(axes int) *Stencil {
	lead := len(s.grid) - axes
	if lead == 0 {
		return s
	}
	layers, points := s.grid[:lead].Size(), s.grid[lead:].Size()
	if layers*len(s.taps) > mostTaps {
		return nil
	}
	var taps []Tap
	for _, t := range s.taps {
		for layer := range layers {
			if !s.holds(&t, layer*points, lead) {
				continue
			}
			part := Tap{Plane: t.Plane*layers + layer, First: t.First + layer*points, Shift: t.Shift[lead:], From: t.From[lead:], To: t.To[lead:], Weight: t.Weight}
			for axis, shift := range t.Shift[:lead] {
				part.First += shift * s.strides[axis]
			}
			if t.Weights != nil {
				part.Weights = t.Weights[layer*points:][:points]
			}
			taps = append(taps, part)
		}
	}
	return newStencil(s.grid[lead:], s.planes*layers, s.cols, taps)
}

func (s *Stencil) scaled(factor float64) *Stencil {
	taps := slices.Clone(s.taps)
	for k := range taps {
		taps[k].Weight *= factor
	}
	scaled := newStencil(s.grid, s.planes, s.cols, taps)
	scaled.axes = s.axes
	return scaled
}

// times returns s·inner, on the same grid, or nil if s does not read whole planes of it.
func (s *Stencil) times(inner *Stencil) *Stencil {
	var taps []Tap
	weighsRows := s.planes == inner.planes && len(s.taps) == s.planes
	for _, a := range s.taps {
		if a.First%s.points != 0 {
			return nil
		}
		weighsRows = weighsRows && a.Offset == a.Plane*s.points && (a.Weights != nil || a.Weight == s.taps[0].Weight)
		for _, b := range inner.Taps(a.First / s.points) {
			reach := wholeTap(s.grid, a.Plane, b.First, a.Weight*b.Weight)
			for axis, shift := range a.Shift {
				reach.Shift[axis], reach.From[axis], reach.To[axis] = shift+b.Shift[axis], b.From[axis]-shift, b.To[axis]-shift
			}
			if t, ok := overlap(reach, a); ok {
				t.Weights = shiftedProduct(a.Weights, b.Weights, a.Offset-a.First)
				taps = append(taps, t)
			}
		}
	}
	if len(taps) > mostTaps {
		return nil
	}
	product := newStencil(s.grid, s.planes, inner.cols, taps)
	if weighsRows {
		product.axes = inner.axes
	}
	return product
}

// shiftedProduct returns a[p]·b[p+shift], where nil is all ones.
func shiftedProduct(a, b []float64, shift int) []float64 {
	switch {
	case b == nil:
		return a
	case a == nil && shift == 0:
		return b
	}
	product := make([]float64, len(b))
	for p := max(0, -shift); p < min(len(b), len(b)-shift); p++ {
		if product[p] = b[p+shift]; a != nil {
			product[p] *= a[p]
		}
	}
	return product
}

// Join returns the operators one above another: as one [Stencil] if they allow it, and
// otherwise as a [Stack].
func Join(operators ...Operator) Operator {
	stack := Stack(operators)
	if len(stack) == 1 {
		return stack[0]
	}
	parts := stencilsOf(operators...)
	if parts == nil || stack.Check() != nil {
		return stack
	}
	var taps []Tap
	planes := 0
	for _, part := range parts {
		for _, t := range part.taps {
			t.Plane += planes
			taps = append(taps, t)
		}
		planes += part.planes
	}
	return newStencil(parts[0].grid, planes, parts[0].cols, taps)
}
