package linops

import (
	"errors"
	"fmt"
	"sync"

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

// terms lends Adjoint its work vector, since goroutines may share a Stack.
var terms = sync.Pool{New: func() any { return new([]float64) }}

// Adjoint sets dst = Σ Aₖᵀ·yₖ.
func (s Stack) Adjoint(dst, y []float64) {
	lent := terms.Get().(*[]float64)
	defer terms.Put(lent)
	if cap(*lent) < len(dst) {
		*lent = make([]float64, len(dst))
	}
	term := (*lent)[:len(dst)]
	clear(dst)
	for _, a := range s {
		rows, _ := a.Dims()
		a.Adjoint(term, y[:rows])
		floats.Add(dst, term)
		y = y[rows:]
	}
}
