package convolve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/kernel/fft"
	"github.com/saddle/saddle/internal/kernel/grid"
	"gonum.org/v1/gonum/floats"
)

func randomArray(random *rand.Rand, shape []int) []float64 {
	v := make([]float64, shape[0]*stridesOf(shape)[0])
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func byDefinition(shape []int, k Kernel, x []float64, adjoint bool) []float64 {
	out, strides, kernelStrides := make([]float64, len(x)), stridesOf(shape), stridesOf(k.Shape)
	for i := range out {
		for s, w := range k.Weights {
			j := 0
			for a, n := range shape {
				at := i/strides[a]%n + k.Shape[a]/2 - s/kernelStrides[a]%k.Shape[a]
				for at < 0 || at >= n {
					if at = -1 - at; at < 0 {
						at += 2 * n
					}
				}
				j += at * strides[a]
			}
			if adjoint {
				out[j] += w * x[i]
			} else {
				out[i] += w * x[j]
			}
		}
	}
	return out
}

func gaussian(shape ...int) Kernel {
	k := Kernel{shape, slices.Repeat([]float64{3}, shape[0]*stridesOf(shape)[0])}
	for a, stride := range stridesOf(shape) {
		for i := range k.Weights {
			d := float64(i/stride%shape[a]) - 1.3
			k.Weights[i] *= math.Exp(-d * d / 9)
		}
	}
	return k
}

func TestEveryTilingMatchesTheDefinition(t *testing.T) {
	random, team := rand.New(rand.NewPCG(1, 2)), grid.NewTeam(3)
	for trial := range 240 {
		dimension, adjoint := 1+trial%3, trial%2 == 0
		plan := tiling{fourier: trial%4 < 2}
		var shape, kernelShape []int
		for i := range dimension {
			a := axis{n: 1 + random.IntN(36/dimension), taps: 1 + random.IntN(12/dimension), adjoint: adjoint}
			if plan.fourier && i == trial/4%dimension {
				a.taps++
			}
			a.tiles = 1 + random.IntN(a.mostTiles())
			if a.length = a.leastLength(plan.fourier); plan.fourier {
				a.length = fft.FastLength(a.length)
			}
			plan.axes, shape, kernelShape = append(plan.axes, a), append(shape, a.n), append(kernelShape, a.taps)
		}
		k, x := Kernel{kernelShape, randomArray(random, kernelShape)}, randomArray(random, shape)
		if trial%5 == 0 {
			k = gaussian(kernelShape...)
		}
		p, got, shared := newProduct(plan, k), randomArray(random, shape), randomArray(random, shape)
		p.Apply(nil, got, x, len(x)/3, len(x))
		p.Apply(nil, got, x, 0, len(x)/3)
		p.Apply(team, shared, x, 0, len(x))
		if !floats.EqualApprox(got, byDefinition(shape, k, x, adjoint), 1e-11) || !slices.Equal(got, shared) {
			t.Fatalf("wrong under %+v", plan)
		}
	}
}

func TestTheCheapestFilterIsChosen(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	full := func(shape ...int) Kernel { return Kernel{shape, randomArray(random, shape)} }
	for _, c := range []struct {
		shape  []int
		kernel Kernel
		passes int // 0 for a transform
	}{
		{[]int{512, 512}, full(3, 3), 1},
		{[]int{3, 512, 512}, gaussian(1, 15, 15), 2},
		{[]int{64, 64, 64}, gaussian(7, 7, 7), 3},
		{[]int{512, 512}, full(31, 31), 0},
		{[]int{64, 64, 64}, full(64, 64, 64), 0},
		{[]int{100000}, full(2001), 0},
	} {
		if got := cheapestTiling(c.shape, c.kernel, false); got.fourier != (c.passes == 0) || !got.fourier && got.passes != c.passes {
			t.Errorf("a kernel of %v on %v: got %+v", c.kernel.Shape, c.shape, got)
		}
	}
}

func TestATransformKeepsPositiveSumsPositive(t *testing.T) {
	random, shape := rand.New(rand.NewPCG(5, 6)), []int{90, 90}
	k, x := Kernel{[]int{25, 25}, make([]float64, 25*25)}, make([]float64, 90*90)
	for i := range k.Weights {
		k.Weights[i] = random.Float64()
	}
	x[100] = 1
	p, got := New(shape, k, false), make([]float64, len(x))
	if p.Apply(nil, got, x, 0, len(x)); p.Exact() || slices.Min(got) < 0 {
		t.Errorf("exact is %v, and the least value %g", p.Exact(), slices.Min(got))
	}
}
