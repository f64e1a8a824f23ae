package mat

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/saddle/saddle/internal/files/format/array"
)

func init() { _ = flag.Set("rapid.seed", "1") }

// builder lays out files as MATLAB does, with small elements packed into their tags.
type builder struct {
	order      binary.ByteOrder
	compressed bool
}

func encode[T int8 | uint8 | int16 | int32 | uint32 | float32 | float64](b builder, values ...T) []byte {
	data, _ := binary.Append(nil, b.order, values)
	return data
}

func (b builder) element(kind uint32, body []byte) []byte {
	tag := encode(b, kind, uint32(len(body)))
	if len(body) > 0 && len(body) <= 4 {
		tag = encode(b, uint32(len(body))<<16|kind)
	}
	data := slices.Concat(tag, body)
	return append(data, make([]byte, -len(data)&7)...)
}

func (b builder) matrix(name string, flags uint32, rows, cols int, parts ...[]byte) []byte {
	return b.element(typeMatrix, slices.Concat(append([][]byte{
		b.element(typeUint32, encode(b, flags, 0)), b.element(typeInt32, encode(b, int32(rows), int32(cols))), b.element(typeInt8, []byte(name)),
	}, parts...)...))
}

func (b builder) structure(name string, count int, fields []string, values ...[]byte) []byte {
	var names []byte
	for _, field := range fields {
		names = append(append(names, field...), make([]byte, 8-len(field))...)
	}
	return b.matrix(name, classStruct, 1, count, append([][]byte{b.element(typeInt32, encode(b, int32(8))), b.element(typeInt8, names)}, values...)...)
}

func (b builder) file(variables ...[]byte) []byte {
	data, _ := binary.Append(fmt.Appendf(nil, "%-124s", "MATLAB 5.0 MAT-file"), b.order, []uint16{0x100, 'M'<<8 | 'I'})
	for _, v := range variables {
		if b.compressed {
			var packed bytes.Buffer
			z := zlib.NewWriter(&packed)
			_, _ = z.Write(v)
			_ = z.Close()
			v = append(encode(b, typeCompressed, uint32(packed.Len())), packed.Bytes()...)
		}
		data = append(data, v...)
	}
	return data
}

// forms stores a matrix of small whole numbers in each way, under each name.
func (b builder) forms(rows, cols int, values []int8) ([]byte, []string) {
	var shorts []int16
	var doubles, nonZeros []float64
	indices, starts := []int32{}, []int32{0}
	for col := range cols {
		for row := range rows {
			v := values[row*cols+col]
			shorts, doubles = append(shorts, int16(v)), append(doubles, float64(v))
			if v != 0 {
				indices, nonZeros = append(indices, int32(row)), append(nonZeros, float64(v))
			}
		}
		starts = append(starts, int32(len(indices)))
	}
	dense := func(name string) []byte {
		return b.matrix(name, classDouble, rows, cols, b.element(typeDouble, encode(b, doubles...)))
	}
	words := b.matrix("", classChar, 1, 2, b.element(16, []byte("hi")))
	return b.file(
		dense("A"),
		b.matrix("narrowed", classDouble, rows, cols, b.element(3, encode(b, shorts...))),
		b.matrix("S", classSparse, rows, cols, b.element(typeInt32, encode(b, indices...)),
			b.element(typeInt32, encode(b, starts...)), b.element(typeDouble, encode(b, nonZeros...))),
		b.structure("s", 1, []string{"words", "none", "in"}, words, b.element(typeMatrix, nil), b.structure("", 1, []string{"a"}, dense(""))),
		b.structure("many", 2, []string{"a"}, words, dense("")),
		b.matrix("c", classCell, 1, 2, words, dense("")),
		b.matrix("z", classDouble|flagComplex, 1, 1, b.element(2, []byte{1}), b.element(2, []byte{1})),
	), []string{"A", "narrowed", "S", "s.in.a", "many.2.a", "c.2"}
}

func list(data []byte) ([]array.Entry, error) { return List(bytes.NewReader(data), int64(len(data))) }

func TestEveryFormReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := builder{rapid.SampledFrom([]binary.ByteOrder{le, binary.BigEndian}).Draw(t, "order"), rapid.Bool().Draw(t, "compressed")}
		rows, cols := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "cols")
		want := rapid.SliceOfN(rapid.Int8Range(-2, 2), rows*cols, rows*cols).Draw(t, "values")
		data, names := b.forms(rows, cols, want)
		entries, err := list(data)
		if entries = array.Usable(array.RealOnly(entries)); err != nil || !Detect(data) || len(entries) != len(names) {
			t.Fatalf("got %v, %v", entries, err)
		}
		for i, e := range entries {
			a, err := e.Load()
			if err != nil || e.Name != names[i] || !slices.Equal(a.Shape, []int{rows, cols}) ||
				!slices.EqualFunc(a.Dense(), want, func(got float64, want int8) bool { return got == float64(want) }) {
				t.Fatalf("%s: got %s, %v, %v", names[i], e.Name, a, err)
			}
		}
	})
}

func TestWriteIsLaidOutAsMATLABs(t *testing.T) {
	var got bytes.Buffer
	if err := Write(&got, []array.Named{{Name: "solution", Array: array.Array{Shape: []int{2, 3}, Values: []float64{1, 2, 3, 4, 5, 6}}}}); err != nil {
		t.Fatal(err)
	}
	b := builder{order: le}
	want := b.file(b.matrix("solution", classDouble, 2, 3, b.element(typeDouble, encode(b, 1., 4, 2, 5, 3, 6))))
	if !bytes.Equal(got.Bytes()[subsystemAt:], want[subsystemAt:]) {
		t.Errorf("got %q, want %q", got.Bytes(), want)
	}
}

func loadAll(data []byte) ([]array.Array, error) {
	entries, err := list(data)
	var arrays []array.Array
	for _, e := range array.Usable(entries) {
		a, err := e.Load()
		if err != nil {
			return nil, err
		}
		arrays = append(arrays, a)
	}
	return arrays, err
}

func TestRefusals(t *testing.T) {
	b, packed := builder{order: le}, builder{le, true}
	one := b.matrix("a", classDouble, 1, 1, b.element(typeDouble, encode(b, 1.)))
	nested := one
	for range array.MaxDepth + 1 {
		nested = b.matrix("c", classCell, 1, 1, nested)
	}
	badSum := packed.file(one)
	badSum[len(badSum)-1]++
	for _, c := range []struct {
		want string
		data []byte
	}{
		{"save(name, '-v7')", fmt.Appendf(nil, "%-124s\x00\x02IM", "MATLAB 7.3 MAT-file")},
		{"cut short", b.file(one)[:headerBytes+len(one)-1]},
		{"damaged", badSum},
		{"damaged", b.file(b.matrix("a", classDouble, 9000, 9000, b.element(typeDouble, encode(b, 1.))))},
		{"cut short", packed.file(b.matrix("a", classDouble, 9000, 9000, encode(b, uint32(typeDouble), 8*9000*9000)))},
		{"deep", b.file(nested)},
		{"outside the 1×1", b.file(b.matrix("s", classSparse, 1, 1, b.element(2, []byte{1}), b.element(2, []byte{0, 1}), b.element(2, []byte{7})))},
	} {
		if _, err := loadAll(c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func FuzzList(f *testing.F) {
	for _, b := range []builder{{le, false}, {le, true}, {binary.BigEndian, false}} {
		data, _ := b.forms(2, 2, []int8{1, 0, -3, 4})
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		arrays, _ := loadAll(data)
		for _, a := range arrays {
			if a.Sparse == nil && len(a.Values) != a.Shape.Size() {
				t.Fatalf("got %v", a)
			}
		}
	})
}
