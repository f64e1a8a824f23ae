package npy

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/linops"
)

const chunkItems = 1 << 13

// ReadValues reads the array that follows the header, in row-major order, with
// any imaginary parts after all the real ones. Size is the length of the file, or
// 0 if unknown: memory follows it or the bytes that arrive, never the header's word alone.
func (h Header) ReadValues(r io.Reader, size int64) ([]float64, error) {
	count := h.Shape.Size()
	if h.Complex {
		count *= 2
	}
	if size > 0 && size < int64(count)*int64(h.dtype.size) {
		return nil, limits.ErrTruncated
	}
	values, err := h.dtype.read(r, count, size)
	if err != nil {
		return nil, err
	}
	// Reading to the end also has gzip verify its checksum.
	if _, err := io.ReadFull(r, make([]byte, 1)); err == nil {
		return nil, fmt.Errorf("more data follows the array of shape %s; save one array to a file", Tuple(h.Shape))
	} else if !errors.Is(err, io.EOF) {
		return nil, err
	}
	stored := linops.Shape{h.Shape.Size()} // the axes, from the fastest
	if h.fortran {
		stored = h.Shape
	}
	if h.Complex {
		stored = append(linops.Shape{2}, stored...)
	}
	if slices.Contains(stored, count) {
		return values, nil
	}
	if err := limits.Memory(8, count); err != nil {
		return nil, err
	}
	return ToRowMajor(values, stored), nil
}

func (d dtype) read(r io.Reader, count int, size int64) ([]float64, error) {
	if d.decode == nil {
		items, err := limits.ReadAll(io.LimitReader(r, int64(count)*int64(d.size)), size)
		if err != nil {
			return nil, err
		}
		items = items[:len(items)/d.size*d.size]
		d.toLittleEndian(items)
		r, d = bytes.NewReader(items), dtype{size: d.size, decode: longDouble(items)}
	}
	values, err := limits.Grow([]float64{}, int(min(int64(count), size)), count)
	if err != nil {
		return nil, err
	}
	buffer := make([]byte, min(count, chunkItems)*d.size)
	for len(values) < count {
		items := buffer[:min(count-len(values), chunkItems)*d.size]
		if err := readFull(r, items); err != nil {
			return nil, err
		}
		if values, err = limits.Grow(values, len(items)/d.size, count); err != nil {
			return nil, err
		}
		d.toLittleEndian(items)
		for ; d.double && len(items) >= 8; items = items[8:] {
			values = append(values, math.Float64frombits(le.Uint64(items)))
		}
		for ; len(items) > 0; items = items[d.size:] {
			values = append(values, d.decode(items))
		}
	}
	return values, nil
}

// ToRowMajor reorders values whose first axis varies fastest.
func ToRowMajor(values []float64, shape linops.Shape) []float64 {
	out := make([]float64, 0, len(values))
	axes := slices.DeleteFunc(slices.Clone(shape), func(length int) bool { return length == 1 })
	var gather func(axes linops.Shape, from, stride int)
	gather = func(axes linops.Shape, from, stride int) {
		switch len(axes) {
		case 0:
			out = append(out, values[from])
		case 1:
			for i := range axes[0] {
				out = append(out, values[from+i*stride])
			}
		default:
			for i := range axes[0] {
				gather(axes[1:], from+i*stride, stride*axes[0])
			}
		}
	}
	gather(axes, 0, 1)
	return out
}

// Write stores row-major values as float64, or with imaginary parts as complex128.
func Write(w io.Writer, shape linops.Shape, values, imaginary []float64) error {
	if err := CheckFilled(shape, values, imaginary); err != nil {
		return err
	}
	descr := "<f8"
	if imaginary != nil {
		descr = "<c16"
	}
	const prefix, alignment = len(Magic) + 4, 64
	dictionary := fmt.Appendf(nil, "{'descr': '%s', 'fortran_order': False, 'shape': %s, }", descr, Tuple(shape))
	for (prefix+len(dictionary)+1)%alignment != 0 {
		dictionary = append(dictionary, ' ')
	}
	dictionary = append(dictionary, '\n')
	buffer := append(le.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(dictionary))), dictionary...)
	if _, err := w.Write(buffer); err != nil {
		return err
	}
	for chunk := range slices.Chunk(values, chunkItems) {
		buffer = buffer[:0]
		for _, v := range chunk {
			buffer = le.AppendUint64(buffer, math.Float64bits(v))
			if len(imaginary) > 0 {
				buffer, imaginary = le.AppendUint64(buffer, math.Float64bits(imaginary[0])), imaginary[1:]
			}
		}
		if _, err := w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}

// CheckFilled refuses values, or imaginary parts, that are not one to an entry.
func CheckFilled(shape linops.Shape, values, imaginary []float64) error {
	if shape.Size() != len(values) || imaginary != nil && len(imaginary) != len(values) {
		return fmt.Errorf("%d values do not fill an array of shape %s", len(values), Tuple(shape))
	}
	return nil
}
