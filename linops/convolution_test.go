package linops_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
)

func TestConvolutionOfAVolume(t *testing.T) {
	x, got := []float64{0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121}, make([]float64, 12)
	c := linops.NewConvolution(linops.Shape{3, 2, 2}, linops.Shape{2, 1, 3}, []float64{1, 2, 3, 4, 5, 7})
	// From SciPy's ndimage.convolve.
	want := []float64{109, 132, 313, 364, 693, 772, 1249, 1356, 1493, 1612, 2305, 2452}
	if c.Apply(got, x); !floats.EqualApprox(got, want, 1e-13) || c.Check() != nil || linops.CheckAdjoint(c) != nil {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestConvolutionChecksItsShapes(t *testing.T) {
	for _, shapes := range [][2]linops.Shape{{{4}, {1, 2}}, {{0, 4}, {2}}, {{4}, {3}}, {{4, 4}, {-1, -2}}} {
		if linops.NewConvolution(shapes[0], shapes[1], []float64{1, 2}).Check() == nil {
			t.Errorf("two weights pass as a kernel of %v on %v", shapes[1], shapes[0])
		}
	}
}

// BenchmarkConvolution takes a product and its adjoint, for kernels of full rank.
func BenchmarkConvolution(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shapes := range [][2]linops.Shape{
		{{512, 512}, {3, 3}}, {{512, 512}, {7, 7}}, {{512, 512}, {11, 11}}, {{512, 512}, {31, 31}}, {{1024, 1024}, {31, 31}}, {{64, 64, 64}, {64, 64, 64}},
	} {
		b.Run(fmt.Sprintf("%v/%v", shapes[0], shapes[1]), func(b *testing.B) {
			c := linops.NewConvolution(shapes[0], shapes[1], randomValues(random, shapes[1].Size(), 0))
			x, y := randomValues(random, shapes[0].Size(), 0), make([]float64, shapes[0].Size())
			back := make([]float64, len(x))
			for b.Loop() {
				c.Apply(y, x)
				c.Adjoint(back, y)
			}
		})
	}
}
