package problem

import (
	"image"
	"math"
)

// view draws a problem's input and its iterates.
type view interface {
	input(b box) *image.RGBA
	iterate(x []float64, b box) *image.RGBA
}

// Subject is what a picture shows.
type Subject int

// The subjects. The first four are those of a run.
const (
	ShowX     Subject = iota
	ShowZ             // the dual variable
	ShowError         // x − x*
	ShowStep          // x less the iterate before it
	ShowInput
)

// Decades returns how many decades under the largest |x| the picture of the error or
// of the step spans. They follow the problem's tolerance, so that a converged run is dark.
func (in *Instance) Decades(s Subject) float64 {
	decades := min(max(math.Round(-0.7*math.Log10(in.Spec.Kind().Tol)), 2), 5)
	if s == ShowStep {
		return decades + 2
	}
	return decades
}

// Iterate is a run's state at one iteration.
type Iterate struct {
	X, Z    []float64
	Step    []float64 // nil if the run was cut off
	Optimum []float64 // the minimiser that the error is measured from; nil until it is found
}

// Has reports whether there is enough to draw a subject.
func (it Iterate) Has(s Subject) bool {
	switch s {
	case ShowZ:
		return len(it.Z) > 0
	case ShowError:
		return len(it.X) > 0 && len(it.Optimum) == len(it.X)
	case ShowStep:
		return len(it.Step) > 0
	}
	return s == ShowInput || len(it.X) > 0
}

// Window is the part of a picture that is drawn. The zero value is all of it.
type Window struct {
	Level     int     // each doubles the magnification
	Left, Top float64 // as fractions of the whole
}

// Size returns the window's side, as a fraction of the whole.
func (w Window) Size() float64 { return math.Ldexp(1, -w.Level) }

// Zoomed returns the window at another level, with the point (x, y) of it, each from 0 to 1, kept still.
func (w Window) Zoomed(level int, x, y float64) Window {
	next := Window{Level: max(level, 0)}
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

// Draw draws a window of a subject, as large as fits in width×height pixels. It
// returns nil if the iterate lacks the subject.
func (in *Instance) Draw(s Subject, it Iterate, w Window, width, height int) *image.RGBA {
	b := box{max(width, 1), max(height, 1), w}
	switch {
	case !it.Has(s):
		return nil
	case s == ShowInput:
		return in.view.input(b)
	case s == ShowZ:
		return in.drawDual(it.Z, b)
	case s == ShowError:
		return in.drawChange(func(i int) float64 { return it.X[i] - it.Optimum[i] }, len(it.X), magnitude(it.Optimum), in.Decades(s), b)
	case s == ShowStep:
		return in.drawChange(func(i int) float64 { return it.Step[i] }, len(it.Step), magnitude(it.X), in.Decades(s), b)
	}
	return in.view.iterate(it.X, b)
}

// InputPicture draws the input as large as fits in width×height pixels.
func (in *Instance) InputPicture(width, height int) *image.RGBA {
	return in.Draw(ShowInput, Iterate{}, Window{}, width, height)
}

// Picture draws an iterate as large as fits in width×height pixels. Its cost
// follows the picture's size, not the problem's. With no x, it draws x = 0.
func (in *Instance) Picture(x []float64, width, height int) *image.RGBA {
	if _, n := in.Problem.A.Dims(); len(x) != n {
		x = make([]float64, n)
	}
	return in.Draw(ShowX, Iterate{X: x}, Window{}, width, height)
}
