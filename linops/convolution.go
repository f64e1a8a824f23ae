package linops

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/kernel/convolve"
	"gonum.org/v1/gonum/floats"
)

// Convolution convolves each layer of a picture with a kernel. The borders are
// reflected, as in d c b a | a b c d, and the kernel's origin is its entry
// (KernelRows/2, KernelCols/2): this is SciPy's ndimage.convolve(x, k).
// [NewConvolution] makes one in any dimension.
//
// A product is taken directly, one axis at a time if the kernel has rank 1, or by
// Fourier transforms, whichever costs least.
type Convolution struct {
	Rows, Cols             int
	Layers                 int // 0 means 1
	KernelRows, KernelCols int
	Kernel                 []float64 // row by row

	shape, kernelShape Shape // from NewConvolution; they override the sizes above

	apply, adjoint lazyProduct
	normOnce       sync.Once
	norm           float64
}

type lazyProduct struct {
	once    sync.Once
	product *convolve.Product
}

// NewConvolution convolves the last axes of an array, as many as the kernel has.
// Any axes before those are layers.
func NewConvolution(shape, kernelShape Shape, kernel []float64) *Convolution {
	return &Convolution{Kernel: kernel, shape: append(Shape{1}, shape...), kernelShape: append(Shape{}, kernelShape...)}
}

// WithKernel returns the convolution with other weights, of the same shape.
func (c *Convolution) WithKernel(kernel []float64) *Convolution {
	return &Convolution{
		Rows: c.Rows, Cols: c.Cols, Layers: c.Layers, KernelRows: c.KernelRows, KernelCols: c.KernelCols,
		Kernel: kernel, shape: c.shape, kernelShape: c.kernelShape,
	}
}

// arrays returns the shape and the kernel, with the layers as their first axis.
func (c *Convolution) arrays() (Shape, convolve.Kernel) {
	if c.shape == nil {
		return Shape{max(c.Layers, 1), c.Rows, c.Cols}, convolve.Kernel{Shape: []int{1, c.KernelRows, c.KernelCols}, Weights: c.Kernel}
	}
	first := len(c.shape) - len(c.kernelShape)
	return append(Shape{c.shape[:first].Size()}, c.shape[first:]...), convolve.Kernel{Shape: append([]int{1}, c.kernelShape...), Weights: c.Kernel}
}

// Check wants an array and a finite kernel of at least one entry each.
func (c *Convolution) Check() error {
	kernelShape := c.kernelShape
	switch {
	case c.shape == nil && (c.Rows < 1 || c.Cols < 1 || c.Layers < 0):
		return fmt.Errorf("the convolution's picture is %d×%d with %d layers, want at least one pixel", c.Rows, c.Cols, c.Layers)
	case c.shape == nil:
		kernelShape = Shape{c.KernelRows, c.KernelCols}
	case slices.Min(c.shape) < 1 || len(kernelShape) >= len(c.shape):
		return fmt.Errorf("the convolution's array is %v and its kernel %v, want at least one entry and as many axes as the kernel", c.shape[1:], kernelShape)
	}
	switch {
	case slices.ContainsFunc(kernelShape, func(n int) bool { return n < 1 }) || len(c.Kernel) != kernelShape.Size():
		return fmt.Errorf("the kernel is %v with %d values, want at least one entry and a value for each", kernelShape, len(c.Kernel))
	case !(floats.Norm(c.Kernel, 1) <= math.MaxFloat64):
		return fmt.Errorf("the kernel's sizes add up to %g, want finite numbers", floats.Norm(c.Kernel, 1))
	}
	return nil
}

// Dims returns n and n, for n pixels.
func (c *Convolution) Dims() (rows, cols int) {
	n := c.Rows * c.Cols * max(c.Layers, 1)
	if c.shape != nil {
		n = c.shape.Size()
	}
	return n, n
}

// Bytes returns the memory that the products take, on so many threads. It allocates little.
func (c *Convolution) Bytes(threads int) int {
	shape, kernel := c.arrays()
	return convolve.Bytes(shape, kernel, false, threads) + convolve.Bytes(shape, kernel, true, threads)
}

func (c *Convolution) prepared(p *lazyProduct) *convolve.Product {
	p.once.Do(func() {
		shape, kernel := c.arrays()
		p.product = convolve.New(shape, kernel, p == &c.adjoint)
	})
	return p.product
}

// Apply sets dst = k∗x.
func (c *Convolution) Apply(dst, x []float64) { c.ApplyOn(nil, dst, x) }

// Adjoint sets dst to the adjoint's product with y.
func (c *Convolution) Adjoint(dst, y []float64) { c.AdjointOn(nil, dst, y) }

// Team calls task(0) … task(n−1), on any threads and in any order, and waits for them.
type Team interface{ Run(n int, task func(int)) }

// Threaded is an operator that cuts its own products into tasks, because they do not
// split by ranges of the result. It is preferred to [Sharded].
type Threaded interface {
	// ApplyOn is Apply on a team, or on the calling goroutine if that is nil.
	ApplyOn(team Team, dst, x []float64)
	// AdjointOn is the same for Adjoint.
	AdjointOn(team Team, dst, y []float64)
}

// ApplyOn is Apply on a team.
func (c *Convolution) ApplyOn(team Team, dst, x []float64) {
	c.prepared(&c.apply).Apply(team, dst, x, 0, len(dst))
}

// AdjointOn is Adjoint on a team.
func (c *Convolution) AdjointOn(team Team, dst, y []float64) {
	c.prepared(&c.adjoint).Apply(team, dst, y, 0, len(dst))
}

// ApplyRange is Apply for dst[from:to]. It filters every tile that the range touches.
func (c *Convolution) ApplyRange(dst, x []float64, from, to int) {
	c.prepared(&c.apply).Apply(nil, dst, x, from, to)
}

// AdjointRange is the same for Adjoint.
func (c *Convolution) AdjointRange(dst, y []float64, from, to int) {
	c.prepared(&c.adjoint).Apply(nil, dst, y, from, to)
}

// AbsoluteSums returns the sums for the kernel's sizes. They are too high only
// where reflected entries of opposite sign cancel, or where a sum is nearly 0.
func (c *Convolution) AbsoluteSums() (byRow, byColumn []float64) {
	sizes := c.WithKernel(make([]float64, len(c.Kernel)))
	for i, v := range c.Kernel {
		sizes.Kernel[i] = math.Abs(v)
	}
	n, _ := c.Dims()
	total, byColumn := floats.Sum(sizes.Kernel), make([]float64, n)
	sizes.Adjoint(byColumn, slices.Repeat([]float64{1}, n))
	if !sizes.prepared(&sizes.adjoint).Exact() {
		// A step of 1 over an empty column's sum would magnify the transform's rounding.
		for j, sum := range byColumn {
			byColumn[j] = max(sum, 1e-6*total)
		}
	}
	return slices.Repeat([]float64{total}, n), byColumn
}

// NormSquared returns an upper bound on ‖A‖².
func (c *Convolution) NormSquared() float64 {
	c.normOnce.Do(func() { c.norm = matrixBound(c, c.Kernel, 20) })
	return c.norm
}
