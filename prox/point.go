package prox

import "math"

// Point is the indicator of {Center}. As g, it is the constraint Ax = Center.
type Point struct {
	Center []float64
}

// Check wants a finite Center of the given size.
func (f Point) Check(size int) error { return checkVector("the point", f.Center, size) }

// Value is 0 at Center and +Inf elsewhere.
func (f Point) Value(x []float64) float64 {
	for i, v := range x {
		if v != at(f.Center, i) {
			return math.Inf(1)
		}
	}
	return 0
}

// Conjugate is ⟨Center, y⟩.
func (f Point) Conjugate(y []float64) float64 {
	sum := 0.0
	for i, v := range y {
		sum += v * at(f.Center, i)
	}
	return sum
}

// Prox is Center.
func (f Point) Prox(dst, x, _ []float64) {
	for i := range x {
		dst[i] = at(f.Center, i)
	}
}

// ProxConjugate is y − step·Center.
func (f Point) ProxConjugate(dst, y, step []float64, first int) {
	for i, v := range y {
		dst[i] = v - step[i]*at(f.Center, first+i)
	}
}
