package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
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

func fusedProblems(rows, cols int) map[string]Problem {
	problems := gridProblems(rows, cols)
	problems["isotropic"] = Problem{problems["rof"].F, prox.Scale(prox.L21{}, 2.5), problems["rof"].A}
	problems["isotropic colour"] = Problem{problems["colour"].F, prox.L21{}, problems["colour"].A}
	return problems
}

func TestFusedFollowsGeneral(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {3, 5}, {6, 16}, {7, 15}, {12, 33}} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			forCases(t, fusedProblems(size[0], size[1]), fusedMethods, func(t *testing.T, p Problem, m Method) {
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

// spots returns problems that soon stand still, but for a few noisy places that spread.
func spots(rows, cols, layers int) map[string]Problem {
	random, n := rand.New(rand.NewPCG(uint64(rows), uint64(cols))), layers*rows*cols
	slope, data := slices.Repeat([]float64{0.05}, n), make([]float64, n)
	for _, first := range []int{0, n - 1, n/2 + cols/3, n/3 + 16} {
		for k := range 36 {
			i := (first + k/6*cols + k%6) % n
			slope[i], data[i] = 3*random.Float64()-2.5, random.Float64()
		}
	}
	plain := &linops.Gradient{Rows: rows, Cols: cols, Layers: layers}
	weighted := &linops.Gradient{Rows: rows, Cols: cols, Layers: layers, Weights: uniform(random, 2*n, 0.01, 1)}
	return map[string]Problem{
		"cut":       {prox.LinearBox{Slope: slope, Upper: 1}, prox.L1{Weight: 1}, weighted},
		"isotropic": {prox.LinearBox{Slope: slope, Upper: 1}, prox.L21{}, plain},
		"tvl1":      {prox.L1{Weight: 0.8, Center: data}, prox.L1{Weight: 1}, plain},
	}
}

func TestSkippingTilesChangesNoIterate(t *testing.T) {
	methods := []string{"pdhg:tau=0.3", "diagonal", "admm:tau=2,p=1", "admm:tau=0.5,p=4", "admm:tau=1,p=9", "admm:p=2"}
	for _, size := range [][3]int{{101, 130, 1}, {30, 159, 3}, {4, 2100, 1}} {
		forCases(t, spots(size[0], size[1], size[2]), methods, func(t *testing.T, p Problem, m Method) {
			got, want := mustStart(t, p, m, kernel.Fastest, 2, true), mustStart(t, p, m, kernel.Fastest, 1, true)
			want.engine.State() // which keeps every tile awake
			least := 1.0
			for range 20 {
				got.Step()
				want.Step()
				least = min(least, got.engine.(interface{ Stepped() float64 }).Stepped())
				checkClose(t, "objective, violation, τ and bounds", readings(got), readings(want))
			}
			a, b := slices.Concat(got.Primal(nil), got.Dual(nil)), slices.Concat(want.Primal(nil), want.Dual(nil))
			if checkClose(t, "x and z", a, b); !m.tunesTau() && !slices.Equal(a, b) {
				t.Error("a fixed τ does not keep every bit")
			}
			if least == 1 && m.P < 9 {
				t.Error("no tile was skipped")
			}
		})
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	methods := []string{
		"pdhg", "admm:p=3", "admm:inner=multigrid", "ct-diagonal:p=2", "admm:inner=fista,p=3", "admm:inner=lines", "block:relax=1.5", "sweep", "spdhg",
	}
	problems := gridProblems(187, 245)
	problems["ct"] = scanProblem(187, 5)
	problems["isotropic"] = Problem{problems["rof"].F, prox.L21{}, problems["rof"].A}
	checkThreads(t, problems, methods, 7)
}

// The race detector sees no assembly, so this is also run under the tag purego.
func TestThreadsShareNoCells(t *testing.T) {
	all := fusedProblems(131, 259)
	cut := all["graphcut"]
	checkThreads(t, map[string]Problem{"cut": cut, "tvl1": all["tvl1"]}, []string{"admm:inner=fista,p=3"}, 2)
	checkThreads(t, map[string]Problem{
		"spots": spots(131, 259, 1)["cut"], "isotropic": all["isotropic"], "weighted isotropic": {cut.F, prox.L21{}, cut.A},
	}, []string{"admm:p=2"}, 3)
}

func TestWeightsOfOneChangeNoRound(t *testing.T) {
	forCases(t, map[string]Problem{"tvl1": gridProblems(7, 13)["tvl1"]}, []string{"admm:inner=fista,tau=0.05,p=6", "admm:inner=proxgrad,tau=0.05,p=3"}, func(t *testing.T, p Problem, m Method) {
		weighted := Problem{p.F, p.G, &linops.Gradient{Rows: 7, Cols: 13, Weights: slices.Repeat([]float64{1}, 2*7*13)}}
		got, want := mustNew(t, weighted, m), mustNew(t, p, m)
		runTo(got, Goal{MaxIter: 20})
		runTo(want, Goal{MaxIter: 20})
		checkClose(t, "z", got.Dual(nil), want.Dual(nil))
	})
}

func checkThreads(t *testing.T, problems map[string]Problem, methods []string, iterations int) {
	forCases(t, problems, methods, func(t *testing.T, p Problem, m Method) {
		split, _ := p.split()
		for _, fuse := range slices.Compact([]bool{false, m.fuses(split)}) {
			var want []float64
			for _, threads := range []int{1, 3} {
				s := mustStart(t, p, m, kernel.Fastest, threads, fuse)
				runTo(s, Goal{MaxIter: iterations})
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
	forCases(t, fusedProblems(9, 11), methods, func(t *testing.T, p Problem, m Method) {
		s := mustNew(t, p, m)
		if allocations := testing.AllocsPerRun(3, s.Step); allocations > 0 {
			t.Errorf("%g allocations in each of the first steps", allocations)
		}
		// Polishing and the residuals make their vectors once, on first need.
		s.polish(0)
		s.certifier.Residual(s.engine)
		s.lookForRays()
		if allocations := testing.AllocsPerRun(40, func() {
			s.Step()
			s.Check(Goal{Tol: 1e-14})
		}); allocations > 0 {
			t.Errorf("%g allocations per step", allocations)
		}
	})
}
