package problem_test

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
)

func sinogram(in *problem.Instance) []float64 {
	return prox.Canonical(in.Problem.G.(prox.Concat)[0].Function).(prox.Piecewise).Center
}

func TestTheDefaultGeometryIsThePapers(t *testing.T) {
	want := make([]float64, 36*28)
	must(samples.PaperScanner(20).Projector()).Apply(want, must(samples.SheppLogan.Draw(20, 0)).Pix)
	if !floats.EqualApprox(sinogram(build(t, "ct size=20")), want, 1e-12) {
		t.Error("the sinogram is not that of the paper's scanner")
	}
	noise := floats.Distance(sinogram(build(t, "ct size=20 noise=0.1")), want, 2) / floats.Norm(want, 2)
	wantNear(t, "the relative noise", noise, 0.1, 0.01)
}

func TestASavedScanIsReconstructedInEachGeometry(t *testing.T) {
	phantom := must(samples.Chest.Draw(12, 0)).Pix
	for _, geometry := range []string{
		"",
		"beam=parallel angles=0:5:175 size=12",
		"beam=flat cells=30 pitch=0.7 source-distance=20 detector-distance=35 pixel-size=0.8 size=12",
		"angles=350:-10:0 cells=25 detector-offset=0.3 flip-detector=true size=12",
	} {
		path := arrayFile(t, "scan.npy", 36, sinogram(build(t, "ct sample=chest size=12 "+geometry))...)
		in := build(t, "ct lambda=0.001 "+geometry, "--sinogram="+path)
		wantNote(t, in, "36 views")
		if x := solved(t, in, "", 1e-2).Primal(nil); !floats.EqualApprox(x, phantom, 0.02) {
			t.Errorf("%q: the reconstruction is %.2f", geometry, x)
		}
	}
}

func TestASinogramMustFitItsGeometry(t *testing.T) {
	sinogram := func(rows, cols int) string {
		return "--sinogram=" + arrayFile(t, "scan.npy", rows, make([]float64, rows*cols)...)
	}
	wantRefusal(t, spec("ct", sinogram(45, 36)), "scan.npy is 45×36", "36×45", "transposed")
	wantRefusal(t, spec("ct", sinogram(30, 45)), "scan.npy is 30×45", "36×45", "--angles")
	wantRefusal(t, spec("ct size=64", sinogram(36, 45)), "36×45", "36×91", "--size")
	wantRefusal(t, spec("ct cells=50", sinogram(36, 45)), "36×45", "36×50", "--cells")
	wantRefusal(t, spec("ct beam=parallel pitch=1 pixel-size=1e-9", sinogram(36, 45)), "--pixel-size")
}

func TestAMeasuredScanIsReducedByEnlargingItsPixels(t *testing.T) {
	s := spec("ct beam=parallel pitch=0.5", "--sinogram="+arrayFile(t, "scan.npy", 36, make([]float64, 36*40)...))
	wantNote(t, must(problem.Build(s, problem.Options{})), "40×40 pixels of side 0.5")
	in := must(problem.Build(s, problem.Options{MaxSide: 10}))
	wantNote(t, in, "10×10 pixels of side 2")
	if !in.Reduced || in.Spec.Size() != 10 {
		t.Errorf("reduced is %t, and the spec is %v", in.Reduced, in.Spec.Args())
	}
}

func TestAMatrixTakesThePlaceOfTheGeometry(t *testing.T) {
	simulated := build(t, "ct angles=0:30:150", arrayFile(t, "object.npy", 4, speckled(4, 6, 1).Pix...))
	system, b := simulated.Problem.A.(linops.Stack)[0].(*linops.Sparse), sinogram(simulated)
	var entries []string
	for i := range b {
		pixels, lengths := system.Row(i)
		for k, pixel := range pixels {
			entries = append(entries, fmt.Sprintln(i+1, pixel+1, lengths[k]))
		}
	}
	matrix := "--matrix=" + textFile(t, "r.mtx",
		fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d 24 %d\n%s", len(b), len(entries), strings.Join(entries, "")))
	want := solved(t, simulated, "", 1e-6).Objective()
	for _, rows := range []int{6, 1, len(b)} {
		in := build(t, "ct size=6", matrix, "--sinogram="+arrayFile(t, "b.npy", rows, b...))
		wantNear(t, "the optimum", solved(t, in, "", 1e-6).Objective(), want, 2e-6*want)
	}
	good := "--sinogram=" + arrayFile(t, "b.npy", 6, b...)
	wantRefusal(t, spec("ct", matrix, good), "24 columns", "--size")
	wantRefusal(t, spec("ct size=5", matrix, good), "no image 5 wide")
	wantRefusal(t, spec("ct", matrix, "--sinogram="+arrayFile(t, "b.npy", 2, 1, 2, 3, 4)), "b.npy is 2×2", "48×24")
}

func transposedFile(t *testing.T, rows int, values []float64) string {
	t.Helper()
	transposed := mat.DenseCopyOf(mat.NewDense(rows, len(values)/rows, values).T())
	return "--sinogram=" + arrayFile(t, "turned.npy", len(values)/rows, transposed.RawMatrix().Data...)
}

func TestASquareSinogramIsKnownAsTransposedByItsContent(t *testing.T) {
	b := sinogram(build(t, "ct size=24 cells=36"))
	wantNote(t, build(t, "ct size=24 cells=36", transposedFile(t, 36, b)), "looks transposed")
	if in := build(t, "ct size=24 cells=36", "--sinogram="+arrayFile(t, "b.npy", 36, b...)); len(in.Notes) != 1 {
		t.Errorf("the right way round has the notes %q", in.Notes)
	}
}

func TestASinogramTransposedAgainstItsMatrixIsRefused(t *testing.T) {
	matrix := "--matrix=" + testenv.Data(t, "ct/system-32.mtx.gz")
	wantRefusal(t, spec("ct", matrix, transposedFile(t, 36, sinogram(build(t, "ct size=32")))), "45×36", "36×45", "transposed")
}

// The scan is phantom "ta" of the Helsinki Tomography Challenge 2022.
func TestTheHelsinkiScan(t *testing.T) {
	testenv.Slow(t)
	in := build(t, "ct beam=flat angles=180:10:530 flip-detector=true pitch=0.2 source-distance=410.66 "+
		"detector-distance=553.74 size=128 pixel-size=0.59328 lambda=0.1", "--sinogram="+testenv.Data(t, "ct/htc-ta-sinogram.npy"))
	s := solved(t, in, "", 1e-5)
	wantInside(t, s.Bounds(), 5.4802774, 1e-7)
	truth := must(format.ReadGrid(testenv.Data(t, "ct/htc-ta-truth.png")))
	wantNear(t, "the correlation with the published segmentation", stat.Correlation(s.Primal(nil), truth.Pix, nil), 0.97, 0.005)
}
