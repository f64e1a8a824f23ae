package convolve

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Kernel is an array of weights, with as many axes as the array that it filters.
type Kernel struct {
	Shape   []int
	Weights []float64
}

// factors returns kernels whose convolution is k: one for each axis if k has rank
// 1, as a Gaussian does, and otherwise k itself.
func (k Kernel) factors() []Kernel {
	largest := floats.Norm(k.Weights, math.Inf(1))
	pivot := slices.IndexFunc(k.Weights, func(v float64) bool { return math.Abs(v) == largest })
	if largest == 0 || len(k.Weights) == 1 {
		return []Kernel{k}
	}
	var factors []Kernel
	product := slices.Repeat(k.Weights[pivot:pivot+1], len(k.Weights))
	for a, stride := range stridesOf(k.Shape) {
		n := k.Shape[a]
		if n == 1 {
			continue
		}
		f := Kernel{slices.Repeat([]int{1}, len(k.Shape)), make([]float64, n)}
		f.Shape[a] = n
		for s := range n {
			f.Weights[s] = k.Weights[pivot+(s-pivot/stride%n)*stride] / k.Weights[pivot]
		}
		for i := range product {
			product[i] *= f.Weights[i/stride%n]
		}
		factors = append(factors, f)
	}
	if !(floats.Distance(product, k.Weights, math.Inf(1)) <= 1e-15*largest) {
		return []Kernel{k}
	}
	floats.Scale(k.Weights[pivot], factors[0].Weights)
	return factors
}

// offset returns where entry i of the kernel lies, if it is laid at a tile's origin.
func (k Kernel) offset(i int, tileStrides []int) (offset int) {
	for a, n := range slices.Backward(k.Shape) {
		offset, i = offset+i%n*tileStrides[a], i/n
	}
	return offset
}

// taps is a kernel's entries that are not 0, on a tile taken as one long row.
type taps struct {
	reach   int // how far back the last entry looks
	offsets []int32
	weights []float64
}

func (k Kernel) taps(tileStrides []int) taps {
	t := taps{reach: k.offset(len(k.Weights)-1, tileStrides)}
	for i, w := range k.Weights {
		if w != 0 {
			t.offsets, t.weights = append(t.offsets, int32(t.reach-k.offset(i, tileStrides))), append(t.weights, w)
		}
	}
	return t
}

// filterDirectly takes each factor in turn from one plane to the other, and returns
// the plane with the result. Cells that lack an input hold nothing of use.
func filterDirectly(factors []taps, tile, spare []float64) []float64 {
	valid := 0
	for _, t := range factors {
		kernel.Fastest.Taps(spare[valid+t.reach:], tile[valid:], t.weights, t.offsets)
		tile, spare, valid = spare, tile, valid+t.reach
	}
	return tile
}

func stridesOf(shape []int) []int {
	strides, stride := make([]int, len(shape)), 1
	for a, n := range slices.Backward(shape) {
		strides[a], stride = stride, stride*n
	}
	return strides
}
