package problem_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

func measure(t *testing.T, in *problem.Instance, x []float64, key string) float64 {
	t.Helper()
	all := in.Quality(x)
	at := slices.IndexFunc(all, func(e problem.Extra) bool { return e.Key == key })
	if at < 0 {
		t.Fatalf("%s has no %s among %v", in.Label, key, all)
	}
	return all[at].Value
}

func solution(t *testing.T, in *problem.Instance, tol float64) []float64 {
	t.Helper()
	return solved(t, in, "", tol).Primal(nil)
}

// workedSizes are small, with enough detail left to restore.
var workedSizes = map[string]int{"tgv": 24, "colour-tv": 32, "zoom": 24, "flow": 24, "volume": 12, "mri": 24, "graph": 256, "known-noise": 32}

func TestEachWorkedFormulaComesNearerTheTruthThanItsInput(t *testing.T) {
	for sample, size := range workedSizes {
		d, in := worked.Named(sample).Generate(size, 1), build(t, fmt.Sprintf("formula sample=%s size=%d", sample, size))
		before := 0.5 // of x = 0's error, where no input is like x
		for _, given := range [][]float64{d.Names["b"].Values, d.Shown.Values} {
			if len(given) == len(d.Truth) {
				before = in.Error(given)
			}
		}
		if after := measure(t, in, solution(t, in, 1e-3), "error"); after > 0.85*before {
			t.Errorf("%s: the error goes from %.3g to %.3g", sample, before, after)
		}
	}
}

func TestTheZoomsBlocksAreThoseThatItsDataCameOf(t *testing.T) {
	wantNear(t, "the truth's misfit", build(t, "formula sample=zoom size=16").Terms(worked.Named("zoom").Generate(16, 1).Truth)[0].Value, 0, 1e-20)
}

func TestSegmentationUsesEachLabelAndMostPixelsHaveOne(t *testing.T) {
	const pixels = 32 * 32
	x, decided := solution(t, build(t, "formula sample=segment size=32"), 1e-4), 0
	for label := range slices.Chunk(x, pixels) {
		count := floats.Count(func(v float64) bool { return v > 0.9 }, label)
		if decided += count; count < 20 {
			t.Errorf("a label has %d pixels", count)
		}
	}
	wantNear(t, "the sum of the labels", floats.Sum(x), pixels, 0.5)
	wantNear(t, "the share of pixels with one label", float64(decided)/pixels, 1, 0.15)
}

// The optima are those of long runs of an independent program.
func TestTheFieldsStandardOptimaLieInsideTheBounds(t *testing.T) {
	testenv.Slow(t)
	data := func(name string) string { return testenv.Data(t, name) }
	for name, c := range map[string]struct {
		spec                   problem.Spec
		optimum, accuracy, tol float64
	}{
		"graph": {spec("formula", "--objective=1.5*sum_squares(x - b) + norm1(B @ x)", "--let=B="+data("graph/incidence.npz")+"\nb="+data("graph/values.npy")), 671.29770, 1e-5, 1e-6},
		"tgv": {spec("formula", "--objective=15*sum_squares(x - b) + norm21(grad(x) - w) + 2*norm21(symgrad(w))", "--unknown=w=grad(x)",
			"--let=b="+data("photos/microaneurysms.png")), 77.640666, 1e-6, 1e-3},
		"bead": {spec("rof volume=true divide=max isotropic=true lambda=20", data("volume/bead.tif")), 683.7367, 1e-4, 1e-2},
	} {
		t.Run(name, func(t *testing.T) {
			s, _, status := run(t, must(problem.Build(c.spec, problem.Options{})), "", solve.Goal{Tol: c.tol, MaxIter: 2000})
			bounds := s.Bounds()
			if wantInside(t, bounds, c.optimum, c.accuracy); status != solve.Converged || !(bounds.Upper-bounds.Lower <= 2*c.tol*c.optimum) {
				t.Errorf("%s after %d iterations, with the bounds %v", status, s.Iteration(), bounds)
			}
		})
	}
}

func TestTheBrainScanDescendsToItsKnownOptimum(t *testing.T) {
	testenv.Slow(t)
	const optimum = 11.6341013
	brain := testenv.Data(t, "mri/brain.npz")
	in := build(t, "formula", "--objective=sum_squares(m*fft2c(S*x) - k)/2 + 0.002*norm1(grad(x))", "--let=S="+brain+":S\nk="+brain+":k\nm="+brain+":m")
	s := must(solve.New(in.Problem, solve.Best(in.Problem), 1))
	for s.Step(); s.Iteration() < 200 && s.Objective() > optimum*(1+1e-4); {
		s.Step()
	}
	wantNear(t, "the objective", s.Objective(), optimum*(1+5e-5), optimum*5e-5)
}

func TestClausesMeanTheSameAsFlagsInAFileAndInTheObjective(t *testing.T) {
	const objective = "sum_squares(x - 3) + sum_squares(c - 5)"
	flags := build(t, "formula shape=2", "--objective="+objective, "--unknown=c=1", "--subject-to=x <= 1\nc <= sum(x)")
	wantNear(t, "the optimum", solved(t, flags, "", 1e-8).Objective(), 17, 1e-5)
	file := textFile(t, "f.txt", "objective: "+objective+"\nshape: 2\nunknown c = 1\nsubject to: x <= 1\nsubject to: c <= sum(x)\n")
	edited := must(must(flags.Spec.WithObjective("norm1(x)")).WithObjective(flags.Spec.Objective()))
	for _, s := range []problem.Spec{spec("formula", file), edited} {
		if in := must(problem.Build(s, problem.Options{})); in.Fingerprint != flags.Fingerprint || !slices.Equal(in.Unknowns(), []string{"x", "c"}) {
			t.Errorf("%v is another problem", in.Spec.Args())
		}
	}
	capped := build(t, "rof size=8 isotropic=true", "--subject-to=x <= 0.25")
	wantNear(t, "the brightest pixel", floats.Max(solution(t, capped, 1e-6)), 0.25, 1e-6)
}

func TestLinearPrograms(t *testing.T) {
	p, planted := worked.Planted(64, 1)
	wantInside(t, solved(t, build(t, "lp size=64"), "", 1e-6).Bounds(), floats.Dot(p.Cost, planted), 1e-9)

	const head = "NAME mix\nOBJSENSE\n MAX\nROWS\n N profit\n L wood\n L time\nCOLUMNS\n desk profit 1 wood 1\n desk time 3\n =chair profit 1 wood 2\n =chair time 1\nRHS\n r wood 4 time 6\n r profit -10\n"
	in := build(t, "lp", textFile(t, "mix.mps", head+"ENDATA\n"))
	s := solved(t, in, "", 1e-8)
	wantNear(t, "the maximum", in.Stated(s.Objective()), 12.8, 1e-5)
	if csv := string(must(os.ReadFile(written(t, in, "x.csv", []float64{1.6, 1.2})))); csv != "name,value\ndesk,1.6\n'=chair,1.2\n" {
		t.Errorf("got %q", csv)
	}
	wantRefusal(t, spec("lp", textFile(t, "crossed.mps", head+"BOUNDS\n LO b desk 3\n UP b desk 2\nENDATA\n")), "infeasible", "desk")
}

func TestDroppedGroupsAreExactlyZero(t *testing.T) {
	in := build(t, "formula sample=group-lasso size=64")
	x, truth := solution(t, in, 1e-6), worked.Named("group-lasso").Generate(64, 1).Truth
	for j, want := range truth {
		if (x[j] == 0) != (want == 0) {
			t.Errorf("coefficient %d is %g, where the truth is %g", j, x[j], want)
		}
	}
	wantNear(t, "the intercept", x[64], 3, 0.2)
}
