package formula_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

// meetsReference checks that the default method converges to the reference solver's optimum, with valid bounds.
func meetsReference(t *testing.T, ex *example) {
	t.Helper()
	const tol, agreement = 1e-7, 1e-5
	p := compile(t, ex.text(), ex.env).Problem
	s, err := solve.New(p, solve.Best(p), 1)
	if err != nil {
		t.Fatalf("%s: %v", ex.text(), err)
	}
	status := solve.Running
	for status == solve.Running {
		s.Step()
		_, status = s.Check(solve.Goal{Tol: tol, MaxIter: 200_000})
	}
	want, bounds := optimum(ex.terms, ex.inside), s.Bounds()
	slack := agreement * max(math.Abs(want), 1)
	t.Logf("%d iterations, bounds %v: %s", s.Iteration(), bounds, ex.text())
	if status != solve.Converged || !(math.Abs(s.Objective()-want) <= slack) || bounds.Lower > want+slack/10 || bounds.Upper < want-slack/10 {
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
