package prox

import (
	"fmt"
	"math"
)

// SquaredL2 is f(x) = (Weight/2)·‖x − Center‖².
type SquaredL2 struct {
	Weight float64
	Center []float64
}

// Check wants a finite Weight > 0 and a finite Center of the given size.
func (f SquaredL2) Check(size int) error {
	if !(f.Weight > 0) || math.IsInf(f.Weight, 0) {
		return fmt.Errorf("the squared norm's weight is %g, want a finite positive number", f.Weight)
	}
	return checkVector("the squared norm's center", f.Center, size)
}

// Value returns f(x).
func (f SquaredL2) Value(x []float64) float64 {
	sum := 0.0
	for i, v := range x {
		d := v - at(f.Center, i)
		sum += d * d
	}
	return f.Weight / 2 * sum
}

// Conjugate is ⟨Center, y⟩ + ‖y‖²/(2·Weight).
func (f SquaredL2) Conjugate(y []float64) float64 {
	sum := 0.0
	for i, v := range y {
		sum += v * (at(f.Center, i) + v/(2*f.Weight))
	}
	return sum
}

// Prox is Center + (x − Center)/(1 + step·Weight).
func (f SquaredL2) Prox(dst, x, step []float64) {
	for i, v := range x {
		c := at(f.Center, i)
		dst[i] = c + (v-c)/(1+step[i]*f.Weight)
	}
}

// ProxConjugate is (y − step·Center)/(1 + step/Weight).
func (f SquaredL2) ProxConjugate(dst, y, step []float64, first int) {
	for i, v := range y {
		dst[i] = (v - step[i]*at(f.Center, first+i)) / (1 + step[i]/f.Weight)
	}
}
