package problem_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

func liveHeap() memory.Size {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return memory.Size(stats.HeapAlloc)
}

// What is asked for before anything is built is near what the instance and its
// default run then reserve. The run's own estimate is held to measured peaks in package lab.
func TestEachKindOfInputIsAdmittedAtAboutWhatItNeeds(t *testing.T) {
	testenv.Slow(t)
	cube := shapedFile(t, "b.npy", speckled(32*32, 32, 1).Pix, 32, 32, 32)
	specs := []problem.Spec{spec("lp size=4000"), spec("lp sample=transport size=20000"), spec("formula sample=graph size=10000"), spec("formula sample=group-lasso"), spec("formula sample=volume size=32")}
	for _, sample := range strings.Fields("tgv colour-tv zoom flow segment mri known-noise") {
		specs = append(specs, spec("formula size=96 sample="+sample))
	}
	for _, text := range []string{"tvl1", "rof", "rof isotropic=true", "deblur", "inpaint simulate=true", "graphcut"} {
		specs = append(specs, spec(text, cube))
	}
	for _, s := range specs {
		before := liveHeap()
		in := must(problem.Build(s, problem.Options{}))
		live, held := liveHeap()-before, in.Held(nil)
		need := held + lab.RunMemory(in.Problem, solve.Best(in.Problem))
		in.Release()
		admitted := func(size memory.Size) bool { // three quarters of a budget are for its one guest
			in, err := problem.Build(s, problem.Options{Memory: memory.NewBudget(size * 4 / 3).Open()})
			if err == nil {
				in.Release()
			}
			return err == nil
		}
		if live > held+held/4 {
			t.Errorf("%v reserves %v, but keeps %v", s.Args(), held, live)
		}
		if admitted(need*2/5) || !admitted(need*7/2) { // building a sum of dense terms takes more than solving it
			t.Errorf("%v needs %v, but is admitted with far less or refused with far more", s.Args(), need)
		}
	}
}
