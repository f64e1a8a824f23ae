package problem_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

var generalMethods = []string{"", "pdhg", "diagonal", "admm:inner=bcd", "admm:inner=fista,p=3"}

func TestConstantPicturesConverge(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {6, 7}} {
		for _, level := range []float64{0, 0.4} {
			path := arrayFile(t, "flat.npy", shape[0], slices.Repeat([]float64{level}, shape[0]*shape[1])...)
			for _, name := range []string{"tvl1", "rof", "graphcut", "ct"} {
				for _, method := range generalMethods {
					in := build(t, name, path)
					s := solved(t, in, method, in.Spec.Kind().Tol)
					wantNear(t, fmt.Sprintf("%s %q on %v of %g", name, method, shape, level), s.Objective(), 0, 1e-4)
				}
			}
		}
	}
}

func TestARowAndAColumnHaveOneOptimum(t *testing.T) {
	values := speckled(1, 12, 1).Pix
	row, column := arrayFile(t, "row.npy", 1, values...), arrayFile(t, "column.npy", 12, values...)
	for _, name := range []string{"tvl1", "rof", "graphcut fg=1,1,1 bg=0,0,0"} {
		want := solved(t, build(t, name, row), "", 1e-7).Objective()
		for _, method := range generalMethods {
			wantNear(t, name+" "+method, solved(t, build(t, name, column), method, 1e-7).Objective(), want, 1e-6*math.Abs(want))
		}
	}
}

func TestAZeroMatrixLeavesAllOfB(t *testing.T) {
	matrix := textFile(t, "zero.mtx", "%%MatrixMarket matrix coordinate real general\n2 4 0\n")
	vector := textFile(t, "b.csv", "3\n4\n")
	for _, method := range generalMethods {
		wantNear(t, "lasso "+method, solved(t, build(t, "lasso", matrix, vector), method, 1e-6).Objective(), 12.5, 1e-4)
	}
	for _, method := range append([]string{"ct-block", "ct-diagonal"}, generalMethods...) {
		wantNear(t, "ct "+method, solved(t, build(t, "ct", "--matrix="+matrix, "--sinogram="+vector), method, 1e-6).Objective(), 12.5, 1e-4)
	}
}

func TestAwkwardNormsAreNotUnderestimated(t *testing.T) {
	vector := textFile(t, "b.csv", "3\n4\n")
	for _, c := range []struct {
		entries     []float64
		normSquared float64
	}{
		{[]float64{1, 10, 0, 1}, 51 + 10*math.Sqrt(26)},
		{[]float64{0, 1, 0, 0}, 1},
		{[]float64{1, 0, 0, 0.99}, 1},
	} {
		in := build(t, "lasso", arrayFile(t, "a.npy", 2, c.entries...), vector)
		if got := linops.NormSquared(in.Problem.A); got < c.normSquared || got > 1.05*c.normSquared {
			t.Errorf("%v: ‖A‖² is given as %g, want %g or just over", c.entries, got, c.normSquared)
		}
		for _, method := range generalMethods {
			solved(t, in, method, 1e-6)
		}
	}
}

func scaledFile(t *testing.T, scale float64) string {
	t.Helper()
	values := speckled(9, 11, 1).Pix
	floats.Scale(scale, values)
	return arrayFile(t, "scaled.npy", 9, values...)
}

func TestTVL1sOptimumScalesWithTheData(t *testing.T) {
	for _, lambda := range []string{"1e-6", "0.5", "2", "1e3"} {
		want := solved(t, build(t, "tvl1 lambda="+lambda, scaledFile(t, 1)), "", 1e-6).Objective()
		for _, scale := range []float64{65535, 1e-6} {
			got := solved(t, build(t, "tvl1 lambda="+lambda, scaledFile(t, scale)), "", 1e-6).Objective()
			wantNear(t, fmt.Sprintf("at λ = %s, the optimum over %g", lambda, scale), got/scale, want, 2e-6*want)
		}
	}
}

func TestExtremeScalesGiveAFiniteGap(t *testing.T) {
	vector := arrayFile(t, "b.npy", 9, speckled(9, 1, 1).Pix...)
	for _, scale := range []float64{65535, 1, 1e-6} {
		path := scaledFile(t, scale)
		for _, lambda := range []string{"1e-6", "1e3"} {
			for name, files := range map[string][]string{"tvl1": {path}, "rof": {path}, "ct": {path}, "lasso": {path, vector}} {
				for _, method := range generalMethods {
					_, gap, status := run(t, build(t, name+" lambda="+lambda, files...), method, solve.Goal{Tol: 1e-6, MaxIter: 200})
					if status == solve.Diverged || !(gap < math.Inf(1)) {
						t.Errorf("%s %q, λ = %s, scale %g: %s with the gap %g", name, method, lambda, scale, status, gap)
					}
				}
			}
		}
	}
}

func TestZeroRowsAndColumnsAreSolvedByEveryPreconditioner(t *testing.T) {
	// The detector is off to one side: some rays miss, and some pixels are never seen.
	scan := build(t, "ct size=10 beam=parallel angles=0,90 cells=8 detector-offset=3.25")
	rays, pixels := scan.Problem.A.(linops.Stack)[0].(*linops.Sparse).AbsSums()
	if !slices.Contains(rays, 0) || !slices.Contains(pixels, 0) {
		t.Fatal("the scan has no zero row or no zero column")
	}
	want := solved(t, scan, "", 1e-5).Objective()
	for _, method := range []string{"pdhg", "diagonal", "ct-block", "ct-diagonal"} {
		wantNear(t, "ct "+method, solved(t, scan, method, 1e-4).Objective(), want, 2e-4*want)
	}
	lasso := build(t, "lasso lambda=1", arrayFile(t, "a.npy", 2, 2, 0, 0, 0), textFile(t, "b.csv", "4\n3\n"))
	for _, method := range generalMethods {
		wantNear(t, "lasso "+method, solved(t, lasso, method, 1e-6).Objective(), 1.75+0.125+4.5, 1e-5)
	}
}

func TestEMDScalesEachMassToOne(t *testing.T) {
	in := build(t, "emd", arrayFile(t, "a.npy", 3, 5, 0, 0, 0, 0, 0, 0, 0, 0), arrayFile(t, "b.npy", 3, 0, 0, 0.25, 0, 0, 0, 0, 0, 0))
	wantNote(t, in, "each is scaled to 1")
	wantNear(t, "the distance in pixels", in.Extras(solved(t, in, "", 1e-6).Objective())[0].Value, 2, 1e-5)
}

func TestEMDBetweenEqualMassesIsZero(t *testing.T) {
	one, dot := scaledFile(t, 1), arrayFile(t, "dot.npy", 1, 3)
	for _, files := range [][]string{{one, one}, {one, scaledFile(t, 0.3)}, {dot, dot}} {
		for _, method := range generalMethods {
			wantNear(t, "the distance", solved(t, build(t, "emd", files...), method, 1e-3).Objective(), 0, 0)
		}
	}
}

func TestEMDRefusesWhatIsNotAMass(t *testing.T) {
	good := arrayFile(t, "good.npy", 2, 1, 2, 3, 4)
	negative := arrayFile(t, "negative.npy", 2, 9, 9, -1, 9)
	wantRefusal(t, spec("emd", good, arrayFile(t, "empty.npy", 2, 0, 0, 0, 0)), "empty.npy", "no mass")
	wantRefusal(t, spec("emd", negative, good), "negative.npy", "row 2, column 1", "cannot be negative")
	wantRefusal(t, spec("emd size=1", negative, good), "negative.npy", "cannot be negative")
	wide := arrayFile(t, "wide.npy", 2, 1, 2, 3, 4, 5, 6)
	wantRefusal(t, spec("emd", good, wide), "good.npy is 2×2", "wide.npy is 2×3")
	wantRefusal(t, spec("emd size=1", good, wide), "good.npy is 2×2", "wide.npy is 2×3")
}

func TestEMDOnALineIsTheAreaBetweenCumulativeSums(t *testing.T) {
	const n = 23
	values := speckled(2, n, 1).Pix
	from, to := values[:n], values[n:]
	cumulative := func(mass []float64) []float64 {
		sums := floats.CumSum(make([]float64, n), mass)
		floats.Scale(1/sums[n-1], sums)
		return sums
	}
	want := floats.Distance(cumulative(from), cumulative(to), 1) * 4 / (n - 1)
	for _, rows := range []int{1, n} {
		in := build(t, "emd", arrayFile(t, "from.npy", rows, from...), arrayFile(t, "to.npy", rows, to...))
		for _, method := range generalMethods {
			wantNear(t, "the distance by "+method, solved(t, in, method, 1e-6).Objective(), want, 2e-6*want)
		}
	}
}

func TestValuesThatWouldOverflowAreRefused(t *testing.T) {
	huge, plain := arrayFile(t, "huge.npy", 2, 1, -1e300), arrayFile(t, "plain.npy", 2, 1, 2)
	wantRefusal(t, spec("rof", huge), "huge.npy", "-1e+300", "rescale")
	wantRefusal(t, spec("lasso", huge, plain), "huge.npy", "rescale")
	wantRefusal(t, spec("lasso", plain, huge), "huge.npy", "rescale")
}
