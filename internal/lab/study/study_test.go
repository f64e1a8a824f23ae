package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

func build(t *testing.T, spec problem.Spec) *problem.Instance {
	t.Helper()
	in, err := problem.Build(spec, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// report returns the whole report, or as much as there is before Err.
func report(ctx context.Context, r Request) Report {
	return new(bench).compute(ctx, r, func(Report) {})
}

func request(t *testing.T, in *problem.Instance, texts ...string) Request {
	t.Helper()
	r := Request{Instance: in, Selected: len(texts) - 1}
	for _, text := range texts {
		m, err := solve.ParseMethod(text)
		if err != nil {
			t.Fatal(err)
		}
		r.Methods = append(r.Methods, m)
	}
	return r
}

func tinyROF(t *testing.T) *problem.Instance {
	return build(t, problem.Spec{Problem: "rof", Set: map[string]string{problem.KeySize: "8"}})
}

func TestEveryProblemGetsAFullReport(t *testing.T) {
	for _, kind := range problem.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			in := build(t, problem.Spec{Problem: kind.Name})
			r := report(t.Context(), Request{Instance: in, Methods: kind.Methods(in.Problem), Selected: 2})
			if r.Err != nil || r.Busy || r.Observation == nil || r.Inner == nil || len(r.Spectra) < 3 {
				t.Fatalf("got %+v", r)
			}
			if (r.Reduction == "") != small(in) {
				t.Errorf("the reduction is labelled %q", r.Reduction)
			}
			for _, s := range r.Spectra {
				if len(s.Exact) == 0 || (s.Exact.Slack() < 0) != (s.Method.Overstep > 1) {
					t.Errorf("%v has %d eigenvalues and slack %g", s.Method, len(s.Exact), s.Exact.Slack())
				}
			}
		})
	}
}

func TestGuaranteedMeetsEveryAssumption(t *testing.T) {
	setup, methods := Guaranteed()
	r := report(t.Context(), Request{build(t, setup.Problem), methods, len(methods) - 1})
	if r.Err != nil {
		t.Fatal(r.Err)
	}
	if missing := r.Observation.Checklist.Missing(solve.ErgodicTheorem | solve.InnerTheorem | solve.DescentTheorem); len(missing) > 0 {
		t.Errorf("missing %v", missing)
	}
	own := r.Inner.Curves[len(r.Inner.Curves)-1]
	if own.Inner != solve.ProxGrad || r.Inner.InRange != nil || len(r.Inner.Proved) != len(own.Error) {
		t.Fatalf("got %+v, want c(p) for the run's own step", r.Inner)
	}
	for i, measured := range own.Error {
		if measured > r.Inner.Proved[i] {
			t.Errorf("p = %g: the error %g is over c(p) = %g", r.Inner.P[i], measured, r.Inner.Proved[i])
		}
	}
}

func TestInnerBoundIsGivenOnlyWhereProved(t *testing.T) {
	for method, want := range map[string][2]bool{
		"pdhg:tau=1": {}, "admm:tau=1": {}, "admm:inner=exact,tau=1,ridge=1": {},
		"admm:tau=1,ridge=1": {true, true}, "admm:inner=proxgrad,tau=1,ridge=1": {true, true}, "admm:inner=proxgrad,tau=1,ridge=9": {true, false},
	} {
		r := report(t.Context(), request(t, tinyROF(t), method))
		if r.Err != nil {
			t.Fatal(r.Err)
		}
		if got := [2]bool{r.Inner.Proved != nil, r.Inner.InRange != nil}; got != want {
			t.Errorf("%s: has c(p), and a second step for it: %v, want %v", method, got, want)
		}
	}
}

func TestALargeMatrixGivesWayToASampleAndSaysSo(t *testing.T) {
	const n = 900
	matrix, vector := fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", n, n, n), strings.Repeat("1\n", n)
	for i := range n {
		matrix += fmt.Sprintf("%d %d 2\n", i+1, i+1)
	}
	files := []string{filepath.Join(t.TempDir(), "a.mtx"), filepath.Join(t.TempDir(), "b.csv")}
	if err := errors.Join(os.WriteFile(files[0], []byte(matrix), 0o600), os.WriteFile(files[1], []byte(vector), 0o600)); err != nil {
		t.Fatal(err)
	}
	reduced, label, err := ReduceWithin(nil, build(t, problem.Spec{Problem: "lasso", Files: files}))
	if err != nil || !small(reduced) || !strings.Contains(label, "not your input") {
		t.Errorf("got %q, %v", label, err)
	}
}

func TestAMethodThatDoesNotApplyKeepsTheOthersSpectra(t *testing.T) {
	r := report(t.Context(), request(t, tinyROF(t), "pdhg", "ct-block"))
	var runs []int
	for _, s := range r.Spectra {
		runs = append(runs, s.Run)
	}
	if r.Err == nil || !strings.Contains(r.Err.Error(), "two blocks") || !slices.Equal(runs, []int{0, -1, -1}) {
		t.Errorf("got runs %v and the error %v", runs, r.Err)
	}
}

// settle waits until the worker has no goroutine.
func settle(t *testing.T, w *Worker) Report {
	t.Helper()
	for deadline := time.Now().Add(testenv.Patience); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		w.mu.Lock()
		running := w.running
		w.mu.Unlock()
		if !running {
			return w.Report()
		}
	}
	t.Fatal("the worker is still running")
	return Report{}
}

func TestWorkerAnswersTheLastRequestThenRests(t *testing.T) {
	in, w := tinyROF(t), NewWorker(lab.NewPool(1).Share())
	w.Ask(request(t, in, "admm:tau=1,p=1000000"))
	last := request(t, in, "pdhg:tau=1")
	w.Ask(last)
	r := settle(t, w)
	if r.Busy || r.Err != nil || !r.equal(last) || r.Inner == nil {
		t.Fatalf("got %+v", r)
	}
	if w.Ask(last); w.Report().Busy {
		t.Error("asking again started more work")
	}
	w.Close()
	if w.Ask(request(t, in, "diagonal")); w.Report().Busy {
		t.Error("a closed worker took a request")
	}
}

func TestStopAbandonsWorkAndAskResumesIt(t *testing.T) {
	share := lab.NewPool(1).Share()
	w, r := NewWorker(share), request(t, tinyROF(t), "diagonal")
	err := share.Do(t.Context(), func() error { // holds the only core
		w.Ask(r)
		w.Stop()
		if got := settle(t, w); got.Busy || got.Spectra != nil {
			t.Errorf("after Stop: %+v", got)
		}
		return nil
	})
	if w.Ask(r); err != nil || settle(t, w).Inner == nil {
		t.Errorf("after another Ask: %+v, %v", w.Report(), err)
	}
}

func TestLongWorkIsStoppedOnlyForOtherUsers(t *testing.T) {
	const length = 10 * patience
	for name, c := range map[string]struct {
		company func(*lab.Pool)
		took    time.Duration
		want    error
	}{
		"alone":         {func(*lab.Pool) {}, length, nil},
		"another user":  {func(p *lab.Pool) { p.Share() }, patience, errTooSlow},
		"one who left":  {func(p *lab.Pool) { p.Share().Close() }, length, nil},
		"one who comes": {func(p *lab.Pool) { time.AfterFunc(patience*5/2, func() { p.Share() }) }, 3 * patience, errTooSlow},
	} {
		synctest.Test(t, func(t *testing.T) {
			pool, start := lab.NewPool(1), time.Now()
			b := bench{share: pool.Share()}
			c.company(pool)
			err := b.do(t.Context(), func(ctx context.Context) error {
				select {
				case <-ctx.Done():
				case <-time.After(length):
				}
				return ctx.Err()
			})
			if took := time.Since(start); !errors.Is(err, c.want) || took != c.took {
				t.Errorf("%s: got %v after %v, want %v after %v", name, err, took, c.want, c.took)
			}
		})
	}
}

type brokenFunction struct{ prox.Zero }

func (brokenFunction) Prox(_, _, _ []float64) { panic("broken prox") }

func TestAPanicBecomesAnError(t *testing.T) {
	in, w := *tinyROF(t), NewWorker(nil)
	in.Problem.F = brokenFunction{}
	w.Ask(request(t, &in, "diagonal"))
	if r := settle(t, w); r.Busy || r.Err == nil || !strings.Contains(r.Err.Error(), "broken prox") {
		t.Errorf("got %+v", r)
	}
}

func TestComputeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := report(ctx, request(t, tinyROF(t), "pdhg")); !errors.Is(r.Err, context.Canceled) {
		t.Errorf("got %v", r.Err)
	}
}

func TestBandsRiseAwayFromTheSolution(t *testing.T) {
	in := build(t, problem.Spec{Problem: "toy"})
	x := in.Plane.Solution
	bands := Bands(in, [2]float64{x[0] - 1, x[1] - 1}, [2]float64{x[0] + 1, x[1] + 1}, 21, 21, 8)
	middle := bands[10*21 : 11*21]
	if middle[10] != 0 || !slices.IsSorted(middle[10:]) || middle[20] == 0 || slices.Max(bands) < 7 || slices.Max(bands) > 8 {
		t.Errorf("the middle row is %v, and the top band %d", middle, slices.Max(bands))
	}
}
