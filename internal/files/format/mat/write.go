package mat

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/npy"
)

var le = binary.LittleEndian

// Write saves dense arrays of doubles in version 5. A list becomes a column.
func Write(w io.Writer, arrays []array.Named) error {
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = fmt.Fprintf(out, "%-*s\x00\x01IM", versionAt, "MATLAB 5.0 MAT-file, written by saddle")
	for _, a := range arrays {
		if err := writeVariable(out, a); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeVariable(out *bufio.Writer, a array.Named) error {
	if err := cmp.Or(npy.CheckShape(a.Shape), npy.CheckFilled(a.Shape, a.Values, a.Imag)); err != nil {
		return err
	}
	axes := slices.Clone(a.Shape)
	for len(axes) < 2 {
		axes = append(axes, 1)
	}
	var lengths []byte
	for _, length := range axes {
		lengths = le.AppendUint32(lengths, uint32(length))
	}
	flags, parts := uint64(classDouble), [][]float64{a.Values}
	if a.Imag != nil {
		flags, parts = flags|flagComplex, append(parts, a.Imag)
	}
	start := appendElement(nil, typeUint32, le.AppendUint64(nil, flags))
	start = appendElement(appendElement(start, typeInt32, lengths), typeInt8, []byte(a.Name))
	size := int64(len(start)) + int64(len(parts))*(tagBytes+8*int64(len(a.Values)))
	if size > math.MaxInt32 {
		return errors.New("a .mat file holds at most 2 GiB in one array; save it as .npy")
	}
	_, _ = out.Write(append(appendTag(nil, typeMatrix, int(size)), start...))
	slices.Reverse(axes) // row-major in the reversed axes is column-major
	for _, part := range parts {
		_, _ = out.Write(appendTag(nil, typeDouble, 8*len(part)))
		for _, v := range npy.ToRowMajor(part, axes) {
			_, _ = out.Write(le.AppendUint64(out.AvailableBuffer(), math.Float64bits(v)))
		}
	}
	return nil
}

func appendTag(data []byte, kind uint32, size int) []byte {
	return le.AppendUint32(le.AppendUint32(data, kind), uint32(size))
}

func appendElement(data []byte, kind uint32, body []byte) []byte {
	return append(append(appendTag(data, kind, len(body)), body...), make([]byte, -len(body)&7)...)
}
