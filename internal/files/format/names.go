package format

import (
	"bytes"
	"io"
	"os"
	"strings"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/libsvm"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/mat"
	"github.com/saddle/saddle/internal/files/format/npz"
	"github.com/saddle/saddle/internal/files/format/octave"
	"github.com/saddle/saddle/internal/files/format/table"
)

// SplitName takes FILE:NAME apart. The file is the longest start of path that
// exists, so a colon in a file's own name stays there.
func SplitName(path string) (file, name string) {
	for end := len(path); end > 0; end = strings.LastIndexByte(path[:end], ':') {
		if info, err := os.Stat(path[:end]); err == nil && (end == len(path) || !info.IsDir()) {
			return path[:end], strings.TrimPrefix(path[end:], ":")
		}
	}
	return path, ""
}

// Listed is one of the arrays that a file holds by name.
type Listed struct{ Name, Size string }

// ListArrays returns the arrays of numbers in a .mat, .npz, Octave or LIBSVM file, and
// none for any other kind.
func ListArrays(path string) ([]Listed, error) {
	arrays, _, err := readFile(path, Options{}, func(s *source) (arrays []Listed, err error) {
		entries, err := s.entries()
		for _, e := range array.Usable(entries) {
			arrays = append(arrays, Listed{e.Name, e.Size()})
		}
		return arrays, err
	})
	return arrays, err
}

func (s *source) entries() ([]array.Entry, error) {
	switch s.kind {
	case matFile:
		return s.listAtRandom(mat.List)
	case npzFile:
		return s.listAtRandom(npz.List)
	case octaveFile:
		return s.listText(octave.List)
	case libsvmFile:
		return s.listText(libsvm.List)
	}
	return nil, nil
}

func (s *source) listText(list func(string) ([]array.Entry, error)) ([]array.Entry, error) {
	content, err := s.text()
	if err != nil {
		return nil, err
	}
	return list(content)
}

// listAtRandom is for the kinds that are not read in order, and so are held in
// memory if they come from a pipe or through gzip.
func (s *source) listAtRandom(list func(io.ReaderAt, int64) ([]array.Entry, error)) ([]array.Entry, error) {
	if file, seeks := s.raw.(io.ReaderAt); seeks && s.size > 0 {
		return list(file, s.size)
	}
	data, err := limits.ReadAll(s, 0)
	if err != nil {
		return nil, err
	}
	return list(bytes.NewReader(data), int64(len(data)))
}

// Column finds a column by its heading, in any case if that leaves no doubt.
func (m Matrix) Column(name string) (int, error) {
	return table.Find(m.Names, name)
}

// ColumnValues returns a column of a dense matrix.
func (m Matrix) ColumnValues(column int) []float64 {
	values := make([]float64, m.Rows)
	for i := range values {
		values[i] = m.Values[i*m.Cols+column]
	}
	return values
}
