package linops_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/linops"
)

func TestAScanByCoilsIsTheSumThatDefinesIt(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	draw := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = random.NormFloat64()
		}
		return values
	}
	for _, shape := range []linops.Shape{{1, 1, 1}, {2, 4, 6}, {3, 5, 4}, {2, 1, 7}} {
		size, rows, cols := shape.Size(), shape[1], shape[2]
		n := rows * cols
		x, re, im, mask := draw(2*n), draw(size), draw(size), draw(n)
		coils := linops.Chain(linops.Fourier(shape), linops.Modulation(size, n, re, im))
		a := linops.Chain(linops.Modulation(size, size, mask, nil), coils)
		got := make([]float64, 2*size)
		a.Apply(got, x)
		for i := range size {
			var want complex128
			for j := range n {
				turns := float64((i%n/cols-rows/2)*(j/cols-rows/2))/float64(rows) + float64((i%cols-cols/2)*(j%cols-cols/2))/float64(cols)
				want += cmplx.Rect(mask[i%n]/math.Sqrt(float64(n)), -2*math.Pi*turns) * complex(re[i/n*n+j], im[i/n*n+j]) * complex(x[j], x[n+j])
			}
			if cmplx.Abs(complex(got[i], got[size+i])-want) > 1e-12 {
				t.Fatalf("%v: entry %d is %g%+gi, want %g", shape, i, got[i], got[size+i], want)
			}
		}
		if err := linops.CheckAdjoint(a); err != nil {
			t.Errorf("%v: %v", shape, err)
		}
		matrix := mat.NewDense(2*n, 2*size, nil)
		for j := range 2 * n {
			clear(x)
			x[j] = 1
			coils.Apply(matrix.RawRowView(j), x)
		}
		var svd mat.SVD
		svd.Factorize(matrix, mat.SVDNone)
		if got, want := linops.NormSquared(coils), math.Pow(svd.Values(nil)[0], 2); got < want || got > want*(1+1e-9) {
			t.Errorf("%v: the squared norm is %g, want %g", shape, got, want)
		}
		byRow, byColumn := linops.AbsSums(coils)
		exactRows, exactColumns := linops.Entries(coils).AbsSums()
		for i, sum := range append(exactRows, exactColumns...) {
			if bound := append(byRow, byColumn...)[i]; bound < sum*(1-1e-12) {
				t.Fatalf("%v: sum %d is %g, above its bound %g", shape, i, sum, bound)
			}
		}
	}
}
