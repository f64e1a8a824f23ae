package prox

import (
	"fmt"
	"math"
	"slices"
)

// Poisson is the negative log-likelihood of Counts with means x, less its least
// value: Σ xᵢ − cᵢ + cᵢ·log(cᵢ/xᵢ), on x ≥ 0.
type Poisson struct {
	Counts []float64
}

// Check wants finite Counts of 0 or more, of the given size.
func (f Poisson) Check(size int) error {
	if i := slices.IndexFunc(f.Counts, func(c float64) bool { return c < 0 }); i >= 0 {
		return fmt.Errorf("the counts have %g at index %d, want numbers of 0 or more", f.Counts[i], i)
	}
	return checkVector("the counts", f.Counts, size)
}

// Value returns f(x).
func (f Poisson) Value(x []float64) (sum float64) {
	for i, v := range x {
		switch c := at(f.Counts, i); {
		case v < 0:
			return math.Inf(1)
		case c == 0:
			sum += v
		default:
			sum += v - c - c*math.Log(v/c)
		}
	}
	return sum
}

// Conjugate is −Σ cᵢ·log(1 − yᵢ), on y ≤ 1.
func (f Poisson) Conjugate(y []float64) (sum float64) {
	for i, v := range y {
		switch c := at(f.Counts, i); {
		case v > 1+slack:
			return math.Inf(1)
		case c > 0:
			sum -= c * math.Log1p(-min(v, 1))
		}
	}
	return sum
}

// Prox solves u² − (x − step)·u = step·c.
func (f Poisson) Prox(dst, x, step []float64) {
	for i, v := range x {
		dst[i] = positiveRoot(v-step[i], step[i]*at(f.Counts, i))
	}
}

// ProxConjugate is 1 − u, where u² − (1 − y)·u = step·c.
func (f Poisson) ProxConjugate(dst, y, step []float64, first int) {
	for i, v := range y {
		dst[i] = 1 - positiveRoot(1-v, step[i]*at(f.Counts, first+i))
	}
}

// positiveRoot returns the root u ≥ 0 of u² − b·u = c, without cancellation.
func positiveRoot(b, c float64) float64 {
	root := math.Sqrt(b*b + 4*c)
	if b >= 0 {
		return (b + root) / 2
	}
	return 2 * c / (root - b)
}

// Slice returns the terms of some coordinates.
func (f Poisson) Slice(from, to int) Separable {
	if f.Counts == nil {
		return f
	}
	return Poisson{f.Counts[from:to]}
}

// Domain returns x ≥ 0.
func (Poisson) Domain() Set { return interval{zeros, plusInf} }

// ConjugateDomain returns y ≤ 1.
func (Poisson) ConjugateDomain() Set { return interval{minusInf, []float64{1}} }

// Convexity returns 0.
func (Poisson) Convexity() float64 { return 0 }

// Sizes has the curvature at the mean count.
func (f Poisson) Sizes(int) Sizes {
	s := sizesOf(f.Counts)
	if s.Slope = 1; s.Mean > 0 {
		s.Curvature = 1 / s.Mean
	}
	return s
}
