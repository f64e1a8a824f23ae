package prox

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// CheckConjugate tests f's Conjugate against its Value and Prox, on seeded random
// vectors of n entries, and says what disagrees. If u = Prox(x), then
// y = (x − u)/step is a subgradient at u, so that f(u) + f*(y) = ⟨u, y⟩.
func CheckConjugate(f Function, n int) error {
	random := rand.New(rand.NewPCG(1, 2))
	sizes := SizesOf(Canonical(f), n)
	spread := cmp.Or(sizes.Largest, 1)
	unit := spread / cmp.Or(sizes.Slope, sizes.Curvature*spread, 1)
	x, u, y := make([]float64, n), make([]float64, n), make([]float64, n)
	for _, scale := range []float64{0.1, 1, 10} {
		for i := range x {
			x[i] = scale * spread * random.NormFloat64()
		}
		f.Prox(u, x, slices.Repeat([]float64{unit}, n))
		for i := range y {
			y[i] = (x[i] - u[i]) / unit
		}
		if err := checkFenchel(f, u, y, 1e-6*floats.Dot(x, x)/unit); err != nil {
			return err
		}
	}
	return nil
}

// checkFenchel allows for rounding relative to size and to the terms themselves.
func checkFenchel(f Function, u, y []float64, size float64) error {
	product := 0.0
	for i := range u {
		product, size = product+u[i]*y[i], size+math.Abs(u[i]*y[i])
	}
	value, conjugate := f.Value(u), f.Conjugate(y)
	switch {
	case !finite(value):
		return fmt.Errorf("the Value of %T is %g at a result of its own Prox", f, value)
	case math.IsInf(conjugate, 1):
		// Rounding can put y just outside the domain, and +Inf never makes a bound false.
		return nil
	case !(math.Abs(value+conjugate-product) <= 1e-7*(math.Abs(value)+math.Abs(conjugate)+size)):
		return fmt.Errorf("the Conjugate of %T is %.6g where its Value and Prox imply %.6g", f, conjugate, product-value)
	}
	return nil
}
