package format

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/picture"
	"github.com/saddle/saddle/internal/files/format/table"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
)

// ReadGrid reads a picture, or an array to use as one.
func ReadGrid(path string) (Grid, error) {
	g, notes, err := readFile(path, (*source).grid)
	g.Notes = notes
	return g, err
}

// ReadVector reads an array of one row or one column.
func ReadVector(path string) (Vector, error) {
	v, notes, err := readFile(path, (*source).vector)
	if v.Notes = notes; v.headless != nil {
		v.headless.Notes = []string{safetext.Terminal(path) + `: its first line, "0", was skipped as the heading that pandas writes`}
	}
	return v, err
}

// ReadMatrix reads a dense or sparse matrix.
func ReadMatrix(path string) (Matrix, error) {
	m, notes, err := readFile(path, (*source).matrix)
	m.Notes = notes
	return m, err
}

func (s *source) grid() (Grid, error) {
	if s.kind == pictureFile && s.name == "" {
		return s.picture()
	}
	g := Grid{Channels: 1}
	var channelsLast bool
	a, err := s.array(table.Parse, func(shape npy.Shape, _ bool) error {
		axes := squeeze(shape, 3)
		switch {
		case len(axes) == 3 && axes[2] == 3:
			g.Channels, channelsLast, axes = 3, true, axes[:2]
		case len(axes) == 3 && axes[0] == 3 && axes[2] > 1:
			g.Channels, axes = 3, axes[1:]
			s.notes = append(s.notes, fmt.Sprintf("its shape %v was read as red, green and blue planes", shape))
		}
		if axes = squeeze(axes, 2); len(axes) > 2 {
			return fmt.Errorf("an array of shape %v is not a grid; save one of shape (rows, columns), or (rows, columns, 3) for colour", shape)
		}
		g.Rows, g.Cols = planeOf(axes)
		return limits.Grid(g.Rows, g.Cols)
	})
	if err == nil {
		g.Pix, err = denseValues(a)
	}
	if err == nil && channelsLast {
		if err = limits.Memory(8, len(g.Pix)); err == nil {
			g.Pix = Transpose(g.Pix, g.Rows*g.Cols, g.Channels)
		}
	}
	return g, err
}

func (s *source) picture() (Grid, error) {
	data, err := limits.ReadAll(s, s.size)
	if err != nil {
		return Grid{}, err
	}
	p, err := picture.Decode(data)
	s.notes = p.Notes
	return Grid{Rows: p.Rows, Cols: p.Cols, Channels: p.Channels, Pix: p.Pix, Picture: p.Depth > 0, Depth: p.Depth}, err
}

func (s *source) vector() (Vector, error) {
	a, err := s.array(table.ParseList, func(shape npy.Shape, _ bool) error {
		switch {
		case len(squeeze(shape, 1)) <= 1:
			return limits.Dense(shape.Len(), 1)
		case s.table.Names != nil:
			return fmt.Errorf("it has %d columns, but a vector is needed; pick one as FILE:NAME, from %s", s.table.Cols, text.List(s.table.Names))
		}
		return fmt.Errorf("its shape is %v, but a vector is needed; give one row or one column", shape)
	})
	if err != nil {
		return Vector{}, err
	}
	values, err := denseValues(a)
	v := Vector{Values: values}
	if s.table.MaybeHeaded {
		v.headless = &Vector{Values: v.Values[1:]}
	}
	return v, err
}

func (s *source) matrix() (Matrix, error) {
	var m Matrix
	a, err := s.array(table.Parse, func(shape npy.Shape, sparse bool) error {
		axes := squeeze(shape, 2)
		if len(axes) > 2 {
			return fmt.Errorf("an array of shape %v is not a matrix; save one of shape (rows, columns)", shape)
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
		return sparseMatrix(a.Sparse), nil
	case s.kind == tableFile && m.Cols == 3 && listsCoordinates(a.Values):
		return Matrix{}, errors.New("this looks like Matrix Market with no banner; start it with the line %%MatrixMarket matrix coordinate real general, or save a dense matrix as .npy")
	}
	m.Values, m.Names = a.Values, s.table.Names
	return m, nil
}

func denseValues(a array.Array) ([]float64, error) {
	if a.Sparse == nil {
		return a.Values, nil
	}
	if err := limits.Memory(8, a.Shape...); err != nil {
		return nil, err
	}
	return a.Dense(), nil
}

// shapeCheck refuses an array before its values take up memory.
type shapeCheck func(shape npy.Shape, sparse bool) error

func (s *source) array(parse func([]byte) (table.Table, error), accept shapeCheck) (a array.Array, err error) {
	switch {
	case s.kind == matFile, s.kind == npzFile, s.kind == octaveFile:
		a, err = s.namedArray(accept)
	case s.kind == tableFile:
		a, err = s.tableArray(parse, accept)
	case s.name != "":
		err = errors.New("this kind of file holds one array, which has no name; leave out the colon and the name")
	case s.kind == npyFile:
		a, err = s.npyArray(accept)
	case s.kind == marketFile:
		a, err = s.marketArray(accept)
	default:
		a, err = s.pictureArray(accept)
	}
	if a.Sparse != nil {
		s.notes = append(s.notes, a.Sparse.Notes...)
	}
	return a, err
}

func (s *source) namedArray(accept shapeCheck) (array.Array, error) {
	entries, err := s.entries()
	if err != nil {
		return array.Array{}, err
	}
	e, err := array.Pick(entries, s.name)
	if err == nil {
		err = accept(e.Shape, e.Sparse)
	}
	if err != nil {
		return array.Array{}, err
	}
	return e.Load()
}

func (s *source) tableArray(parse func([]byte) (table.Table, error), accept shapeCheck) (array.Array, error) {
	data, err := limits.ReadAll(s, s.size)
	if err != nil {
		return array.Array{}, err
	}
	t, err := parse(data)
	if err != nil {
		return array.Array{}, err
	}
	if s.name != "" {
		m := Matrix{Rows: t.Rows, Cols: t.Cols, Values: t.Values, Names: t.Names}
		at, err := m.Column(s.name)
		if err != nil {
			return array.Array{}, err
		}
		t.Cols, t.Values, t.Names = 1, m.ColumnValues(at), t.Names[at:at+1]
	}
	s.table, s.notes = t, t.Notes
	shape := npy.Shape{t.Rows, t.Cols}
	return array.Array{Shape: shape, Values: t.Values}, accept(shape, false)
}

func (s *source) npyArray(accept shapeCheck) (array.Array, error) {
	header, err := npy.ReadHeader(s)
	if err == nil {
		err = accept(header.Shape, false)
	}
	if err != nil {
		return array.Array{}, err
	}
	values, err := header.ReadValues(s, s.size)
	return array.Array{Shape: header.Shape, Values: values}, err
}

func (s *source) marketArray(accept shapeCheck) (array.Array, error) {
	listing, err := market.Read(s)
	if err == nil {
		err = accept(npy.Shape{listing.Rows, listing.Cols}, true)
	}
	if err != nil {
		return array.Array{}, err
	}
	return array.FromListing(listing)
}

// pictureArray takes a TIFF that holds values of its own, and no other picture.
func (s *source) pictureArray(accept shapeCheck) (array.Array, error) {
	g, err := s.picture()
	if err != nil {
		return array.Array{}, err
	}
	if g.Picture || g.Channels > 1 {
		return array.Array{}, errors.New("this is a picture, but a matrix or vector is needed; give Matrix Market, .npy, .mat or CSV")
	}
	shape := npy.Shape{g.Rows, g.Cols}
	return array.Array{Shape: shape, Values: g.Pix}, accept(shape, false)
}

// squeeze drops axes of length 1, from the front, while there are more than most.
func squeeze(shape npy.Shape, most int) npy.Shape {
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
func planeOf(axes npy.Shape) (rows, cols int) {
	padded := append(npy.Shape{1, 1}, axes...)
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
