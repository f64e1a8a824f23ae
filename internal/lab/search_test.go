package lab

import (
	"context"
	"errors"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

func TestReferenceIsCertifiedPastTheToleranceAndCached(t *testing.T) {
	in := NewInstance(&problem.Instance{Problem: stepProblem()})
	slices := 0
	search := Search{Tol: 1e-6, Progress: func(Result) { slices++ }}
	got, err := in.Reference(t.Context(), search)
	if err != nil || !got.Resolves(1e-6) || got.Accuracy > 1e-8 {
		t.Fatalf("got %+v, %v", got, err)
	}
	if off := solve.Gap(got.Optimum, stepOptimum); off > got.Accuracy+1e-15 {
		t.Errorf("off by %g, but claims %g", off, got.Accuracy)
	}

	slices, search.Tol = 0, 1e-4
	if again, _ := in.Reference(t.Context(), search); again != got || slices > 0 {
		t.Errorf("a coarser tolerance solved again: %+v", again)
	}
	search.Tol = 1e-11
	if finer, _ := in.Reference(t.Context(), search); !finer.Resolves(1e-11) {
		t.Errorf("a finer tolerance got %+v", finer)
	}
}

func TestAPoolCertifiesEachProblemOnce(t *testing.T) {
	pool := NewPool(0)
	solved := func(lambda string) (did bool) {
		spec, share := problem.Spec{Problem: "rof", Set: map[string]string{"size": "8", "lambda": lambda}}, pool.Share()
		in, err := Build(t.Context(), share, spec, problem.Options{})
		if err == nil {
			_, err = in.Reference(t.Context(), Search{Share: share, Progress: func(Result) { did = true }})
		}
		if err != nil {
			t.Fatal(err)
		}
		return did
	}
	if first, other, again := solved("2"), solved("3"), solved("2"); !first || !other || again {
		t.Errorf("solved at first: %v, for another λ: %v, again: %v", first, other, again)
	}
}

func TestReferenceOfAZeroOptimum(t *testing.T) {
	p := stepProblem()
	p.F = prox.SquaredL2{Weight: 2, Center: []float64{.3, .3, .3, .3, .3, .3, .3, .3}}
	got, err := NewInstance(&problem.Instance{Problem: p}).Reference(t.Context(), Search{Tol: 1e-6})
	if err != nil || got.Optimum != 0 || !got.Known || got.Resolves(1e-6) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnInterruptedReferenceIsNotCached(t *testing.T) {
	in := NewInstance(&problem.Instance{Problem: stepProblem()})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := in.Reference(ctx, Search{Tol: 1e-6, Progress: func(Result) { cancel() }})
	if !errors.Is(err, context.Canceled) || in.memo.last.Load() != nil {
		t.Errorf("got %v, and cached %+v", err, in.memo.last.Load())
	}
}
