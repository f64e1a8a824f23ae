package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// Reading says how to read a Grid.
type Reading struct {
	format.Options
	Axes       int  // the most that its grid may have, 2 or 3; 0 allows any array
	Side       int  // to reduce it to, or 0
	VolumeSide int  // the same for a volume; with 0, only its slices are reduced
	Mask       Grid // if given, 0 where a pixel does not count, as NaN does not

	KeepVector bool // an array of one row or one column is not reduced
}

// Grid reads a picture or an array.
func (l *Loader) Grid(path string, r Reading) (Grid, error) {
	as := fmt.Sprint("grid ", r.Options, r.Axes, r.Side, r.VolumeSide, r.KeepVector)
	if r.Mask.Values != nil {
		as += fmt.Sprint(l.Files, r.Mask.Values[0]) // one value tells a mask from its inverse
	}
	c, err := l.load(path, as, func() (contents, error) {
		g, err := r.read(path)
		return contents{grid: g}, err
	})
	return c.grid, err
}

func (r Reading) read(path string) (Grid, error) {
	r.Planar = true
	a, err := r.ReadArray(path)
	if err != nil {
		return Grid{}, err
	}
	g := Grid{Name: path, Depth: a.Depth, Span: Unit, Alpha: a.Alpha, WhiteIsZero: a.WhiteIsZero, Notes: a.Notes}
	var note string
	if g.Array, note, err = r.arrange(a); err != nil {
		return Grid{}, fmt.Errorf("%s: %w", path, err)
	} else if note != "" {
		g.Notes = append(g.Notes, path+": "+note)
	}
	g.Full, g.MATLAB = g.Grid(), a.ColumnMajor
	if r.NaN {
		if g.Known, err = r.clearHoles(g); err != nil {
			return Grid{}, err
		}
	}
	own := g.ownSpan()
	if g.Peak = max(-own.Black, own.White); g.Depth == 0 {
		g.Span = own
	}
	switch {
	case r.KeepVector && g.IsVector():
	case len(g.Full) > 2 && r.VolumeSide > 0:
		g = g.reduced(len(g.Full), r.VolumeSide)
	default:
		g = g.reduced(2, r.Side)
	}
	return g, checkScale(path, []float64{own.Black, own.White})
}

// arrange decides what the axes stand for, and says so where there was a choice.
// The result has at least two.
func (r Reading) arrange(a format.Array) (out array.Array, note string, err error) {
	long := slices.DeleteFunc(slices.Clone(a.Shape), func(n int) bool { return n == 1 })
	flat, notFlat := format.Grid{}, error(nil)
	if !a.Colour && (!r.Volume || len(long) < 3) {
		flat, notFlat = a.Grid()
	}
	switch {
	case a.Colour: // a picture's file has said so, and its values are planes
		out = array.Array{Layout: array.Layout{Shape: a.Shape, Colour: true}, Values: a.Values}
	case notFlat == nil && flat.Channels == 3:
		out, note = array.Array{Layout: array.Picture(flat.Rows, flat.Cols, 3), Values: flat.Pix}, strings.Join(flat.Notes, "; ")
		if r.Axes != 2 && len(long) == 3 {
			note = cmp.Or(note, "its last axis was read as red, green and blue") + "; --volume takes it as a volume"
		}
	case notFlat == nil && flat.Channels == 1:
		out = array.Array{Layout: array.Of(flat.Rows, flat.Cols), Values: flat.Pix}
	case len(long) < 3 && a.Imag == nil:
		return out, "", notFlat
	case len(a.Shape) < 2:
		out = array.FromNumPy(array.Of(1, a.Shape.Size()), a.Values, a.Imag)
	case r.Axes == 0:
		out = array.FromNumPy(array.Of(a.Shape...), a.Values, a.Imag)
	default:
		out = array.FromNumPy(array.Layout{Shape: long, Colour: len(long) == 4 && long[3] == 3}, a.Values, nil)
		note = fmt.Sprintf("read as a volume of %d slices of %s", long[0], long[1:])
		if len(long) == 3 && long[2] == 4 {
			note += "; if it is a picture with opacities, save a[..., :3]"
		}
	}
	switch axes := len(out.Grid()); {
	case r.Axes == 2 && axes > 2:
		err = fmt.Errorf("an array of shape %s is not a grid; save one of shape (rows, columns), or pick a slice with --page", a.Shape)
	case r.Axes == 3 && axes > 3:
		err = fmt.Errorf("an array of shape %s is neither a picture nor a volume; save one of shape (slices, rows, columns)", a.Shape)
	}
	return out, note, err
}

// clearHoles sets g to 0 where it is NaN or masked. It returns which pixels are left, or nil for all.
func (r Reading) clearHoles(g Grid) ([]float64, error) {
	known := slices.Clone(r.Mask.Values)
	switch {
	case known != nil && !slices.Equal(r.Mask.Full, g.Full):
		return nil, Mismatch(g, r.Mask)
	case known == nil && !floats.HasNaN(g.Values):
		return nil, nil
	case known == nil:
		known = slices.Repeat([]float64{1}, g.Full.Size())
	}
	for i, v := range g.Values {
		if math.IsNaN(v) {
			known[i%len(known)] = 0
		}
	}
	if floats.Max(known) == 0 {
		return nil, fmt.Errorf("%s has no pixel that is known: all are NaN or masked", g.Name)
	}
	for i := range g.Values {
		if known[i%len(known)] == 0 {
			g.Values[i] = 0
		}
	}
	return known, nil
}

// ownSpan is the range of the finite values that are known.
func (g Grid) ownSpan() draw.Span {
	s := draw.Span{Black: math.Inf(1), White: math.Inf(-1)}
	for i, v := range g.Values {
		if math.Abs(v) <= math.MaxFloat64 && (g.Known == nil || g.Known[i%len(g.Known)] > 0) {
			s = draw.Span{Black: min(s.Black, v), White: max(s.White, v)}
		}
	}
	if s.Black > s.White {
		return draw.Span{}
	}
	return s
}

// Conform returns an array's values as one with that layout stores them. The
// array has the same shape but for axes of 1, or is flat, or is its planes one
// under another, as CSV has them.
func Conform(a format.Array, l array.Layout) ([]float64, error) {
	long := func(s linops.Shape) linops.Shape {
		return slices.DeleteFunc(slices.Clone(s), func(n int) bool { return n == 1 })
	}
	given, grid := long(a.Shape), l.Grid()
	switch {
	case a.Imag != nil && !l.Complex:
		return nil, errors.New("it is complex")
	case slices.Equal(given, long(l.Shape)), len(given) == 1 && given[0] == l.Size():
		if l.Complex && a.Imag == nil {
			a.Imag = make([]float64, len(a.Values))
		}
		return array.FromNumPy(l, a.Values, a.Imag).Values, nil
	case a.Imag == nil && len(a.Values) == l.Reals() && (len(given) == 1 || len(given) == 2 && len(grid) > 1 && given[1] == grid[len(grid)-1]):
		return a.Values, nil
	}
	return nil, fmt.Errorf("it is %s", array.Of(a.Shape...))
}
