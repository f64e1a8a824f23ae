// Package npy reads and writes NumPy's .npy arrays of real or complex numbers.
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
	"github.com/saddle/saddle/linops"
)

// Magic starts every .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeaderBytes = 1 << 16
	maxValues      = 3 * limits.Pixels // a colour grid, which is more than any matrix
)

var (
	errHeader = errors.New("the .npy header is damaged; save the array again with numpy.save")

	complexParts = strings.NewReplacer("c8", "f4", "c16", "f8", "c24", "f12", "c32", "f16")

	descrField = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
)

// Tuple spells a shape, or an index, as Python does.
func Tuple(s []int) string {
	if len(s) == 1 {
		return fmt.Sprintf("(%d,)", s[0])
	}
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(s), "[]"), " ", ", ") + ")"
}

// CheckShape refuses a shape that is empty or too large.
func CheckShape(s linops.Shape) error {
	count := 1.0 // Size could overflow
	for _, length := range s {
		count *= float64(length)
	}
	switch {
	case slices.Contains(s, 0):
		return UnusableError{Empty, "the array has an axis of length 0; save one that holds values"}
	case count > maxValues:
		return UnusableError{"over the limit on size", fmt.Sprintf("an array of shape %s is over the limit of %d values; use a smaller one", Tuple(s), maxValues)}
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
	Shape   linops.Shape
	Complex bool
	dtype   dtype // of each part, if Complex
	fortran bool
}

// ColumnMajor returns the header of values that another format stores with the
// first axis varying fastest. Descr is NumPy's name for their type, such as >i2.
func ColumnMajor(descr string, shape linops.Shape) (Header, error) {
	d, err := parseDtype(descr)
	return Header{Shape: shape, dtype: d, fortran: true}, cmp.Or(err, CheckShape(shape))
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
	part := complexParts.Replace(descr[1])
	h.Complex = part != descr[1]
	if h.dtype, err = parseDtype(part); err != nil {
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

func parseShape(list string) (linops.Shape, error) {
	shape := linops.Shape{}
	for _, word := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		length, err := strconv.Atoi(strings.TrimSuffix(word, "L")) // Python 2 wrote 3L
		if err != nil || length < 0 {
			return nil, fmt.Errorf("an axis of length %s: %w", text.Quote(word), errHeader)
		}
		shape = append(shape, length)
	}
	return shape, CheckShape(shape)
}

func readFull(r io.Reader, buffer []byte) error {
	_, err := io.ReadFull(r, buffer)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return limits.ErrTruncated
	}
	return err
}
