package solve

import (
	"errors"
	"fmt"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

// Problem is: minimise F(x) + G(A·x). Solvers only read it, so they may share one.
type Problem struct {
	F, G prox.Function
	A    linops.Operator
}

// Constrained reports whether G is the constraint Ax = c. The objective of an
// iterate is then F(x) alone, and its violation is ‖Ax − c‖/‖c‖.
func (p Problem) Constrained() bool {
	_, ok := p.G.(prox.Point)
	return ok
}

var errIncomplete = errors.New("the problem needs F, G and A")

func (p Problem) complete() bool { return p.F != nil && p.G != nil && p.A != nil }

func (p Problem) check() error {
	if err := linops.Check(p.A); err != nil {
		return err
	}
	if err := checkPadding(p.A); err != nil {
		return err
	}
	rows, cols := p.A.Dims()
	if rows < 1 || cols < 1 {
		return fmt.Errorf("the operator is %d×%d, want at least one row and one column", rows, cols)
	}
	if err := prox.Check(p.F, cols); err != nil {
		return fmt.Errorf("in f: %w", err)
	}
	if err := prox.Check(p.G, rows); err != nil {
		return fmt.Errorf("in g: %w", err)
	}
	return nil
}
