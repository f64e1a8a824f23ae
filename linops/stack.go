package linops

import (
	"errors"
	"fmt"

	"github.com/saddle/saddle/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// Stack is its operators one above another. They have the same columns.
type Stack []Operator

// Check wants at least one operator, all valid and equally wide.
func (s Stack) Check() error {
	if len(s) == 0 {
		return errors.New("the stack is empty, want at least one operator")
	}
	for k, a := range s {
		if a == nil {
			return fmt.Errorf("operator %d of the stack is nil", k)
		}
		if err := Check(a); err != nil {
			return err
		}
		_, want := s[0].Dims()
		if _, cols := a.Dims(); cols != want {
			return fmt.Errorf("operator %d of the stack has %d columns, want %d", k, cols, want)
		}
	}
	return nil
}

// Dims returns the sum of the rows, and the common columns.
func (s Stack) Dims() (rows, cols int) {
	for _, a := range s {
		r, c := a.Dims()
		rows, cols = rows+r, c
	}
	return rows, cols
}

// Apply sets dst to the operators' products, one after another.
func (s Stack) Apply(dst, x []float64) {
	for _, a := range s {
		rows, _ := a.Dims()
		a.Apply(dst[:rows], x)
		dst = dst[rows:]
	}
}

// Adjoint sets dst = Σ Aₖᵀ·yₖ.
func (s Stack) Adjoint(dst, y []float64) {
	clear(dst)
	for _, a := range s {
		rows, _ := a.Dims()
		addProduct(dst, a.Adjoint, y[:rows])
		y = y[rows:]
	}
}

// addProduct adds the result of a product to dst.
func addProduct(dst []float64, product func(dst, v []float64), v []float64) {
	term := kernel.Borrow(len(dst))
	defer term.Return()
	product(term.Values, v)
	floats.Add(dst, term.Values)
}
