package linops

import (
	"reflect"
	"slices"
)

// Equal reports whether two of this package's operators are written alike, and so are the
// same matrix. It is false where it cannot tell. nil equals nil.
func Equal(a, b Operator) bool {
	if a == nil || b == nil || reflect.TypeOf(a) != reflect.TypeOf(b) {
		return a == nil && b == nil
	}
	switch a := a.(type) {
	case *Sparse:
		b := b.(*Sparse)
		return a.cols == b.cols && slices.Equal(a.rowStart, b.rowStart) && slices.Equal(a.columns, b.columns) && slices.Equal(a.values, b.values)
	case *Dense:
		return a.cols == b.(*Dense).cols && slices.Equal(a.values, b.(*Dense).values)
	case *Stencil:
		b := b.(*Stencil)
		return a.cols == b.cols && a.planes == b.planes && slices.Equal(a.grid, b.grid) && reflect.DeepEqual(a.taps, b.taps)
	case *Convolution:
		shape, kernel := a.arrays()
		otherShape, other := b.(*Convolution).arrays()
		return slices.Equal(shape, otherShape) && reflect.DeepEqual(kernel, other)
	case Stack:
		return slices.EqualFunc(a, b.(Stack), Equal)
	case product:
		return Equal(a.a, b.(product).a) && Equal(a.b, b.(product).b)
	case sum:
		return Equal(a.a, b.(sum).a) && Equal(a.b, b.(sum).b)
	case *Gradient, *Divergence, window:
		return reflect.DeepEqual(a, b)
	}
	return reflect.TypeOf(a).Kind() == reflect.Pointer && a == b
}

// PointwiseOf reports whether row i of a is a weight times x[first+i]. There is a weight for
// each row, or one for all. They must not be changed.
func PointwiseOf(a Operator) (first int, weights []float64, ok bool) {
	if w, isWindow := a.(window); isWindow {
		return w.first, []float64{w.weight}, true
	}
	s, isSparse := Canonical(a).(sparse)
	if !isSparse || len(s.values) != s.rows {
		return 0, nil, false
	}
	first = int(s.columns[0])
	for i, j := range s.columns {
		if int(j) != first+i || s.rowStart[i] != i {
			return 0, nil, false
		}
	}
	return first, s.values, true
}
