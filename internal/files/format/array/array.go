// Package array describes the named arrays of a file that can hold several, and
// picks the one that a user names.
package array

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/text"
)

// The limits on what one file may hold.
const (
	MaxEntries = 100_000 // arrays, fields and cells
	MaxDepth   = 32      // of structs and cells inside one another
	MaxAxes    = 32
)

// ErrTooMany reports a file past MaxEntries or MaxDepth.
var ErrTooMany = fmt.Errorf("it holds over %d arrays, or nests them over %d deep; save the one you need by itself", MaxEntries, MaxDepth)

// Array is finite numbers, dense or sparse.
type Array struct {
	Shape  npy.Shape
	Values []float64      // row-major, unless Sparse is set
	Sparse *market.Matrix // of a sparse matrix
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
	Name   string // a.b for a struct's field, and a.2 for the second of several cells or structs
	Shape  npy.Shape
	Sparse bool
	Other  string                // what it is, if it is not real numbers
	Load   func() (Array, error) // unless Other is set
}

// Usable reports whether the entry holds at least one real number.
func (e Entry) Usable() bool { return e.Other == "" && !slices.Contains(e.Shape, 0) }

// Size spells the entry's shape, such as "29×3 sparse".
func (e Entry) Size() string {
	axes := make([]string, len(e.Shape))
	for i, length := range e.Shape {
		axes[i] = strconv.Itoa(length)
	}
	switch {
	case len(axes) == 0:
		return "1"
	case e.Sparse:
		return strings.Join(axes, "×") + " sparse"
	}
	return strings.Join(axes, "×")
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
		slices.SortStableFunc(entries, func(a, b Entry) int { return b.Shape.Len() - a.Shape.Len() })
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
	return Array{Shape: npy.Shape{l.Rows, l.Cols}, Sparse: &m}, err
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
