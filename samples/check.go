package samples

import (
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/linops"
)

func firstNotFinite(values []float64) int {
	return slices.IndexFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func checkPositive(name string, v float64) error {
	if !(v > 0) || math.IsInf(v, 1) {
		return fmt.Errorf("%s is %g: it must be positive and finite", name, v)
	}
	return nil
}

// checkFit checks the parts of λ·penalty + ½‖Ax − b‖².
func checkFit(a linops.Operator, b []float64, lambda float64) error {
	if rows, cols := a.Dims(); rows != len(b) {
		return fmt.Errorf("the matrix is %d×%d but there are %d measurements: it needs one for each row", rows, cols, len(b))
	}
	if i := firstNotFinite(b); i >= 0 {
		return fmt.Errorf("measurement %d is %g: every value must be finite", i+1, b[i])
	}
	return checkPositive("λ", lambda)
}
