package solve

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// studyProblems returns a small random problem of each structure. The matrices
// have a zero row and a zero column.
func studyProblems() map[string]Problem {
	const rows, cols, n = 5, 6, 30
	rng := rand.New(rand.NewPCG(3, 5))
	uniform := func(size int, low, high float64) []float64 {
		v := make([]float64, size)
		for i := range v {
			v[i] = low + (high-low)*rng.Float64()
		}
		return v
	}
	matrix := func(height int, low float64) *linops.Sparse {
		start, columns := []int{0, 0}, []int32{}
		for range height - 1 {
			for _, j := range rng.Perm(n - 1)[:8] {
				columns = append(columns, int32(j))
			}
			start = append(start, len(columns))
		}
		a, err := linops.NewSparse(height, n, start, columns, uniform(len(columns), low, 1))
		if err != nil {
			panic(err)
		}
		return a
	}
	d, tv := &linops.Gradient{Rows: rows, Cols: cols}, prox.L1{Weight: 1}
	mass := uniform(n, 0, 1)
	floats.AddConst(-floats.Sum(mass)/n, mass)
	return map[string]Problem{
		"tvl1": {F: prox.L1{Weight: 1.5, Center: uniform(n, 0, 1)}, G: tv, A: d},
		"rof":  {F: prox.SquaredL2{Weight: 10, Center: uniform(n, 0, 1)}, G: tv, A: d},
		"graphcut": {
			F: prox.LinearBox{Slope: uniform(n, -2, 2), Upper: 1}, G: tv,
			A: &linops.Gradient{Rows: rows, Cols: cols, Weights: uniform(2*n, 0.05, 1)},
		},
		"emd": {F: prox.L21{}, G: prox.Point{Center: mass}, A: &linops.Divergence{Rows: rows, Cols: cols, H: 1.25}},
		"ct": {
			F: prox.Zero{}, A: linops.Stack{matrix(20, 0), d},
			G: prox.Blocks{
				{Size: 20, Function: prox.SquaredL2{Weight: 1, Center: uniform(20, 0, 4)}},
				{Size: 2 * n, Function: prox.L1{Weight: 0.1}},
			},
		},
		"lasso":     {F: prox.L1{Weight: 0.1}, G: prox.SquaredL2{Weight: 1, Center: uniform(20, -1, 1)}, A: matrix(20, -1)},
		"isotropic": {F: prox.SquaredL2{Weight: 10, Center: uniform(n, 0, 1)}, G: prox.L21{}, A: d},
	}
}

// forStudyCases runs check on each problem with each of the methods that applies to it.
func forStudyCases(t *testing.T, methods []string, check func(t *testing.T, s *Study, m Method)) {
	for name, p := range studyProblems() {
		s := mustStudy(t, p)
		for _, text := range methods {
			if m := studyMethod(t, text); m.Validate(p) == nil {
				t.Run(name+"/"+text, func(t *testing.T) { check(t, s, m) })
			}
		}
	}
}

func mustStudy(t *testing.T, p Problem) *Study {
	t.Helper()
	s, err := NewStudy(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func studyMethod(t *testing.T, text string) Method {
	t.Helper()
	m, err := ParseMethod(text)
	if err != nil {
		t.Fatal(err)
	}
	return m.Normalized()
}

func mustObserve(t *testing.T, s *Study, m Method, steps int) *Observation {
	t.Helper()
	o, err := s.Observe(t.Context(), m, steps)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// tabulate returns the matrix of a linear map.
func tabulate(rows, cols int, apply func(dst, x []float64)) *mat.Dense {
	a, column := mat.NewDense(rows, cols, nil), make([]float64, rows)
	for j := range cols {
		unit := make([]float64, cols)
		unit[j] = 1
		apply(column, unit)
		a.SetCol(j, column)
	}
	return a
}

// denseM2AndK returns M₂ and AM₁⁻¹Aᵀ, from the products that the iteration uses.
func denseM2AndK(a linops.Operator, m Method) (m2, k *mat.Dense) {
	rows, cols := a.Dims()
	mt, err := m.newMetric(compute.NewMachine(kernel.Fastest, 1).Prepare(terms.Split(prox.Zero{}, prox.Zero{}, a)), cmp.Or(m.Tau, 1))
	if err != nil {
		panic(err)
	}
	return tabulate(rows, rows, mt.ApplyM2), tabulate(rows, rows, func(dst, z []float64) {
		x := make([]float64, cols)
		a.Adjoint(x, z)
		floats.Mul(x, terms.Expand(mt.Step, cols))
		a.Apply(dst, x)
	})
}

func symmetricEigenvalues(t *testing.T, a *mat.Dense) []float64 {
	t.Helper()
	var eigen mat.EigenSym
	if n, _ := a.Dims(); !eigen.Factorize(mat.NewSymDense(n, a.RawMatrix().Data), false) {
		t.Fatal("no eigenvalues")
	}
	return eigen.Values(nil)
}

func wantSameVector(t *testing.T, what string, got, want []float64, tol float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d entries, want %d", what, len(got), len(want))
	}
	if d := floats.Distance(got, want, math.Inf(1)); !(d <= tol*max(1, floats.Norm(want, math.Inf(1)))) {
		t.Fatalf("%s is off by %g", what, d)
	}
}
