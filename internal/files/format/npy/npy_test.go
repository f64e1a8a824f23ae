package npy

import (
	"bytes"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio"
	"pgregory.net/rapid"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/linops"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func file(descr, order, shape, payload string) []byte {
	dictionary := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n", descr, order, shape)
	data, _ := hex.DecodeString(strings.ReplaceAll(payload, " ", ""))
	return slices.Concat(le.AppendUint32([]byte(Magic+"\x02\x00"), uint32(len(dictionary))), []byte(dictionary), data)
}

func pair(descr, payload string) []byte { return file("'"+descr+"'", "False", "2,", payload) }

func read(data []byte) (linops.Shape, []float64, error) {
	r := bytes.NewReader(data)
	h, err := ReadHeader(r)
	if err != nil {
		return nil, nil, err
	}
	values, err := h.ReadValues(r, 0)
	return h.Shape, values, err
}

var arrays = []struct {
	data []byte
	want []float64
}{
	{pair("|b1", "00 01"), []float64{0, 1}},
	{pair("|u1", "01 ff"), []float64{1, 255}},
	{pair("|i1", "01 ff"), []float64{1, -1}},
	{pair("<u2", "0100 ffff"), []float64{1, 65535}},
	{pair(">i2", "0001 fffe"), []float64{1, -2}},
	{pair(">u4", "00000001 80000000"), []float64{1, 1 << 31}},
	{pair("<i4", "01000000 feffffff"), []float64{1, -2}},
	{pair("<u8", "0100000000000000 0000000000000080"), []float64{1, 1 << 63}},
	{pair(">i8", "0000000000000001 fffffffffffffffe"), []float64{1, -2}},
	{pair(">f2", "0001 fbff"), []float64{0x1p-24, -65504}},
	{pair("<f4", "0000c03f 000000c0"), []float64{1.5, -2}},
	{pair(">f8", "3ff8000000000000 c000000000000000"), []float64{1.5, -2}},
	{pair("<f16", "00000000000000c0ffbf 12345678fe7f 00000000000000000000 12345678fe7f"), []float64{-1.5, 0}},
	{pair(">f16", "3fff8000000000000000000000000000 c0000000000000000000000000000000"), []float64{1.5, -2}},
	{file("'|u1'", "True", "2L, 3L", "010402050306"), []float64{1, 2, 3, 4, 5, 6}},
	{file("'|u1'", "True", "2, 1, 2, 2", "0105030702060408"), []float64{1, 2, 3, 4, 5, 6, 7, 8}},
	{file("'|u1'", "False", "", "07"), []float64{7}},
}

func TestDtypesAndOrders(t *testing.T) {
	for _, c := range arrays {
		if _, got, err := read(c.data); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%q: got %v, %v; want %v", c.data, got, err, c.want)
		}
		for n := range len(c.data) {
			if _, _, err := read(c.data[:n]); !errors.Is(err, limits.ErrTruncated) {
				t.Fatalf("%q, cut to %d bytes: got %v", c.data, n, err)
			}
		}
	}
}

func TestMistakes(t *testing.T) {
	for want, data := range map[string][]byte{
		"pickled":               pair("|O", ""),
		`"<U3" is not a number`: pair("<U3", ""),
		"named fields":          file("[('a', '<f8')]", "False", "1,", ""),
		"length 0":              file("'<f8'", "False", "3, 0", ""),
		"damaged":               file("'<f8'", "False", "-1,", ""),
		"over the limit":        file("'<f8'", "False", "4294967296, 4294967296", ""),
		"more data follows":     pair("|u1", "010203"),
	} {
		if _, got, err := read(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, %v; want an error with %q", got, err, want)
		}
	}
}

func TestWrittenArraysReadBackHereAndInNpyio(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := linops.Shape(rapid.SliceOfN(rapid.IntRange(1, 4), 1, 4).Draw(t, "shape"))
		values := rapid.SliceOfN(rapid.Float64(), shape.Size(), shape.Size()).Draw(t, "values")
		var out bytes.Buffer
		if err := Write(&out, shape, values, nil); err != nil || (out.Len()-8*len(values))%64 != 0 {
			t.Fatalf("wrote %d bytes: %v", out.Len(), err)
		}
		if gotShape, got, err := read(out.Bytes()); err != nil || !slices.Equal(gotShape, shape) || !slices.Equal(got, values) {
			t.Fatalf("got %v, %v, %v", gotShape, got, err)
		}
		var theirs []float64
		if err := npyio.Read(&out, &theirs); err != nil || !slices.Equal(theirs, values) {
			t.Fatalf("npyio got %v, %v", theirs, err)
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, c := range arrays {
		f.Add(c.data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if shape, values, err := read(data); err == nil && len(values) != shape.Size() {
			t.Fatalf("got %d values of shape %v", len(values), shape)
		}
	})
}
