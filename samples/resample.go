package samples

import (
	"math"

	"github.com/saddle/saddle/linops"
)

// Shrunk returns arrays of one shape, which lie one after another, in a smaller
// shape. Each new entry is the mean of the space that it covers.
func Shrunk(values []float64, from, to linops.Shape) []float64 {
	return resampled(values, from, to, func(coarse, fine int, add func(to, from int, weight float64)) {
		for cell := range coarse {
			start, end := cell*fine, (cell+1)*fine
			for i := start / coarse; i*coarse < end; i++ {
				add(cell, i, float64(min(end, (i+1)*coarse)-max(start, i*coarse))/float64(fine))
			}
		}
	})
}

// ShrunkKernel is ScaledKernel for a kernel with any number of axes.
func ShrunkKernel(kernel []float64, shape linops.Shape, ratio float64) ([]float64, linops.Shape) {
	small := make(linops.Shape, len(shape))
	for axis, n := range shape {
		small[axis] = 2*int(math.Ceil(float64(n/2)*ratio)) + 1
	}
	return resampled(kernel, shape, small, func(coarse, fine int, add func(to, from int, weight float64)) {
		for i := range fine {
			at := float64(i-fine/2)*ratio + float64(coarse/2)
			for cell := max(int(at), 0); cell <= min(int(at)+1, coarse-1); cell++ {
				add(cell, i, max(1-math.Abs(at-float64(cell)), 0))
			}
		}
	}), small
}

// resampled changes one axis after another. weights lists what each new index takes of each old one.
func resampled(values []float64, from, to linops.Shape, weights func(coarse, fine int, add func(to, from int, weight float64))) []float64 {
	for axis, stride := range from.Strides() {
		fine, coarse := from[axis], to[axis]
		out := make([]float64, len(values)/fine*coarse)
		for line := range len(values) / (fine * stride) {
			weights(coarse, fine, func(to, from int, weight float64) {
				sums := out[(line*coarse+to)*stride:][:stride]
				for i, v := range values[(line*fine+from)*stride:][:stride] {
					sums[i] += weight * v
				}
			})
		}
		values = out
	}
	return values
}
