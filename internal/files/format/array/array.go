// Package array describes the named arrays of a file that can hold several, and
// picks the one that a user names.
package array

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/linops"
)

// The limits on what one file may hold.
const (
	MaxEntries = 100_000 // arrays, fields and cells
	MaxDepth   = 32      // of structs and cells inside one another
	MaxAxes    = 32
)

// ErrTooMany reports a file past MaxEntries or MaxDepth.
var ErrTooMany = fmt.Errorf("it holds over %d arrays, or nests them over %d deep; save the one you need by itself", MaxEntries, MaxDepth)

// Array is numbers, dense or sparse. Those of a sparse one are finite and real.
type Array struct {
	Shape  linops.Shape
	Values []float64      // row-major, unless Sparse is set
	Imag   []float64      // the imaginary parts, if it is complex
	Sparse *market.Matrix // of a sparse matrix
}

// Named is an array to write.
type Named struct {
	Name string
	Array
}

// FromNPY reads the values that follow a header, in a file of this size or 0.
func FromNPY(h npy.Header, r io.Reader, size int64) (Array, error) {
	values, err := h.ReadValues(r, size)
	if err != nil {
		return Array{}, err
	}
	return FromParts(h.Shape, values), nil
}

// FromParts takes row-major values, which any imaginary parts follow.
func FromParts(shape linops.Shape, values []float64) Array {
	n := shape.Size()
	if len(values) == n {
		return Array{Shape: shape, Values: values}
	}
	return Array{Shape: shape, Values: values[:n:n], Imag: values[n:]}
}

// Dense returns every value in row-major order.
func (a Array) Dense() []float64 {
	m := a.Sparse
	if m == nil {
		return a.Values
	}
	values := make([]float64, m.Rows*m.Cols)
	for i := range m.Rows {
		for at := m.RowStart[i]; at < m.RowStart[i+1]; at++ {
			values[i*m.Cols+int(m.Columns[at])] = m.Values[at]
		}
	}
	return values
}

// Entry is an array that has not been read yet.
type Entry struct {
	Name    string // a.b for a struct's field, and a.2 for the second of several cells or structs
	Shape   linops.Shape
	Sparse  bool
	Complex bool
	Other   string                // what it is, if it is not numbers that can be read
	Load    func() (Array, error) // unless Other is set
}

// RealOnly marks the complex entries as unusable.
func RealOnly(entries []Entry) []Entry {
	entries = slices.Clone(entries)
	for i, e := range entries {
		if e.Complex {
			entries[i].Other = "a complex array"
		}
	}
	return entries
}

// Usable reports whether the entry holds at least one number.
func (e Entry) Usable() bool { return e.Other == "" && !slices.Contains(e.Shape, 0) }

// Size spells the entry's shape, such as "29×3 sparse".
func (e Entry) Size() string {
	switch {
	case e.Sparse:
		return e.Shape.String() + " sparse"
	case e.Complex:
		return e.Shape.String() + " complex"
	}
	return e.Shape.String()
}

// Usable keeps the entries that hold numbers.
func Usable(entries []Entry) []Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return !e.Usable() })
}

// Pick returns the entry of the given name, or with no name the only usable
// one. A struct's name stands for its fields. An error lists the choices.
func Pick(entries []Entry, name string) (Entry, error) {
	if at := slices.IndexFunc(entries, func(e Entry) bool { return e.Name == name }); at >= 0 && name != "" {
		switch e := entries[at]; {
		case e.Other != "":
			return Entry{}, fmt.Errorf("it is %s, but real numbers are needed", e.Other)
		case !e.Usable():
			return Entry{}, errors.New("the array is empty")
		default:
			return e, nil
		}
	}
	usable := Usable(entries)
	inside := slices.DeleteFunc(slices.Clone(usable), func(e Entry) bool { return name != "" && !strings.HasPrefix(e.Name, name+".") })
	switch {
	case len(inside) == 1:
		return inside[0], nil
	case len(inside) > 1:
		return Entry{}, fmt.Errorf("it holds %d arrays; pick one as FILE:NAME, from %s", len(inside), list(inside))
	case len(usable) > 0:
		return Entry{}, fmt.Errorf("the file has no array called %s; it holds %s", text.Quote(name), list(usable))
	case len(entries) == 1 && entries[0].Other != "":
		return Entry{}, fmt.Errorf("it holds only %s, but real numbers are needed", entries[0].Other)
	}
	return Entry{}, errors.New("the file holds no array of real numbers")
}

// list names the entries. Of many, it names the largest.
func list(entries []Entry) string {
	if len(entries) > text.MostListed {
		slices.SortStableFunc(entries, func(a, b Entry) int { return b.Shape.Size() - a.Shape.Size() })
	}
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name + " (" + e.Size() + ")"
	}
	return text.List(names)
}

// FromListing sorts a sparse matrix's entries into an Array.
func FromListing(l *market.Listing) (Array, error) {
	m, err := l.Compress()
	return Array{Shape: linops.Shape{l.Rows, l.Cols}, Sparse: &m}, err
}

// ErrIndices reports a sparse matrix whose parts do not fit together.
var ErrIndices = errors.New("the sparse matrix's indices are damaged; save it again")

// FromCompressed builds a matrix from compressed rows or columns: line i holds
// values[starts[i]:starts[i+1]] at the same span of indices.
func FromCompressed(rows, cols int, byColumn bool, starts, indices, values []float64) (Array, error) {
	l, err := market.NewListing(rows, cols)
	if err != nil {
		return Array{}, err
	}
	lines := rows
	if byColumn {
		lines = cols
	}
	if len(starts) != lines+1 || starts[0] != 0 || !slices.IsSorted(starts) || starts[lines] > float64(min(len(indices), len(values))) {
		return Array{}, ErrIndices
	}
	for line := range lines {
		for at := int(starts[line]); at < int(starts[line+1]); at++ {
			row, col := float64(line), indices[at]
			if byColumn {
				row, col = col, row
			}
			if err := l.Add(row, col, values[at]); err != nil {
				return Array{}, err
			}
		}
	}
	return FromListing(l)
}
