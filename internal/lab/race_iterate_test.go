package lab

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// watchedRace returns a paused race of the usual methods on a small TV-L1.
func watchedRace(t *testing.T) *Race {
	r := NewRace(RaceOptions{})
	t.Cleanup(r.Close)
	r.SetPaused(true)
	r.Load(Setup{Problem: problem.Spec{Problem: "tvl1", Set: map[string]string{"size": "24"}}, Tol: 1e-7})
	r.SetRuns(solve.Method{Preconditioner: solve.PDHG, Tau: 0.1}, solve.Method{Preconditioner: solve.ADMM, Tau: 0.01})
	r.Watch(1, 2)
	return r
}

func TestAWatchedRunPublishesZAndItsLastStep(t *testing.T) {
	t.Parallel()
	r := watchedRace(t)
	s := await(t, r, idle)
	alone, err := solve.New(s.Instance.Problem, s.Runs[1].Method, 1)
	if err != nil {
		t.Fatal(err)
	}
	for range 3 {
		before := alone.Primal(nil)
		alone.Step()
		r.Step()
		got, x := await(t, r, idle).Runs[1], alone.Primal(nil)
		if !floats.Equal(got.X, x) || !floats.Equal(got.Z, alone.Dual(nil)) || !floats.Equal(got.Step, floats.SubTo(before, x, before)) {
			t.Fatalf("iteration %d differs from the solver's own", got.XIteration)
		}
	}
}

func TestTheErrorOfAConvergedRunVanishesThoughMinimisersDiffer(t *testing.T) {
	t.Parallel()
	r := watchedRace(t)
	r.SeekOptima(true)
	r.SetPace(FullPace)
	r.SetPaused(false)
	runs := await(t, r, idle).Runs
	apart := floats.Distance(runs[0].X, runs[1].X, 2)
	for _, run := range runs {
		if d := floats.Distance(run.X, run.Optimum, 2); run.Status != solve.Converged || apart < 0.01 || d > apart/100 {
			t.Errorf("%v is %s, %g from its minimiser and %g from the other run", run.Method, run.Status, d, apart)
		}
	}
}
