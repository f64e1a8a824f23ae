package solve

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// exceeds returns the first iteration at which value is over bound, or 0.
func exceeds(values, bounds []float64) int {
	for i, v := range values {
		if !(v <= bounds[i]+1e-9*math.Abs(bounds[i])+1e-12) {
			return i + 1
		}
	}
	return 0
}

func TestErgodicBoundHoldsForExactSteps(t *testing.T) {
	methods := []string{"pdhg:tau=0.02", "pdhg:tau=3", "diagonal", "admm:inner=proxgrad,tau=0.01,p=40,ridge=1"}
	forStudyCases(t, methods, func(t *testing.T, s *Study, m Method) {
		o := mustObserve(t, s, m, 200)
		if missing := o.Checklist.Missing(ErgodicTheorem); len(missing) > 0 {
			t.Fatalf("missing %v", missing)
		}
		if n := exceeds(o.ErgodicGap, o.ErgodicBound); n > 0 {
			t.Errorf("at N = %d the gap %g is over the bound %g", n, o.ErgodicGap[n-1], o.ErgodicBound[n-1])
		}
		if least := slices.Min(o.ErgodicGap); least < -1e-9 || !(slices.Max(o.ErgodicGap) > 0) {
			t.Errorf("the gaps run from %g to %g, want positive ones", least, slices.Max(o.ErgodicGap))
		}
	})
}

func TestOverstepBreaksTheErgodicBoundAndIsFlagged(t *testing.T) {
	o := mustObserve(t, mustStudy(t, studyProblems()["lasso"]), studyMethod(t, "pdhg:tau=1,overstep=10"), 500)
	if o.Checklist.Proves(ErgodicTheorem) || exceeds(o.ErgodicGap, o.ErgodicBound) == 0 || !o.Diverged {
		t.Errorf("diverged: %v; checklist: %v", o.Diverged, o.Checklist)
	}
	for _, series := range [][]float64{o.ErgodicGap, o.ErgodicBound, o.InnerError, o.Descent, o.Promised} {
		if len(series) != len(o.Lyapunov) || len(series) >= 500 {
			t.Errorf("a series has %d entries, and Lyapunov %d", len(series), len(o.Lyapunov))
		}
	}
}

func TestInnerErrorStaysUnderItsBound(t *testing.T) {
	var methods []string
	for _, settings := range []string{"tau=0.01,ridge=1", "tau=0.3,ridge=0.5", "tau=50,ridge=2000", "tau=0.003,ridge=0.01"} {
		methods = append(methods, "admm:inner=proxgrad,"+settings, "admm:inner=bcd,"+settings, "ct-block:inner=bcd,"+settings)
	}
	forStudyCases(t, methods, func(t *testing.T, s *Study, m Method) {
		for _, m.P = range []int{1, 2, 5, 20} {
			measured, proved, err := s.InnerErrorAt(t.Context(), m, 15, true)
			if err != nil || !(measured <= proved) || !terms.Finite(proved) || m.P == 1 && measured == 0 {
				t.Errorf("p = %d: measured %g, c(p) = %g, error %v", m.P, measured, proved, err)
			}
		}
	})
}

func TestNoInnerBoundIsClaimedOutsideTheStepRange(t *testing.T) {
	s := mustStudy(t, studyProblems()["rof"])
	for text, want := range map[string]bool{
		"admm:inner=proxgrad,tau=0.1,p=3,ridge=0.8": true, // 1/λmax is in range just if λmax < 2λmin
		"admm:inner=proxgrad,tau=0.1,p=3,ridge=0.7": false,
		"admm:inner=proxgrad,tau=0.1,p=3":           false,
		"admm:inner=proxgrad,p=3,ridge=1e6":         false,
		"admm:inner=bcd,tau=0.1,p=3,ridge=100":      false,
		"admm:inner=fista,tau=0.1,p=3,ridge=100":    false,
	} {
		_, proved, err := s.InnerErrorAt(t.Context(), studyMethod(t, text), 1, false)
		if o := mustObserve(t, s, studyMethod(t, text), 20); err != nil || terms.Finite(proved) != want || o.Checklist.Proves(InnerTheorem) != want {
			t.Errorf("%s: c(p) = %g, error %v, checklist %v", text, proved, err, o.Checklist.Missing(InnerTheorem))
		}
	}
}

// printedC is c(p) as the paper prints it, with l = 0 for proximal gradient.
func printedC(b InnerBound, p float64) float64 {
	rho := math.Sqrt(1 - b.Step*(2*b.Min-b.Step*b.Max*b.Max))
	if b.Blocks > 0 {
		rho = 1 - (1-rho)*(1-rho)/(2*b.Step)
	}
	return (float64(max(b.Blocks, 1))*b.Max + 1/b.Step) * (math.Pow(rho, p) + math.Pow(rho, p-1)) / (1 - math.Pow(rho, p))
}

func TestInnerBoundIsThePapersAtUnitScale(t *testing.T) {
	for _, b := range []InnerBound{{2, 3, 0, 0.3}, {0.01, 5, 0, 1e-4}, {0.7, 1, 4, 0.02}, {0.2, 1, 2, 0.01}} {
		for _, p := range []int{1, 2, 30} {
			if got, want := b.C(p), printedC(b, float64(p)); math.Abs(got/want-1) > 1e-8 {
				t.Errorf("%+v: c(%d) = %g, want %g", b, p, got, want)
			}
			scaled := InnerBound{100 * b.Min, 100 * b.Max, b.Blocks, b.Step / 100}
			if got, want := scaled.C(p), 100*b.C(p); math.Abs(got/want-1) > 1e-8 {
				t.Errorf("%+v: c(%d) = %g, want it to scale with M₂ to %g", scaled, p, got, want)
			}
		}
	}
	// For M₂ = I, θ = 1 − γ, and the least of the four limits is 1/(4√2·l).
	if got, want := (InnerBound{Min: 1, Max: 1, Blocks: 4}).StepLimit(), 1/(16*math.Sqrt2); math.Abs(got/want-1) > 1e-12 {
		t.Errorf("BCD's step limit is %g, want %g", got, want)
	}
}

// M₂ = 10·I with γ = 1/(4lλmax) = 0.025 is in the printed range for BCD.
func TestPrintedBCDConstantIsNegativeForALargeM2(t *testing.T) {
	b := InnerBound{Min: 10, Max: 10, Blocks: 1, Step: 0.025}
	if printed := printedC(b, 2); printed >= 0 || terms.Finite(b.C(2)) {
		t.Errorf("the paper's c(2) is %g and ours %g; want a negative one and none", printed, b.C(2))
	}
}

func TestLyapunovFallsAsPromised(t *testing.T) {
	problems := studyProblems()
	for _, name := range []string{"rof", "isotropic"} {
		s := mustStudy(t, problems[name])
		for _, text := range []string{
			"pdhg:tau=0.15", "pdhg:tau=5", "pdhg:tau=1,overstep=1.9", "diagonal",
			"admm:inner=proxgrad,tau=0.2,p=10,ridge=4", "admm:inner=proxgrad,tau=0.2,p=30,ridge=4,form=admm",
		} {
			o := mustObserve(t, s, studyMethod(t, text), 200)
			if missing := o.Checklist.Missing(DescentTheorem); len(missing) > 0 {
				t.Fatalf("%s, %s: missing %v", name, text, missing)
			}
			if n := exceeds(o.Promised, o.Descent); n > 0 {
				t.Errorf("%s, %s: step %d fell by %g, promised %g", name, text, n, o.Descent[n-1], o.Promised[n-1])
			}
			if slices.Min(o.Promised) < 0 || !(o.Promised[0] > 0) || slices.Min(o.Lyapunov) < -1e-9 {
				t.Errorf("%s, %s: least promise %g, least L − L* %g", name, text, slices.Min(o.Promised), slices.Min(o.Lyapunov))
			}
		}
	}
}

func TestDescentInequalityHoldsWithTheMeasuredError(t *testing.T) {
	s := mustStudy(t, studyProblems()["rof"])
	for _, text := range []string{"admm:tau=0.5", "admm:tau=0.5,ridge=1,p=2", "admm:inner=fista,tau=0.5,p=4"} {
		o := mustObserve(t, s, studyMethod(t, text), 100)
		if n := exceeds(o.Promised, o.Descent); n > 0 || o.Checklist.Proves(DescentTheorem) {
			t.Errorf("%s: broken at step %d; missing %v", text, n, o.Checklist.Missing(DescentTheorem))
		}
	}
}

// The paper's lemma asks for τ < μ/√2. C₁ ≻ 0 needs 1/τ < μ/√2.
func TestASmallTauLetsTheLyapunovFunctionRise(t *testing.T) {
	p := studyProblems()["rof"]
	p.F = prox.SquaredL2{Weight: 4, Center: p.F.(prox.SquaredL2).Center}
	s := mustStudy(t, p)
	for tau, falls := range map[float64]bool{0.02: false, 0.1: false, 0.5: true, 2: true, 5: true} {
		o := mustObserve(t, s, Method{Preconditioner: PDHG, Tau: tau}, 200)
		if least := slices.Min(o.Descent); (least >= 0) != falls || (o.C1 > 0) != falls || o.Checklist.Proves(DescentTheorem) != falls {
			t.Errorf("τ = %g: least descent %g, λmin(C₁) = %g", tau, least, o.C1)
		}
	}
}

type foreignFunction struct{ prox.Function }

func TestChecklistNamesWhatIsMissing(t *testing.T) {
	const (
		fixed, exact, ridge, step = "M₁ and M₂ stay fixed", "The z-step is exact", "M₂ ≻ 0", "Inner step γ in range"
		saddle, strong, coercive  = "A saddle point exists", "f is strongly convex", "The dual is coercive"
		c1, c2                    = "C₁ ≻ 0", "C₂ ≻ 0"
	)
	problems := studyProblems()
	foreign, unbalanced := problems["rof"], problems["emd"]
	foreign.F = foreignFunction{foreign.F}
	unbalanced.G = prox.Point{Center: slices.Repeat([]float64{1}, 30)}
	problems["foreign"], problems["unbalanced"] = foreign, unbalanced
	for _, c := range []struct {
		problem, method string
		want            []string
	}{
		{"rof", "admm:inner=proxgrad,tau=0.2,p=30,ridge=4", nil},
		{"rof", "admm:inner=proxgrad,tau=0.2,p=1,ridge=4", []string{exact, c2}},
		{"rof", "pdhg:tau=1,overstep=1.5", []string{"M₂ ≽ AM₁⁻¹Aᵀ"}},
		{"tvl1", "admm:tau=0.01", []string{exact, ridge, step, strong, c1, c2}},
		{"tvl1", "pdhg", []string{fixed, strong, c1}},
		{"emd", "pdhg:tau=0.1", []string{strong, coercive, c1}},
		{"unbalanced", "pdhg:tau=0.1", []string{saddle, strong, coercive, c1}},
		{"foreign", "pdhg:tau=1", []string{saddle, strong, coercive, c1}},
	} {
		var got []string
		o := mustObserve(t, mustStudy(t, problems[c.problem]), studyMethod(t, c.method), 30)
		for _, a := range o.Checklist.Missing(ErgodicTheorem | InnerTheorem | DescentTheorem) {
			got = append(got, a.Claim)
			if (a.Verdict == Unknown) != (c.problem == "foreign") {
				t.Errorf("%s, %s: %q %s", c.problem, c.method, a.Claim, a.Verdict)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s, %s: missing %q, want %q", c.problem, c.method, got, c.want)
		}
	}
}

func TestStudyStopsWhenCancelled(t *testing.T) {
	s, m := mustStudy(t, studyProblems()["rof"]), studyMethod(t, "admm:tau=1,p=1000000")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, observeErr := s.Observe(ctx, m, 1e6)
	_, sweptErr := s.SweptSpectrum(ctx, m)
	_, _, innerErr := s.InnerErrorAt(ctx, m, 1e6, false)
	for _, err := range []error{observeErr, sweptErr, innerErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want the context's error", err)
		}
	}
}
