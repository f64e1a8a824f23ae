package format

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/linops"
)

// ReadGrid reads a grid with the zero Options.
func ReadGrid(path string) (Grid, error) { return Options{}.ReadGrid(path) }

// ReadVector reads a vector with the zero Options.
func ReadVector(path string) (Vector, error) { return Options{}.ReadVector(path) }

// ReadMatrix reads a matrix with the zero Options.
func ReadMatrix(path string) (Matrix, error) { return Options{}.ReadMatrix(path) }

// flat leaves out what only an Array can hold.
func (o Options) flat() Options {
	o.Complex, o.Volume = false, false
	return o
}

// ReadGrid reads a picture, or an array to use as one.
func (o Options) ReadGrid(path string) (Grid, error) {
	g, notes, err := readFile(path, o.flat(), (*source).grid)
	g.Notes = notes
	return g, err
}

// ReadVector reads an array of one row or one column.
func (o Options) ReadVector(path string) (Vector, error) {
	v, notes, err := readFile(path, o.flat(), (*source).vector)
	if v.Notes = notes; v.headless != nil {
		v.headless.Notes = []string{safetext.Terminal(path) + `: its first line, "0", was skipped as the heading that pandas writes`}
	}
	return v, err
}

// ReadMatrix reads a dense or sparse matrix.
func (o Options) ReadMatrix(path string) (Matrix, error) {
	m, notes, err := readFile(path, o.flat(), (*source).matrix)
	m.Notes = notes
	return m, err
}

func (s *source) grid() (Grid, error) {
	if s.kind == pictureFile && s.name == "" {
		p, err := s.picture()
		return Grid{Rows: p.Rows, Cols: p.Cols, Channels: p.Channels, Pix: p.Pix, Picture: p.Depth > 0, Depth: p.Depth, Alpha: p.Alpha, Origin: s.origin}, err
	}
	a, err := s.array(false, func(shape linops.Shape, _ bool) error {
		_, _, err := gridOf(shape)
		return err
	})
	if err != nil {
		return Grid{}, err
	}
	values, err := denseValues(a)
	if err != nil {
		return Grid{}, err
	}
	g, err := Array{Shape: a.Shape, Values: values, Origin: s.origin}.Grid()
	s.notes = append(s.notes, g.Notes...)
	return g, err
}

// gridOf returns the empty grid that an array of this shape fills.
func gridOf(shape linops.Shape) (g Grid, channelsLast bool, err error) {
	g.Channels = 1
	axes := squeeze(shape, 3)
	switch {
	case len(axes) == 3 && axes[2] == 3:
		g.Channels, channelsLast, axes = 3, true, axes[:2]
	case len(axes) == 3 && axes[0] == 3 && axes[2] > 1:
		g.Channels, axes = 3, axes[1:]
		g.Notes = []string{fmt.Sprintf("its shape %s was read as red, green and blue planes", npy.Tuple(shape))}
	}
	if axes = squeeze(axes, 2); len(axes) > 2 {
		return Grid{}, false, fmt.Errorf("an array of shape %s is not a grid; save one of shape (rows, columns), or (rows, columns, 3) for colour", npy.Tuple(shape))
	}
	g.Rows, g.Cols = planeOf(axes)
	return g, channelsLast, limits.Grid(g.Rows, g.Cols)
}

func (s *source) vector() (Vector, error) {
	a, err := s.array(true, func(shape linops.Shape, _ bool) error {
		switch {
		case len(squeeze(shape, 1)) <= 1:
			return limits.Dense(shape.Size(), 1)
		case s.table.Names != nil:
			return fmt.Errorf("it has %d columns, but a vector is needed; pick one as FILE:NAME, from %s", s.table.Cols, text.List(s.table.Names))
		}
		return fmt.Errorf("its shape is %s, but a vector is needed; give one row or one column", npy.Tuple(shape))
	})
	if err != nil {
		return Vector{}, err
	}
	values, err := denseValues(a)
	v := Vector{Values: values, Origin: s.origin}
	if s.table.MaybeHeaded {
		v.headless = &Vector{Values: v.Values[1:]}
	}
	return v, err
}

func (s *source) matrix() (Matrix, error) {
	var m Matrix
	a, err := s.array(false, func(shape linops.Shape, sparse bool) error {
		axes := squeeze(shape, 2)
		if len(axes) > 2 {
			return fmt.Errorf("an array of shape %s is not a matrix; save one of shape (rows, columns)", npy.Tuple(shape))
		}
		if m.Rows, m.Cols = planeOf(axes); sparse {
			return limits.Sparse(m.Rows, m.Cols, 0)
		}
		return limits.Dense(m.Rows, m.Cols)
	})
	switch {
	case err != nil:
		return Matrix{}, err
	case a.Sparse != nil:
		m = sparseMatrix(a.Sparse)
		m.Origin = s.origin
		return m, nil
	case s.kind == tableFile && m.Cols == 3 && listsCoordinates(a.Values):
		return Matrix{}, errors.New("this looks like Matrix Market with no banner; start it with the line %%MatrixMarket matrix coordinate real general, or save a dense matrix as .npy")
	}
	m.Values, m.Names, m.Origin = a.Values, s.table.Names, s.origin
	return m, nil
}

// squeeze drops axes of length 1, from the front, while there are more than most.
func squeeze(shape linops.Shape, most int) linops.Shape {
	shape = slices.Clone(shape)
	for len(shape) > most {
		at := slices.Index(shape, 1)
		if shape[0] != 1 && shape[len(shape)-1] == 1 {
			at = len(shape) - 1
		}
		if at < 0 {
			break
		}
		shape = slices.Delete(shape, at, at+1)
	}
	return shape
}

// planeOf takes a scalar or a list as one row.
func planeOf(axes linops.Shape) (rows, cols int) {
	padded := append(linops.Shape{1, 1}, axes...)
	return padded[len(padded)-2], padded[len(padded)-1]
}

// listsCoordinates spots "rows columns count" above that many "row column value" lines.
func listsCoordinates(values []float64) bool {
	const telling = 3 // fewer lines match by chance
	if count := len(values)/3 - 1; count < telling || values[2] != float64(count) {
		return false
	}
	for line := range slices.Chunk(values, 3) {
		for axis, index := range line[:2] {
			if index < 1 || index > values[axis] || index != math.Trunc(index) {
				return false
			}
		}
	}
	return true
}
