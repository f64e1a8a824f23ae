package linops

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Convolution convolves each layer of a picture with a kernel. The borders are
// reflected, as in d c b a | a b c d, and the kernel's origin is its entry
// (KernelRows/2, KernelCols/2): this is SciPy's ndimage.convolve(x, k).
type Convolution struct {
	Rows, Cols             int
	Layers                 int // 0 means 1
	KernelRows, KernelCols int
	Kernel                 []float64 // row by row

	factorOnce, normOnce sync.Once
	factors              []outerProduct
	norm                 float64
}

// tap adds weight times the value that lies shift cells on.
type tap struct {
	shift  int
	weight float64
}

// outerProduct is a kernel of rank 1, which is applied down and then across.
type outerProduct struct{ down, across []tap }

// Check wants a picture and a finite kernel of at least one pixel each.
func (c *Convolution) Check() error {
	switch {
	case c.Rows < 1 || c.Cols < 1 || c.Layers < 0:
		return fmt.Errorf("the convolution's picture is %d×%d with %d layers, want at least one pixel", c.Rows, c.Cols, c.Layers)
	case c.KernelRows < 1 || c.KernelCols < 1 || len(c.Kernel) != c.KernelRows*c.KernelCols:
		return fmt.Errorf("the kernel is %d×%d with %d values, want at least one entry and a value for each", c.KernelRows, c.KernelCols, len(c.Kernel))
	case !(floats.Norm(c.Kernel, 1) <= math.MaxFloat64):
		return fmt.Errorf("the kernel's sizes add up to %g, want finite numbers", floats.Norm(c.Kernel, 1))
	}
	return nil
}

// Dims returns n and n, for n pixels.
func (c *Convolution) Dims() (rows, cols int) {
	n := c.Rows * c.Cols * max(c.Layers, 1)
	return n, n
}

// Apply sets dst = k∗x.
func (c *Convolution) Apply(dst, x []float64) { c.ApplyRange(dst, x, 0, len(dst)) }

// Adjoint sets dst to the adjoint's product with y.
func (c *Convolution) Adjoint(dst, y []float64) { c.AdjointRange(dst, y, 0, len(dst)) }

// outerProducts returns the kernel as one outer product if it has rank 1, as a
// Gaussian does, and otherwise as one for each of its rows.
func (c *Convolution) outerProducts() []outerProduct {
	c.factorOnce.Do(func() {
		taps := func(weights []float64) (taps []tap) {
			for k, w := range weights {
				if w != 0 {
					taps = append(taps, tap{len(weights)/2 - k, w})
				}
			}
			return taps
		}
		rows := slices.Collect(slices.Chunk(c.Kernel, c.KernelCols))
		largest := floats.Norm(c.Kernel, math.Inf(1))
		pivot := slices.IndexFunc(c.Kernel, func(v float64) bool { return math.Abs(v) == largest })
		across, down, rankOne := rows[pivot/c.KernelCols], make([]float64, len(rows)), largest > 0
		for r, row := range rows {
			down[r] = row[pivot%c.KernelCols] / c.Kernel[pivot]
			for s, v := range row {
				rankOne = rankOne && math.Abs(v-down[r]*across[s]) <= 1e-15*largest
			}
			if across := taps(row); across != nil {
				c.factors = append(c.factors, outerProduct{[]tap{{len(rows)/2 - r, 1}}, across})
			}
		}
		if rankOne {
			c.factors = []outerProduct{{taps(down), taps(across)}}
		}
	})
	return c.factors
}

// reflect maps any index into [0, n).
func reflect(i, n int) int {
	if i %= 2 * n; i < 0 {
		i += 2 * n
	}
	return min(i, 2*n-1-i)
}

// addTaps adds Σ weight·line[at + sign·shift + j] to each dst[j].
func addTaps(dst, line []float64, taps []tap, at, sign int) {
	for ; len(taps) > 1; taps = taps[2:] {
		a, b := taps[0], taps[1]
		kernel.Fastest.Combine3(dst, dst, line[at+sign*a.shift:], line[at+sign*b.shift:], 1, a.weight, b.weight)
	}
	for _, a := range taps {
		kernel.Fastest.Combine(dst, dst, line[at+sign*a.shift:], 1, a.weight)
	}
}

// span is the work on the columns [left, right) of one row. Its line holds those
// and pad more on each side, of which the columns [first, end) are in the picture.
type span struct {
	row, left, right int
	pad, first, end  int
	layer, line      []float64
}

// spans visits the part of each row that lies in [from, to), with dst cleared.
func (c *Convolution) spans(dst, src []float64, from, to int, visit func(c *Convolution, dst []float64, s span, factor outerProduct)) {
	pad := 2 * c.KernelCols
	line := kernel.Borrow(min(c.Cols, to-from) + 2*pad)
	defer line.Return()
	clear(dst[from:to])
	for first, end := range segments(from, to, c.Cols) {
		row, left := first/c.Cols%c.Rows, first%c.Cols
		right := left + end - first
		s := span{row, left, right, pad, max(left-pad, 0), min(right+pad, c.Cols), src[first-left-row*c.Cols:], line.Values[:end-first+2*pad]}
		for _, factor := range c.outerProducts() {
			clear(s.line)
			visit(c, dst[first:end], s, factor)
		}
	}
}

// at returns where the line holds a column.
func (s span) at(column int) int { return column - s.left + s.pad }

// addRow adds weight times a row of the picture to the line.
func (s span) addRow(start int, weight float64) {
	inside := s.line[s.at(s.first):s.at(s.end)]
	kernel.Fastest.Combine(inside, inside, s.layer[start+s.first:], 1, weight)
}

// ApplyRange is Apply for dst[from:to].
func (c *Convolution) ApplyRange(dst, x []float64, from, to int) {
	c.spans(dst, x, from, to, (*Convolution).applySpan)
}

func (c *Convolution) applySpan(dst []float64, s span, factor outerProduct) {
	for _, t := range factor.down {
		s.addRow(reflect(s.row+t.shift, c.Rows)*c.Cols, t.weight)
	}
	for j := s.left - c.KernelCols/2; j < 0; j++ {
		s.line[s.at(j)] = s.line[s.at(reflect(j, c.Cols))]
	}
	for j := c.Cols; j < s.right+c.KernelCols/2; j++ {
		s.line[s.at(j)] = s.line[s.at(reflect(j, c.Cols))]
	}
	addTaps(dst, s.line, factor.across, s.pad, 1)
}

// AdjointRange is Adjoint for dst[from:to].
func (c *Convolution) AdjointRange(dst, y []float64, from, to int) {
	c.spans(dst, y, from, to, (*Convolution).adjointSpan)
}

// adjointSpan gives each pixel what Apply took from it and from its reflections.
func (c *Convolution) adjointSpan(dst []float64, s span, factor outerProduct) {
	addFrom := func(row int) {
		for _, t := range factor.down {
			if source := row - t.shift; source >= 0 && source < c.Rows {
				s.addRow(source*c.Cols, t.weight)
			}
		}
	}
	addFrom(s.row)
	for image := range reflections(s.row, s.row+1, c.Rows, c.KernelRows/2) {
		addFrom(image)
	}
	addTaps(dst, s.line, factor.across, s.pad, -1)
	for image, column := range reflections(s.left, s.right, c.Cols, c.KernelCols/2) {
		for _, t := range factor.across {
			dst[column-s.left] += t.weight * s.line[s.at(image-t.shift)]
		}
	}
}

// reflections yields each index within reach outside [0, n) that reflects into
// [from, to), and where it lands.
func reflections(from, to, n, reach int) func(yield func(image, index int) bool) {
	return func(yield func(image, index int) bool) {
		if from >= reach && to <= n-reach {
			return
		}
		for k := range 2 * reach {
			image := k - reach
			if image >= 0 {
				image += n
			}
			if index := reflect(image, n); index >= from && index < to && !yield(image, index) {
				return
			}
		}
	}
}

// AbsoluteSums returns the sums for the kernel's sizes. They are too high only
// where reflected entries of opposite sign cancel.
func (c *Convolution) AbsoluteSums() (byRow, byColumn []float64) {
	sizes := &Convolution{Rows: c.Rows, Cols: c.Cols, Layers: c.Layers, KernelRows: c.KernelRows, KernelCols: c.KernelCols}
	for _, v := range c.Kernel {
		sizes.Kernel = append(sizes.Kernel, math.Abs(v))
	}
	n, _ := c.Dims()
	byColumn = make([]float64, n)
	sizes.Adjoint(byColumn, slices.Repeat([]float64{1}, n))
	return slices.Repeat([]float64{floats.Sum(sizes.Kernel)}, n), byColumn
}

// NormSquared returns an upper bound on ‖A‖².
func (c *Convolution) NormSquared() float64 {
	c.normOnce.Do(func() { c.norm = matrixBound(c, c.Kernel, 20) })
	return c.norm
}
