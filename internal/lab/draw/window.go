package draw

import "math"

// Window is the part of a picture that is drawn. The zero value is all of it.
type Window struct {
	Level     int     // each doubles the magnification
	Left, Top float64 // as fractions of the whole
	Slice     int     // of a volume, counted from its middle
	Unknown   int     // which one, where there are several
	Light     bool    // plots are dark on a light ground
}

// Size returns the window's side, as a fraction of the whole.
func (w Window) Size() float64 { return math.Ldexp(1, -w.Level) }

// Zoomed returns the window at another level, with the point (x, y) of it, each from 0 to 1, kept still.
func (w Window) Zoomed(level int, x, y float64) Window {
	next := w
	next.Level = max(level, 0)
	shrink := w.Size() - next.Size()
	next.Left, next.Top = w.Left+x*shrink, w.Top+y*shrink
	return next.Panned(0, 0)
}

// Panned returns the window moved by fractions of its own side, as far as the edge.
func (w Window) Panned(right, down float64) Window {
	size := w.Size()
	w.Left, w.Top = min(max(w.Left+right*size, 0), 1-size), min(max(w.Top+down*size, 0), 1-size)
	return w
}

// SliceOf returns which of so many slices is drawn, counting from 0.
func (w Window) SliceOf(slices int) int { return min(max(slices/2+w.Slice, 0), slices-1) }

// Sliced returns the window moved through so many slices, as far as the last.
func (w Window) Sliced(by, slices int) Window {
	w.Slice = min(max(w.SliceOf(slices)+by, 0), slices-1) - slices/2
	return w
}
