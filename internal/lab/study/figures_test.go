package study

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

func sample(t *testing.T, name string, set map[string]string) *problem.Instance {
	t.Helper()
	in, err := problem.Build(problem.Spec{Problem: name, Set: set}, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestTheDrawnSaddleIsTheKinkProblems(t *testing.T) {
	p := sample(t, "kink", nil).Problem
	for _, x := range []float64{-1, 0, 1.5, 2, 3.25} {
		if want := p.F.Value([]float64{x}) + p.G.Value([]float64{x}); math.Abs(KinkObjective(x)-want) > 1e-15 {
			t.Errorf("Φ(%g) = %g, want %g", x, KinkObjective(x), want)
		}
	}
	path, err := Path(p, solve.Method{Preconditioner: solve.PDHG, Tau: 0.2, Overstep: 0.04}, 600)
	if end := path[600]; err != nil || math.Abs(end.X[0]-2) > 1e-9 || math.Abs(end.Z[0]-KinkDual) > 1e-9 {
		t.Errorf("the run ends at %v, with error %v", end, err)
	}
	// By hand: the slopes at 0, 2.5 and 1.75 are −2.5, 0.75 and −1.625.
	if got := KinkDescent(1, 3); !slices.Equal(got, []float64{0, 2.5, 1.75, 3.375}) {
		t.Errorf("gradient descent goes %v", got)
	}
}

// For a row of weight w, the z-step gives reply − z⁺ = (w/σ)(z⁺ − z), and 1/σ = τ‖A‖².
func TestTheLagIsTheRowsWeightOverItsStep(t *testing.T) {
	p := sample(t, "toy", map[string]string{"conditioning": "5"}).Problem
	path, err := Path(p, solve.Method{Preconditioner: solve.PDHG, Tau: 1.5}, 100)
	if err != nil {
		t.Fatal(err)
	}
	for row, weight := range []float64{1, 1.0 / 25} {
		if got, want := Lag(p, path, row), weight*1.5*linops.NormSquared(p.A); math.Abs(got/want-1) > 1e-6 {
			t.Errorf("row %d lags by %g, want %g", row, got, want)
		}
	}
}

func TestTravelIsWhenEachVariableLastWasFar(t *testing.T) {
	p, m := sample(t, "toy", nil).Problem, solve.Method{Preconditioner: solve.PDHG, Tau: 1.5}
	path, _ := Path(p, m, 1500)
	var want Travel
	for k, at := range path {
		if floats.Distance(at.X, path[1500].X, 2) > 0.1*floats.Norm(path[1500].X, 2) {
			want.X = k + 1
		}
		if floats.Distance(at.Z, path[1500].Z, 2) > 0.1*floats.Norm(path[1500].Z, 2) {
			want.Z = k + 1
		}
	}
	got, err := MeasureTravel(t.Context(), p, m, 1500)
	if err != nil || got != want {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// DᵀD has the eigenvalues 4sin²(πi/2n) + 4sin²(πj/2n), and ‖Dv‖² is the eigenvalue of a unit v.
func TestAGradientsSlowDirectionsAreItsSmoothOnes(t *testing.T) {
	const n = 8
	in := sample(t, "rof", map[string]string{problem.KeySize: "8"})
	s, err := solve.NewStudy(in.Problem)
	if err != nil {
		t.Fatal(err)
	}
	d, err := directionsOf(in, s)
	if err != nil || len(d.All) != n*n-1 {
		t.Fatalf("got %v, %v", d, err)
	}
	least := 4 * math.Pow(math.Sin(math.Pi/(2*n)), 2)
	for _, v := range d.All {
		if got, want := math.Pow(d.Roughness(v), 2), least*v.Share/d.All[0].Share; math.Abs(got-want) > 1e-9 {
			t.Errorf("the direction with share %g has ‖Dv‖² = %g, want %g", v.Share, got, want)
		}
	}
	if tau := diagonalTau(in.Problem.A); tau != 0.25 {
		t.Errorf("diagonal's τ is %g", tau)
	}
}

// This is the chart of a fading inner error, at several p.
func TestTheInnerErrorFadesWithTheStep(t *testing.T) {
	in, _, err := ReduceWithin(nil, sample(t, "graphcut", map[string]string{problem.KeySize: "64"}))
	if err != nil {
		t.Fatal(err)
	}
	s, err := solve.NewStudy(in.Problem)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []int{1, 2, 3, 5, 10, 30} {
		m := solve.Method{Preconditioner: solve.ADMM, Tau: 10, P: p}
		o, err := s.Observe(t.Context(), m, 40)
		if err != nil {
			t.Fatal(err)
		}
		f, err := FadingOf(t.Context(), in.Problem, m, o)
		if last := len(f.Step) - 1; err != nil || last < 3 || f.Error[last] > f.Error[0]/10 || f.Step[last] > f.Step[0]/5 {
			t.Errorf("p = %d: steps %.2g, errors %.2g, %v", p, f.Step, f.Error, err)
		}
	}
}
