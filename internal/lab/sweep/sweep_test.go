package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

func build(t testing.TB, spec problem.Spec) *lab.Instance {
	t.Helper()
	in, err := problem.Build(spec, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return lab.NewInstance(in)
}

func sample(t testing.TB, name, size string) *lab.Instance {
	t.Helper()
	return build(t, problem.Spec{Problem: name, Set: map[string]string{"size": size}})
}

func paperPlan(in *lab.Instance, methods ...solve.Method) Plan {
	kind := in.Spec.Kind()
	return Plan{Methods: append(methods, PaperMethod(kind)), Axes: PaperGrid(kind), Goal: lab.Goal{Tol: 1e-5, MaxIter: 2000}}
}

func prepare(t testing.TB, in *lab.Instance, plan Plan, o Options) *Sweep {
	t.Helper()
	s, err := New(in, plan, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func complete(t testing.TB, s *Sweep) result.File {
	t.Helper()
	if err := s.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return s.File()
}

// outcome is everything in a sweep but its times.
func outcome(f result.File) string {
	var out strings.Builder
	for _, r := range f.Runs {
		fmt.Fprintln(&out, r.Cell, r.Status, r.CutShort, r.Iterations, r.Passes, r.Objective, r.Gap, r.Violation, len(r.Trace))
	}
	optima, _ := json.Marshal(append(f.WithoutTraces().Sweep.Variants, result.Instance{Optimum: f.Optimum}))
	fmt.Fprintln(&out, string(optima), f.Missing())
	return out.String()
}

func cutShort(r result.Run) bool { return r.CutShort }

func TestCuttingKeepsTheBestAndGivesTrueBounds(t *testing.T) {
	for _, name := range []string{"tvl1", "graphcut", "rof"} {
		in := sample(t, name, "16")
		plan := paperPlan(in, solve.Method{Preconditioner: solve.PDHG})
		cut := complete(t, prepare(t, in, plan, Options{}))
		plan.Full = true
		full := complete(t, prepare(t, in, plan, Options{}))
		if !slices.ContainsFunc(cut.Runs, cutShort) || slices.ContainsFunc(full.Runs, cutShort) {
			t.Fatalf("%s: want cells cut short, and none with Full:\n%s\n%s", name, outcome(cut), outcome(full))
		}
		for i, r := range cut.Runs {
			whole := full.Runs[i]
			if r.CutShort && (r.Status != solve.MaxIter || r.Iterations >= whole.Iterations) || !r.CutShort && r.Iterations != whole.Iterations {
				t.Errorf("%s %s: %s at %d, but %d in full", name, r.Cell, r.Outcome(), r.Iterations, whole.Iterations)
			}
		}
		// Whatever an outer and an inner iteration cost, the cheapest cell is kept.
		for _, innerCost := range []float64{0, 0.1, 1, 1000} {
			cheapest := func(f result.File) (cells []result.Cell) {
				f.Runs = slices.Clone(f.Runs)
				for i, r := range f.Runs {
					f.Runs[i].Seconds = result.Number(float64(r.Iterations) * (1 + innerCost*float64(innerCount(r.Cell))))
				}
				for _, family := range f.ByFamily() {
					best, _ := family.Best(result.Seconds)
					cells = append(cells, best.Cell)
				}
				return cells
			}
			if got, want := cheapest(cut), cheapest(full); !slices.Equal(got, want) {
				t.Errorf("%s, inner cost %g: best %v, want %v", name, innerCost, got, want)
			}
		}
	}
}

func TestCellsMatchLoneRuns(t *testing.T) {
	in := sample(t, "tvl1", "16")
	plan := paperPlan(in)
	f := complete(t, prepare(t, in, plan, Options{}))
	for _, cell := range f.Runs {
		method, _ := solve.ParseMethod(cell.Method)
		s, err := solve.New(in.Problem, method, 1)
		if err != nil {
			t.Fatal(err)
		}
		status := solve.Running
		for status == solve.Running {
			s.Step()
			_, status = s.Check(solve.Goal{Tol: plan.Goal.Tol, MaxIter: cell.Iterations, Optimum: float64(f.Optimum.Value), HasOptimum: true})
		}
		if status != cell.Status || s.Iteration() != cell.Iterations || s.Objective() != float64(cell.Objective) {
			t.Errorf("%s: %s at %d with %v, but alone %s at %d with %v",
				cell.Cell, cell.Status, cell.Iterations, cell.Objective, status, s.Iteration(), s.Objective())
		}
	}
}

func TestSchedulingChangesNothing(t *testing.T) {
	in := sample(t, "tvl1", "32")
	plan := paperPlan(in, solve.Method{Preconditioner: solve.Diagonal})
	want := outcome(complete(t, prepare(t, in, plan, Options{Share: lab.NewPool(1).Share()})))
	for name, o := range map[string]Options{"seven cores": {Share: lab.NewPool(7).Share()}, "no solver kept": {Memory: 1}} {
		if got := outcome(complete(t, prepare(t, in, plan, o))); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestShardsMergeIntoTheWhole(t *testing.T) {
	in := sample(t, "tvl1", "16")
	plan := paperPlan(in, solve.Method{Preconditioner: solve.PDHG})
	for _, lambdas := range [][]string{nil, {"0.5", "1.5"}} {
		plan.Axes[result.Lambda] = lambdas
		whole := complete(t, prepare(t, in, plan, Options{}))
		for _, count := range []int{3, 23} {
			var paths []string
			for i := count; i >= 1; i-- {
				paths = append(paths, filepath.Join(t.TempDir(), "part.json"))
				if err := complete(t, prepare(t, in, plan, Options{Shard: Shard{i, count}})).Save(paths[len(paths)-1]); err != nil {
					t.Fatal(err)
				}
			}
			merged, err := Open(paths...)
			if err != nil || outcome(merged) != outcome(whole) {
				t.Errorf("%d shards: %v\n%s\nwant\n%s", count, err, outcome(merged), outcome(whole))
			}
			partial, err := Open(paths[:count-1]...)
			if missing := partial.Missing(); err != nil || len(missing) != (len(whole.Runs)+count-1)/count || missing[0] != whole.Runs[0].Cell {
				t.Errorf("without shard 1 of %d: missing %v, %v", count, missing, err)
			}
		}
	}
}

func TestReuse(t *testing.T) {
	in := sample(t, "tvl1", "16")
	plan := paperPlan(in)
	whole := complete(t, prepare(t, in, plan, Options{}))
	part := complete(t, prepare(t, in, plan, Options{Shard: Shard{1, 2}}))

	s := prepare(t, in, plan, Options{})
	if err := s.Resumable(part); err != nil {
		t.Fatal(err)
	}
	s.Reuse(part)
	if got := s.Progress().Finished; got != len(part.Runs) {
		t.Errorf("%d cells reused, want %d", got, len(part.Runs))
	}
	if got := outcome(complete(t, s)); got != outcome(whole) {
		t.Errorf("resumed:\n%s\nwant\n%s", got, outcome(whole))
	}

	// Without the leader that cut it short, a cell runs again.
	loser := whole.Runs[slices.IndexFunc(whole.Runs, cutShort)]
	plan.Axes = Axes{result.Tau: {loser.Value(result.Tau)}, result.P: {loser.Value(result.P)}}
	s = prepare(t, in, plan, Options{})
	if s.Resumable(whole) == nil {
		t.Error("a smaller sweep may overwrite a larger")
	}
	s.Reuse(whole)
	if again := complete(t, s).Runs[0]; again.CutShort || again.Iterations <= loser.Iterations {
		t.Errorf("%s stays at %d iterations", again.Cell, again.Iterations)
	}

	plan.Goal.Tol /= 10
	s = prepare(t, in, plan, Options{})
	if s.Reuse(whole); s.Progress().Finished != 0 {
		t.Error("cells of another tolerance were reused")
	}
}

func TestCancelLeavesCellsMissing(t *testing.T) {
	in := sample(t, "tvl1", "16")
	plan := paperPlan(in)
	plan.Goal = lab.Goal{Reference: lab.Given(1)} // never ends
	s := prepare(t, in, plan, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		<-s.Changed()
		cancel()
	}()
	if err := s.Run(ctx); !errors.Is(err, context.Canceled) || len(s.File().Missing()) != 15 {
		t.Errorf("got %v with %d cells missing", err, len(s.File().Missing()))
	}
}

func TestSettleSparesTheFastestExactSolve(t *testing.T) {
	run := func(tau string, iterations int, seconds result.Number) result.Run {
		return result.Run{Cell: result.Cell{Method: "admm:inner=exact,tau=" + tau}, Status: solve.Converged, Iterations: iterations, Seconds: seconds}
	}
	got := applyCuts([]result.Run{run("1", 10, 5), run("0.1", 900, 1), run("0.01", 800, 8)}, cutFactor)
	if got[0].CutShort || got[1].CutShort || !got[2].CutShort || got[2].Iterations != 40 || got[2].Seconds != 0.4 {
		t.Errorf("got %+v", got)
	}
}

func TestPaperCounts(t *testing.T) {
	testenv.Slow(t)
	in := build(t, problem.Spec{Problem: "tvl1", Files: []string{testenv.Data(t, "paper/man-noisy.png")}})
	plan := paperPlan(in)
	plan.Goal = lab.Goal{Tol: 1e-6, MaxIter: lab.DefaultMaxIter}
	f := complete(t, prepare(t, in, plan, Options{}))
	t.Log("\n" + outcome(f))
	for tau, counts := range map[string][]float64{"0.01": {543, 417, 386}, "0.1": {634, 428, 356}} {
		for i, want := range counts {
			name := fmt.Sprintf("admm:inner=bcd,tau=%s,p=%d", tau, i+1)
			got := f.Runs[slices.IndexFunc(f.Runs, func(r result.Run) bool { return r.Method == name })]
			if !got.Converged() || math.Abs(float64(got.Iterations)/want-1) > 0.05 {
				t.Errorf("%s: %s at %d iterations, want %g", name, got.Status, got.Iterations, want)
			}
		}
	}
}

// BenchmarkSharing reports how a cell's seconds change when other cells run
// beside it: one to a core, and four to a core. The ideal is 1.
func BenchmarkSharing(b *testing.B) {
	for size, iterations := range map[string]int{"128": 10000, "1024": 200, "3072": 20} {
		b.Run(size, func(b *testing.B) {
			in := sample(b, "tvl1", size)
			plan := Plan{Methods: []solve.Method{PaperMethod(in.Spec.Kind())}, Goal: lab.Goal{MaxIter: iterations, Reference: lab.Given(1)}}
			cores := lab.NewPool(0).Cores()
			plan.Axes = Axes{result.Tau: logRange(result.Tau, 0.01, 0.1, 4*cores)}
			seconds := map[int]float64{}
			for b.Loop() {
				for _, atOnce := range []int{1, cores, 4 * cores} {
					for _, r := range complete(b, prepare(b, in, plan, Options{Share: lab.NewPool(atOnce).Share()})).Runs {
						seconds[atOnce] += float64(r.Seconds)
					}
				}
			}
			b.ReportMetric(seconds[cores]/seconds[1], "all-cores/alone")
			b.ReportMetric(seconds[4*cores]/seconds[1], "crowded/alone")
		})
	}
}
