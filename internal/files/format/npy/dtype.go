package npy

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

var le = binary.LittleEndian

// A decoder turns one little-endian item into its value.
type decoder func(item []byte) float64

type dtype struct {
	size      int
	bigEndian bool
	double    bool    // the usual type, which is read without a call for each value
	decode    decoder // nil for a long double, whose layout only the data shows
}

var decoders = map[string]decoder{
	"b1":  func(b []byte) float64 { return float64(min(b[0], 1)) },
	"u1":  func(b []byte) float64 { return float64(b[0]) },
	"u2":  func(b []byte) float64 { return float64(le.Uint16(b)) },
	"u4":  func(b []byte) float64 { return float64(le.Uint32(b)) },
	"u8":  func(b []byte) float64 { return float64(le.Uint64(b)) },
	"i1":  func(b []byte) float64 { return float64(int8(b[0])) },
	"i2":  func(b []byte) float64 { return float64(int16(le.Uint16(b))) },
	"i4":  func(b []byte) float64 { return float64(int32(le.Uint32(b))) },
	"i8":  func(b []byte) float64 { return float64(int64(le.Uint64(b))) },
	"f2":  func(b []byte) float64 { return Half(le.Uint16(b)) },
	"f4":  func(b []byte) float64 { return float64(math.Float32frombits(le.Uint32(b))) },
	"f8":  func(b []byte) float64 { return math.Float64frombits(le.Uint64(b)) },
	"f12": extended,
	"f16": nil,
}

func parseDtype(descr string) (dtype, error) {
	code := strings.TrimLeft(descr, "<>|=")
	decode, ok := decoders[code]
	switch {
	case ok:
		size, err := strconv.Atoi(code[1:])
		return dtype{size: size, bigEndian: descr[0] == '>', double: code == "f8", decode: decode}, err
	case descr == "":
		return dtype{}, UnusableError{"records with named fields", "the array holds records with named fields; save one field, as in numpy.save(name, a['field'])"}
	case strings.HasPrefix(code, "O"):
		return dtype{}, UnusableError{"pickled Python objects", "the array holds pickled Python objects; save a.astype(float), or a sparse matrix with scipy.sparse.save_npz"}
	}
	return dtype{}, UnusableError{"of the dtype " + text.Quote(descr), fmt.Sprintf("the array's dtype %s is not a number; save a.astype(float)", text.Quote(descr))}
}

func (d dtype) toLittleEndian(items []byte) {
	if d.bigEndian {
		for item := range slices.Chunk(items, d.size) {
			slices.Reverse(item)
		}
	}
}

// Half decodes IEEE binary16.
func Half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	switch exponent {
	case 0x1f:
		return signed(bits, notFinite(fraction))
	case 0:
		return signed(bits, math.Ldexp(fraction, -24))
	}
	return signed(bits, math.Ldexp(1024+fraction, exponent-25))
}

const (
	longBias     = 16383
	longExponent = 0x7fff
)

// extended decodes the 80-bit long double of x86, which padding follows.
func extended(b []byte) float64 {
	top, mantissa := le.Uint16(b[8:]), le.Uint64(b)
	if top&longExponent == longExponent {
		return signed(top, notFinite(float64(mantissa<<1)))
	}
	return signed(top, math.Ldexp(float64(mantissa), int(top&longExponent)-longBias-63))
}

// quadruple decodes IEEE binary128, the long double of other processors.
func quadruple(b []byte) float64 {
	top, fraction := le.Uint16(b[14:]), le.Uint64(b[6:])
	if top&longExponent == longExponent {
		return signed(top, notFinite(float64(fraction)))
	}
	return signed(top, math.Ldexp(float64(1<<63|fraction>>1), int(top&longExponent)-longBias-63))
}

// longDouble tells the two layouts apart, since NumPy calls both f16. Every x86
// value but zero has its leading bit set, and its padding may hold anything.
func longDouble(items []byte) decoder {
	const widest = 1100 // no exponent of a float64 is further from zero
	allZero := true
	for item := range slices.Chunk(items, 16) {
		exponent, mantissa := int(le.Uint16(item[8:])&longExponent), le.Uint64(item)
		if exponent == 0 && mantissa == 0 {
			continue
		}
		allZero = false
		inRange := exponent == longExponent || exponent > longBias-widest && exponent < longBias+widest
		if mantissa>>63 == 0 || !inRange {
			return quadruple
		}
	}
	if allZero { // as round binary128 numbers seem; x86's padding then decodes to zero
		return quadruple
	}
	return extended
}

func signed(top uint16, magnitude float64) float64 {
	if top>>15 == 1 {
		return -magnitude
	}
	return magnitude
}

func notFinite(fraction float64) float64 {
	if fraction == 0 {
		return math.Inf(1)
	}
	return math.NaN()
}
