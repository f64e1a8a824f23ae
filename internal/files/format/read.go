package format

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/picture"
	"github.com/saddle/saddle/internal/files/format/table"
)

// ReadGrid reads a picture, or an array from .npy, CSV or Matrix Market.
func ReadGrid(path string) (Grid, error) {
	g, notes, err := readFile(path, (*source).grid)
	g.Notes = notes
	return g, err
}

// ReadVector reads one row or one column from .npy, CSV or Matrix Market.
func ReadVector(path string) (Vector, error) {
	v, notes, err := readFile(path, (*source).vector)
	v.Notes = notes
	return v, err
}

// ReadMatrix reads a matrix from Matrix Market, .npy or CSV.
func ReadMatrix(path string) (Matrix, error) {
	m, notes, err := readFile(path, (*source).matrix)
	m.Notes = notes
	return m, err
}

func (s *source) grid() (Grid, error) {
	if s.kind == pictureFile {
		return s.picture()
	}
	g := Grid{Channels: 1}
	var channelsLast bool
	values, err := s.array(table.Parse, func(shape npy.Shape) error {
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
	if g.Pix = values; err == nil && channelsLast {
		g.Pix = transpose(values, g.Rows*g.Cols, g.Channels)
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
	return Grid{Rows: p.Rows, Cols: p.Cols, Channels: p.Channels, Pix: p.Pix, Picture: true, Depth: p.Depth}, err
}

func (s *source) vector() (Vector, error) {
	values, err := s.array(table.ParseList, func(shape npy.Shape) error {
		if len(squeeze(shape, 1)) > 1 {
			return fmt.Errorf("its shape is %v, but a vector is needed; give one row or one column", shape)
		}
		return limits.Dense(shape.Len(), 1)
	})
	return Vector{Values: values}, err
}

func (s *source) matrix() (Matrix, error) {
	if s.kind == marketFile {
		return s.sparse(func(npy.Shape) error { return nil })
	}
	var rows, cols int
	values, err := s.array(table.Parse, func(shape npy.Shape) error {
		axes := squeeze(shape, 2)
		if len(axes) > 2 {
			return fmt.Errorf("an array of shape %v is not a matrix; save one of shape (rows, columns)", shape)
		}
		rows, cols = planeOf(axes)
		return limits.Dense(rows, cols)
	})
	if err != nil {
		return Matrix{}, err
	}
	if s.kind == tableFile && cols == 3 && listsCoordinates(values) {
		return Matrix{}, errors.New("this looks like Matrix Market with no banner; start it with the line %%MatrixMarket matrix coordinate real general, or save a dense matrix as .npy")
	}
	return compress(values, rows, cols), nil
}

// array reads every value in row-major order, once accept has passed the shape.
func (s *source) array(parse func([]byte) (table.Table, error), accept func(npy.Shape) error) ([]float64, error) {
	switch s.kind {
	case npyFile:
		header, err := npy.ReadHeader(s)
		if err == nil {
			err = accept(header.Shape)
		}
		if err != nil {
			return nil, err
		}
		return header.ReadValues(s, s.size)
	case marketFile:
		m, err := s.sparse(accept)
		return expand(m), err
	case tableFile:
		data, err := limits.ReadAll(s, s.size)
		if err != nil {
			return nil, err
		}
		t, err := parse(data)
		if err != nil {
			return nil, err
		}
		s.notes = t.Notes
		return t.Values, accept(npy.Shape{t.Rows, t.Cols})
	}
	return nil, errors.New("this is a picture, but a matrix or vector is needed; give Matrix Market, .npy or CSV")
}

func (s *source) sparse(accept func(npy.Shape) error) (Matrix, error) {
	listing, err := market.Read(s)
	if err == nil {
		err = accept(npy.Shape{listing.Rows, listing.Cols})
	}
	if err != nil {
		return Matrix{}, err
	}
	m, err := listing.Compress()
	s.notes = m.Notes
	return m, err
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

// compress keeps the non-zeros of a dense matrix, in the same memory.
func compress(values []float64, rows, cols int) Matrix {
	m := Matrix{Rows: rows, Cols: cols, RowStart: make([]int, rows+1), Values: values[:0]}
	for i := range rows {
		for j, v := range values[i*cols:][:cols] {
			if v != 0 {
				m.Columns, m.Values = append(m.Columns, int32(j)), append(m.Values, v)
			}
		}
		m.RowStart[i+1] = len(m.Values)
	}
	if len(m.Values) < len(values)/2 {
		m.Values = slices.Clone(m.Values) // lets the dense array go
	}
	return m
}

func expand(m Matrix) []float64 {
	values := make([]float64, m.Rows*m.Cols)
	for i := range m.Rows {
		for at := m.RowStart[i]; at < m.RowStart[i+1]; at++ {
			values[i*m.Cols+int(m.Columns[at])] = m.Values[at]
		}
	}
	return values
}
