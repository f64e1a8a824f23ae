package problem_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
)

func fitted(t *testing.T, in *problem.Instance) (names []string, values []float64) {
	t.Helper()
	for _, c := range in.Coefficients(solved(t, in, "", 1e-12).Primal(nil)) {
		names, values = append(names, c.Name), append(values, c.Value)
	}
	return names, values
}

// At the optimum the residual r sums to 0, and for a column a with the standard
// deviation s, ⟨a, r⟩/s is λ·sign(x), or within ±λ where x = 0.
func TestATableIsFittedInItsOwnUnits(t *testing.T) {
	const rows, lambda = 30, 4.0
	random := rand.New(rand.NewPCG(1, 2))
	columns, y := make([][]float64, 4), make([]float64, rows)
	table, listing := ",big,y,small,noise,same\n", ""
	for i := range y {
		row := []float64{1e4 + 1e3*random.NormFloat64(), 1e-3 * float64(random.IntN(3)), random.NormFloat64(), 0.1}
		y[i] = 50 + 2e-3*row[0] - 3e3*row[1] + 0.1*random.NormFloat64()
		table += fmt.Sprintf("%d,%v,%v,%v,%v,%v\n", 2*i, row[0], y[i], row[1], row[2], row[3])
		for j, v := range row {
			columns[j], listing = append(columns[j], v), listing+fmt.Sprintln(i+1, j+1, v)
		}
	}
	names, x := fitted(t, build(t, "lasso target=y intercept=true standardize=true lambda=4", textFile(t, "t.csv", table)))
	if want := []string{"big", "small", "noise", "same", "(intercept)"}; !slices.Equal(names, want) || x[2] != 0 || x[3] != 0 {
		t.Fatalf("got %q, %v", names, x)
	}
	residual := slices.Clone(y)
	floats.AddConst(-x[4], residual)
	for j, column := range columns {
		floats.AddScaled(residual, -x[j], column)
	}
	slope := func(j int) float64 { return floats.Dot(columns[j], residual) / stat.PopStdDev(columns[j], nil) }
	wantNear(t, "the residual's sum", floats.Sum(residual), 0, 1e-9)
	wantNear(t, "the slope of big", slope(0), lambda, 1e-3)
	wantNear(t, "the slope of small", slope(1), -lambda, 1e-3)
	wantNear(t, "the slope of noise", slope(2), 0, lambda)

	sparse := textFile(t, "a.mtx", "%%MatrixMarket matrix coordinate real general\n30 4 120\n"+listing)
	names, again := fitted(t, build(t, "lasso intercept=true standardize=true lambda=4", sparse, arrayFile(t, "b.npy", rows, y...)))
	if names[0] != "x1" || !floats.EqualApprox(again, x, 1e-4) {
		t.Errorf("the sparse form gives %q, %v, want %v", names, again, x)
	}
}

func TestCoefficientsAreSavedBesideTheirNames(t *testing.T) {
	in := build(t, "lasso target=y intercept=true standardize=true", textFile(t, "t.csv", "=1+1,\"a,b\",y\n0,1,5\n4,1,7\n"))
	path := filepath.Join(t.TempDir(), "fit")
	for _, ending := range []string{".csv", ".npy", ".mat", ".tif"} {
		if err := in.WriteRun(path+ending, []float64{1, 0}, nil); err != nil {
			t.Fatal(err)
		}
		if got := must(format.ReadVector(path + ending)).Values; !slices.Equal(got, []float64{0.5, 0, 5}) {
			t.Errorf("%s holds %v", ending, got)
		}
	}
	if got, want := string(must(os.ReadFile(path+".csv"))), "name,coefficient\n'=1+1,0.5\n\"a,b\",0\n(intercept),5\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMistakesWithATable(t *testing.T) {
	table, vector := textFile(t, "t.csv", "a,b,y\n1,0,5\n4,1,7\n2,2,1\n0,9,3\n"), textFile(t, "y.csv", "5\n7\n1\n3\n")
	wantRefusal(t, spec("lasso", table), "--target NAME")
	wantRefusal(t, spec("lasso target=z", table), `"z"`, "a, b and y")
	wantRefusal(t, spec("lasso target=y", vector), "no names")
	wantRefusal(t, spec("lasso target=y", table, vector), "only with one FILE")
	wantRefusal(t, spec("lasso target=y", textFile(t, "y.csv", "y\n1\n2\n")), "but the target")
	wantNote(t, build(t, "lasso", table, vector), "one of the columns")
}

func TestTheMatrixSettlesAFirstLineOfZero(t *testing.T) {
	vector := textFile(t, "b.csv", "0\n1.5\n2.5\n")
	wantNote(t, build(t, "lasso", arrayFile(t, "a.npy", 2, 1, 2), vector), "skipped as the heading")
	wantNote(t, build(t, "lasso", arrayFile(t, "a.npy", 3, 1, 2, 3), vector), "read as data")
}

func TestEachArrayOfAFileIsAnotherProblem(t *testing.T) {
	path := textFile(t, "data.txt", "# name: a\n# type: scalar\n1\n# name: b\n# type: scalar\n2\n")
	a, b := build(t, "rof", path+":a"), build(t, "rof", path+":b")
	if a.Fingerprint == b.Fingerprint || !strings.HasPrefix(b.Label, "data.txt:b") || !slices.Equal(b.Spec.Paths(), []string{path}) {
		t.Errorf("got the fingerprints %s and %s, the label %q and the paths %q", a.Fingerprint, b.Fingerprint, b.Label, b.Spec.Paths())
	}
}
