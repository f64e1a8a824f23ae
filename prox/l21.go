package prox

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

// L21 is f(x) = Σ ‖(xᵢ, xᵢ₊ₙ)‖₂ for x of size 2n: the total length of a field
// of plane vectors whose first components come first.
type L21 struct{}

// Check wants an even size.
func (L21) Check(size int) error {
	if size%2 != 0 {
		return fmt.Errorf("the ℓ₂,₁ norm pairs its entries, but there are %d", size)
	}
	return nil
}

// Value returns f(x).
func (L21) Value(x []float64) float64 { return pairNorm{weight: 1}.Value(x) }

// Conjugate is the indicator of the fields with no vector longer than 1.
func (L21) Conjugate(y []float64) float64 { return pairNorm{weight: 1}.Conjugate(y) }

// Prox shortens each vector by its step.
func (L21) Prox(dst, x, step []float64) { pairNorm{weight: 1}.Prox(dst, x, step) }

// pairNorm is weight·L21(x − center).
type pairNorm struct {
	weight float64
	center []float64
}

func (f pairNorm) Check(size int) error {
	return cmp.Or(L21{}.Check(size), checkWeight(f.weight), checkVector("the center", f.center, size))
}

func (f pairNorm) Value(x []float64) float64 {
	n := len(x) / 2
	if f.center == nil {
		return f.weight * kernel.Fastest.PairLengths(x[:n], x[n:])
	}
	sum := 0.0
	for i := range n {
		sum += length(x[i]-f.center[i], x[i+n]-f.center[i+n])
	}
	return f.weight * sum
}

func (f pairNorm) Conjugate(y []float64) float64 {
	if pairBalls(f.weight).Gauge(y) > 1+slack {
		return math.Inf(1)
	}
	return dot(f.center, y)
}

func (f pairNorm) Prox(dst, x, step []float64) {
	n := len(x) / 2
	for i := range n {
		c, d := at(f.center, i), at(f.center, i+n)
		a, b, s, t := x[i]-c, x[i+n]-d, f.weight*step[i], f.weight*step[i+n]
		r := shrunkLength(a, b, s, t)
		dst[i], dst[i+n] = c+a*r/(r+s), d+b*r/(r+t)
	}
}

func (f pairNorm) ProxConjugatePair(a, b, step float64, i int) (float64, float64) {
	a, b = a-step*at(f.center, i), b-step*at(f.center, i+len(f.center)/2)
	share := f.weight / max(f.weight, length(a, b))
	return a * share, b * share
}

func (f pairNorm) PairWeight() float64 {
	if f.center != nil {
		return 0
	}
	return f.weight
}

func (f pairNorm) ConjugateDomain() Set { return pairBalls(f.weight) }
func (pairNorm) Convexity() float64     { return 0 }

func (f pairNorm) Sizes(int) Sizes {
	sizes := sizesOf(f.center)
	sizes.Slope = f.weight
	return sizes
}

// shrunkLength is the r ≥ 0 with ‖(a/(r+s), b/(r+t))‖ = 1, or 0 if there is none.
func shrunkLength(a, b, s, t float64) float64 {
	r := max(0, length(a, b)-max(s, t))
	if s == t {
		return r
	}
	return secularRoot(2, r, func(i int) (float64, float64) { return [2]float64{a, b}[i], [2]float64{s, t}[i] })
}

func length(a, b float64) float64 { return math.Sqrt(a*a + b*b) }
