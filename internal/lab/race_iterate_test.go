package lab

import (
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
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

func whenIdle(t *testing.T, r *Race) Snapshot {
	t.Helper()
	for deadline := time.Now().Add(testenv.Patience); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if s := r.Snapshot(); !s.Busy {
			return s
		}
	}
	t.Fatal("the race never went idle")
	return Snapshot{}
}

func TestAWatchedRunPublishesZAndItsLastStep(t *testing.T) {
	t.Parallel()
	r := watchedRace(t)
	s := whenIdle(t, r)
	alone, err := solve.New(s.Instance.Problem, s.Runs[1].Method, 1)
	if err != nil {
		t.Fatal(err)
	}
	for range 3 {
		before := alone.Primal(nil)
		alone.Step()
		r.Step()
		got, x := whenIdle(t, r).Runs[1], alone.Primal(nil)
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
	runs := whenIdle(t, r).Runs
	apart := floats.Distance(runs[0].X, runs[1].X, 2)
	for _, run := range runs {
		if d := floats.Distance(run.X, run.Optimum, 2); run.Status != solve.Converged || apart < 0.01 || d > apart/100 {
			t.Errorf("%v is %s, %g from its minimiser and %g from the other run", run.Method, run.Status, d, apart)
		}
	}
}
