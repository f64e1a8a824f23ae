package prox

import (
	"fmt"
	"math"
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
func (L21) Value(x []float64) float64 {
	n, sum := len(x)/2, 0.0
	for i := range n {
		sum += length(x[i], x[i+n])
	}
	return sum
}

// Conjugate is the indicator of the fields with no vector longer than 1.
func (L21) Conjugate(y []float64) float64 {
	n := len(y) / 2
	for i := range n {
		if length(y[i], y[i+n]) > 1+slack {
			return math.Inf(1)
		}
	}
	return 0
}

// Prox shortens each vector by its step.
func (L21) Prox(dst, x, step []float64) {
	n := len(x) / 2
	for i := range n {
		a, b, s, t := x[i], x[i+n], step[i], step[i+n]
		r := shrunkLength(a, b, s, t)
		dst[i], dst[i+n] = a*r/(r+s), b*r/(r+t)
	}
}

// shrunkLength is the r ≥ 0 with ‖(a/(r+s), b/(r+t))‖ = 1, or 0 if there is none.
func shrunkLength(a, b, s, t float64) float64 {
	r := max(0, length(a, b)-max(s, t))
	if s == t {
		return r
	}
	// 1/‖·‖ is concave in r, so Newton's method climbs to the root from below.
	for range 100 {
		p, q := a/(r+s), b/(r+t)
		norm := length(p, q)
		if norm <= 1+1e-15 {
			break
		}
		r += (norm - 1) * norm * norm / (p*p/(r+s) + q*q/(r+t))
	}
	return r
}

func length(a, b float64) float64 { return math.Sqrt(a*a + b*b) }
