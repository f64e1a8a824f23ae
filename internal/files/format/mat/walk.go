package mat

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/linops"
)

// The classes of array. Those from classDouble to classUint64 are dense numbers.
const (
	classCell   = 1
	classStruct = 2
	classChar   = 4
	classSparse = 5
	classDouble = 6
	classUint64 = 15
	classOpaque = 17
)

const (
	flagLogical = 1 << 9
	flagComplex = 1 << 11
	longestName = 1 << 12
)

// walker visits the arrays in a variable, in the file's order.
type walker struct {
	entries []array.Entry
	budget  int // how many more elements may be visited
	wanted  int // the entry to load and stop at, counting from 1; 0 for none
	loaded  *array.Array
}

// header starts every matrix element.
type header struct {
	class, flags int
	shape        linops.Shape
	name         string
}

func readHeader(s *stream) (h header, err error) {
	flags, err := s.integers(2)
	if err != nil {
		return h, err
	}
	h.class, h.flags = flags[0]&0xff, flags[0]
	if h.class != classOpaque { // which has no shape
		if h.shape, err = s.integers(array.MaxAxes); err != nil {
			return h, err
		}
	}
	name, err := s.bytes(longestName)
	h.name = string(name)
	return h, err
}

// matrix visits the next element of outer. A field or a cell has no name of its own.
func (w *walker) matrix(outer *stream, name string, depth int) error {
	if w.budget--; w.budget < 0 || depth > array.MaxDepth {
		return array.ErrTooMany
	}
	e, err := outer.next()
	switch {
	case err != nil:
		return err
	case e.kind != typeMatrix:
		return errDamaged
	case e.size == 0:
		w.entries = append(w.entries, array.Entry{Name: name, Shape: linops.Shape{0, 0}})
		return nil
	}
	s := outer.inside(e)
	h, err := readHeader(s)
	if err != nil {
		return err
	}
	entry := array.Entry{Name: cmp.Or(name, h.name), Shape: h.shape, Sparse: h.class == classSparse}
	switch {
	case h.class == classCell:
		return w.children(s, entry, []string{""}, depth)
	case h.class == classStruct:
		fields, err := readFields(s)
		if err != nil {
			return err
		}
		return w.children(s, entry, fields, depth)
	case h.class == classChar:
		entry.Other = "text"
	case h.class < classSparse || h.class > classUint64:
		entry.Other = "a MATLAB object such as a table"
	case h.flags&flagComplex != 0 && entry.Sparse:
		entry.Other = "a complex sparse matrix"
	case h.flags&flagComplex != 0:
		entry.Complex = true
	}
	if w.entries = append(w.entries, entry); len(w.entries) != w.wanted {
		return nil
	}
	a, err := h.readValues(s)
	w.loaded = &a
	return err
}

// readFields returns the names of a struct's fields, each after a dot.
func readFields(s *stream) ([]string, error) {
	width, err := s.integers(1)
	if err != nil {
		return nil, err
	}
	names, err := s.bytes(64 * array.MaxEntries)
	if err != nil || width[0] == 0 {
		return nil, err
	}
	var fields []string
	for padded := range slices.Chunk(names, width[0]) {
		name, _, _ := bytes.Cut(padded, []byte{0})
		fields = append(fields, "."+string(name[:min(len(name), 64)]))
	}
	return fields, nil
}

// children visits each field of each element of a struct or cell array.
func (w *walker) children(s *stream, parent array.Entry, fields []string, depth int) error {
	if len(fields) == 0 {
		return nil
	}
	elements := count(parent.Shape)
	for i := 1; float64(i) <= elements; i++ {
		name := parent.Name
		if elements > 1 || fields[0] == "" {
			name += "." + strconv.Itoa(i)
		}
		for _, field := range fields {
			if err := w.matrix(s, name+field, depth+1); err != nil || w.loaded != nil {
				return err
			}
		}
	}
	return nil
}

func (h header) readValues(s *stream) (array.Array, error) {
	e, err := s.next()
	if err != nil {
		return array.Array{}, err
	}
	// Octave gives a sparse logical matrix the class of a dense one, whose values would be bytes.
	if h.class == classSparse || h.flags&flagLogical != 0 && e.kind == typeInt32 {
		return h.readSparse(s, e)
	}
	a := array.Array{Shape: h.shape}
	if a.Values, err = s.numbers(e, h.shape); err != nil || h.flags&flagComplex == 0 {
		return a, err
	}
	if e, err = s.next(); err == nil {
		a.Imag, err = s.numbers(e, h.shape)
	}
	return a, err
}

// readSparse reads compressed columns: row indices, which are e, then column starts and values.
func (h header) readSparse(s *stream, e element) (_ array.Array, err error) {
	const typeUint8 = 2
	if len(h.shape) != 2 {
		return array.Array{}, errDamaged
	}
	var parts [3][]float64
	for i := range parts {
		if i > 0 {
			if e, err = s.next(); err != nil {
				return array.Array{}, err
			}
		}
		// MATLAB gives a logical value one byte, even where its tag says double.
		if i == 2 && h.flags&flagLogical != 0 && e.size <= int64(len(parts[0])) {
			e.kind = typeUint8
		}
		if parts[i], err = s.numbers(e, nil); err != nil {
			return array.Array{}, err
		}
	}
	return array.FromCompressed(h.shape[0], h.shape[1], true, parts[1], parts[0], parts[2])
}
