package prox

import (
	"fmt"
	"math"
)

// LinearBox is f(x) = ⟨Slope, x⟩ on Lower ≤ xᵢ ≤ Upper. A nil Slope means 0.
type LinearBox struct {
	Slope        []float64
	Lower, Upper float64
}

// Check wants finite Lower ≤ Upper and a finite Slope of the given size.
func (f LinearBox) Check(size int) error {
	if !(f.Lower <= f.Upper) || math.IsInf(f.Upper-f.Lower, 0) {
		return fmt.Errorf("the box is [%g, %g], want finite ends in rising order", f.Lower, f.Upper)
	}
	return checkVector("the slope", f.Slope, size)
}

// Value returns f(x).
func (f LinearBox) Value(x []float64) float64 {
	sum, margin := 0.0, slack*max(math.Abs(f.Lower), math.Abs(f.Upper))
	for i, v := range x {
		if v < f.Lower-margin || v > f.Upper+margin {
			return math.Inf(1)
		}
		sum += v * at(f.Slope, i)
	}
	return sum
}

// Conjugate is Σ max(Lower·dᵢ, Upper·dᵢ) with d = y − Slope.
func (f LinearBox) Conjugate(y []float64) float64 {
	sum := 0.0
	for i, v := range y {
		d := v - at(f.Slope, i)
		sum += max(f.Lower*d, f.Upper*d)
	}
	return sum
}

// Prox clips x − step·Slope to the box.
func (f LinearBox) Prox(dst, x, step []float64) {
	for i, v := range x {
		dst[i] = clip(v-step[i]*at(f.Slope, i), f.Lower, f.Upper)
	}
}

// ProxConjugate is Slope clipped to [y − step·Upper, y − step·Lower].
func (f LinearBox) ProxConjugate(dst, y, step []float64, first int) {
	for i, v := range y {
		dst[i] = clip(at(f.Slope, first+i), v-step[i]*f.Upper, v-step[i]*f.Lower)
	}
}
