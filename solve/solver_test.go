package solve

import (
	"math"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

func TestOneProxGradStepIsPDHG(t *testing.T) {
	for name, p := range gridProblems(5, 7) {
		if name == "ct" {
			p.A = linops.Entries(p.A) // so that both use the same ‖A‖
		}
		pdhg := mustNew(t, p, mustParse(t, "pdhg:tau=0.2"))
		for _, text := range []string{"admm:inner=proxgrad,tau=0.2,p=1", "admm:inner=fista,tau=0.2,p=1"} {
			s := mustNew(t, p, mustParse(t, text))
			runTo(s, Goal{MaxIter: 40})
			for pdhg.Iteration() < 40 {
				pdhg.Step()
			}
			checkClose(t, name+" by "+text, s.Primal(nil), pdhg.Primal(nil))
		}
	}
}

// Many epochs of any iterator solve the same subproblem.
func TestInnerIteratorsAgreeWhenRunLong(t *testing.T) {
	methods := []string{"admm:inner=bcd,tau=0.3,p=400", "admm:inner=fista,tau=0.3,p=400", "admm:inner=multigrid,tau=0.3,p=20"}
	problems := gridProblems(3, 4)
	delete(problems, "ct") // its AAᵀ is too ill-conditioned for 400 epochs
	delete(problems, "graphcut")
	forCases(t, problems, methods, func(t *testing.T, p Problem, m Method) {
		got, want := mustNew(t, p, m), mustNew(t, p, mustParse(t, "admm:inner=exact,tau=0.3,innertol=1e-14"))
		runTo(got, Goal{MaxIter: 10})
		runTo(want, Goal{MaxIter: 10})
		checkClose(t, "x", got.Primal(nil), want.Primal(nil))
	})
}

func TestZeroOperatorAndZeroOptimum(t *testing.T) {
	zero, _ := linops.NewSparse(2, 3, []int{0, 0, 0}, nil, nil)
	flat := []float64{0.5, 0.5, 0.5, 0.5, 0.5, 0.5}
	d, tv := &linops.Gradient{Rows: 2, Cols: 3}, prox.L1{Weight: 1}
	forCases(t, map[string]Problem{
		"A = 0":       {prox.L1{Weight: 1}, prox.SquaredL2{Weight: 1, Center: []float64{1, 2}}, zero},
		"flat tvl1":   {prox.L1{Weight: 1, Center: flat}, tv, d},
		"flat rof":    {prox.SquaredL2{Weight: 1, Center: flat}, tv, d},
		"black":       {prox.L1{Weight: 1}, tv, d},
		"no mass":     {prox.L21{}, prox.Point{}, &linops.Divergence{Rows: 2, Cols: 3, H: 0.5}},
		"single cell": {prox.L21{}, prox.Point{}, &linops.Divergence{Rows: 1, Cols: 1}},
	}, everyMethod, func(t *testing.T, p Problem, m Method) {
		s := mustNew(t, p, m)
		if gap, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 5000}); status != Converged || math.IsNaN(s.Violation()) {
			t.Errorf("%s with gap %g, objective %g, bounds %v", status, gap, s.Objective(), s.Bounds())
		}
	})
}

func TestBreakingTheStepConditionDiverges(t *testing.T) {
	a, _ := linops.NewSparse(2, 2, []int{0, 2, 3}, []int32{0, 1, 1}, []float64{1, 10, 1})
	p := Problem{prox.L1{Weight: 0.1}, prox.SquaredL2{Weight: 1, Center: []float64{1, 2}}, a}
	for text, want := range map[string]Status{"pdhg:tau=0.1": Converged, "pdhg:tau=0.1,overstep=4": Diverged} {
		if _, status := runTo(mustNew(t, p, mustParse(t, text)), Goal{Tol: 1e-6, MaxIter: 100_000}); status != want {
			t.Errorf("%s: %s, want %s", text, status, want)
		}
	}
}

func TestInterruptSkipsInnerIterations(t *testing.T) {
	s := mustNew(t, gridProblems(4, 4)["tvl1"], mustParse(t, "admm:inner=exact,tau=1"))
	s.Interrupt()
	s.Step()
	checkClose(t, "z", s.Dual(nil), make([]float64, 32))
}
