package limits

import (
	"fmt"
	"io"
	"unsafe"

	"github.com/saddle/saddle/internal/kernel/memory"
)

// Memory refuses an array of these dimensions that would not fit in memory.
func Memory(bytesEach int, dimensions ...int) error {
	if need := memory.Of(bytesEach, dimensions...); need > memory.MB {
		if err := memory.Check(need); err != nil {
			return fmt.Errorf("reading it %w; use a smaller file", err)
		}
	}
	return nil
}

// Grow makes room for n more elements, if that fits in memory. It at least
// doubles the capacity, unless that would pass most, the longest that s can get.
func Grow[T byte | float64](s []T, n, most int) ([]T, error) {
	if len(s)+n <= cap(s) {
		return s, nil
	}
	room := max(min(2*cap(s), most), len(s)+n)
	var element T
	if err := Memory(int(unsafe.Sizeof(element)), room); err != nil {
		return nil, err
	}
	return append(make([]T, 0, room), s...), nil
}

// ReadAll reads up to Bytes from r. Size is the length on disk, or 0 if unknown.
func ReadAll(r io.Reader, size int64) ([]byte, error) {
	if size > Bytes {
		return nil, errTooLong
	}
	data, err := ReadUpTo(r, int(size)+1, Bytes+1)
	if len(data) > Bytes {
		return nil, errTooLong
	}
	return data, err
}

// ReadUpTo reads until r ends or has given most bytes, with room at first for
// the likely number.
func ReadUpTo(r io.Reader, likely, most int) (data []byte, err error) {
	const least = 512
	for err == nil && len(data) < most {
		if len(data) == cap(data) {
			if data, err = Grow(data, min(max(likely-len(data), least), most-len(data)), most); err != nil {
				return nil, err
			}
		}
		var n int
		n, err = r.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
	}
	if err == io.EOF { //nolint:errorlint // a reader returns it bare
		err = nil
	}
	return data, err
}
