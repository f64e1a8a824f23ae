package problem_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

// wantSameRuns checks that the methods, and the default, go the same way on two problems.
func wantSameRuns(t *testing.T, name string, a, b solve.Problem, tol float64, methods ...string) {
	t.Helper()
	if solve.Best(a) != solve.Best(b) {
		t.Errorf("%s: the defaults are %s and %s", name, solve.Best(a), solve.Best(b))
	}
	for _, method := range append(methods, "") {
		goal := solve.Goal{Tol: tol, MaxIter: 400}
		p, _, _ := run(t, &problem.Instance{Problem: a}, method, goal)
		q, _, _ := run(t, &problem.Instance{Problem: b}, method, goal)
		if p.Iteration() != q.Iteration() || !floats.EqualApprox(p.Primal(nil), q.Primal(nil), 1e-9) {
			t.Errorf("%s, method %q: %d iterations to %.15g, against %d to %.15g", name, method, p.Iteration(), p.Objective(), q.Iteration(), q.Objective())
		}
	}
}

func TestEachProblemEqualsItsTypedFormula(t *testing.T) {
	for _, kind := range problem.Kinds() {
		own := build(t, kind.Name+" size=24")
		typed := build(t, kind.Name+" size=24", "--objective="+own.Spec.Objective())
		methods := slices.DeleteFunc(slices.Clone(kind.Race), func(m string) bool { return m == problem.DefaultMethod })
		if kind.Name == "toy" { // typed, its weights go into A
			wantNear(t, "toy", solved(t, typed, "", 1e-9).Objective(), solved(t, own, "", 1e-9).Objective(), 1e-8)
			continue
		}
		wantSameRuns(t, kind.Name, own.Problem, typed.Problem, kind.Tol, methods...)
	}
}

func TestAFormulaOnFilesEqualsTheLibrarysProblem(t *testing.T) {
	g := speckled(12, 12, 1)
	picture, b := samples.Image{Rows: 12, Cols: 12, Channels: 1, Pix: g.Pix}, "b="+pictureFile(t, "b.png", g)
	scanner := samples.PaperScanner(12)
	system, sinogram := must(scanner.Projector()), make([]float64, 36*scanner.Cells)
	system.Apply(sinogram, g.Pix)
	matrix := must(linops.NewDense(12, 12, g.Pix))
	for objective, c := range map[string]struct {
		want solve.Problem
		lets string
	}{
		"lambda*norm1(b - x) + norm1(grad(x))":               {must(samples.TVL1(picture, 3)), b},
		"norm1(grad(x)) + lambda/2 * sum_squares(x - b)":     {must(samples.ROF(picture, 3)), b},
		"0.5*sum_squares(project(x) - b) + norm1(λ*grad(x))": {must(samples.CT(system, sinogram, 12, 12, 3)), "b=" + arrayFile(t, "s.npy", 36, sinogram...)},
		"sum_squares(A @ x - b)/2 + lambda*norm1(x)":         {must(samples.LassoOf(matrix, g.Pix[:12], 3)), "A=" + arrayFile(t, "A.npy", 12, g.Pix...) + "\nb=" + arrayFile(t, "b.npy", 12, g.Pix[:12]...)},
	} {
		typed := build(t, "formula lambda=3", "--objective="+objective, "--let="+c.lets)
		wantSameRuns(t, objective, c.want, typed.Problem, 1e-6, "pdhg:tau=0.01", "diagonal")
	}
}

func TestTheWorkedFormulasAreCertifiedAndRecoverTheirData(t *testing.T) {
	for _, sample := range must(problem.Lookup("formula")).Samples[:7] {
		x := solved(t, build(t, "formula size=48 sample="+sample), "", 1e-6).Primal(nil)
		large := floats.Count(func(v float64) bool { return math.Abs(v) > 1e-3 }, x)
		if sample == "basis-pursuit" && large != 4 || sample == "nnls" && floats.Min(x) < 0 || sample == "logistic" && large > 40 {
			t.Errorf("%s: x is %.3g", sample, x)
		}
	}
}

func TestAFormulasFingerprintFollowsItsMeaning(t *testing.T) {
	one, copied, other := textFile(t, "a.csv", "1\n2\n"), textFile(t, "b.csv", "1\n2\n"), textFile(t, "c.csv", "1\n3\n")
	of := func(objective string, lets ...string) string {
		return build(t, "formula", "--objective="+objective, "--let="+strings.Join(lets, "\n")).Fingerprint
	}
	first := of("lambda*norm1(w*x - p + q)", "p="+one, "q="+other, "w=2")
	if same := of(" λ * norm1(w*x − p+q)", "w=2.0", "q="+other, "p="+copied); same != first {
		t.Error("spacing, order or a file's name changes the fingerprint")
	}
	for _, changed := range []string{
		of("lambda*norm2(w*x - p + q)", "p="+one, "q="+other, "w=2"),
		of("lambda*norm1(w*x - p + q)", "p="+other, "q="+one, "w=2"),
		of("lambda*norm1(w*x - p + q)", "p="+one, "q="+other, "w=3"),
	} {
		if changed == first {
			t.Error("another problem has the same fingerprint")
		}
	}
}

func TestPicturesAreReducedTogetherAndVectorsNever(t *testing.T) {
	b, k := "b="+pictureFile(t, "b.png", speckled(40, 20, 3)), "k="+arrayFile(t, "k.npy", 9, samples.GaussianKernel(4).Pix...)
	in := must(problem.Build(spec("formula", "--objective=sum_squares(conv(x, k) - b)", "--let="+b+"\n"+k), problem.Options{MaxSide: 10}))
	if wantNote(t, in, "k.npy: reduced with the picture, to 3×3"); in.Rows != 10 || in.Cols != 5 || !in.Reduced || in.Spec.Size() != 10 {
		t.Errorf("got %s", in.Label)
	}
	signal := "--let=b=" + arrayFile(t, "b.npy", 40, speckled(40, 1, 1).Pix...)
	if in = must(problem.Build(spec("formula", "--objective=norm1(x - b)", signal), problem.Options{MaxSide: 10})); in.Rows != 40 {
		t.Errorf("got %s", in.Label)
	}
	wantRefusal(t, spec("formula size=10", "--objective=norm1(w*x - b)", "--let="+b+"\nw="+pictureFile(t, "w.png", speckled(41, 20, 1))), "40×20", "41×20")
}

func TestRestorationComesNearTheCleanPicture(t *testing.T) {
	clean := must(samples.Lighthouse.Draw(48, 1))
	kernel := samples.MotionKernel(3, 30)
	blurred, lost := clean.Blurred(kernel), samples.RandomMask(48, 48, 0.3, 1)
	damaged := slices.Clone(clean.Pix)
	floats.AddScaled(damaged, 5, lost.Pix)
	file := func(name string, rows int, values []float64) string { return arrayFile(t, name, rows, values...) }
	for _, c := range []struct {
		spec   problem.Spec
		before []float64
	}{
		{spec("deblur lambda=20000", file("b.npy", 48, blurred.Pix), "--kernel="+file("k.npy", kernel.Rows, kernel.Pix)), blurred.Pix},
		{spec("deblur lambda=20000 blur=motion radius=3 isotropic=true nonneg=true", file("b.npy", 48, blurred.Pix)), blurred.Pix},
		{spec("deblur lambda=20000 blur=motion radius=3 simulate=true", file("b.npy", 48, clean.Pix)), blurred.Pix},
		{spec("inpaint", file("b.npy", 48, damaged), "--mask="+file("m.npy", 48, lost.Pix)), floats.AddScaledTo(make([]float64, 48*48), clean.Pix, 0.3, lost.Pix)},
	} {
		x := solved(t, must(problem.Build(c.spec, problem.Options{})), "", 1e-4).Primal(nil)
		if after, before := floats.Distance(x, clean.Pix, 2), floats.Distance(c.before, clean.Pix, 2); after > before/2 {
			t.Errorf("%v: the error goes from %g to %g", c.spec.Args(), before, after)
		}
	}
}

func TestAReducedPictureTakesNothingFromUnderItsMask(t *testing.T) {
	lost := samples.RandomMask(32, 32, 0.7, 1)
	picture := format.Grid{Rows: 32, Cols: 32, Channels: 1, Depth: 8, Pix: slices.Repeat([]float64{0.2}, 32*32)}
	floats.AddScaled(picture.Pix, 0.8, lost.Pix)
	in := build(t, "inpaint size=13", pictureFile(t, "b.png", picture), "--mask="+arrayFile(t, "m.npy", 32, lost.Pix...))
	s, _, _ := run(t, in, "", solve.Goal{MaxIter: 1000})
	x := s.Primal(nil)
	wantNear(t, "the least", floats.Min(x), 0.2, 1e-4)
	wantNear(t, "the greatest", floats.Max(x), 0.2, 1e-4)
	wantRefusal(t, spec("inpaint", pictureFile(t, "b.png", picture), "--mask="+arrayFile(t, "m.npy", 16, lost.Pix...)), "32×32", "16×64")
}

func TestIsotropicROFHoldsItsKnownOptimum(t *testing.T) {
	testenv.Slow(t)
	const optimum, accuracy = 4421.0022, 2e-4
	in := build(t, "rof isotropic=true", testenv.Data(t, "photos/camera.png"))
	if bounds := solved(t, in, "", 1e-5).Bounds(); bounds.Lower > optimum+accuracy || bounds.Upper < optimum-accuracy {
		t.Errorf("the bounds are %v", bounds)
	}
}

func TestACroppedFormulaIsThatOnTheCornerOfItsData(t *testing.T) {
	const objective = "--objective=huber(A @ x - b, 0.1) + norm1(w*grad(x))"
	lets := func(rows, cols int) string {
		var a []float64
		for row := range slices.Chunk(speckled(rows, 30, 1).Pix, 30) {
			a = append(a, row[:cols]...)
		}
		return "--let=A=" + arrayFile(t, "A.npy", rows, a...) + "\nb=" + arrayFile(t, "b.npy", rows, speckled(rows, 1, 1).Pix...) +
			"\nw=" + arrayFile(t, "w.npy", 1, speckled(cols-1, 1, 1).Pix...)
	}
	cropped := must(build(t, "formula", objective, lets(50, 30)).Cropped(6, 12))
	wantSameRuns(t, "a matrix", cropped.Problem, build(t, "formula", objective, lets(12, 6)).Problem, 1e-6, "diagonal")

	picture := build(t, "formula shape=40x9x3", "--objective=norm1(x - b) + norm21(grad(x))", "--let=b="+pictureFile(t, "b.png", speckled(40, 9, 3)))
	if cropped = must(picture.Cropped(200, 400)); cropped.Rows != 8 || cropped.Cols != 8 {
		t.Errorf("the picture is cropped to %d×%d", cropped.Rows, cropped.Cols)
	}
}
