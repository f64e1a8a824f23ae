// Package npy reads and writes NumPy's .npy arrays of real numbers.
package npy

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

// Magic starts every .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeaderBytes = 1 << 16
	maxValues      = 3 * limits.Pixels // a colour grid, which is more than any matrix
)

var (
	errHeader = errors.New("the .npy header is damaged; save the array again with numpy.save")

	descrField = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
)

// Shape is the length of each axis of an array.
type Shape []int

// String spells the shape, or an index, as Python does.
func (s Shape) String() string {
	if len(s) == 1 {
		return fmt.Sprintf("(%d,)", s[0])
	}
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint([]int(s)), "[]"), " ", ", ") + ")"
}

// Len is the number of values in an array of this shape.
func (s Shape) Len() int {
	n := 1
	for _, length := range s {
		n *= length
	}
	return n
}

// Check refuses a shape that is empty or too large.
func (s Shape) Check() error {
	count := 1.0 // Len could overflow
	for _, length := range s {
		count *= float64(length)
	}
	switch {
	case slices.Contains(s, 0):
		return UnusableError{Empty, "the array has an axis of length 0; save one that holds values"}
	case count > maxValues:
		return UnusableError{"over the limit on size", fmt.Sprintf("an array of shape %v is over the limit of %d values; use a smaller one", s, maxValues)}
	}
	return nil
}

// UnusableError is for a sound array that does not hold what is needed.
type UnusableError struct {
	What    string // such as "a complex array"
	message string
}

// Empty is the What of an array with no values.
const Empty = "empty"

func (e UnusableError) Error() string { return e.message }

// Header describes an array, so that a caller can refuse it before reading it.
type Header struct {
	Shape   Shape
	dtype   dtype
	fortran bool
}

// ColumnMajor returns the header of values that another format stores with the
// first axis varying fastest. Descr is NumPy's name for their type, such as >i2.
func ColumnMajor(descr string, shape Shape) (Header, error) {
	d, err := parseDtype(descr)
	return Header{Shape: shape, dtype: d, fortran: true}, cmp.Or(err, shape.Check())
}

// ReadHeader reads up to the first value.
func ReadHeader(r io.Reader) (Header, error) {
	dictionary, err := readDictionary(r)
	if err != nil {
		return Header{}, err
	}
	descr := descrField.FindStringSubmatch(dictionary)
	order := orderField.FindStringSubmatch(dictionary)
	shape := shapeField.FindStringSubmatch(dictionary)
	if descr == nil || order == nil || shape == nil {
		return Header{}, errHeader
	}
	h := Header{fortran: order[1] == "True"}
	if h.dtype, err = parseDtype(descr[1]); err != nil {
		return Header{}, err
	}
	h.Shape, err = parseShape(shape[1])
	return h, err
}

func readDictionary(r io.Reader) (string, error) {
	var start [len(Magic) + 2]byte
	if err := readFull(r, start[:]); err != nil {
		return "", err
	}
	version := start[len(Magic)]
	if string(start[:len(Magic)]) != Magic || version < 1 || version > 3 {
		return "", errHeader
	}
	var length [4]byte
	if err := readFull(r, length[:min(2*version, 4)]); err != nil {
		return "", err
	}
	size := binary.LittleEndian.Uint32(length[:])
	if size > maxHeaderBytes {
		return "", errHeader
	}
	dictionary := make([]byte, size)
	err := readFull(r, dictionary)
	return string(dictionary), err
}

func parseShape(list string) (Shape, error) {
	shape := Shape{}
	for _, word := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		length, err := strconv.Atoi(strings.TrimSuffix(word, "L")) // Python 2 wrote 3L
		if err != nil || length < 0 {
			return nil, fmt.Errorf("an axis of length %s: %w", text.Quote(word), errHeader)
		}
		shape = append(shape, length)
	}
	return shape, shape.Check()
}

func readFull(r io.Reader, buffer []byte) error {
	_, err := io.ReadFull(r, buffer)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return limits.ErrTruncated
	}
	return err
}
