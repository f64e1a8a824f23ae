package solve

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

var fusedMethods = []string{
	"pdhg:tau=0.3", "pdhg:tau=auto", "pdhg:tau=0.3,overstep=0.5", "diagonal", "diagonal:overstep=0.5",
	"admm:tau=0.2,p=1", "admm:tau=0.2,p=3,overstep=0.5", "admm:tau=auto,p=2",
	"admm:inner=multigrid,tau=0.2", "admm:inner=multigrid,tau=auto,p=2",
	"ct-block:tau=0.1,p=2", "ct-block:tau=auto", "ct-diagonal:tau=0.1,p=2", "ct-diagonal:tau=auto",
	"block:p=2", "pdhg:tau=0.3,relax=1.5", "admm:relax=1.3", "ct-block:relax=1.2", "pdhg:accel=5", "admm:tau=1,accel=5", "pdhg:restart=halpern", "diagonal:restart=halpern",
}

func TestFusedFollowsGeneral(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {3, 5}, {6, 16}, {7, 15}, {12, 33}} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			forCases(t, gridProblems(size[0], size[1]), fusedMethods, func(t *testing.T, p Problem, m Method) {
				want := mustStart(t, p, m, kernel.Fastest, 1, false)
				start := want.Objective()
				runTo(want, Goal{MaxIter: 25})
				for _, set := range kernel.Sets() {
					got := mustStart(t, p, m, set, 1, true)
					checkClose(t, set.Name+": first objective", []float64{got.Objective()}, []float64{start})
					runTo(got, Goal{MaxIter: 25})
					checkClose(t, set.Name+": x", got.Primal(nil), want.Primal(nil))
					checkClose(t, set.Name+": z", got.Dual(nil), want.Dual(nil))
					checkClose(t, set.Name+": objective, violation, τ and bounds", readings(got), readings(want))
				}
			})
		})
	}
}

func readings(s *Solver) []float64 {
	return []float64{s.Objective(), s.Violation(), s.Tau(), s.Bounds().Lower, s.Bounds().Upper}
}

func checkClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-8*(1+math.Abs(want[i]))) && got[i] != want[i] {
			t.Fatalf("%s: entry %d is %v, want %v", what, i, got[i], want[i])
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	methods := []string{
		"pdhg", "admm:p=3", "admm:inner=multigrid", "ct-diagonal:p=2", "admm:inner=fista,p=3", "admm:inner=lines", "block:relax=1.5", "sweep", "spdhg",
	}
	problems := gridProblems(187, 245)
	problems["ct"] = scanProblem(187, 5)
	problems["isotropic"] = Problem{problems["rof"].F, prox.L21{}, problems["rof"].A}
	forCases(t, problems, methods, func(t *testing.T, p Problem, m Method) {
		split, _ := p.split()
		for _, fuse := range slices.Compact([]bool{false, m.fuses(split)}) {
			var want []float64
			for _, threads := range []int{1, 3} {
				s := mustStart(t, p, m, kernel.Fastest, threads, fuse)
				runTo(s, Goal{MaxIter: 7})
				got := slices.Concat(readings(s), s.Primal(nil), s.Dual(nil))
				if want != nil && !floats.Same(got, want) {
					t.Errorf("%d threads change the result, with fusing %v", threads, fuse)
				}
				want = got
			}
		}
	})
}

func TestStepsAllocateNothing(t *testing.T) {
	methods := append([]string{"admm:inner=fista,tau=auto,p=2", "admm:form=admm,ridge=0.1", "admm:inner=lines", "sweep", "spdhg", "columns", "columns:inner=activeset"}, fusedMethods...)
	forCases(t, gridProblems(9, 11), methods, func(t *testing.T, p Problem, m Method) {
		s := mustNew(t, p, m)
		if allocations := testing.AllocsPerRun(3, s.Step); allocations > 0 {
			t.Errorf("%g allocations in each of the first steps", allocations)
		}
		// Polishing and the residuals make their vectors once, on first need.
		s.polish()
		s.measureResidual(0)
		s.lookForRays()
		if allocations := testing.AllocsPerRun(40, func() {
			s.Step()
			s.Check(Goal{Tol: 1e-14})
		}); allocations > 0 {
			t.Errorf("%g allocations per step", allocations)
		}
	})
}
