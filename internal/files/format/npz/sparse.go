package npz

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/linops"
)

// members are an archive's files by name.
type members map[string]member

func (parts members) has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return parts[name].file == nil })
}

func (parts members) isSparse() bool {
	return parts.has("format", "shape", "data") &&
		(parts.has("indices", "indptr") || parts.has("row", "col") || parts.has("offsets"))
}

func (parts members) load(names ...string) ([]array.Array, error) {
	if !parts.has(names...) {
		return nil, array.ErrIndices
	}
	arrays := make([]array.Array, len(names))
	for i, name := range names {
		e, err := parts[name].entry(name)
		switch {
		case err != nil:
			return nil, err
		case e.Other == npy.Empty: // the matrix is zero
		case e.Complex:
			return nil, errors.New("the sparse matrix is a complex array, but real numbers are needed")
		case e.Other != "":
			return nil, fmt.Errorf("the sparse matrix is %s, but real numbers are needed", e.Other)
		default:
			if arrays[i], err = e.Load(); err != nil {
				return nil, err
			}
		}
	}
	return arrays, nil
}

// layout returns SciPy's name for the way the matrix is stored, such as csr. It
// ends its file, in bytes or in UTF-32.
func (parts members) layout() (name string, err error) {
	const longest, letters = 1 << 10, 3
	err = parts["format"].open(func(r io.Reader) error {
		data, err := io.ReadAll(io.LimitReader(r, longest))
		data = bytes.ReplaceAll(data, []byte{0}, nil)
		name = string(data[max(len(data)-letters, 0):])
		return err
	})
	return name, err
}

func (parts members) sparseEntry() (array.Entry, error) {
	shape, err := parts.load("shape")
	if err != nil {
		return array.Entry{}, err
	}
	size := shape[0].Values
	if len(size) != 2 {
		return array.Entry{}, errors.New("the sparse array is not a matrix; save one of shape (rows, columns)")
	}
	rows, cols := int(size[0]), int(size[1])
	if err := limits.Sparse(rows, cols, 0); err != nil {
		return array.Entry{}, err
	}
	load := func() (array.Array, error) { return parts.matrix(rows, cols) }
	return array.Entry{Name: "matrix", Shape: linops.Shape{rows, cols}, Sparse: true, Load: load}, nil
}

func (parts members) matrix(rows, cols int) (array.Array, error) {
	layout, err := parts.layout()
	if err != nil {
		return array.Array{}, err
	}
	switch layout {
	case "csr", "csc":
		p, err := parts.load("indptr", "indices", "data")
		if err != nil {
			return array.Array{}, err
		}
		return array.FromCompressed(rows, cols, layout == "csc", p[0].Values, p[1].Values, p[2].Values)
	case "coo":
		return parts.listed(rows, cols, addCoordinates, "row", "col", "data")
	case "dia":
		return parts.listed(rows, cols, addDiagonals, "offsets", "data")
	}
	return array.Array{}, errors.New("the sparse matrix is not stored as csr, csc, coo or dia; save a.tocsr()")
}

func (parts members) listed(rows, cols int, add func(*market.Listing, []array.Array) error, names ...string) (array.Array, error) {
	p, err := parts.load(names...)
	if err != nil {
		return array.Array{}, err
	}
	l, err := market.NewListing(rows, cols)
	if err == nil {
		err = add(l, p)
	}
	if err != nil {
		return array.Array{}, err
	}
	return array.FromListing(l)
}

func addCoordinates(l *market.Listing, p []array.Array) error {
	rows, cols, values := p[0].Values, p[1].Values, p[2].Values
	if len(rows) != len(values) || len(cols) != len(values) {
		return array.ErrIndices
	}
	for i, v := range values {
		if err := l.Add(rows[i], cols[i], v); err != nil {
			return err
		}
	}
	return nil
}

// addDiagonals puts data[k, j] in row j − offsets[k] of column j, if there is one.
func addDiagonals(l *market.Listing, p []array.Array) error {
	offsets, data := p[0].Values, p[1]
	if len(data.Values) > 0 && (len(data.Shape) != 2 || data.Shape[0] != len(offsets)) {
		return array.ErrIndices
	}
	for at, v := range data.Values {
		col := float64(at % data.Shape[1])
		row := col - offsets[at/data.Shape[1]]
		if row < 0 || row >= float64(l.Rows) || col >= float64(l.Cols) {
			continue
		}
		if err := l.Add(row, col, v); err != nil {
			return err
		}
	}
	return nil
}
