package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// The review must rescue a run whose constants suit it badly.
func TestAutoTauRecoversFromABadStartAndBalance(t *testing.T) {
	for name, p := range gridProblems(12, 13) {
		for _, wrong := range []struct{ start, balance float64 }{{1e-4, 1}, {1e4, 1}, {1, 0.1}, {1, 10}} {
			s := mustNew(t, p, Best(p))
			s.tuner.Tau *= wrong.start
			s.tuner.Balance *= wrong.balance
			s.outer.SetTau(s.tuner.Tau)
			if gap, status := runTo(s, Goal{Tol: 1e-4, MaxIter: 30_000}); status != Converged {
				t.Errorf("%s with %+v: %s, gap %g, τ = %g", name, wrong, status, gap, s.Tau())
			}
		}
	}
}

func TestAutoTauFollowsTheScaleOfTheData(t *testing.T) {
	p := gridProblems(12, 13)["tvl1"]
	want := mustNew(t, p, Best(p))
	runTo(want, Goal{Tol: 1e-6})
	for _, scale := range []float64{0x1p16, 0x1p-20} {
		f := p.F.(prox.L1)
		f.Center = floats.ScaleTo(make([]float64, len(f.Center)), scale, f.Center)
		scaled := Problem{f, p.G, p.A}
		got := mustNew(t, scaled, Best(scaled))
		runTo(got, Goal{Tol: 1e-6, MaxIter: 10 * want.Iteration()})
		if got.Iteration() != want.Iteration() || Gap(got.Objective(), scale*want.Objective()) > 1e-9 {
			t.Errorf("scaled by %g: %g after %d iterations, want %g after %d", scale, got.Objective(), got.Iteration(), scale*want.Objective(), want.Iteration())
		}
	}
}

// awkwardProblems have multipliers of 0, extreme weights or bad conditioning,
// where the travels of x and z say little about τ.
func awkwardProblems() map[string]Problem {
	problems, random := map[string]Problem{}, rand.New(rand.NewPCG(5, 6))
	for _, lambda := range []float64{1e-4, 0.05, 30} {
		for name, p := range gridProblems(4, 5) {
			switch f := p.F.(type) {
			case prox.L1:
				p.F = prox.L1{Weight: lambda, Center: f.Center}
			case prox.SquaredL2:
				p.F = prox.SquaredL2{Weight: lambda, Center: f.Center}
			case prox.Zero:
				g := slices.Clone(p.G.(prox.Blocks))
				flat := make([]float64, g[0].Size)
				p.A.(linops.Stack)[0].Apply(flat, slices.Repeat([]float64{0.4}, 20))
				g[0].Function, g[1].Function = prox.SquaredL2{Weight: 1, Center: flat}, prox.L1{Weight: lambda}
				p.G = g
			default:
				continue
			}
			problems[fmt.Sprint(name, " ", lambda)] = p
		}
		for _, shape := range [][2]int{{3, 3}, {12, 5}, {5, 12}} {
			a := randomMatrix(random, shape[0], shape[1], 3, 0.9)
			fit := prox.SquaredL2{Weight: 1, Center: uniform(random, shape[0], -5, 5)}
			problems[fmt.Sprint("lasso ", shape, lambda)] = Problem{prox.L1{Weight: lambda}, fit, a}
		}
	}
	return problems
}

func TestAutoTauFinishesWhatAFixedTauDoes(t *testing.T) {
	methods := []string{"pdhg", "admm:p=1", "admm:p=3", "admm:inner=fista,p=3", "ct-block:p=2", "ct-diagonal"}
	forCases(t, awkwardProblems(), methods, func(t *testing.T, p Problem, m Method) {
		gap, status := runTo(mustNew(t, p, m), Goal{Tol: 1e-5, MaxIter: 40_000})
		for power := -6; status != Converged && power <= 6; power++ {
			m.Tau = math.Pow10(power)
			if _, fixed := runTo(mustNew(t, p, m), Goal{Tol: 1e-5, MaxIter: 4000}); fixed == Converged {
				t.Fatalf("%s with a gap of %g, but τ = %g converges", status, gap, m.Tau)
			}
		}
	})
}
