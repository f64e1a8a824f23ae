package formula_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/solve"
)

// meetsReference checks that the default method converges to the reference solver's optimum, with
// valid bounds. After a shift, which takes digits away, it may end short.
func meetsReference(t *testing.T, ex *example) {
	t.Helper()
	const tol, agreement = 1e-7, 1e-5
	m := compile(t, ex.text(), ex.env)
	p := m.Problem
	s, err := solve.New(p, solve.Best(p), 1)
	if err != nil {
		t.Fatalf("%s: %v", ex.text(), err)
	}
	goal, status := solve.Goal{Tol: tol, MaxIter: 200_000}, solve.Running
	if ex.shift != 0 {
		goal = solve.Goal{Tol: 1e-6, MaxIter: 5000}
	}
	for status == solve.Running {
		s.Step()
		_, status = s.Check(goal)
	}
	factor := cmp.Or(ex.factor, 1)
	want, bounds := factor*optimum(ex.terms, ex.inside), s.Bounds()
	slack := agreement * max(math.Abs(want), factor)
	t.Logf("%s after %d iterations, bounds %v, x %s: %s", status, s.Iteration(), bounds, ex.env.X, ex.text())
	arrived := status == solve.Converged && math.Abs(s.Objective()-want) <= slack
	var x []float64
	for _, v := range m.Unknowns {
		re, im := v.In(slices.Clone(s.Solution(goal).X)).NumPy()
		floats.AddConst(-ex.shift, re)
		x = slices.Concat(x, re, im)
	}
	for _, term := range ex.terms {
		if broken := term.violation(x); arrived && broken > 10*agreement {
			t.Errorf("%s: converged with %s broken by %g", ex.text(), term.function, broken)
		}
	}
	if !arrived && (ex.shift == 0 || status != solve.MaxIter) || bounds.Lower > want+slack/10 || bounds.Upper < want-slack/10 {
		t.Errorf("%s: %v ends with %s after %d iterations at %.10g, in %v; the reference is %.10g", ex.text(), solve.Best(p), status, s.Iteration(), s.Objective(), bounds, want)
	}
}

var decadesOfScale = []float64{0, 4}

func TestEachFunctionMeetsTheReference(t *testing.T) {
	for i, function := range slices.Concat(fits, constraints, []string{"norm21", "sum"}) {
		for _, decades := range decadesOfScale {
			t.Run(fmt.Sprint(function, "/", decades), func(t *testing.T) {
				t.Parallel()
				meetsReference(t, alone(function, uint64(i), decades))
			})
		}
	}
}

func TestRandomSumsMeetTheReference(t *testing.T) {
	seeds(t, 12, 100, func(t *testing.T, seed int) {
		for _, decades := range decadesOfScale {
			meetsReference(t, randomSum(uint64(seed), decades))
		}
	})
}
