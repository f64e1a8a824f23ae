package input

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// Grid is a picture, a volume or another array, with what is known of its range.
// Its methods return changed copies.
type Grid struct {
	array.Array
	Name  string
	Full  linops.Shape // its grid before it was reduced
	Depth int          // a picture's bits to a sample; 0 for an array
	Span  draw.Span    // 0 to 1 for a picture, and an array's own range
	Peak  float64      // a file's largest magnitude, before it was reduced

	Known       []float64 // 1 at the pixels that have a value and 0 at holes, if there are any
	Alpha       []float64 // opacities, if they were asked for and are not all 1
	WhiteIsZero bool
	Notes       []string
}

// Unit is the span of a picture.
var Unit = draw.Span{White: 1}

// Generated returns a sample's picture or volume, whose values run from 0 to 1.
func Generated(name string, a array.Array) Grid {
	return Grid{Array: a, Name: name, Full: a.Grid(), Depth: 8, Span: Unit}
}

// FromImage returns a picture as an array.
func FromImage(m samples.Image) array.Array {
	return array.Array{Layout: array.Picture(m.Rows, m.Cols, m.Channels), Values: m.Pix}
}

// Image shares the values as a picture, in which a volume's slices lie one under another.
func (g Grid) Image() samples.Image {
	return samples.Image{Rows: g.Rows(), Cols: g.Cols(), Channels: g.Channels(), Pix: g.Values}
}

// Rows counts those of the Image.
func (g Grid) Rows() int { return g.Grid().Size() / g.Cols() }

// Cols returns the length of the grid's last axis.
func (g Grid) Cols() int {
	grid := g.Grid()
	return grid[max(len(grid)-1, 0):].Size()
}

// IsVector reports an array of one row or one column.
func (g Grid) IsVector() bool {
	return g.Depth == 0 && !g.Colour && len(g.Full) == 2 && slices.Min(g.Full) == 1
}

// Reduction returns the ratio of the grid's size to its file's.
func (g Grid) Reduction() float64 {
	plane, full := g.Grid(), g.Full
	if n := len(full) - 2; slices.Equal(plane[:n], full[:n]) { // only its slices were reduced
		plane, full = plane[n:], full[n:]
	}
	return float64(slices.Max(plane)) / float64(slices.Max(full))
}

// Gray returns the grid with one channel.
func (g Grid) Gray() Grid {
	if g.Colour {
		g.Layout, g.Values = array.Of(g.Grid()...), g.Image().Gray().Pix
	}
	return g
}

// Inverted swaps dark and light.
func (g Grid) Inverted() Grid {
	g.Values = slices.Clone(g.Values)
	for i, v := range g.Values {
		g.Values[i] = max(g.Span.White-v, 0) + g.Span.Black
	}
	return g
}

// Divided returns the grid in other units.
func (g Grid) Divided(divisor float64) (Grid, error) {
	g.Values, g.Peak = slices.Clone(g.Values), g.Peak/divisor
	for i := range g.Values {
		g.Values[i] /= divisor
	}
	if g.Depth == 0 {
		g.Span = draw.Span{Black: g.Span.Black / divisor, White: g.Span.White / divisor}
	}
	return g, checkScale(g.Name+", once divided", []float64{g.Peak})
}

// reduced brings the longest of the grid's last axes down to side, and the others
// of them in proportion. A new pixel is the mean of the known ones under it.
func (g Grid) reduced(axes, side int) Grid {
	from := g.Grid()
	longest := slices.Max(from[len(from)-axes:])
	if side < 1 || longest <= side {
		return g
	}
	to := slices.Clone(from)
	for axis := len(to) - axes; axis < len(to); axis++ {
		to[axis] = max(1, (to[axis]*side+longest/2)/longest)
	}
	g.Values, g.Shape = samples.Shrunk(g.Values, from, to), slices.Concat(to, g.Shape[len(to):])
	if g.Known == nil {
		return g
	}
	g.Known = samples.Shrunk(g.Known, from, to)
	for i := range g.Values {
		if share := g.Known[i%len(g.Known)]; share > 0 {
			g.Values[i] /= share
		}
	}
	for i, share := range g.Known {
		g.Known[i] = math.Ceil(min(share, 1))
	}
	return g
}

// Mismatch is the error that two grids must have one shape.
func Mismatch(a, b Grid) error {
	return fmt.Errorf("%s is %s but %s is %s: crop or pad them to one shape", a.Name, a.Full, b.Name, b.Full)
}

// CentredOnCorner reports a kernel whose weight lies around index 0, as an FFT
// wants it, not around its middle.
func (g Grid) CentredOnCorner() bool {
	const shortest = 5 // axis that has a middle apart from its ends
	corner, strides := 0.0, g.Shape.Strides()
	for i, v := range g.Values {
		near := slices.Max(g.Shape) >= shortest
		for axis, n := range g.Shape {
			at := i / strides[axis] % n
			near = near && (n < shortest || 4*min(at, n-at) <= n)
		}
		if near {
			corner += math.Abs(v)
		}
	}
	return corner > 0.8*floats.Norm(g.Values, 1)
}
