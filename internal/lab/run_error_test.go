package lab

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

func TestATraceHasTheErrorOfItsOwnIterates(t *testing.T) {
	in, err := Build(t.Context(), nil, sized("rof", 8), problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer in.Release()
	const steps = 2000
	m, length := method(t, "pdhg:tau=1e-4"), func(x []float64) float64 { return floats.Norm(x, 2) }
	trace := finish(t, in.Problem, Spec{Method: m, Goal: Goal{MaxIter: steps}, Detail: ScreenDetail, Error: length}).Trace
	plain, err := solve.New(in.Problem, m, 1)
	if err != nil {
		t.Fatal(err)
	}
	measured := 0
	for _, p := range trace {
		for plain.Iteration() < p.Iteration {
			plain.Step()
		}
		if want := length(plain.Primal(nil)); p.Error == want {
			measured++
		} else if p.Error != 0 || p.Iteration <= errorDetail || p.Iteration == steps {
			t.Fatalf("iteration %d has the error %g, want %g", p.Iteration, p.Error, want)
		}
	}
	if measured < 100 || measured > 250 {
		t.Errorf("%d of %d iterations were measured", measured, steps)
	}
}
