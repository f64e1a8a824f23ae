// Package draw turns arrays into pictures of any size. It knows no problem: how an
// array is drawn follows from its shape. The cost follows the picture's size.
package draw

import (
	"image"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

// Box is the room for a picture, in pixels, and the part of it that is wanted.
type Box struct {
	Width, Height int
	Window
}

// View draws an input, and the iterates that come of it.
type View interface {
	Input(b Box) *image.RGBA
	Iterate(x []float64, b Box) *image.RGBA
}

// Span is the values that stand for black and for white. Where they are equal,
// black is 0 and the largest value is white.
type Span struct{ Black, White float64 }

// Array draws a vector as stems, a grid as a picture, a volume by one slice, a
// field of two components by hue, and one of more by a colour for each.
func Array(a array.Array, span Span, b Box) *image.RGBA {
	if !OnGrid(a.Layout) {
		values := Moduli(a)
		return b.fit(3, 4).stems(values, nil, Magnitude(values))
	}
	s := sheetOf(a.Layout, b.Window)
	f := b.fit(s.rows, s.cols)
	return f.paint(f.shades(a, span))
}
