package mat

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

var le = binary.LittleEndian

// Write saves one array of doubles in version 5. The values are planes of
// rows×cols, each row-major, and several planes make a third axis.
func Write(w io.Writer, name string, values []float64, rows, cols int) error {
	if rows < 1 || cols < 1 || len(values) == 0 || len(values)%(rows*cols) != 0 {
		return fmt.Errorf("%d values do not fill planes of %d×%d", len(values), rows, cols)
	}
	shape := le.AppendUint32(le.AppendUint32(nil, uint32(rows)), uint32(cols))
	if planes := len(values) / (rows * cols); planes > 1 {
		shape = le.AppendUint32(shape, uint32(planes))
	}
	start := appendElement(nil, typeUint32, le.AppendUint64(nil, classDouble))
	start = appendElement(appendElement(start, typeInt32, shape), typeInt8, []byte(name))
	start = appendTag(start, typeDouble, 8*len(values))
	size := int64(len(start)) + 8*int64(len(values))
	if size > math.MaxInt32 {
		return errors.New("a .mat file holds at most 2 GiB in one array; save it as .npy")
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = fmt.Fprintf(out, "%-*s\x00\x01IM", versionAt, "MATLAB 5.0 MAT-file, written by saddle")
	_, _ = out.Write(append(appendTag(nil, typeMatrix, int(size)), start...))
	for ; len(values) > 0; values = values[rows*cols:] {
		for col := range cols {
			for row := range rows {
				_, _ = out.Write(le.AppendUint64(out.AvailableBuffer(), math.Float64bits(values[row*cols+col])))
			}
		}
	}
	return out.Flush()
}

func appendTag(data []byte, kind uint32, size int) []byte {
	return le.AppendUint32(le.AppendUint32(data, kind), uint32(size))
}

func appendElement(data []byte, kind uint32, body []byte) []byte {
	return append(append(appendTag(data, kind, len(body)), body...), make([]byte, -len(body)&7)...)
}
