package prox

import (
	"fmt"
	"math"
)

// L1 is f(x) = Weight·‖x − Center‖₁.
type L1 struct {
	Weight float64
	Center []float64
}

// Check wants a finite Weight ≥ 0 and a finite Center of the given size.
func (f L1) Check(size int) error {
	if !(f.Weight >= 0) || math.IsInf(f.Weight, 0) {
		return fmt.Errorf("the ℓ₁ weight is %g, want a finite number of 0 or more", f.Weight)
	}
	return checkVector("the ℓ₁ center", f.Center, size)
}

// Value returns f(x).
func (f L1) Value(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += math.Abs(v - at(f.Center, i))
	}
	return f.Weight * sum
}

// Conjugate is ⟨Center, y⟩ on ‖y‖∞ ≤ Weight.
func (f L1) Conjugate(y []float64) float64 {
	sum := 0.0
	for i, v := range y {
		if math.Abs(v) > f.Weight*(1+slack) {
			return math.Inf(1)
		}
		sum += v * at(f.Center, i)
	}
	return sum
}

// Prox moves x towards Center by at most step·Weight.
func (f L1) Prox(dst, x, step []float64) {
	for i, v := range x {
		reach := step[i] * f.Weight
		dst[i] = clip(at(f.Center, i), v-reach, v+reach)
	}
}

// ProxConjugate clips y − step·Center to ±Weight.
func (f L1) ProxConjugate(dst, y, step []float64, first int) {
	for i, v := range y {
		dst[i] = clip(v-step[i]*at(f.Center, first+i), -f.Weight, f.Weight)
	}
}
