package problem

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"os"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// file is what was read from a file: a grid, a vector or a matrix. Instances
// share it, so nothing may write to it.
type file struct {
	grid   grid
	vector []float64
	matrix *linops.Sparse
	notes  []string
	sha256 string
}

// fileKey is equal for two readings that give the same result.
type fileKey struct {
	path, as       string
	bytes, changed int64
}

// load returns what read makes of a file, and lists it among the inputs.
func (b *builder) load(path, as string, read func() (file, error)) (file, error) {
	key := fileKey{path: path, as: as}
	info, err := os.Stat(path) // read reports a missing file, in better words
	regular := err == nil && info.Mode().IsRegular()
	if regular {
		key.bytes, key.changed = info.Size(), info.ModTime().UnixNano()
	}
	f, known := file{}, false
	if b.Reuse != nil {
		f, known = b.Reuse.files[key]
	}
	if !known {
		if f, err = read(); err != nil {
			return file{}, err
		}
		if f.sha256, err = f.hash(path, regular); err != nil {
			return file{}, err
		}
	}
	b.files[key] = f
	b.Inputs = append(b.Inputs, Input{Name: path, SHA256: f.sha256})
	b.Notes = append(b.Notes, f.notes...)
	return f, nil
}

// hash covers a file's bytes. A pipe cannot be read twice, so there it covers
// the values that were read.
func (f file) hash(path string, regular bool) (string, error) {
	sum := sha256.New()
	if !regular {
		f.writeValues(sum)
		return hex.EncodeToString(sum.Sum(nil)), nil
	}
	in, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = in.Close() }()
	if _, err := io.Copy(sum, in); err != nil {
		return "", err
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

func (f file) writeValues(w io.Writer) {
	fmt.Fprintln(w, f.grid.Image, f.vector)
	if f.matrix != nil {
		rows, _ := f.matrix.Dims()
		for i := range rows {
			columns, values := f.matrix.Row(i)
			fmt.Fprintln(w, columns, values)
		}
	}
}

// readGrid reads a picture or an array, reduced to side unless that is 0.
func (b *builder) readGrid(path string, side int) (grid, error) {
	f, err := b.load(path, fmt.Sprint("grid ", side), func() (file, error) {
		read, err := format.ReadGrid(path)
		if err != nil {
			return file{}, err
		}
		full := samples.Image{Rows: read.Rows, Cols: read.Cols, Channels: read.Channels, Pix: read.Pix}
		g := grid{Image: full.Reduced(side), name: path, fullRows: read.Rows, fullCols: read.Cols, depth: read.Depth, span: unitSpan}
		if !read.Picture {
			g.span = span{floats.Min(read.Pix), floats.Max(read.Pix)}
		}
		return file{grid: g, notes: read.Notes}, checkScale(path, []float64{g.span.black, g.span.white})
	})
	return f.grid, err
}

func (b *builder) readVector(path string) ([]float64, error) {
	f, err := b.load(path, "vector", func() (file, error) {
		read, err := format.ReadVector(path)
		if err != nil {
			return file{}, err
		}
		return file{vector: read.Values, notes: read.Notes}, checkScale(path, read.Values)
	})
	return f.vector, err
}

func (b *builder) readMatrix(path string) (*linops.Sparse, error) {
	f, err := b.load(path, "matrix", func() (file, error) {
		read, err := format.ReadMatrix(path)
		if err != nil {
			return file{}, err
		}
		matrix, err := linops.NewSparse(read.Rows, read.Cols, read.RowStart, read.Columns, read.Values)
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", path, err)
		}
		return file{matrix: matrix, notes: read.Notes}, checkScale(path, read.Values)
	})
	return f.matrix, err
}

// checkScale refuses values so large that sums of their squares could overflow.
func checkScale(path string, values []float64) error {
	const limit = 1e100
	for _, v := range values {
		if math.Abs(v) > limit {
			return fmt.Errorf("%s: it holds %g, and values past ±%g overflow; rescale it, or replace the value if it marks missing data", path, v, limit)
		}
	}
	return nil
}
