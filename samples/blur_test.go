package samples_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/samples"
)

// moments returns a kernel's sum, and its mean squares and product of offsets from the origin.
func moments(k samples.Image) (sum, down, right, both float64) {
	for i, v := range k.Pix {
		y, x := float64(i/k.Cols-k.Rows/2), float64(i%k.Cols-k.Cols/2)
		sum, down, right, both = sum+v, down+v*y*y, right+v*x*x, both+v*x*y
	}
	return sum, down, right, both
}

func TestKernelsHaveTheirSpread(t *testing.T) {
	const line = 12 * 12 / 3.0 // the variance of a uniform spread over ±12
	for name, c := range map[string]struct {
		kernel samples.Image
		want   []float64
	}{
		"Gaussian":   {samples.GaussianKernel(12), []float64{16, 16, 0}},
		"halved":     {samples.ScaledKernel(samples.GaussianKernel(24), 0.5), []float64{16, 16, 0}},
		"horizontal": {samples.MotionKernel(12, 0), []float64{0, line, 0}},
		"rising":     {samples.MotionKernel(12, 45), []float64{line / 2, line / 2, -line / 2}},
	} {
		if sum, down, right, both := moments(c.kernel); math.Abs(sum-1) > 1e-9 || floats.Distance([]float64{down, right, both}, c.want, math.Inf(1)) > 0.7 {
			t.Errorf("%s: the sum is %g and the moments %g, %g and %g, want %g", name, sum, down, right, both, c.want)
		}
	}
}

func TestMasksCoverWhatIsAsked(t *testing.T) {
	for _, mask := range []func(rows, cols int, fraction float64, seed uint64) samples.Image{samples.RandomMask, samples.ScribbledMask} {
		for _, fraction := range []float64{0, 0.2, 0.9} {
			if m := mask(60, 200, fraction, 1); math.Abs(floats.Sum(m.Pix)/(60*200)-fraction) > 0.015 {
				t.Errorf("%g pixels are covered, for the fraction %g", floats.Sum(m.Pix), fraction)
			}
		}
	}
}
