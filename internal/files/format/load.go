package format

import (
	"cmp"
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
	"github.com/saddle/saddle/linops"
)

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
type shapeCheck func(shape linops.Shape, sparse bool) error

// array reads the array that was asked for. List says that a vector is expected.
func (s *source) array(list bool, accept shapeCheck) (a array.Array, err error) {
	sliced := s.options.Page > 0 && s.kind != pictureFile
	if whole := accept; sliced {
		accept = func(shape linops.Shape, sparse bool) error {
			slice, err := sliceShape(shape, s.options.Page)
			return cmp.Or(err, whole(slice, sparse))
		}
	}
	switch {
	case s.kind.hasNames():
		a, err = s.namedArray(accept)
	case s.kind == tableFile:
		a, err = s.tableArray(list, accept)
	case s.kind == mpsFile:
		err = errors.New("this is a linear program in MPS, not an array; solve it with saddle run lp")
	case s.name != "":
		err = errors.New("this kind of file holds one array, which has no name; leave out the colon and the name")
	case s.kind == npyFile:
		a, err = s.npyArray(accept)
	case s.kind == marketFile:
		a, err = s.marketArray(accept)
	default:
		a, err = s.pictureArray(accept)
	}
	if err != nil {
		return array.Array{}, err
	}
	if a.Sparse != nil {
		s.notes = append(s.notes, a.Sparse.Notes...)
	}
	if sliced && len(a.Shape) > 2 {
		s.notes = append(s.notes, fmt.Sprintf("slice %d of %d was taken along the first axis of its shape %s", s.options.Page, a.Shape[0], npy.Tuple(a.Shape)))
		a = slice(a, s.options.Page)
	}
	return a, s.options.checkValues(a)
}

// sliceShape returns the shape of a volume's slice. Anything flatter is its own first.
func sliceShape(shape linops.Shape, page int) (linops.Shape, error) {
	pages, rest := 1, shape
	if len(shape) > 2 {
		pages, rest = shape[0], shape[1:]
	}
	if page > pages {
		return rest, fmt.Errorf("an array of shape %s has no page %d; its last is page %d", npy.Tuple(shape), page, pages)
	}
	return rest, nil
}

func slice(a array.Array, page int) array.Array {
	shape := a.Shape[1:]
	from, to := (page-1)*shape.Size(), page*shape.Size()
	if a.Imag == nil {
		return array.FromParts(shape, slices.Clone(a.Values[from:to]))
	}
	return array.FromParts(shape, slices.Concat(a.Values[from:to], a.Imag[from:to]))
}

// firstRefused returns the position of the first value that o does not allow, or −1.
func (o Options) firstRefused(values []float64) int {
	return slices.IndexFunc(values, func(v float64) bool {
		return math.IsNaN(v) && !o.NaN || math.IsInf(v, 0) && !o.Infinite
	})
}

func (o Options) checkValues(a array.Array) error {
	for _, part := range [][]float64{a.Values, a.Imag} {
		if at := o.firstRefused(part); at >= 0 {
			index := a.Shape.Strides()
			for axis, stride := range index {
				index[axis] = at / stride % a.Shape[axis]
			}
			return refuse(part[at], "the value at index "+npy.Tuple(index)+", counting from 0, is %v; replace it, as numpy.nan_to_num does")
		}
	}
	return nil
}

func refuse(value float64, format string) error {
	if math.IsNaN(value) {
		return table.MissingError(fmt.Sprintf(format, value))
	}
	return fmt.Errorf(format, value)
}

func (s *source) picture() (picture.Picture, error) {
	data, err := limits.ReadAll(s, s.size)
	if err != nil {
		return picture.Picture{}, err
	}
	p, err := picture.Decode(data, picture.Options{Page: s.options.Page, Volume: s.options.Volume, Alpha: s.options.Alpha})
	s.notes, s.origin.WhiteIsZero = p.Notes, p.WhiteIsZero
	if err != nil || p.Depth > 0 {
		return p, err
	}
	if at := s.options.firstRefused(p.Pix); at >= 0 {
		place := fmt.Sprintf("row %d, column %d", at/p.Cols%p.Rows+1, at%p.Cols+1)
		if p.Pages != nil {
			place = fmt.Sprintf("page %d, %s", at/(p.Rows*p.Cols)%p.Pages.Size()+1, place)
		}
		err = refuse(p.Pix[at], "TIFF: the value at "+place+" is %v; replace it")
	}
	return p, err
}

func (s *source) namedArray(accept shapeCheck) (array.Array, error) {
	entries, err := s.entries()
	if err != nil {
		return array.Array{}, err
	}
	e, err := array.Pick(array.RealOnly(entries), s.name) // a file's one real array needs no name
	if s.options.Complex {
		if either, ambiguous := array.Pick(entries, s.name); err != nil {
			e, err = either, ambiguous
		} else if ambiguous != nil {
			s.notes = append(s.notes, "its one real array, "+text.Quote(e.Name)+", was taken; pick a complex one as FILE:NAME")
		}
	}
	if err != nil && s.kind == libsvmFile {
		err = errors.New("this is LIBSVM's format; pick its features as FILE:A, or its labels as FILE:y")
	}
	if err == nil {
		err = accept(e.Shape, e.Sparse)
	}
	if err != nil {
		return array.Array{}, err
	}
	return e.Load()
}

func (s *source) tableArray(list bool, accept shapeCheck) (array.Array, error) {
	data, err := limits.ReadAll(s, s.size)
	if err != nil {
		return array.Array{}, err
	}
	o := s.options
	t, err := table.Parse(data, table.Options{List: list, Column: s.name, Infinite: o.Infinite, NaN: o.NaN, DropMissing: o.DropMissing})
	if err != nil {
		return array.Array{}, err
	}
	s.table, s.notes = t, t.Notes
	shape := linops.Shape{t.Rows, t.Cols}
	return array.Array{Shape: shape, Values: t.Values}, accept(shape, false)
}

func (s *source) npyArray(accept shapeCheck) (array.Array, error) {
	header, err := npy.ReadHeader(s)
	if err == nil && header.Complex && !s.options.Complex {
		err = errComplex
	}
	if err == nil {
		err = accept(header.Shape, false)
	}
	if err != nil {
		return array.Array{}, err
	}
	return array.FromNPY(header, s, s.size)
}

func (s *source) marketArray(accept shapeCheck) (array.Array, error) {
	listing, err := market.Read(s)
	if err == nil {
		err = accept(linops.Shape{listing.Rows, listing.Cols}, true)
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
	if g.Depth > 0 || g.Channels > 1 {
		return array.Array{}, errors.New("this is a picture, but a matrix or vector is needed; give Matrix Market, .npy, .mat or CSV")
	}
	shape := linops.Shape{g.Rows, g.Cols}
	return array.Array{Shape: shape, Values: g.Pix}, accept(shape, false)
}
