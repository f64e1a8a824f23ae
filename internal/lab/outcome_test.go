package lab

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// noConjugate is a function whose conjugate gives no bound.
type noConjugate struct{ prox.Function }

func (noConjugate) Conjugate([]float64) float64 { return math.Inf(1) }

func residualProblem() solve.Problem {
	p := stepProblem()
	p.F = noConjugate{p.F}
	return p
}

// infeasibleProblem asks for a difference of 1 past the end of a signal, where it is always 0.
func infeasibleProblem() solve.Problem {
	return solve.Problem{
		F: prox.L1{Weight: 1}, G: prox.Point{Center: slices.Repeat([]float64{1}, 8)}, A: &linops.Gradient{Rows: 1, Cols: 4},
	}
}

func referenceOf(t *testing.T, p solve.Problem) Reference {
	t.Helper()
	got, err := NewInstance(&problem.Instance{Problem: p}).Reference(t.Context(), Search{Tol: 1e-6})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestOnlyBoundsCertify(t *testing.T) {
	for name, c := range map[string]struct {
		problem         solve.Problem
		reference       Reference
		certified, says bool
	}{
		"its own bounds":        {stepProblem(), Reference{}, true, false},
		"a certified reference": {stepProblem(), referenceOf(t, stepProblem()), true, false},
		"a given optimum":       {stepProblem(), Given(stepOptimum), false, false},
		"its residuals":         {residualProblem(), Reference{}, false, true},
		"an estimated optimum":  {residualProblem(), referenceOf(t, residualProblem()), false, true},
	} {
		got := finish(t, c.problem, Spec{Method: method(t, "pdhg"), Goal: Goal{Tol: 1e-6, MaxIter: 1e4, Reference: c.reference}})
		if got.Status != solve.Converged || got.Certified != c.certified || strings.Contains(got.Note, "Not certified") != c.says {
			t.Errorf("by %s: %+v", name, got)
		}
	}
}

func TestReferenceFromResiduals(t *testing.T) {
	got := referenceOf(t, residualProblem())
	if !got.Estimated || !got.Resolves(1e-6) || solve.Gap(got.Optimum, stepOptimum) > 1e-7 {
		t.Errorf("got %+v", got)
	}

	// No gap can be relative to an estimate of 0.
	zero := residualProblem()
	zero.F = noConjugate{prox.SquaredL2{Weight: 2, Center: slices.Repeat([]float64{0.3}, 8)}}
	goal := Goal{Tol: 1e-6, MaxIter: 1e4, Reference: referenceOf(t, zero)}
	if run := finish(t, zero, Spec{Method: method(t, "pdhg"), Goal: goal}); run.Status != solve.Converged {
		t.Errorf("against %+v: %+v", goal.Reference, run)
	}
}

func TestReferenceOfAnInfeasibleProblem(t *testing.T) {
	got := referenceOf(t, infeasibleProblem())
	if got.Known || got.Verdict != solve.Infeasible || got.Note == "" || got.Bounds != NoBounds() {
		t.Errorf("got %+v", got)
	}
}

func TestARunThatEndsShortHandsBackItsBest(t *testing.T) {
	p, spec := stepProblem(), Spec{Method: method(t, "pdhg:tau=1,overstep=20"), Detail: FileDetail, Goal: Goal{Tol: 1e-9, MaxIter: 40}}
	run, err := Start(t.Context(), p, spec)
	if err == nil {
		err = run.Finish(t.Context(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	got, trace := run.Solution(), run.Result().Trace
	ax := make([]float64, 16)
	p.A.Apply(ax, got.X)
	if objective := p.F.Value(got.X) + p.G.Value(ax); got.Iteration >= 40 || solve.Gap(objective, got.Objective) > 1e-12 {
		t.Errorf("got %+v, whose objective is %g", got, objective)
	}
	if i := slices.IndexFunc(trace, func(at Point) bool { return at.Objective < got.Objective }); i >= 0 {
		t.Errorf("got %+v, though it passed %+v", got, trace[i])
	}
}

func TestAdviceFitsTheCause(t *testing.T) {
	p := stepProblem()
	best := solve.Best(p).String()
	for _, c := range []struct {
		method string
		status solve.Status
		gap    float64
		want   string
	}{
		{best, solve.Converged, 0, ""},
		{best, solve.Cancelled, 1, ""},
		{best, solve.MaxIter, 3e-6, "close: raise --max-iter"},
		{best, solve.Timeout, 3e-4, "--timeout, or accept --tol 1e-03"},
		{"pdhg", solve.MaxIter, 0.5, best},
		{"pdhg:overstep=3", solve.Diverged, math.Inf(1), "overstep"},
		{"admm:tau=100", solve.Diverged, math.Inf(1), "tau=auto"},
		{"pdhg", solve.Infeasible, math.Inf(1), "constraint"},
		{"pdhg", solve.Unbounded, math.Inf(1), "bound"},
		{"pdhg", solve.Inconsistent, math.Inf(1), "CheckConjugate"},
	} {
		got := Advice(p, Result{Method: method(t, c.method), Status: c.status, Gap: c.gap}, 1e-6)
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s, %s: got %q, want %q", c.method, c.status, got, c.want)
		}
	}
}
