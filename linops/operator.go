// Package linops holds linear operators: the A of a problem min f(x) + g(Ax).
//
// Pictures are stored row by row. An operator must not be changed once it is in
// use, and may then be shared between goroutines.
//
// An operator needs only the three methods of [Operator]. With the optional
// interfaces here, a solver can run faster on it and certify more.
package linops

// Operator is a real matrix, known by its products.
type Operator interface {
	// Dims returns the shape of the matrix.
	Dims() (rows, cols int)
	// Apply sets dst = A·x. The two must not overlap.
	Apply(dst, x []float64)
	// Adjoint sets dst = Aᵀ·y. The two must not overlap.
	Adjoint(dst, y []float64)
}

// Check reports whether a's settings are valid. An operator from another
// package takes part by having a method Check() error.
func Check(a Operator) error {
	if checker, ok := a.(interface{ Check() error }); ok {
		return checker.Check()
	}
	return nil
}
