// Package array holds the arrays that formulas work on. Their shapes are NumPy's,
// but they are stored as whole planes, which is what the solver's kernels want.
package array

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/linops"
)

// The limits on a shape that is typed.
const (
	MaxAxes    = 5
	MaxEntries = math.MaxInt32 / 2 // so that a complex array's reals can be a matrix's columns
)

// Layout is an array's shape, and what its axes stand for. The order in storage is
//
//	real and imaginary parts, components, channels, the grid
//
// so a real array that has no channels is stored as NumPy stores it.
type Layout struct {
	Shape      linops.Shape
	Components int  // how many leading axes are those of a field, as each grad adds one
	Colour     bool // the last axis is channels
	Complex    bool
}

// Of returns the layout of a real array with these lengths. With none it is a number's.
func Of(lengths ...int) Layout { return Layout{Shape: lengths} }

// Picture returns the layout of a grey picture, for one channel, or of a colour one.
func Picture(rows, cols, channels int) Layout {
	if channels == 1 {
		return Of(rows, cols)
	}
	return Layout{Shape: linops.Shape{rows, cols, channels}, Colour: true}
}

// Field returns the layout of the gradient on a grid.
func Field(grid ...int) Layout {
	return Layout{Shape: slices.Concat([]int{len(grid)}, grid), Components: 1}
}

// Size counts the entries.
func (l Layout) Size() int { return l.Shape.Size() }

// Parts counts the reals in an entry.
func (l Layout) Parts() int {
	if l.Complex {
		return 2
	}
	return 1
}

// Reals counts the values that are stored.
func (l Layout) Reals() int { return l.Parts() * l.Size() }

// Channels counts the channels, of which an array that is not in colour has one.
func (l Layout) Channels() int {
	if l.Colour {
		return l.Shape[len(l.Shape)-1]
	}
	return 1
}

// Grid returns the axes that are neither components nor channels.
func (l Layout) Grid() linops.Shape {
	if l.Colour {
		return l.Shape[l.Components : len(l.Shape)-1]
	}
	return l.Shape[l.Components:]
}

// Order returns the axes in the order of storage, from the slowest.
func (l Layout) Order() []int {
	order := make([]int, len(l.Shape))
	for axis := range order {
		order[axis] = axis
	}
	if last := len(order) - 1; l.Colour {
		order = slices.Insert(order[:last], l.Components, last)
	}
	return order
}

// Stored returns the lengths of the axes in the order of storage.
func (l Layout) Stored() linops.Shape {
	stored := make(linops.Shape, len(l.Shape))
	for place, axis := range l.Order() {
		stored[place] = l.Shape[axis]
	}
	return stored
}

// Strides returns, for each axis, the distance in storage between neighbours along it.
func (l Layout) Strides() []int {
	strides, stored := make([]int, len(l.Shape)), l.Stored().Strides()
	for place, axis := range l.Order() {
		strides[axis] = stored[place]
	}
	return strides
}

// Equal reports whether the two are the same in every way.
func (l Layout) Equal(other Layout) bool {
	return slices.Equal(l.Shape, other.Shape) && l.Components == other.Components && l.Colour == other.Colour && l.Complex == other.Complex
}

// String describes the shape, to follow "x is".
func (l Layout) String() string {
	kind := ""
	if l.Complex {
		kind = "complex "
	}
	switch {
	case l.Size() == 1:
		return "a " + kind + "number"
	case len(l.Shape) == 1:
		return fmt.Sprintf("a %svector of %d", kind, l.Size())
	}
	return kind + l.Shape.String()
}

var (
	shapePattern   = regexp.MustCompile(`^[(\s]*\d[\d.e+]*(\s*[x×X,]\s*\d[\d.e+]*)*[),\s]*$`)
	shapeSeparator = regexp.MustCompile(`\s*[x×X,]\s*`)
)

// IsShape reports whether text is spelt as a shape is, whatever its lengths.
func IsShape(text string) bool { return shapePattern.MatchString(text) }

// ParseShape reads a shape such as 100, 2x64x64 or (64, 64). Three axes that end in 3 are a colour picture.
func ParseShape(text string) (Layout, error) {
	var l Layout
	lengths, entries := shapeSeparator.Split(strings.Trim(text, "(), "), -1), 1.0
	for _, spelt := range lengths {
		length, err := strconv.ParseFloat(spelt, 64)
		if entries *= length; err != nil || !(length >= 1) || length != math.Floor(length) || entries > MaxEntries || len(lengths) > MaxAxes {
			return Layout{}, fmt.Errorf("use up to %d lengths, as in 100, 64x64 or 2x64x64, with at most %d entries in all", MaxAxes, MaxEntries)
		}
		l.Shape = append(l.Shape, int(length))
	}
	l.Colour = len(l.Shape) == 3 && l.Shape[2] == 3
	return l, nil
}
