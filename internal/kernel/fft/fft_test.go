package fft

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func randomPlanes(random *rand.Rand, n int) (re, im []float64) {
	for range n {
		re, im = append(re, random.NormFloat64()), append(im, random.NormFloat64())
	}
	return re, im
}

func TestTransformMatchesGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lengths := []int{97, 120, 128, 217, 360}
	for n := range 33 {
		lengths = append(lengths, n+1)
	}
	for _, n := range lengths {
		for _, around := range [][2]int{{1, 1}, {11, 1}, {1, 16}, {3, 5}, {2, 9}} {
			outer, inner := around[0], around[1]
			re, im := randomPlanes(random, outer*n*inner)
			gotRe, gotIm := slices.Clone(re), slices.Clone(im)
			transform, peer := Along([]int{outer, n, inner}, 1), fourier.NewCmplxFFT(n)
			transform.ForwardRange(gotRe, gotIm, 1, transform.Panels())
			transform.ForwardRange(gotRe, gotIm, 0, 1)
			for line := range outer * inner {
				start, x := line/inner*inner*n+line%inner, make([]complex128, n)
				for k := range x {
					x[k] = complex(re[start+k*inner], im[start+k*inner])
				}
				for k, want := range peer.Coefficients(nil, x) {
					if got := complex(gotRe[start+k*inner], gotIm[start+k*inner]); !(cmplx.Abs(got-want) < 1e-12*float64(n)) {
						t.Fatalf("%d×%d×%d, line %d, frequency %d: got %v, want %v", outer, n, inner, line, k, got, want)
					}
				}
			}
			transform.Inverse(gotRe, gotIm)
			for i := range re {
				if got := complex(gotRe[i]/float64(n), gotIm[i]/float64(n)); !(cmplx.Abs(got-complex(re[i], im[i])) < 1e-13) {
					t.Fatalf("%d×%d×%d: entry %d came back as %v", outer, n, inner, i, got)
				}
			}
		}
	}
}
