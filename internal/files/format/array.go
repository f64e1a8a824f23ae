package format

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/mat"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/npz"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/format/tiff"
	"github.com/saddle/saddle/linops"
)

// Array is real or complex numbers along any number of axes.
type Array struct {
	Name   string // in a file that holds several
	Shape  linops.Shape
	Values []float64 // row-major; the real parts, if it is complex
	Imag   []float64 // the imaginary parts, or nil if it is real
	Sparse *Matrix   // with Options.Sparse, a sparse matrix in place of Values

	Colour bool      // it is a picture whose last axis is red, green and blue
	Planar bool      // a Colour picture's Values hold all its reds, then greens, then blues
	Depth  int       // a picture's bits to a sample, 8 or 16, if its values run from 0 to 1
	Alpha  []float64 // as in Grid
	Origin
	Notes []string
}

// Arrays are the named arrays of one file.
type Arrays []Array

// ReadArray reads any input in its own shape. A picture is rows × columns, with
// its pages before and its colours after. A table's named column has one axis.
func (o Options) ReadArray(path string) (Array, error) {
	a, notes, err := readFile(path, o, (*source).anyArray)
	a.Notes = notes
	return a, err
}

// ReadArrays reads every array of numbers in a file that names them. From any
// other file, or with FILE:NAME, it reads one, with no Name. The first has the notes.
func (o Options) ReadArrays(path string) (Arrays, error) {
	arrays, notes, err := readFile(path, o, (*source).allArrays)
	if err == nil {
		arrays[0].Notes = notes
	}
	return arrays, err
}

func (s *source) allArrays() (Arrays, error) {
	if !s.kind.hasNames() || s.name != "" {
		a, err := s.anyArray()
		return Arrays{a}, err
	}
	entries, err := s.entries()
	if err != nil {
		return nil, err
	}
	if !s.options.Complex {
		entries = array.RealOnly(entries)
	}
	var arrays Arrays
	for _, e := range array.Usable(entries) {
		var a Array
		loaded, err := e.Load()
		if err == nil {
			err = s.options.checkValues(loaded)
		}
		if err == nil {
			a, err = s.export(loaded)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text.Quote(e.Name), err)
		}
		a.Name = e.Name
		arrays = append(arrays, a)
	}
	if arrays == nil {
		_, err = array.Pick(entries, "") // says what it holds instead
	}
	return arrays, err
}

func (s *source) anyArray() (Array, error) {
	if s.kind == pictureFile && s.name == "" {
		return s.pictureAsArray()
	}
	a, err := s.array(s.name != "", func(shape linops.Shape, sparse bool) error {
		if sparse && s.options.Sparse {
			return nil
		}
		return npy.CheckShape(shape)
	})
	if err != nil {
		return Array{}, err
	}
	if s.kind == tableFile && s.name != "" {
		a.Shape = a.Shape[:1]
	}
	return s.export(a)
}

func (s *source) export(a array.Array) (out Array, err error) {
	out = Array{Shape: a.Shape, Imag: a.Imag, Origin: s.origin}
	if a.Sparse != nil && s.options.Sparse {
		m := sparseMatrix(a.Sparse)
		m.Origin, out.Sparse = s.origin, &m
		return out, nil
	}
	out.Values, err = denseValues(a)
	return out, err
}

func (s *source) pictureAsArray() (Array, error) {
	p, err := s.picture()
	if err != nil {
		return Array{}, err
	}
	a := Array{Shape: slices.Concat(p.Pages, linops.Shape{p.Rows, p.Cols}), Values: p.Pix, Depth: p.Depth, Alpha: p.Alpha, Origin: s.origin}
	if p.Channels > 1 {
		a.Shape, a.Colour, a.Planar = append(a.Shape, p.Channels), true, true
	}
	if a.Planar && !s.options.Planar {
		if err := limits.Memory(8, len(p.Pix)); err != nil {
			return Array{}, err
		}
		a.Values, a.Planar = a.rowMajor(), false
	}
	return a, nil
}

func (a Array) rowMajor() []float64 {
	if !a.Planar {
		return a.Values
	}
	channels := a.Shape[len(a.Shape)-1]
	return Transpose(a.Values, channels, len(a.Values)/channels)
}

// Grid returns a dense real array as ReadGrid would have read it. Its notes and
// errors are only those of this step, and do not name the file.
func (a Array) Grid() (Grid, error) {
	if a.Imag != nil {
		return Grid{}, errComplex
	}
	g, channelsLast, err := gridOf(a.Shape)
	if err != nil {
		return Grid{}, err
	}
	g.Pix, g.Picture, g.Depth, g.Alpha, g.Origin = a.Values, a.Depth > 0, a.Depth, a.Alpha, a.Origin
	if channelsLast && !a.Planar {
		if err := limits.Memory(8, len(g.Pix)); err != nil {
			return Grid{}, err
		}
		g.Pix = Transpose(g.Pix, g.Rows*g.Cols, g.Channels)
	}
	return g, nil
}

var errComplex = errors.New("the array is complex; save a.real or abs(a)")

// WriteNPY writes a dense array as float64 or complex128.
func (a Array) WriteNPY(w io.Writer) error { return npy.Write(w, a.Shape, a.rowMajor(), a.Imag) }

// WriteTIFF writes a dense real array as 32-bit floats. The last two axes, before
// any Colour, make a page, and a list makes a column.
func (a Array) WriteTIFF(w io.Writer) error {
	axes, samples := a.Shape, 1
	if a.Colour {
		axes, samples = axes[:len(axes)-1], axes[len(axes)-1]
	}
	switch {
	case a.Imag != nil:
		return errors.New("a TIFF cannot hold complex numbers; save them as .npy, .npz or .mat")
	case len(axes) > 3:
		return fmt.Errorf("a TIFF cannot hold an array of shape %s; save it as .npy, .npz or .mat", npy.Tuple(a.Shape))
	case len(axes) < 2:
		axes = linops.Shape{axes.Size(), 1}
	}
	rows, cols := planeOf(axes)
	return tiff.Write(w, a.rowMajor(), rows, cols, samples)
}

// WriteNPZ writes dense arrays by name, as numpy.savez does.
func (arrays Arrays) WriteNPZ(w io.Writer) error { return npz.Write(w, arrays.named()) }

// WriteMAT writes dense arrays as MATLAB's variables. An entry keeps its
// indices, and a list becomes a column.
func (arrays Arrays) WriteMAT(w io.Writer) error { return mat.Write(w, arrays.named()) }

func (arrays Arrays) named() []array.Named {
	named := make([]array.Named, len(arrays))
	for i, a := range arrays {
		named[i] = array.Named{Name: a.Name, Array: array.Array{Shape: a.Shape, Values: a.rowMajor(), Imag: a.Imag}}
	}
	return named
}
