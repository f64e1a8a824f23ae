package solve

import (
	"math"
	"testing"

	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// pushing is an engine that always asks for a larger τ.
type pushing struct{ engine }

func (pushing) Travel() (primal, dual float64) { return 1, 0 }
func (pushing) SetTau(float64)                 {}

func TestAutoTauSettlesWhateverItIsTold(t *testing.T) {
	tu := tuner{tuning: tuning{start: 1, balance: 1, gain: 1}, tau: 1, next: leastInterval}
	lateMovement := 0.0
	for tu.next < 1e9 {
		before, iteration := tu.tau, tu.next
		if iteration > 1e6 {
			tu.tau, before = 1, 1 // away from the ends of its range
		}
		tu.update(iteration, pushing{})
		if iteration > 1e6 {
			lateMovement += math.Abs(math.Log(tu.tau / before))
		}
		if tu.tau > tauRange {
			t.Fatalf("τ = %g has left its range", tu.tau)
		}
	}
	if lateMovement == 0 || lateMovement > 0.03 {
		t.Errorf("after a million iterations log τ still moves by %g in all", lateMovement)
	}
}

// The review must rescue a run whose constants suit it badly.
func TestAutoTauRecoversFromABadStartAndBalance(t *testing.T) {
	for name, p := range gridProblems(12, 13) {
		for _, wrong := range []struct{ start, balance float64 }{{1e-4, 1}, {1e4, 1}, {1, 0.1}, {1, 10}} {
			s := mustNew(t, p, Best(p))
			s.tuner.tau *= wrong.start
			s.tuner.balance *= wrong.balance
			s.engine.SetTau(s.tuner.tau)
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
