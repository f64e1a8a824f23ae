package mat

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/linops"
)

// The types of data element that are not in numberTypes, or that Write uses.
const (
	typeInt8       = 1
	typeInt32      = 5
	typeUint32     = 6
	typeDouble     = 9
	typeMatrix     = 14
	typeCompressed = 15
)

const tagBytes = 8

// numberTypes gives NumPy's name for each type of numeric element.
var numberTypes = map[uint32]string{1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}

var errDamaged = errors.New("the .mat file is damaged; copy or save it again")

// stream is a run of data elements. Each is a tag, which gives its type and
// length, and a body that is padded to 8 bytes.
type stream struct {
	r     io.Reader
	order binary.ByteOrder
	// proven is a number of bytes that the file is known to be able to supply.
	proven int64

	open    *io.LimitedReader // the body of the last element
	padding int64
}

type element struct {
	kind uint32
	size int64
	body io.Reader
}

// next skips what is left of the last element, and returns the one after it.
func (s *stream) next() (element, error) {
	if s.open != nil {
		if _, err := io.CopyN(io.Discard, s.r, s.open.N+s.padding); err != nil {
			return element{}, cutShort(err)
		}
	}
	first, err := s.word()
	if err != nil {
		return element{}, err
	}
	e := element{kind: first & 0xffff, size: int64(first >> 16)}
	if e.size > 0 { // a body of up to 4 bytes shares the tag's 8
		if s.padding = 4 - e.size; s.padding < 0 {
			return element{}, errDamaged
		}
	} else {
		size, err := s.word()
		if err != nil {
			return element{}, err
		}
		e.size, s.padding = int64(size), -int64(size)&7
	}
	s.open = &io.LimitedReader{R: s.r, N: e.size}
	e.body = s.open
	return e, nil
}

func (s *stream) word() (uint32, error) {
	var b [4]byte
	_, err := io.ReadFull(s.r, b[:])
	return s.order.Uint32(b[:]), cutShort(err)
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return limits.ErrTruncated
	}
	return err
}

// inside returns the elements in the body of e.
func (s *stream) inside(e element) *stream {
	return &stream{r: e.body, order: s.order, proven: s.proven}
}

// bytes reads the next element, which is a short list such as a name.
func (s *stream) bytes(most int64) ([]byte, error) {
	e, err := s.next()
	if err != nil {
		return nil, err
	}
	if e.size > most {
		return nil, errDamaged
	}
	data, err := io.ReadAll(e.body)
	if err == nil && int64(len(data)) < e.size {
		err = limits.ErrTruncated
	}
	return data, err
}

// integers reads the next element as up to most 32-bit numbers, none negative.
func (s *stream) integers(most int) ([]int, error) {
	data, err := s.bytes(4 * int64(most))
	if err != nil {
		return nil, err
	}
	var values []int
	for ; len(data) >= 4; data = data[4:] {
		v := int32(s.order.Uint32(data))
		if v < 0 {
			return nil, errDamaged
		}
		values = append(values, int(v))
	}
	if len(values) == 0 {
		return nil, errDamaged
	}
	return values, nil
}

// numbers reads an element of column-major numbers into row-major order. With
// no shape it reads a list of any length. MATLAB stores whole numbers in the
// smallest type that holds them, whatever the array's class.
func (s *stream) numbers(e element, shape linops.Shape) ([]float64, error) {
	code, known := numberTypes[e.kind]
	if !known {
		return nil, errDamaged
	}
	width := int64(code[1] - '0')
	if shape == nil {
		shape = linops.Shape{int(e.size / width)}
	}
	if count(shape) != float64(e.size)/float64(width) {
		return nil, errDamaged
	}
	if e.size == 0 {
		return nil, nil
	}
	if s.order == binary.BigEndian {
		code = ">" + code
	}
	h, err := npy.ColumnMajor(code, shape)
	if err != nil {
		return nil, err
	}
	if e.size > s.proven {
		return nil, limits.ErrTruncated
	}
	return h.ReadValues(e.body, e.size)
}

// count is Shape.Size for a shape that may overflow it.
func count(shape linops.Shape) float64 {
	n := 1.0
	for _, length := range shape {
		n *= float64(length)
	}
	return n
}
