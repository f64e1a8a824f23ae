package lab

import (
	"testing"
	"time"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

func smallSetup() Setup {
	return Setup{Problem: problem.Spec{Problem: "rof", Set: map[string]string{"size": "12"}}, Tol: 1e-5}
}

func newRace(t testing.TB, s Setup, pace Pace, methods ...string) *Race {
	t.Helper()
	r := NewRace(RaceOptions{Share: NewPool(0).Share()})
	t.Cleanup(r.Close)
	r.SetPace(pace)
	for _, text := range methods {
		if _, err := r.Add(method(t, text)); err != nil {
			t.Fatal(err)
		}
	}
	r.Load(s)
	return r
}

func await(t testing.TB, r *Race, done func(Snapshot) bool) Snapshot {
	t.Helper()
	for deadline := time.Now().Add(testenv.Patience); time.Now().Before(deadline); time.Sleep(200 * time.Microsecond) {
		if s := r.Snapshot(); done(s) {
			return s
		}
	}
	t.Fatalf("the race never got there: phase %d", r.Snapshot().Phase)
	return Snapshot{}
}

func idle(s Snapshot) bool { return !s.Busy }

func TestRaceMatchesPlainRunsAtEveryPace(t *testing.T) {
	for _, pace := range []Pace{FullPace, 5000} {
		s := await(t, newRace(t, smallSetup(), pace, "pdhg:tau=0.01", "diagonal", "admm:tau=0.1"), idle)
		for _, run := range s.Runs {
			want := finish(t, s.Instance.Problem, Spec{Method: run.Method, Goal: Goal{Tol: 1e-5, Reference: s.Reference}})
			if run.Status != solve.Converged || run.Iterations != want.Iterations || run.Gap != want.Gap {
				t.Errorf("%s: %s after %d, want converged after %d", run.Method, run.Status, run.Iterations, want.Iterations)
			}
			if len(run.X) != 144 || run.Trace[len(run.Trace)-1].Iteration != run.Iterations {
				t.Errorf("%s lacks its last iterate or point", run.Method)
			}
		}
		if got, want := s.Runs[2].SpeedUp.Iterations, float64(s.Runs[0].Iterations)/float64(s.Runs[2].Iterations); got != want {
			t.Errorf("speed-up %g, want %g", got, want)
		}
	}
}

func TestSingleStepsAndReplaceWhilePaused(t *testing.T) {
	r := newRace(t, smallSetup(), AutoPace)
	r.SetPaused(true)
	r.SetRuns(method(t, "pdhg:tau=0.001"), method(t, "diagonal"))
	id := await(t, r, idle).Runs[0].ID
	r.Watch(id)
	for range 3 {
		r.Step()
	}
	before := await(t, r, idle)
	if a, b := before.Runs[0], before.Runs[1]; a.Iterations != 3 || b.Iterations != 3 || a.XIteration != 3 || b.X != nil {
		t.Fatalf("at %d and %d with the picture of %d, want all 3", a.Iterations, b.Iterations, a.XIteration)
	}

	r.Replace(id, method(t, "pdhg:tau=0.002"))
	run := await(t, r, idle).Runs[0]
	if run.Iterations != 3 || run.Method.Tau != 0.002 || run.Gap == before.Runs[0].Gap {
		t.Errorf("the new run is %s at %d", run.Method, run.Iterations)
	}
	if len(run.Ghost) != 3 || run.Ghost[2] != before.Runs[0].Trace[2] {
		t.Errorf("the ghost is %v", run.Ghost)
	}

	r.Restart()
	if run := await(t, r, idle).Runs[0]; run.Iterations != 0 || run.Ghost != nil {
		t.Errorf("restarted at %d with a ghost of %d points", run.Iterations, len(run.Ghost))
	}
}

func TestPacedRunsKeepStep(t *testing.T) {
	endless := smallSetup()
	endless.Tol = 0
	r := newRace(t, endless, 1000, "pdhg:tau=0.01", "admm:inner=fista,tau=0.1,p=50")
	await(t, r, func(s Snapshot) bool {
		const mostPerTick = 140
		if lead := s.Runs[0].Iterations - s.Runs[1].Iterations; lead > mostPerTick || -lead > mostPerTick {
			t.Fatalf("one run leads by %d", lead)
		}
		return s.Runs[0].Iterations > 300
	})
	r.SetPaused(true)
	if s := await(t, r, idle); s.Runs[0].Iterations != s.Runs[1].Iterations {
		t.Errorf("paused at %d and %d", s.Runs[0].Iterations, s.Runs[1].Iterations)
	}
}

func TestOneBadRunLeavesTheRestGoing(t *testing.T) {
	s := await(t, newRace(t, smallSetup(), FullPace, "ct-block", "diagonal"), idle)
	if s.Runs[0].Err == nil || s.Runs[1].Status != solve.Converged {
		t.Errorf("got the error %v and the status %s", s.Runs[0].Err, s.Runs[1].Status)
	}
}

func TestLoadSupersedesReusesAndSurvivesFailure(t *testing.T) {
	r := newRace(t, Setup{Problem: problem.Spec{Problem: "tvl1"}, Tol: 1e-6}, FullPace, "diagonal")
	r.Load(smallSetup())
	first := await(t, r, idle)
	if first.Phase != Racing || first.Instance.Rows != 12 {
		t.Fatalf("phase %d on %s", first.Phase, first.Instance.Label)
	}

	coarse := smallSetup()
	coarse.Tol = 1e-2
	r.Load(coarse)
	second := await(t, r, idle)
	if second.Instance != first.Instance || second.Runs[0].Iterations >= first.Runs[0].Iterations {
		t.Errorf("a new tolerance rebuilt the problem, or did not apply")
	}

	r.Load(Setup{Problem: problem.Spec{Problem: "rof", Files: []string{"absent.png"}}})
	if s := await(t, r, idle); s.Phase != Failed || s.Err == nil || s.Instance != first.Instance || s.Runs[0].Status != solve.Converged {
		t.Errorf("after a failure: phase %d, error %v, run %s", s.Phase, s.Err, s.Runs[0].Status)
	}
}

func TestAddRemoveAndClose(t *testing.T) {
	endless := smallSetup()
	endless.Tol, endless.MaxIter = 0, 1<<30
	r := newRace(t, endless, FullPace)
	for range MaxRuns {
		if _, err := r.Add(method(t, "diagonal")); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := r.Add(method(t, "pdhg")); err == nil {
		t.Error("added a ninth run")
	}
	r.Remove(r.Snapshot().Runs[0].ID)
	await(t, r, func(s Snapshot) bool { return len(s.Runs) == MaxRuns-1 && s.Runs[0].Iterations > 0 })
	r.Close()
	await(t, r, idle)
	if r.Restart(); r.Snapshot().Busy {
		t.Error("a closed race started again")
	}
}

func TestPaceLadder(t *testing.T) {
	for _, c := range []struct{ now, slower, faster Pace }{{1, 1, 2}, {130, 100, 200}, {200, 100, 500}, {FullPace, 20_000, FullPace}} {
		if s := (Snapshot{inForce: c.now}); s.Slower() != c.slower || s.Faster() != c.faster {
			t.Errorf("from %g: %g and %g", c.now, s.Slower(), s.Faster())
		}
	}
}

// BenchmarkReplace times a change of τ on the default sample, from the call to
// the finished curve.
func BenchmarkReplace(b *testing.B) {
	setup := Setup{Problem: problem.Spec{Problem: "tvl1"}}
	kind := setup.Problem.Kind()
	setup.Tol = kind.Tol
	r := newRace(b, setup, FullPace, kind.Race...)
	runs := await(b, r, idle).Runs
	last := len(runs) - 1
	m := runs[last].Method
	for i := 0; b.Loop(); i++ {
		m.Tau = []float64{0.01, 0.02, 0.05, 0.1}[i%4]
		r.Replace(runs[last].ID, m)
		await(b, r, func(s Snapshot) bool { return s.Runs[last].Status == solve.Converged })
	}
}
