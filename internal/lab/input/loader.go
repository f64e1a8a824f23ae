// Package input reads the files that problems are built from. It decides what an
// array's axes stand for, reduces pictures, and reads no file twice. It knows no problem.
package input

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/format/mps"
	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// File is one of the files that were read.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Loader reads the files of one instance. What it returns is shared with other
// instances, so nothing may write to it.
type Loader struct {
	Memory *memory.Account
	Reuse  *Loader // an earlier one, whose unchanged files are not read again

	Files []File
	Size  memory.Size // of what it holds
	Holds []*memory.Reservation

	loaded map[string]contents
}

// contents is what was made of a file: one of a grid, a vector, a matrix and a program.
type contents struct {
	grid    Grid
	vector  format.Vector
	matrix  format.Matrix
	program *mps.Program

	sha256 string
	key    string // by which the budget knows it
}

var (
	// guestsReading lets one guest read at a time, since a photo is decoded
	// whole before it is reduced.
	guestsReading sync.Mutex
	readings      atomic.Int64
)

// load returns what read makes of a file. as tells one way of reading from
// another. Guests share one reading of a host's file.
func (l *Loader) load(path, as string, read func() (contents, error)) (contents, error) {
	key := fmt.Sprintf("%q as %s", path, as)
	onDisk, _ := format.SplitName(path)
	info, err := os.Stat(onDisk) // read reports a missing file, in better words
	regular := err == nil && info.Mode().IsRegular()
	if regular {
		key += fmt.Sprint(" ", info.Size(), info.ModTime().UnixNano())
	}
	c, guest := contents{}, l.Memory.Common() > 0
	if l.Reuse != nil {
		c = l.Reuse.loaded[key]
	}
	common := cmp.Or(c.key, key)
	if c.key == "" && !guest {
		common += fmt.Sprint(" reading ", readings.Add(1))
	}
	c, hold, err := memory.Common(l.Memory, common, func(keep func(memory.Size) error) (_ contents, err error) {
		if c.key != "" {
			return c, keep(c.size())
		}
		if guest {
			guestsReading.Lock()
			defer guestsReading.Unlock()
		}
		if c, err = read(); err == nil {
			c.key = common
			c.sha256, err = c.hash(onDisk, regular)
		}
		if err != nil {
			return c, err
		}
		return c, keep(c.size())
	})
	if err != nil {
		return contents{}, err
	}
	if l.loaded == nil {
		l.loaded = map[string]contents{}
	}
	l.loaded[key] = c
	l.Files, l.Size, l.Holds = append(l.Files, File{path, c.sha256}), l.Size+c.size(), append(l.Holds, hold)
	return c, nil
}

func (c contents) size() memory.Size {
	const perEntry, perName = 12, 80 // a name comes with its bounds
	m := c.matrix
	size := memory.Of(8, len(c.grid.Values)+len(c.grid.Known)+len(c.grid.Alpha)+len(c.vector.Values)+len(m.Values)+len(m.RowStart)) + memory.Of(4, len(m.Columns))
	if p := c.program; p != nil {
		size += memory.Of(perEntry, len(p.A.Values)) + memory.Of(perName, p.A.Rows+p.A.Cols)
	}
	return size
}

// hash covers a file's bytes. A pipe cannot be read twice, so there it covers
// the values that were read.
func (c contents) hash(path string, regular bool) (string, error) {
	sum := sha256.New()
	if !regular {
		c.writeValues(sum)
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

func (c contents) writeValues(w io.Writer) {
	var picture samples.Image
	if c.grid.Values != nil {
		picture = c.grid.Image()
	}
	fmt.Fprintln(w, picture, c.vector.Values)
	m := c.matrix.Sparse()
	for i := range m.Rows {
		from, to := m.RowStart[i], m.RowStart[i+1]
		fmt.Fprintln(w, m.Columns[from:to], m.Values[from:to])
	}
	if len(c.grid.Grid()) > 2 || c.grid.Known != nil {
		fmt.Fprintln(w, c.grid.Shape, c.grid.Known)
	}
	if c.program != nil {
		fmt.Fprintln(w, *c.program)
	}
}

// Vector reads one that should have the given length, which settles whether a
// first line of 0 is a value or a heading.
func (l *Loader) Vector(path string, length int, o format.Options) (format.Vector, error) {
	c, err := l.load(path, fmt.Sprint("vector ", o), func() (contents, error) {
		v, err := o.ReadVector(path)
		return contents{vector: v}, cmp.Or(err, checkScale(path, v.Values))
	})
	return c.vector.OfLength(length), err
}

// Matrix reads a dense or a sparse one.
func (l *Loader) Matrix(path string, o format.Options) (format.Matrix, error) {
	c, err := l.load(path, fmt.Sprint("matrix ", o), func() (contents, error) {
		m, err := o.ReadMatrix(path)
		return contents{matrix: m}, cmp.Or(err, checkScale(path, m.Values))
	})
	return c.matrix, err
}

// Program reads a linear program.
func (l *Loader) Program(path string) (*mps.Program, error) {
	c, err := l.load(path, "program", func() (contents, error) {
		p, err := format.ReadProgram(path)
		return contents{program: p}, err
	})
	return c.program, err
}

// Operator keeps a dense matrix dense, unless most of it is zero.
func Operator(m format.Matrix) (linops.Operator, error) {
	if m.IsDense() && floats.Count(func(v float64) bool { return v == 0 }, m.Values) <= len(m.Values)/2 {
		return linops.NewDense(m.Rows, m.Cols, m.Values)
	}
	return SparseOperator(m)
}

// SparseOperator stores a matrix by its non-zeros.
func SparseOperator(m format.Matrix) (*linops.Sparse, error) {
	m = m.Sparse()
	return linops.NewSparse(m.Rows, m.Cols, m.RowStart, m.Columns, m.Values)
}

// checkScale refuses finite values so large that sums of their squares could overflow.
func checkScale(path string, values []float64) error {
	const limit = 1e100
	for _, v := range values {
		if math.Abs(v) > limit && !math.IsInf(v, 0) {
			return fmt.Errorf("%s: it holds %g, and values past ±%g overflow; rescale it, or replace the value if it marks missing data", path, v, limit)
		}
	}
	return nil
}
