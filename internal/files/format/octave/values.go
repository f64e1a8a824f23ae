package octave

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/linops"
)

// unpaired turns a complex number, (1,2), into two words.
var unpaired = strings.NewReplacer("(", " ", ",", " ", ")", " ")

// describe fills in the shape of a record that holds no others, and how to load it.
func (r record) describe(e *array.Entry) (err error) {
	var load func(linops.Shape) (array.Array, error)
	switch kind := r.kind(); {
	case kind == "bool", strings.HasSuffix(kind, "scalar"):
		e.Shape, load = linops.Shape{1, 1}, r.dense
	case kind == "range", kind == "double_range":
		return r.describeRange(e)
	case strings.HasPrefix(kind, "sparse "):
		e.Shape, err = r.shape()
		e.Sparse, load = true, r.sparse
	case strings.HasSuffix(kind, "diagonal matrix"):
		e.Shape, err = r.shape()
		e.Sparse, load = true, r.diagonal
	case strings.HasSuffix(kind, "matrix") && kind != "permutation matrix":
		e.Shape, err = r.shape()
		load = r.dense
	default:
		e.Other = "of Octave's type " + text.Quote(kind)
	}
	if e.Sparse && err == nil && len(e.Shape) != 2 {
		return r.damaged("does not give its shape")
	}
	shape := e.Shape
	e.Load = func() (array.Array, error) { return load(shape) }
	return err
}

// numbers returns the first count numbers of the body. If whole, there must be no more.
func (r record) numbers(count int, whole bool) ([]float64, error) {
	var values []float64
	isComplex := r.isComplex()
	for number, rest := r.line, r.body; rest != "" && (whole || len(values) < count); number++ {
		var line string
		line, rest, _ = text.CutLine(rest)
		if isComplex {
			line = unpaired.Replace(line)
		}
		for word := range strings.FieldsSeq(line) {
			if word[0] == '#' || word[0] == '%' || word == "\x1a" {
				break
			}
			if word == "NA" {
				word = "NaN"
			}
			v, err := text.Float(word)
			if err != nil {
				return nil, fmt.Errorf("line %d: %s %w; replace it", number, text.Quote(word), err)
			}
			if values, err = limits.Grow(values, 1, math.MaxInt); err != nil {
				return nil, err
			}
			values = append(values, v)
		}
	}
	switch {
	case len(values) < count:
		return nil, limits.ErrTruncated
	case len(values) > count && whole:
		return nil, r.damaged(fmt.Sprintf("has %d numbers, not %d", len(values), count))
	}
	return values[:count], nil
}

// dense reads rows, or after a list of axes, column-major values.
func (r record) dense(shape linops.Shape) (array.Array, error) {
	if err := npy.CheckShape(shape); err != nil {
		return array.Array{}, err
	}
	stored, skipped := linops.Shape{shape.Size()}, 0 // the axes, from the fastest
	if _, listed := r.keywords["ndims"]; listed {
		stored, skipped = shape, len(shape)
	}
	if r.isComplex() {
		stored = append(linops.Shape{2}, stored...)
	}
	values, err := r.numbers(skipped+stored.Size(), true)
	if err != nil {
		return array.Array{}, err
	}
	return array.FromParts(shape, npy.ToRowMajor(values[skipped:], stored)), nil
}

// sparse reads lines of row, column and value, which count from 1.
func (r record) sparse(shape linops.Shape) (array.Array, error) {
	count, err := r.integer("nnz")
	if err == nil {
		err = limits.Sparse(shape[0], shape[1], count)
	}
	if err != nil {
		return array.Array{}, err
	}
	triples, err := r.numbers(3*count, true)
	if err != nil {
		return array.Array{}, err
	}
	return fromTriples(shape, triples)
}

func (r record) diagonal(shape linops.Shape) (array.Array, error) {
	values, err := r.numbers(slices.Min(shape), true)
	if err != nil {
		return array.Array{}, err
	}
	var triples []float64
	for i, v := range values {
		triples = append(triples, float64(i+1), float64(i+1), v)
	}
	return fromTriples(shape, triples)
}

func fromTriples(shape linops.Shape, triples []float64) (array.Array, error) {
	l, err := market.NewListing(shape[0], shape[1])
	if err != nil {
		return array.Array{}, err
	}
	for t := range slices.Chunk(triples, 3) {
		if err := l.Add(t[0]-1, t[1]-1, t[2]); err != nil {
			return array.Array{}, err
		}
	}
	return array.FromListing(l)
}

// describeRange reads first:step:last, which is stored as first, last and step.
// With a step of 0, the length stands in place of last.
func (r record) describeRange(e *array.Entry) error {
	v, err := r.numbers(3, false)
	if err != nil {
		return err
	}
	first, last, step := v[0], v[1], v[2]
	count := math.Floor((last-first)/step*(1+1e-14)) + 1 // so that rounding cannot drop last
	if step == 0 && strings.Contains(r.body, "base, length") {
		count = last
	}
	if !(math.Abs(count) <= limits.Dimension) {
		e.Other = "a range with no end in reach"
		return nil
	}
	shape := linops.Shape{1, int(max(count, 0))}
	e.Shape, e.Load = shape, func() (array.Array, error) {
		if err := limits.Memory(8, shape...); err != nil {
			return array.Array{}, err
		}
		values := make([]float64, shape[1])
		for i := range values {
			values[i] = first + float64(i)*step
		}
		return array.Array{Shape: shape, Values: values}, nil
	}
	return nil
}
