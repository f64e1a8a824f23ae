package formula

import (
	"fmt"
	"slices"
	"strings"

	"github.com/saddle/saddle/linops"
)

// Shape is that of a vector or of a grid. The zero Shape is none.
type Shape struct {
	Rows, Cols int // Cols is 0 for a vector; a number is a vector of one entry
	Layers     int // 3 for colour, and otherwise 1
	Order      int // how many gradients of a grid were taken, each doubling its planes
}

// VectorOf returns the shape of n entries.
func VectorOf(n int) Shape { return Shape{Rows: n, Layers: 1} }

// GridOf returns the shape of a picture or matrix.
func GridOf(rows, cols, layers int) Shape { return Shape{Rows: rows, Cols: cols, Layers: layers} }

// Planes counts the planes of Rows×Cols, which are stored one after another.
func (s Shape) Planes() int { return s.Layers << s.Order }

// Size counts the entries.
func (s Shape) Size() int { return s.Rows * max(s.Cols, 1) * s.Planes() }

// String gives the shape as NumPy would hold the array.
func (s Shape) String() string {
	switch {
	case s.Size() == 1:
		return "a number"
	case s.Cols == 0:
		return fmt.Sprintf("a vector of %d", s.Rows)
	case s.Layers > 1:
		return fmt.Sprintf("%s%d×%d×%d", strings.Repeat("2×", s.Order), s.Rows, s.Cols, s.Layers)
	}
	return fmt.Sprintf("%s%d×%d", strings.Repeat("2×", s.Order), s.Rows, s.Cols)
}

// repeatsTo reports whether copies of s, one after another, make up whole: a
// number fills anything, and a grid fills the channels or the gradient of its like.
func (s Shape) repeatsTo(whole Shape) bool {
	return s == whole || s.Size() == 1 ||
		s.Rows == whole.Rows && s.Cols == whole.Cols && s.Order == 0 && (s.Layers == 1 || s.Layers == whole.Layers)
}

// Array is the value of a name. Nothing writes to it.
type Array struct {
	Shape
	Values []float64 // plane by plane and row by row; nil for a matrix that has only an Operator
	Row    bool      // a vector that was given as one row, which matters to @ and conv

	Operator linops.Operator // for a matrix; nil means that of Values
	Product  Shape           // of what the Operator gives, if that is not a vector
}

// Number returns a number as an array.
func Number(v float64) Array { return Vector([]float64{v}) }

// Vector returns values as a vector.
func Vector(values []float64) Array { return Array{Shape: VectorOf(len(values)), Values: values} }

// MatrixOf returns an operator as an array.
func MatrixOf(a linops.Operator) Array {
	rows, cols := a.Dims()
	return Array{Shape: GridOf(rows, cols, 1), Operator: a}
}

func (a Array) isNumber() bool { return len(a.Values) == 1 }

// filled repeats values to size entries. It may return values itself.
func filled(values []float64, size int) []float64 {
	if len(values) == size || values == nil {
		return values
	}
	return slices.Repeat(values, size/len(values))
}

// zip combines two lists entry by entry, repeating the shorter.
func zip(a, b []float64, op func(a, b float64) float64) []float64 {
	size := max(len(a), len(b))
	out, b := slices.Clone(filled(a, size)), filled(b, size)
	for i := range out {
		out[i] = op(out[i], b[i])
	}
	return out
}

func opposite(values []float64) []float64 { return zip([]float64{0}, values, arithmetic["-"]) }

var arithmetic = map[string]func(a, b float64) float64{
	"+": func(a, b float64) float64 { return a + b },
	"-": func(a, b float64) float64 { return a - b },
	"*": func(a, b float64) float64 { return a * b },
	"/": func(a, b float64) float64 { return a / b },
}

// Scanner gives project its meaning.
type Scanner interface {
	// Image returns the shape of the picture that a sinogram resolves.
	Image(sinogram Shape) Shape
	// Projector returns the scan of a picture, with the shape of its Product.
	// sinogram is the shape of the data that it is compared with, or none.
	Projector(image, sinogram Shape) (Array, error)
}

// Env is what a formula's names stand for.
type Env struct {
	Data    map[string]Array
	Unread  []string // names that have a value, which is not loaded since the formula does not use them
	X       Shape    // none lets the data decide
	Scanner Scanner  // nil if there is no geometry
}
