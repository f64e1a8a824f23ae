package prox

import "math"

// Zero is f(x) = 0.
type Zero struct{}

// Value returns 0.
func (Zero) Value([]float64) float64 { return 0 }

// Conjugate is the indicator of the origin.
func (Zero) Conjugate(y []float64) float64 {
	for _, v := range y {
		if v != 0 {
			return math.Inf(1)
		}
	}
	return 0
}

// Prox is the identity.
func (Zero) Prox(dst, x, _ []float64) { copy(dst, x) }

// ProxConjugate is 0.
func (Zero) ProxConjugate(dst, _, _ []float64, _ int) { clear(dst) }
