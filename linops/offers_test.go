package linops_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestOffersAgreeWithTheProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for name, a := range operators() {
		if err := linops.CheckAdjoint(a); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		rows, cols := a.Dims()
		dense := denseOf(a)
		byRow, byColumn := linops.AbsSums(a)
		for i := range rows {
			if want := floats.Norm(mat.Row(nil, i, dense), 1); byRow[i] < want-1e-12 {
				t.Errorf("%s: row %d adds up to %v, over its bound %v", name, i, want, byRow[i])
			}
		}
		for j := range cols {
			if want := floats.Norm(mat.Col(nil, j, dense), 1); byColumn[j] < want-1e-12 {
				t.Errorf("%s: column %d adds up to %v, over its bound %v", name, j, want, byColumn[j])
			}
		}
		if m, ok := linops.Canonical(a).(linops.Matrix); ok && !mat.Equal(denseOf(m.T()), dense.T()) {
			t.Errorf("%s: T is not the transpose", name)
		}
		if sharded, ok := linops.Canonical(a).(linops.Sharded); ok {
			checkRanges(t, name, a.Apply, sharded.ApplyRange, rows, randomValues(random, cols, -1))
			checkRanges(t, name, a.Adjoint, sharded.AdjointRange, cols, randomValues(random, rows, -1))
		}
	}
}

func checkRanges(t *testing.T, name string, whole func(dst, v []float64), part func(dst, v []float64, from, to int), n int, v []float64) {
	t.Helper()
	want := make([]float64, n)
	whole(want, v)
	for _, size := range []int{1, 2, 7} {
		got := slices.Repeat([]float64{math.NaN()}, n)
		for to := n; to > 0; to -= size {
			part(got, v, max(to-size, 0), to)
		}
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s in ranges of %d:\n got %v\nwant %v", name, size, got, want)
		}
	}
}

func TestConvolutionMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	mirror := func(i, n int) int {
		for i < 0 || i >= n {
			if i = -1 - i; i < 0 {
				i += 2 * n
			}
		}
		return i
	}
	for range 60 {
		c := &linops.Convolution{Rows: 1 + random.IntN(9), Cols: 1 + random.IntN(40), KernelRows: 1 + random.IntN(7), KernelCols: 1 + random.IntN(7)}
		c.Kernel = randomValues(random, c.KernelRows*c.KernelCols, -1)
		n := c.Rows * c.Cols
		x, got, want := randomValues(random, n, -1), make([]float64, n), make([]float64, n)
		for p := range want {
			for k, w := range c.Kernel {
				i, j := p/c.Cols+c.KernelRows/2-k/c.KernelCols, p%c.Cols+c.KernelCols/2-k%c.KernelCols
				want[p] += w * x[mirror(i, c.Rows)*c.Cols+mirror(j, c.Cols)]
			}
		}
		if c.Apply(got, x); !floats.EqualApprox(got, want, 1e-12) || linops.CheckAdjoint(c) != nil {
			t.Fatalf("a %d×%d kernel is wrong on %d×%d pixels", c.KernelRows, c.KernelCols, c.Rows, c.Cols)
		}
		checkRanges(t, "Apply", c.Apply, c.ApplyRange, n, x)
		checkRanges(t, "Adjoint", c.Adjoint, c.AdjointRange, n, x)
	}
}

func TestAlgebraMatchesDenseMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	dense, _ := linops.NewDense(12, 12, randomValues(random, 144, -1))
	all := []linops.Operator{
		dense, linops.Diagonal(randomValues(random, 12, 0)), linops.Diagonal(randomValues(random, 12, -1)), foreign{dense},
		&linops.Gradient{Rows: 2, Cols: 3}, &linops.Divergence{Rows: 2, Cols: 3, H: 2},
		&linops.Convolution{Rows: 3, Cols: 4, KernelRows: 1, KernelCols: 2, Kernel: []float64{1, 3}},
	}
	check := func(what string, got linops.Operator, want *mat.Dense) {
		if !mat.EqualApprox(denseOf(got), want, 1e-12) || linops.CheckAdjoint(got) != nil {
			t.Errorf("the %s is wrong, as a %T", what, got)
		}
	}
	for _, a := range all {
		var scaled mat.Dense
		scaled.Scale(2.5, denseOf(a))
		check("multiple", linops.Scale(a, 2.5), &scaled)
		for _, b := range all {
			var product, sum mat.Dense
			if p := linops.Multiply(a, b); linops.Check(p) == nil {
				product.Mul(denseOf(a), denseOf(b))
				check("product", p, &product)
			}
			if s := linops.Add(a, b); linops.Check(s) == nil {
				sum.Add(denseOf(a), denseOf(b))
				check("sum", s, &sum)
			}
		}
	}
}

type wrongAdjoint struct{ *linops.Gradient }

func (w wrongAdjoint) Adjoint(dst, y []float64) {
	w.Gradient.Adjoint(dst, y)
	floats.Scale(-1, dst)
}

func TestCheckAdjointFindsAMistake(t *testing.T) {
	if err := linops.CheckAdjoint(wrongAdjoint{&linops.Gradient{Rows: 3, Cols: 3}}); err == nil || !strings.Contains(err.Error(), "does not match its Apply") {
		t.Errorf("got %v", err)
	}
}
