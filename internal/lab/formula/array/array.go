package array

import (
	"iter"
	"slices"

	"github.com/saddle/saddle/linops"
)

// Array is the value of a name. Nothing writes to it.
type Array struct {
	Layout
	Values []float64 // in the order of storage; nil for a matrix that has only an Operator
	Row    bool      // a vector that was given as one row, which matters to conv and @
	MATLAB bool      // it came from a .mat file, so its maker may count entries by columns

	Operator linops.Operator // for a matrix; nil means that of Values
	Product  linops.Shape    // of what the Operator gives, if that is not a vector
}

// Number returns a number as an array.
func Number(v float64) Array { return Array{Values: []float64{v}} }

// Vector returns values as a vector.
func Vector(values []float64) Array { return Array{Layout: Of(len(values)), Values: values} }

// Matrix returns an operator as an array.
func Matrix(a linops.Operator) Array { return Array{Layout: Of(a.Dims()), Operator: a} }

// FromNumPy returns the array whose entries, in NumPy's order, have these real and
// imaginary parts. It is complex if im is not nil. It may keep re.
func FromNumPy(l Layout, re, im []float64) Array {
	if l.Complex = im != nil; l.Complex {
		re = slices.Concat(re, im)
	}
	if !l.Colour {
		return Array{Layout: l, Values: re}
	}
	a := Array{Layout: l, Values: make([]float64, len(re))}
	for i, place := range l.inNumPyOrder() {
		a.Values[place] = re[i]
	}
	return a
}

// NumPy returns the real and imaginary parts in NumPy's order. im is nil for a real array.
// They may share the array's values.
func (a Array) NumPy() (re, im []float64) {
	re = a.Values
	if a.Colour {
		re = make([]float64, len(a.Values))
		for i, place := range a.inNumPyOrder() {
			re[i] = a.Values[place]
		}
	}
	if a.Complex {
		return re[:a.Size()], re[a.Size():]
	}
	return re, nil
}

func (l Layout) inNumPyOrder() iter.Seq2[int, int] {
	return View{Shape: l.Shape, Strides: l.Strides()}.Repeated(l.Parts(), l.Size()).Places()
}

// View picks values out of storage as a NumPy view does: its entry (i, j, …) is the
// one at Offset + i·Strides[0] + j·Strides[1] + ….
type View struct {
	Offset  int
	Shape   linops.Shape
	Strides []int
}

// Repeated returns the view with a new first axis.
func (v View) Repeated(length, stride int) View {
	return View{v.Offset, slices.Concat([]int{length}, v.Shape), slices.Concat([]int{stride}, v.Strides)}
}

// Places yields the number of each entry, counted row by row, and its place in storage.
func (v View) Places() iter.Seq2[int, int] {
	return func(yield func(i, place int) bool) {
		index, place := make([]int, len(v.Shape)), v.Offset
		for i := range v.Shape.Size() {
			if !yield(i, place) {
				return
			}
			for axis := len(index) - 1; axis >= 0; axis-- {
				place += v.Strides[axis]
				if index[axis]++; index[axis] < v.Shape[axis] {
					break
				}
				index[axis], place = 0, place-v.Shape[axis]*v.Strides[axis]
			}
		}
	}
}

// Run counts the entries of the last axes that lie side by side in storage.
func (v View) Run() int {
	run := 1
	for axis, length := range slices.Backward(v.Shape) {
		if length > 1 && v.Strides[axis] != run {
			break
		}
		run *= length
	}
	return run
}
