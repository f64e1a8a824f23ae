// Package quality measures how near an array is to the truth. PSNR and SSIM are
// scikit-image's, at its defaults.
package quality

import (
	"math"

	"github.com/saddle/saddle/linops"
)

func squaredError(x, truth []float64) (difference, size float64) {
	for i, v := range truth {
		difference += (x[i] - v) * (x[i] - v)
		size += v * v
	}
	return difference, size
}

// Error returns ‖x − truth‖₂/‖truth‖₂, or ‖x‖₂ for a truth of 0.
func Error(x, truth []float64) float64 {
	difference, size := squaredError(x, truth)
	if size == 0 {
		size = 1
	}
	return math.Sqrt(difference / size)
}

// PSNR returns the peak signal-to-noise ratio in decibels, for values that span dataRange.
func PSNR(x, truth []float64, dataRange float64) float64 {
	difference, _ := squaredError(x, truth)
	return 10 * math.Log10(dataRange*dataRange*float64(len(truth))/difference)
}

// Window is the side of the cube over which SSIM takes its statistics.
const Window = 7

// SSIM returns the mean structural similarity of Wang, Bovik, Sheikh and
// Simoncelli. The values are one or more channels of that shape. It is NaN if an
// axis is shorter than the Window.
func SSIM(x, truth []float64, shape linops.Shape, dataRange float64) float64 {
	if len(shape) == 0 {
		return math.NaN()
	}
	n, slice := math.Pow(Window, float64(len(shape))), shape[1:].Size()
	k1, k2 := 0.01*dataRange, 0.03*dataRange
	c1, c2 := k1*k1, k2*k2
	origin := truth[0] // taken off, so that an offset costs the variances no digits
	sums, total, count := make([]moments, slice), 0.0, 0.0
	for channel := 0; channel < len(truth); channel += shape.Size() {
		for first := range shape[0] - Window + 1 {
			clear(sums)
			for i := range Window * slice {
				at := channel + first*slice + i
				a, b := x[at]-origin, truth[at]-origin
				sums[i%slice].add(moments{a, b, a*a + b*b, a * b})
			}
			for _, m := range windowSums(sums, shape[1:]) {
				variances, covariance := (m.squares-(m.a*m.a+m.b*m.b)/n)/(n-1), (m.product-m.a*m.b/n)/(n-1)
				a, b := m.a/n+origin, m.b/n+origin
				total += (2*a*b + c1) * (2*covariance + c2) / ((a*a + b*b + c1) * (variances + c2))
				count++
			}
		}
	}
	return total / count
}

// moments are the sums of a, b, a² + b² and ab.
type moments struct{ a, b, squares, product float64 }

func (m *moments) add(o moments) {
	m.a, m.b, m.squares, m.product = m.a+o.a, m.b+o.b, m.squares+o.squares, m.product+o.product
}

// windowSums adds up, in place, each window that lies wholly inside an array.
func windowSums(m []moments, shape linops.Shape) []moments {
	for axis, stride := range shape.Strides() {
		kept := 0
		for start := 0; start < len(m); start += shape[axis] * stride {
			for i := range (shape[axis] - Window + 1) * stride {
				var sum moments
				for k := range Window {
					sum.add(m[start+i+k*stride])
				}
				m[kept] = sum
				kept++
			}
		}
		m = m[:kept]
	}
	return m
}
