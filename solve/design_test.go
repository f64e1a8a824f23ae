package solve

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
)

// designedMethods use the keys and iterators that design a preconditioner.
var designedMethods = []string{
	"diagonal:balance=auto", "diagonal:balance=0.3,alpha=0", "diagonal:alpha=1.5", "pdhg:scale=on", "pdhg:scale=on,restart=halpern",
	"block:m2=diagonal,restart=halpern", "block:m2=gram,p=3", "block:m2=diagonal+scalar", "admm:order=colours,p=3", "admm:order=symmetric,p=2",
	"admm:order=shuffled,p=5,seed=3", "admm:inner=apcg,p=10", "admm:start=data,p=3", "columns:order=symmetric", "columns:order=colours,p=3",
	"columns:order=shuffled,p=3", "admm:inner=direct", "admm:inner=direct,restart=halpern", "admm:inner=direct,scale=off,ridge=0.01",
	"columns:inner=direct", "columns:inner=direct,restart=halpern", "admm:scale=on,order=symmetric,restart=halpern", "sweep:order=colours,seed=2", "spdhg:seed=2",
}

func TestDesignedMethodsReachKnownOptima(t *testing.T) {
	for name, known := range knownOptima() {
		forCases(t, map[string]Problem{name: known.Problem}, designedMethods, func(t *testing.T, p Problem, m Method) {
			s := mustNew(t, p, m)
			s.guard.armed = false
			if gap, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 20_000, Optimum: known.optimum, HasOptimum: true}); status != Converged {
				t.Errorf("%s with a gap of %g", status, gap)
			}
		})
	}
}

// iterateAfter returns x and z after some steps on the general path.
func iterateAfter(t *testing.T, p Problem, method string, steps int) []float64 {
	t.Helper()
	s := mustStart(t, p, mustParse(t, method), kernel.Fastest, 1, false)
	for range steps {
		s.Step()
	}
	return append(s.Primal(nil), s.Dual(nil)...)
}

func TestDesignsThatAreTheSameMethod(t *testing.T) {
	problems := gridProblems(5, 6)
	for _, c := range [][3]string{
		{"ct", "block:m2=scalar+gram,tau=0.1,p=2", "ct-block:tau=0.1,p=2"},
		{"ct", "block:m2=diagonal+gram,tau=0.1,p=2", "ct-diagonal:tau=0.1,p=2"},
		{"tvl1", "block:m2=scalar,tau=0.1", "pdhg:tau=0.1"},
		{"tvl1", "block:m2=diagonal,tau=0.1", "diagonal:balance=0.1"},
		{"tvl1", "admm:order=colours,tau=0.1", "admm:tau=0.1"},
		{"graphcut", "diagonal:alpha=1.0000000000001", "diagonal"},
		// With a ridge the subproblem has one solution, which each finds from any start.
		{"tvl1", "admm:warm=off,tau=0.1,p=100,ridge=0.5", "admm:tau=0.1,p=100,ridge=0.5"},
		{"tvl1", "admm:inner=fista,warm=off,tau=0.1,p=101,ridge=0.5", "admm:tau=0.1,p=100,ridge=0.5"},
		{"ct", "block:m2=gram,inner=exact,innertol=1e-14,warm=off,tau=0.1,ridge=0.5", "block:m2=gram,tau=0.1,p=400,ridge=0.5"},
		{"ct", "admm:inner=apcg,tau=0.01,p=400,ridge=0.5", "admm:tau=0.01,p=100,ridge=0.5"},
		{"emd", "admm:inner=direct,tau=0.1,ridge=0.5,overstep=0.5", "admm:tau=0.1,p=400,ridge=0.5,overstep=0.5"},
	} {
		got, want := iterateAfter(t, problems[c[0]], c[1], 6), iterateAfter(t, problems[c[0]], c[2], 6)
		if miss := floats.Distance(got, want, 2) / floats.Norm(want, 2); !(miss < 1e-6) {
			t.Errorf("on %s, %s is %g from %s", c[0], c[1], miss, c[2])
		}
	}
}

func TestEachKeyChangesTheIterates(t *testing.T) {
	p := gridProblems(5, 6)["graphcut"]
	methods := []string{
		"admm:tau=1", "admm:tau=1,order=natural", "admm:tau=1,order=symmetric", "admm:tau=1,order=shuffled", "admm:tau=1,order=shuffled,seed=1",
		"admm:tau=1,warm=off", "admm:tau=1,inner=apcg", "admm:tau=1,inner=apcg,seed=1", "spdhg:tau=1", "spdhg:tau=1,seed=1",
		"diagonal", "diagonal:balance=2", "diagonal:alpha=0", "pdhg:tau=1", "pdhg:tau=1,scale=on",
	}
	var seen [][]float64
	for _, method := range methods {
		w := iterateAfter(t, p, method, 4)
		if k := slices.IndexFunc(seen, func(other []float64) bool { return slices.Equal(w, other) }); k >= 0 {
			t.Errorf("%s has the iterates of %s", method, methods[k])
		}
		if seen = append(seen, w); !slices.Equal(w, iterateAfter(t, p, method, 4)) {
			t.Errorf("%s does not repeat itself", method)
		}
	}
}

func TestEveryKeyReadsBackEachOfItsValues(t *testing.T) {
	for _, key := range Keys() {
		for _, value := range key.Values {
			taken := false
			for _, text := range []string{"admm", "admm:inner=exact", "admm:inner=apcg", "block", "diagonal", "columns"} {
				m, err := mustParse(t, text).With(key.Name, value)
				if err != nil {
					continue
				}
				taken = true
				if got := m.Value(key.Name); mustParse(t, m.String()) != m || got != value && got != key.Default {
					t.Errorf("%s with %s=%s is %s, whose value is %q", text, key.Name, value, m, got)
				}
			}
			if !taken {
				t.Errorf("no method takes %s=%s", key.Name, value)
			}
		}
	}
}

func TestKeysThatDoNotApplyAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"admm:m2=gram": "or use block", "block:m2=full": "scalar, diagonal or gram", "block:m2=gram+": "joined by +",
		"pdhg:balance=2": "or use diagonal", "diagonal:alpha=3": "from 0 to 2", "diagonal:balance=-1": "auto, or a positive",
		"admm:inner=fista,order=natural": "inner=bcd", "admm:order=random": "use auto, colours,", "pdhg:warm=off": "has none",
		"admm:seed=1": "no random choice", "sweep:seed=-1": "a whole number", "admm:start=one": "use zero or data",
		"block:inner=direct": "use it with admm or columns", "admm:inner=direct,p=2": "solves once", "columns:inner=apcg": "use bcd, activeset or direct",
		"admm:inner=direct,form=admm": "leave out form", "block:m2=diagonal,accel=1": "leave one out", "sweep:scale=on": "scale equilibrates",
	} {
		if _, err := ParseMethod(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if err := mustParse(t, "block:m2=gram+gram+gram").Validate(gridProblems(3, 4)["ct"]); err == nil || !strings.Contains(err.Error(), "has 2") {
		t.Errorf("three words for two terms: %v", err)
	}
}

func TestEveryDesignMeetsTheStepCondition(t *testing.T) {
	for name, p := range gridProblems(4, 5) {
		study := mustStudy(t, p)
		forCases(t, map[string]Problem{name: p}, designedMethods, func(t *testing.T, _ Problem, m Method) {
			if spectrum, err := study.Spectrum(m); err != nil || spectrum.Slack() < 0 {
				t.Errorf("the slack is %g, %v", spectrum.Slack(), err)
			}
		})
	}
}

func TestTheChecklistKnowsWhichDesignsAreAlgorithm1(t *testing.T) {
	problems := gridProblems(4, 5)
	for _, c := range []struct {
		problem, method string
		ergodic         bool
	}{
		{"rof", "diagonal:balance=0.5,alpha=0.5,start=data", true}, {"ct", "pdhg:tau=1,scale=on", true}, {"emd", "admm:inner=direct,tau=0.1", true},
		{"rof", "diagonal:balance=auto", false}, {"rof", "admm:inner=direct,tau=0.1", false}, {"rof", "admm:inner=exact,tau=0.1,warm=off", false},
	} {
		o := mustObserve(t, mustStudy(t, problems[c.problem]), mustParse(t, c.method), 40)
		if o.Checklist.Proves(ErgodicTheorem) != c.ergodic {
			t.Errorf("%s on %s lacks %v", c.method, c.problem, o.Checklist.Missing(ErgodicTheorem))
		}
		for i, gap := range o.ErgodicGap {
			if c.ergodic && gap > o.ErgodicBound[i] {
				t.Errorf("%s on %s: the gap %g is over its bound %g", c.method, c.problem, gap, o.ErgodicBound[i])
			}
		}
	}
}

func TestTunedDiagonalRivalsTunedPDHG(t *testing.T) {
	testenv.Slow(t)
	var ratios geometricMean
	for name, p := range gridProblems(12, 12) {
		reference := mustNew(t, p, Best(p))
		runTo(reference, Goal{Tol: 1e-7, MaxIter: 5000})
		_, columns := linops.AbsSums(p.A)
		fewest := func(format string, unit float64) int {
			goal := Goal{Tol: 1e-4, MaxIter: 1500, Optimum: reference.Objective(), HasOptimum: true}
			for power := range 16 {
				s := mustNew(t, p, mustParse(t, fmt.Sprintf(format, unit*math.Pow(2, 1-float64(power)/2))))
				runTo(s, goal)
				goal.MaxIter = s.Iteration()
			}
			return goal.MaxIter
		}
		pdhg, diagonal := fewest("pdhg:tau=%g", 1), fewest("diagonal:balance=%g", floats.Sum(columns)/float64(len(columns)))
		t.Logf("%s: diagonal takes %d iterations, and pdhg %d", name, diagonal, pdhg)
		ratios.include(float64(diagonal) / float64(pdhg))
	}
	if ratios.or(1) >= 1 {
		t.Errorf("diagonal takes %.2f of pdhg's iterations, in the geometric mean", ratios.or(1))
	}
}
