package lab

import (
	"context"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// stepOptimum is stepProblem's: each of the two plateaus of four samples moves
// in by 1/(4·2), which leaves a jump of ¾ and costs (2/2)·8·(⅛)².
const stepOptimum = 0.875

func stepProblem() solve.Problem {
	return solve.Problem{
		F: prox.SquaredL2{Weight: 2, Center: []float64{0, 0, 0, 0, 1, 1, 1, 1}},
		G: prox.L1{Weight: 1},
		A: &linops.Gradient{Rows: 1, Cols: 8},
	}
}

func method(t testing.TB, text string) solve.Method {
	t.Helper()
	m, err := solve.ParseMethod(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func finish(t *testing.T, p solve.Problem, s Spec) Result {
	t.Helper()
	run, err := Start(t.Context(), p, s)
	if err == nil {
		err = run.Finish(t.Context(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return run.Result()
}

func TestRunStopsAtTheFirstIterationUnderTheTolerance(t *testing.T) {
	m := method(t, "pdhg:tau=0.01")
	s, err := solve.New(stepProblem(), m, 1)
	if err != nil {
		t.Fatal(err)
	}
	for solve.Gap(s.Objective(), stepOptimum) >= 1e-9 {
		s.Step()
	}
	for _, detail := range []int{0, ScreenDetail} {
		got := finish(t, stepProblem(), Spec{Method: m, Threads: 1, Detail: detail, Goal: Goal{Tol: 1e-9, Reference: Given(stepOptimum)}})
		if got.Status != solve.Converged || got.Iterations != s.Iteration() || got.Objective != s.Objective() {
			t.Errorf("%s after %d iterations, want converged after %d", got.Status, got.Iterations, s.Iteration())
		}
		if (detail == 0) != (got.Trace == nil) {
			t.Errorf("detail %d gave %d points", detail, len(got.Trace))
		}
		for i, p := range got.Trace {
			if p.Seconds > got.Seconds*(1+1e-9) || i > 0 && p.Seconds < got.Trace[i-1].Seconds {
				t.Fatalf("point %d is at %g of %g s, out of order", i, p.Seconds, got.Seconds)
			}
		}
	}
}

func TestRunLimits(t *testing.T) {
	m := method(t, "pdhg:tau=0.01")
	if got := finish(t, stepProblem(), Spec{Method: m, Goal: Goal{MaxIter: 777}}); got.Status != solve.MaxIter || got.Iterations != 777 {
		t.Errorf("%s after %d, want max-iter after 777", got.Status, got.Iterations)
	}
	if got := finish(t, stepProblem(), Spec{Method: m, Goal: Goal{Timeout: 10 * time.Millisecond}}); got.Status != solve.Timeout {
		t.Errorf("%s, want timeout", got.Status)
	}
}

func TestATimeoutShorterThanASliceIsKept(t *testing.T) {
	got := finish(t, stepProblem(), Spec{Method: method(t, "diagonal"), Goal: Goal{Timeout: time.Nanosecond}})
	// A coarse clock may need some steps to show any time, but far from a slice's worth.
	if got.Status != solve.Timeout || runtime.GOOS == "linux" && got.Iterations != 1 {
		t.Errorf("%s after %d iterations", got.Status, got.Iterations)
	}
}

func TestCancelKeepsTheResultSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run, err := Start(ctx, stepProblem(), Spec{Method: method(t, "diagonal")})
	if err != nil {
		t.Fatal(err)
	}
	if err := run.Finish(ctx, func(Result) { cancel() }); err != nil {
		t.Fatal(err)
	}
	if got := run.Result(); got.Status != solve.Cancelled || got.Iterations == 0 || math.IsNaN(got.Objective) {
		t.Errorf("got %+v", got)
	}
}

// watched calls a hook in each step's proximal map.
type watched struct {
	prox.Function
	hook func()
}

func (w watched) Prox(dst, v, step []float64) {
	w.hook()
	w.Function.Prox(dst, v, step)
}

func TestNoStepFollowsAnInterrupt(t *testing.T) {
	const last = 300
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var run *Run
	p, steps := stepProblem(), 0
	p.F = watched{p.F, func() {
		if steps++; steps == last {
			for cancel(); !run.halted.Load(); {
				runtime.Gosched()
			}
		}
	}}
	run, err := Start(ctx, p, Spec{Method: method(t, "admm:inner=fista,tau=0.1"), Goal: Goal{Reference: Given(stepOptimum)}})
	if err == nil {
		err = run.Finish(ctx, nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := run.Result(); got.Status != solve.Cancelled || got.Iterations != last {
		t.Errorf("%s after %d iterations, want cancelled after %d", got.Status, got.Iterations, last)
	}
}

func TestNoGapIsFinerThanTheReference(t *testing.T) {
	spec := Spec{Method: method(t, "pdhg:tau=0.1"), Detail: ScreenDetail}
	spec.Goal = Goal{MaxIter: 3000, Reference: Reference{Known: true, Optimum: stepOptimum, Accuracy: 1e-5}}
	for _, p := range finish(t, stepProblem(), spec).Trace {
		if p.Gap < 1e-5 {
			t.Fatalf("iteration %d claims a gap of %g", p.Iteration, p.Gap)
		}
	}

	// This reference is off by its accuracy, and too coarse for the tolerance.
	spec.Goal = Goal{Tol: 1e-9, MaxIter: 100_000, Reference: Reference{Known: true, Optimum: stepOptimum * 1.001, Accuracy: 1e-3}}
	got := finish(t, stepProblem(), spec)
	if truth := solve.Gap(got.Objective, stepOptimum); got.Status != solve.Converged || truth > 1e-9 {
		t.Errorf("%s at a true gap of %g", got.Status, truth)
	}
}

type faulty struct{ prox.L1 }

func (faulty) Value(x []float64) float64 {
	if x[len(x)-1] != 0 {
		panic("boom")
	}
	return 0
}

func TestASolverPanicIsAnError(t *testing.T) {
	p := stepProblem()
	p.F, p.G = faulty{prox.L1{Weight: 1}}, prox.SquaredL2{Weight: 1, Center: []float64{1, 1, 1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9, 9, 9}}
	run, err := Start(t.Context(), p, Spec{Method: method(t, "pdhg:tau=1"), Goal: Goal{MaxIter: 1000}})
	if err != nil {
		t.Fatal(err)
	}
	if err := run.Finish(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "boom") {
		t.Errorf("got %v, want the panic's text", err)
	}
}

func TestSpeedUps(t *testing.T) {
	pdhg := Result{Method: method(t, "pdhg"), Status: solve.Running, Iterations: 900, Seconds: 2}
	early := Result{Method: method(t, "admm"), Status: solve.Converged, Iterations: 300, Seconds: 1}
	going := Result{Method: method(t, "diagonal"), Status: solve.Running, Iterations: 100, Seconds: 1}
	got := SpeedUps([]Result{early, pdhg, going})
	if got[0] != (SpeedUp{Iterations: 3, Seconds: 2, AtLeast: true}) || got[1] != (SpeedUp{}) || got[2] != (SpeedUp{}) {
		t.Errorf("while PDHG runs: %v", got)
	}
	pdhg.Status = solve.Converged
	if got := SpeedUps([]Result{early, pdhg}); got[0] != (SpeedUp{Iterations: 3, Seconds: 2}) {
		t.Errorf("once it has arrived: %v", got)
	}
}
