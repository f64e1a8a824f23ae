package cholesky

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func matrix(a linops.Operator) linops.Matrix {
	return linops.Canonical(linops.Entries(a)).(linops.Matrix)
}

// randomMatrix has a few entries a row, some full rows and columns, and some rows that
// repeat others.
func randomMatrix(random *rand.Rand, rows, cols, fullRows, fullColumns, repeated int) (*mat.Dense, linops.Matrix) {
	b := mat.NewDense(rows, cols, nil)
	starts, columns, values := []int{0}, []int32{}, []float64{}
	for i := range rows {
		for j := range cols {
			if i >= rows-repeated {
				b.Set(i, j, b.At(i/2, j)-2*b.At(i/3, j))
			} else if i < fullRows || j < fullColumns || random.IntN(cols) < 2 {
				b.Set(i, j, random.NormFloat64())
			}
			if b.At(i, j) != 0 {
				columns, values = append(columns, int32(j)), append(values, b.At(i, j))
			}
		}
		starts = append(starts, len(values))
	}
	sparse, _ := linops.NewSparse(rows, cols, starts, columns, values)
	return b, matrix(sparse)
}

func TestSolvesWhatADenseProductGives(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = 0.1 + random.Float64()
		}
		return v
	}
	for _, c := range []struct{ rows, cols, fullRows, fullColumns, repeated int }{
		{1, 1, 1, 0, 0}, {5, 3, 0, 0, 0}, {40, 90, 0, 0, 0}, {40, 90, 0, 0, 6}, {30, 30, 30, 0, 0},
		{120, 60, 0, 0, 0}, {150, 200, 0, 3, 0}, {150, 100, 0, 4, 5}, {200, 600, 2, 0, 0}, {200, 600, 2, 2, 3},
	} {
		dense, b := randomMatrix(random, c.rows, c.cols, c.fullRows, c.fullColumns, c.repeated)
		a, err := Analyse(b, 1<<30)
		if err != nil || len(a.dense) != c.fullColumns {
			t.Fatalf("%v: %v, with the dense columns %v", c, err, a.dense)
		}
		f := a.NewFactor(kernel.Fastest)
		for _, d := range [][]float64{vector(c.rows), make([]float64, c.rows)} {
			w := vector(c.cols)
			var weighted, gram mat.Dense
			weighted.Apply(func(_, j int, v float64) float64 { return w[j] * v }, dense)
			gram.Mul(&weighted, dense.T())
			gram.Add(&gram, mat.NewDiagDense(c.rows, d))
			var want, got mat.VecDense
			want.MulVec(&gram, mat.NewVecDense(c.rows, vector(c.rows)))
			solution := mat.VecDenseCopyOf(&want)
			f.Factorise(w, d)
			f.Solve(solution.RawVector().Data)
			got.MulVec(&gram, solution)
			if miss := floats.Distance(got.RawVector().Data, want.RawVector().Data, 2); !(miss <= 1e-9*want.Norm(2)) {
				t.Errorf("%v, d[0] = %g: the residual is %g of %g", c, d[0], miss, want.Norm(2))
			}
		}
	}
}

func TestFillAndMemoryAreKnownBeforehand(t *testing.T) {
	for _, c := range []struct{ rows, cols, perUnknown int }{
		{1, 5000, 2}, // a line has no fill
		{64, 64, 20}, // the band of the natural order has 64
	} {
		b := matrix(&linops.Gradient{Rows: c.rows, Cols: c.cols}).T()
		a, err := Analyse(b, c.perUnknown*c.rows*c.cols)
		if err != nil {
			t.Fatalf("%v: %v", c, err)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		a.NewFactor(kernel.Fastest)
		runtime.ReadMemStats(&after)
		if used := int64(after.TotalAlloc - before.TotalAlloc); used > a.Bytes() || 2*used < a.Bytes() {
			t.Errorf("%v: a factor took %d bytes, and %d were foretold", c, used, a.Bytes())
		}
		if _, err := Analyse(b, a.Entries-1); !errors.Is(err, ErrFill) {
			t.Errorf("%v: over the limit, got %v", c, err)
		}
	}
}
