package problem

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// Window is the part of a picture that is drawn.
type Window = draw.Window

// Subject is what a picture shows.
type Subject int

// The subjects. The first four are those of a run.
const (
	ShowX     Subject = iota
	ShowZ             // the dual variable
	ShowError         // x − x*
	ShowStep          // x less the iterate before it
	ShowInput
	ShowTruthError // x less the truth
	ShowTruth
)

// Decades returns how many decades under the largest |x| the picture of the error or
// of the step spans. They follow the problem's tolerance, so that a converged run is dark.
func (in *Instance) Decades(s Subject) float64 {
	decades := min(max(math.Round(-0.7*math.Log10(in.Spec.Kind().Tol)), 2), 5)
	switch s {
	case ShowStep:
		return decades + 2
	case ShowTruthError: // which does not fall with the tolerance
		return 2
	default:
		return decades
	}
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
	return s == ShowInput || s == ShowTruth || len(it.X) > 0
}

// Draw draws a window of a subject, as large as fits in width×height pixels. It
// returns nil if the iterate or the instance lacks the subject.
func (in *Instance) Draw(s Subject, it Iterate, w Window, width, height int) *image.RGBA {
	b := draw.Box{Width: max(width, 1), Height: max(height, 1), Window: w}
	u, x := in.shown(w), in.shown(Window{})
	switch {
	case !it.Has(s), s >= ShowTruthError && !in.HasTruth():
		return nil
	case s == ShowInput:
		return in.view.Input(b)
	case s == ShowTruth:
		return in.view.Iterate(in.truth.Values, b)
	case s == ShowZ:
		return draw.Dual(in.dualParts(in.Problem.A, it.Z), x.Grid(), b)
	case s == ShowTruthError:
		return in.drawDifference(s, x.Layout, x.In(it.X).Values, in.truth.Values, b)
	case s == ShowError:
		return in.drawDifference(s, u.Layout, u.In(it.X).Values, u.In(it.Optimum).Values, b)
	case s == ShowStep:
		step := u.In(it.Step).Values
		return draw.Change(u.Layout, func(i int) float64 { return step[i] }, draw.Magnitude(it.X), in.Decades(s), b)
	case u.Offset > 0:
		return draw.Array(u.In(it.X), draw.Span{}, b)
	}
	return in.view.Iterate(x.In(it.X).Values, b)
}

func (in *Instance) drawDifference(s Subject, l array.Layout, x, from []float64, b draw.Box) *image.RGBA {
	return draw.Change(l, func(i int) float64 { return x[i] - from[i] }, draw.Magnitude(from), in.Decades(s), b)
}

// shown returns the unknown in a window, laid out as it is drawn.
func (in *Instance) shown(w Window) formula.Variable {
	u := in.unknowns[min(max(w.Unknown, 0), len(in.unknowns)-1)]
	if u.Offset == 0 {
		u.Layout = in.drawnAs
	} else if !slices.Equal(u.Shape, in.drawnAs.Grid()) {
		u.Layout = draw.Stacked(u.Layout)
	}
	return u
}

// Unknowns returns their names, x first.
func (in *Instance) Unknowns() (names []string) {
	for _, u := range in.unknowns {
		names = append(names, u.Name)
	}
	return names
}

// NextUnknown returns the window on a later unknown, or an earlier one, going round.
func (in *Instance) NextUnknown(w Window, by int) Window {
	n := len(in.unknowns)
	w.Unknown = ((w.Unknown+by)%n + n) % n
	return w
}

// Slices counts those of the unknown in a window: 1 unless it is a volume.
func (in *Instance) Slices(w Window) int { return draw.Slices(in.shown(w).Layout) }

// Sliced returns the window moved through a volume, as far as its last slice.
func (in *Instance) Sliced(w Window, by int) Window { return w.Sliced(by, in.Slices(w)) }

// Caption says which unknown and which slice a window shows, where there is a choice.
func (in *Instance) Caption(w Window) string {
	var parts []string
	if u := in.shown(w); u.Complex {
		parts = append(parts, "|"+u.Name+"|")
	} else if len(in.unknowns) > 1 {
		parts = append(parts, u.Name)
	}
	if n := in.Slices(w); n > 1 {
		parts = append(parts, fmt.Sprintf("slice %d of %d", w.SliceOf(n)+1, n))
	}
	return strings.Join(parts, " · ")
}

// DualLegend says in a line how the picture of z is to be read.
func (in *Instance) DualLegend() string { return draw.DualLegend(in.dualParts(in.Problem.A, nil)) }

// dualParts splits z as a splits its output. With no z it gives only their shapes.
func (in *Instance) dualParts(a linops.Operator, z []float64) (parts []array.Array) {
	stack, stacked := a.(linops.Stack)
	if !stacked {
		rows, _ := a.Dims()
		return []array.Array{{Layout: in.dualLayout(rows), Values: z}}
	}
	for _, operator := range stack {
		rows, _ := operator.Dims()
		rows = min(rows, len(z))
		parts, z = append(parts, in.dualParts(operator, z[:rows])...), z[rows:]
	}
	return parts
}

// dualLayout tells what a part of z is from its length: a sinogram, some planes
// like those of x, or a field of them.
func (in *Instance) dualLayout(length int) array.Layout {
	x := in.drawnAs
	grid := x.Grid()
	planes, axes := length/(grid.Size()*x.Parts()), len(grid)
	switch pictures, _ := in.view.(draw.Pictures); {
	case pictures.Given.Reals() == length && !slices.Equal(pictures.Given.Grid(), grid):
		return pictures.Given.Layout
	case axes < 2 || planes*grid.Size()*x.Parts() != length:
		return array.Of(length)
	case length != x.Reals() && planes%axes == 0:
		return array.Layout{Shape: slices.Concat([]int{axes}, grid, []int{planes / axes}), Components: 1, Colour: true, Complex: x.Complex}
	}
	return array.Layout{Shape: slices.Concat(grid, []int{planes}), Colour: true, Complex: x.Complex}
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
