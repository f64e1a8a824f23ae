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
	vector format.Vector
	matrix format.Matrix
	notes  []string
	sha256 string
	shared *sharedData
}

// fileKey is equal for two readings that give the same result.
type fileKey struct {
	path, as       string
	bytes, changed int64
}

// load returns what read makes of a file, and lists it among the inputs.
func (b *builder) load(path, as string, read func() (file, error)) (file, error) {
	key := fileKey{path: path, as: as}
	onDisk, _ := format.SplitName(path)
	info, err := os.Stat(onDisk) // read reports a missing file, in better words
	regular := err == nil && info.Mode().IsRegular()
	if regular {
		key.bytes, key.changed = info.Size(), info.ModTime().UnixNano()
	}
	f, known := file{}, false
	if b.Reuse != nil {
		f, known = b.Reuse.files[key]
	}
	if !known {
		f, err = b.readOnce(key, func() (f file, err error) {
			if f, err = read(); err == nil {
				f.sha256, err = f.hash(onDisk, regular)
			}
			return f, err
		})
		if err != nil {
			return file{}, err
		}
	}
	b.files[key] = f
	b.Inputs = append(b.Inputs, Input{Name: path, SHA256: f.sha256})
	b.Notes = append(b.Notes, f.notes...)
	return f, b.admitFile(f)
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
	fmt.Fprintln(w, f.grid.Image, f.vector.Values)
	m := f.matrix.Sparse()
	for i := range m.Rows {
		from, to := m.RowStart[i], m.RowStart[i+1]
		fmt.Fprintln(w, m.Columns[from:to], m.Values[from:to])
	}
}

// readGrid reads a picture or an array, reduced to side unless that is 0.
func (b *builder) readGrid(path string, side int) (grid, error) {
	return b.readReduced(path, fmt.Sprint("grid ", side, b.maskDigest), func(g grid) samples.Image { return reducedOver(g.Image, b.known.Image, side) })
}

// readGridOrVector is readGrid, but leaves a vector whole.
func (b *builder) readGridOrVector(path string, side int) (grid, error) {
	return b.readReduced(path, fmt.Sprint("grid or vector ", side), func(g grid) samples.Image {
		if g.isVector() {
			return g.Image
		}
		return g.Reduced(side)
	})
}

// readReduced reads a grid, and keeps only what reduce makes of it. as tells one way of reducing from another.
func (b *builder) readReduced(path, as string, reduce func(grid) samples.Image) (grid, error) {
	f, err := b.load(path, as, func() (file, error) {
		read, err := format.ReadGrid(path)
		if err != nil {
			return file{}, err
		}
		full := samples.Image{Rows: read.Rows, Cols: read.Cols, Channels: read.Channels, Pix: read.Pix}
		g := grid{Image: full, name: path, fullRows: read.Rows, fullCols: read.Cols, depth: read.Depth, span: unitSpan}
		own := span{floats.Min(read.Pix), floats.Max(read.Pix)}
		if g.peak = max(-own.black, own.white); !read.Picture {
			g.span = own
		}
		g.Image = reduce(g)
		return file{grid: g, notes: read.Notes}, checkScale(path, []float64{g.span.black, g.span.white})
	})
	return f.grid, err
}

// readVector reads a vector that should have the given length, which settles
// whether a first line of 0 is a value or a heading.
func (b *builder) readVector(path string, length int) ([]float64, error) {
	f, err := b.load(path, "vector", func() (file, error) {
		read, err := format.ReadVector(path)
		if err != nil {
			return file{}, err
		}
		return file{vector: read}, checkScale(path, read.Values)
	})
	v := f.vector.OfLength(length)
	b.Notes = append(b.Notes, v.Notes...)
	return v.Values, err
}

func (b *builder) readMatrix(path string) (format.Matrix, error) {
	f, err := b.load(path, "matrix", func() (file, error) {
		read, err := format.ReadMatrix(path)
		if err != nil {
			return file{}, err
		}
		return file{matrix: read, notes: read.Notes}, checkScale(path, read.Values)
	})
	return f.matrix, err
}

// operator keeps a dense matrix dense, unless most of it is zero.
func operator(m format.Matrix) (linops.Operator, error) {
	if m.IsDense() && floats.Count(func(v float64) bool { return v == 0 }, m.Values) <= len(m.Values)/2 {
		return linops.NewDense(m.Rows, m.Cols, m.Values)
	}
	return sparseOperator(m)
}

func sparseOperator(m format.Matrix) (*linops.Sparse, error) {
	m = m.Sparse()
	return linops.NewSparse(m.Rows, m.Cols, m.RowStart, m.Columns, m.Values)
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
