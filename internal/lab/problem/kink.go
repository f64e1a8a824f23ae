package problem

import (
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
)

// The kink problem is |x − KinkAt| + (KinkCurvature/2)(x − KinkBowl)². Its solution is KinkAt.
const (
	KinkAt        = 2.0
	KinkBowl      = 3.0
	KinkCurvature = 0.5
)

var kink = Kind{
	Name: "kink", Title: "Kink",
	Summary:   "One variable, with a kink at the solution, where gradient descent never settles.",
	Formula:   "|x − 2| + ¼(x − 3)²",
	Samples:   []string{"bowl"},
	Tol:       1e-6,
	Race:      []string{"pdhg:tau=10", "diagonal", "pdhg:tau=0.3"},
	Taus:      paperTaus,
	settings:  []Setting{typedLambda},
	objective: fixed("sum_squares(x - 3)/4 + norm1(x - 2)"),
	build:     buildKink,
}

func buildKink(b *builder) error {
	bowl, solution := []float64{KinkBowl}, []float64{KinkAt}
	b.Rows, b.Cols, b.scope.X = 1, 1, array.Of(1)
	if b.Spec.IsTyped() {
		solution = nil
	}
	b.view = draw.Stems{Measurements: bowl, Truth: solution}
	return nil
}
