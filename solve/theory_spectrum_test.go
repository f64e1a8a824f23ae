package solve

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/mat"
)

func everyPair(settings string) []string {
	var methods []string
	for _, c := range Preconditioners() {
		if pair, _ := findPreconditioner(Preconditioner(c.Name)); pair.engine != nil || pair.OnDual {
			continue // it forms no metric of its own
		}
		if c.HasTau {
			methods = append(methods, c.Name+":tau=0.01,"+settings, c.Name+":tau=7,"+settings)
		} else {
			methods = append(methods, c.Name+":"+settings)
		}
	}
	return methods
}

func mustSpectrum(t *testing.T, s *Study, m Method) Spectrum {
	t.Helper()
	spectrum, err := s.Spectrum(m)
	if err != nil {
		t.Fatal(err)
	}
	return spectrum
}

func TestStepConditionHoldsUnlessOverstepped(t *testing.T) {
	for settings, want := range map[string]bool{"overstep=1": true, "overstep=20": false} {
		forStudyCases(t, everyPair(settings), func(t *testing.T, s *Study, m Method) {
			m2, k := denseM2AndK(s.problem.A, m)
			size := mat.Norm(m2, 2)
			m2.Sub(m2, k)
			if least := symmetricEigenvalues(t, m2)[0]; (least >= -1e-12*size) != want {
				t.Errorf("M₂ − AM₁⁻¹Aᵀ has the eigenvalue %g", least)
			}
			if slack := mustSpectrum(t, s, m).Slack(); (slack >= 0) != want {
				t.Errorf("the slack is %g", slack)
			}
		})
	}
}

func TestSpectrumMatchesADenseSolve(t *testing.T) {
	forStudyCases(t, everyPair("ridge=0.05"), func(t *testing.T, s *Study, m Method) {
		m2, k := denseM2AndK(s.problem.A, m)
		var quotient mat.Dense
		if err := quotient.Solve(m2, k); err != nil {
			t.Fatal(err)
		}
		var eigen mat.Eigen
		if !eigen.Factorize(&quotient, mat.EigenNone) {
			t.Fatal("no eigenvalues")
		}
		var want []float64
		for _, v := range eigen.Values(nil) {
			if real(v) > 1e-10 {
				want = append(want, real(v))
			}
		}
		slices.Sort(want)
		wantSameVector(t, "the spectrum", mustSpectrum(t, s, m), want, 1e-8)
	})
}

func TestSpectraOfAGradientHaveClosedForms(t *testing.T) {
	const n = 8
	s := mustStudy(t, Problem{F: prox.Zero{}, G: prox.L1{Weight: 1}, A: &linops.Gradient{Rows: n, Cols: n}})
	path := func(k float64) float64 { return 2 - 2*math.Cos(math.Pi*k/n) }
	pdhg := mustSpectrum(t, s, studyMethod(t, "pdhg"))
	if want := 2 * path(n-1) / path(1); len(pdhg) != n*n-1 || math.Abs(pdhg.Condition()/want-1) > 1e-9 || pdhg.Slack() != 0 {
		t.Errorf("PDHG: %d values, condition %g, slack %g; want %d, %g, 0", len(pdhg), pdhg.Condition(), pdhg.Slack(), n*n-1, want)
	}
	wantSameVector(t, "ADMM's spectrum", mustSpectrum(t, s, studyMethod(t, "admm")), slices.Repeat([]float64{1}, n*n-1), 1e-9)

	swept := func(text string) Spectrum {
		spectrum, err := s.SweptSpectrum(t.Context(), studyMethod(t, text))
		if err != nil {
			t.Fatal(err)
		}
		return spectrum
	}
	// p proximal gradient steps turn PDHG's λ into 1 − (1 − λ)ᵖ.
	want := make([]float64, len(pdhg))
	for i, lambda := range pdhg {
		want[i] = 1 - (1-lambda)*(1-lambda)*(1-lambda)
	}
	wantSameVector(t, "three steps' spectrum", swept("admm:inner=proxgrad,p=3"), want, 1e-9)
	one, many := swept("admm:p=1").Condition(), swept("admm:p=100").Condition()
	if !(one < pdhg.Condition()/4 && many < 1.001) {
		t.Errorf("BCD's condition is %g after one epoch and %g after 100; PDHG's is %g", one, many, pdhg.Condition())
	}
	if got := swept("admm:inner=fista,p=3"); got != nil {
		t.Errorf("FISTA is not linear, yet has the spectrum %v", got)
	}
}

func TestSpectrumAtTheEndsOfTheSettingsRange(t *testing.T) {
	got := mustSpectrum(t, mustStudy(t, studyProblems()["rof"]), studyMethod(t, "admm:tau=1e-100,ridge=1e100"))
	if len(got) != 29 || !(got[28] > 7e-200 && got[28] < 8e-200) {
		t.Errorf("got %v, want 29 values up to τ‖D‖²/ridge", got)
	}
}

func TestStudyRefusesALargeProblem(t *testing.T) {
	_, err := NewStudy(Problem{F: prox.Zero{}, G: prox.L1{Weight: 1}, A: &linops.Gradient{Rows: 100, Cols: 100}})
	if err == nil || !strings.Contains(err.Error(), "reduce it") {
		t.Errorf("got %v", err)
	}
}

func TestStudyOfAZeroOperator(t *testing.T) {
	s := mustStudy(t, Problem{F: prox.SquaredL2{Weight: 1, Center: []float64{2}}, G: prox.L1{Weight: 1}, A: &linops.Gradient{Rows: 1, Cols: 1}})
	for _, text := range []string{"pdhg:tau=1", "diagonal", "admm:tau=1"} {
		m := studyMethod(t, text)
		if _, err := s.SweptSpectrum(t.Context(), m); err != nil {
			t.Error(err)
		}
		if o := mustObserve(t, s, m, 5); o.Slack != 1 || len(mustSpectrum(t, s, m)) != 0 {
			t.Errorf("%s: slack %g, want all of it and no spectrum", text, o.Slack)
		}
	}
}
