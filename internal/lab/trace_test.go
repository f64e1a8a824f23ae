package lab

import (
	"math"
	"slices"
	"testing"
)

func record(n int, gap func(k float64) float64) Trace {
	r := recorder{detail: ScreenDetail}
	for k := 1; k <= n; k++ {
		r.add(Point{Iteration: k, Gap: gap(float64(k)), Violation: gap(float64(k + 1))})
	}
	r.flush()
	return r.trace()
}

func TestTraceIsBoundedAndKeepsEarlyIterations(t *testing.T) {
	trace := record(1_000_000, func(k float64) float64 { return (2 + math.Sin(k)) / k })
	if len(trace) > 12_000 {
		t.Errorf("kept %d points of a million", len(trace))
	}
	for i, p := range trace {
		if i+1 < 2*ScreenDetail && p.Iteration != i+1 || i > 0 && p.Iteration <= trace[i-1].Iteration {
			t.Fatalf("point %d is iteration %d", i, p.Iteration)
		}
	}
	if last := trace[len(trace)-1].Iteration; last != 1_000_000 {
		t.Errorf("ends at %d", last)
	}
}

func TestTraceKeepsSpikes(t *testing.T) {
	spikes := map[float64]float64{70_001: 5, 90_003: 1e-12}
	trace := record(100_000, func(k float64) float64 {
		if v, ok := spikes[k]; ok {
			return v
		}
		return 1 / k
	})
	for k, v := range spikes {
		if !slices.ContainsFunc(trace, func(p Point) bool { return p.Iteration == int(k) && p.Gap == v }) {
			t.Errorf("lost the gap %g at %g", v, k)
		}
		if !slices.ContainsFunc(trace, func(p Point) bool { return p.Iteration == int(k)-1 && p.Violation == v }) {
			t.Errorf("lost the violation %g at %g", v, k-1)
		}
	}
}

func TestLevelled(t *testing.T) {
	for name, c := range map[string]struct {
		gap  func(k float64) float64
		want bool
	}{
		"plateau":       {func(k float64) float64 { return 1e-3 + 1/(k*k) }, true},
		"cycle":         {func(k float64) float64 { return math.Abs(math.Sin(k / 7)) }, true},
		"1/√k":          {func(k float64) float64 { return 1 / math.Sqrt(k) }, false},
		"ringing 1/k":   {func(k float64) float64 { return math.Abs(math.Sin(k/7)) / k }, false},
		"growing":       {func(k float64) float64 { return k }, false},
		"not certified": {func(float64) float64 { return math.Inf(1) }, false},
	} {
		if got := record(5000, c.gap).levelled(false); got != c.want {
			t.Errorf("%s: levelled is %v", name, got)
		}
	}
}
