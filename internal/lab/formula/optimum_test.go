package formula_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

// meetsReference checks that the default method converges to the reference solver's optimum, with
// valid bounds. After a shift, which takes digits away, it may end short.
func meetsReference(t *testing.T, ex *example) {
	t.Helper()
	const tol, agreement = 1e-7, 1e-5
	p := compile(t, ex.text(), ex.env).Problem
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
	if !arrived && (ex.shift == 0 || status != solve.MaxIter) || bounds.Lower > want+slack/10 || bounds.Upper < want-slack/10 {
		t.Errorf("%s: %s after %d iterations at %.10g, in %v; the reference is %.10g", ex.text(), status, s.Iteration(), s.Objective(), bounds, want)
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
	const quick, all = 12, 100
	for seed := range uint64(all) {
		for _, decades := range decadesOfScale {
			t.Run(fmt.Sprint(seed, "/", decades), func(t *testing.T) {
				if t.Parallel(); seed >= quick {
					testenv.Slow(t)
				}
				meetsReference(t, randomSum(seed, decades))
			})
		}
	}
}
