package sweep

import (
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// roomFor returns a share of seven cores, with memory for so many of the plan's solvers.
func roomFor(solvers float64, in *lab.Instance, plan Plan) Options {
	each := max(lab.RunMemory(in.Problem, plan.Methods[0]), lab.RunMemory(in.Problem, solve.Best(in.Problem)))
	pool := lab.NewPool(7)
	pool.LimitMemory(memory.Size(solvers * float64(each) * 4 / 3))
	return Options{Share: pool.Share()}
}

func TestASweepRunsFewerCellsAtOnceInLittleMemory(t *testing.T) {
	in := sample(t, "rof", "16")
	plan := paperPlan(in)
	for _, lambdas := range [][]string{nil, {"5", "10", "20"}} {
		if plan.Axes[result.Lambda] = lambdas; lambdas == nil {
			delete(plan.Axes, result.Lambda)
		}
		want := outcome(complete(t, prepare(t, in, plan, Options{})))
		if got := outcome(complete(t, prepare(t, in, plan, roomFor(1.9, in, plan)))); got != want {
			t.Errorf("with room for one solver:\n%s\nwant:\n%s", got, want)
		}
	}
}

func TestASweepKeepsWhatFitsAndRefusesTheRest(t *testing.T) {
	in := sample(t, "rof", "16")
	plan := paperPlan(in)
	plan.Axes[result.Size] = []string{"8", "400"}
	s := prepare(t, in, plan, roomFor(3, in, plan))
	if err := s.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "would fit") || len(s.File().Runs) != 15 {
		t.Errorf("%d cells, and %v", len(s.File().Runs), err)
	}
}
