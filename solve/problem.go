package solve

import (
	"errors"
	"fmt"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Problem is: minimise F(x) + G(A·x). Solvers only read it, so they may share one.
// [Sum] makes one from a list of terms.
type Problem struct {
	F, G prox.Function
	A    linops.Operator
}

// Constrained reports whether G confines Ax, or a part of it, to a set, as Ax = c does.
// The objective of an iterate then leaves the constraints out, and its violation is the
// relative distance to them.
func (p Problem) Constrained() bool {
	return p.G != nil && prox.DomainOf(prox.Canonical(p.G)) != nil
}

var errIncomplete = errors.New("the problem needs F, G and A")

// split checks the problem's settings, and cuts it into terms.
func (p Problem) split() (*terms.Problem, error) {
	if p.F == nil || p.G == nil || p.A == nil {
		return nil, errIncomplete
	}
	if err := linops.Check(p.A); err != nil {
		return nil, err
	}
	if err := checkPadding(p.A); err != nil {
		return nil, err
	}
	rows, cols := p.A.Dims()
	if rows < 1 || cols < 1 {
		return nil, fmt.Errorf("the operator is %d×%d, want at least one row and one column", rows, cols)
	}
	if err := prox.Check(p.F, cols); err != nil {
		return nil, fmt.Errorf("in f: %w", err)
	}
	if err := prox.Check(p.G, rows); err != nil {
		return nil, fmt.Errorf("in g: %w", err)
	}
	return terms.Split(p.F, p.G, p.A), nil
}

// checkPadding refuses a grid so tall that the padding and bookkeeping of its
// rows, which must then be short, would take gigabytes.
func checkPadding(a linops.Operator) error {
	const mostRows = 1 << 21
	for _, part := range terms.Parts(a) {
		if onGrid, ok := part.(linops.OnGrid); ok {
			if g := onGrid.Grid(); g.Rows*max(g.Layers, 1) > mostRows {
				return fmt.Errorf("the grid has %d rows, over the limit of %d: transpose it", g.Rows*max(g.Layers, 1), mostRows)
			}
		}
	}
	return nil
}
