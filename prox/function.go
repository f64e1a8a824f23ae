// Package prox holds convex functions with their conjugates and proximal maps:
// the f and g of a problem min f(x) + g(Ax).
//
// Each function is a plain value. A nil Center means the origin. [Scale] and
// [Shift] give any function a weight and a center.
//
// A function needs only the three methods of [Function]. With the optional
// interfaces here, a solver can run faster on it and certify more.
package prox

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/kernel"
)

// Function is a closed, proper, convex function.
type Function interface {
	// Value returns f(x), which is +Inf outside the domain.
	Value(x []float64) float64
	// Conjugate returns f*(y) = sup ⟨y, x⟩ − f(x).
	Conjugate(y []float64) float64
	// Prox sets dst to argmin f(u) + Σ (uᵢ − xᵢ)²/(2·stepᵢ). dst may be x.
	Prox(dst, x, step []float64)
}

// Separable is a sum of functions of one coordinate each, as block coordinate
// descent needs.
type Separable interface {
	Function
	// ProxConjugate is Prox for f*, on the len(y) coordinates that start at
	// first. dst may be y.
	ProxConjugate(dst, y, step []float64, first int)
}

// Check reports whether f's settings are valid for vectors of the given size.
// A function from another package takes part by having a method
// Check(size int) error.
func Check(f Function, size int) error {
	if checker, ok := f.(interface{ Check(size int) error }); ok {
		return checker.Check(size)
	}
	return nil
}

// slack keeps a point that rounding pushed just outside a set inside it.
const slack = 1e-9

// at returns entry i of values, or their only entry, or 0 if there are none.
func at(values []float64, i int) float64 {
	switch len(values) {
	case 0:
		return 0
	case 1:
		return values[0]
	}
	return values[i]
}

func clip(v, lower, upper float64) float64 { return kernel.Clip(v, lower, upper) }

func checkVector(name string, values []float64, size int) error {
	if values != nil && len(values) != size {
		return fmt.Errorf("%s has %d entries, want %d", name, len(values), size)
	}
	for i, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("%s has %g at index %d, want finite numbers", name, v, i)
		}
	}
	return nil
}
