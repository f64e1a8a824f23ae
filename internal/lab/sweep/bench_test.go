package sweep

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/solve"
)

func benchOf(t *testing.T, problems suite.Suite, plan Plan, o Options) *Sweep {
	t.Helper()
	s, err := NewBench(problems, plan, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestASuitesShardsMergeIntoTheWhole(t *testing.T) {
	problems, err := suite.Open("imaging")
	if err != nil {
		t.Fatal(err)
	}
	plan := Plan{
		Methods: []solve.Method{{Preconditioner: solve.PDHG}, {Preconditioner: solve.Diagonal}, Default},
		Axes:    Axes{result.Seed: {"1", "2", "3"}, result.Size: {"6"}}, Goal: lab.Goal{Tol: 1e-2, MaxIter: 200},
	}
	whole := complete(t, benchOf(t, problems, plan, Options{}))
	var paths []string
	for i := range 4 {
		paths = append(paths, filepath.Join(t.TempDir(), "part.json"))
		if err := complete(t, benchOf(t, problems, plan, Options{Shard: Shard{i + 1, 4}})).Save(paths[i]); err != nil {
			t.Fatal(err)
		}
	}
	merged, err := Open(paths...)
	if err != nil || len(whole.Runs) != 180 || outcome(merged) != outcome(whole) {
		t.Fatalf("%v\n%s\nwant\n%s", err, outcome(merged), outcome(whole))
	}
	got, _ := json.Marshal(merged.Benchmark(result.Passes))
	if want, _ := json.Marshal(whole.Benchmark(result.Passes)); string(got) != string(want) {
		t.Errorf("the merged profile is\n%s\nwant\n%s", got, want)
	}
}

func TestAProblemTooLargeForTheMemoryIsARow(t *testing.T) {
	problems, err := suite.Parse("mine", "", strings.NewReader("rof --size 8\nrof --size 900\ntvl1 --size 8"))
	if err != nil {
		t.Fatal(err)
	}
	in := sample(t, "rof", "32")
	plan := Plan{Methods: []solve.Method{{Preconditioner: solve.PDHG}}, Goal: lab.Goal{Tol: 1e-2, MaxIter: 2000}}
	f := complete(t, benchOf(t, problems, plan, roomFor(6, in, plan)))
	if r := f.Runs[1]; r.Status != result.Failed || !strings.Contains(r.Note, "would fit") || !f.Runs[0].Converged() || !f.Runs[2].Converged() {
		t.Errorf("got %+v", f.WithoutTraces().Runs)
	}
}

func TestVaryFindsWhatANameMeans(t *testing.T) {
	typed := problem.Spec{Problem: "formula", Set: map[string]string{"objective": "p*norm1(x) + mu*sum(x)", "let": "p=2", "shape": "3"}}
	for assignment, want := range map[string]string{
		"seed=0:2": "seed=0,1,2", "tau=1,auto": "tau=1,auto", "p=1.5,3": "let.p=1.5,3", "method.p=1:2": "p=1,2",
		"mu=-1:1:3": "mu=-1,0,1", "mu=0.01:1": "mu=0.01,0.1,1", "restart=none,halpern": "restart=none,halpern",
		"objective=huber(x, 1),norm1(x)": "objective=huber(x, 1),norm1(x)",
	} {
		axes := Axes{}
		err := axes.Vary(assignment, typed)
		if names := axes.names(); err != nil || string(names[0])+"="+strings.Join(axes[names[0]], ",") != want {
			t.Errorf("%s: got %v, %v; want %s", assignment, axes, err, want)
		}
	}
}
