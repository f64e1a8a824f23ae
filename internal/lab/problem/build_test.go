package problem_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

// data returns the picture that a tvl1 instance denoises.
func data(in *problem.Instance) []float64 {
	return prox.Canonical(in.Problem.F).(prox.Piecewise).Center
}

func TestEverySampleIsSolvedAtAnySize(t *testing.T) {
	for _, kind := range problem.Kinds() {
		for _, sample := range kind.Samples {
			sizes := []int{1, 2, 3, 17}
			if _, tested := workedSizes[sample]; tested {
				sizes = sizes[:3]
			}
			for _, size := range sizes {
				solved(t, build(t, fmt.Sprintf("%s sample=%s size=%d", kind.Name, sample, size)), "", kind.Tol)
			}
		}
	}
}

func TestThePapersChoiceWinsEachFirstRace(t *testing.T) {
	for _, kind := range problem.Kinds() {
		in := build(t, kind.Name)
		goal := solve.Goal{Tol: kind.Tol, MaxIter: 5000, Optimum: solved(t, in, "", kind.Tol/10).Objective(), HasOptimum: true}
		winner, _, status := run(t, in, kind.Methods(in.Problem)[2].String(), goal)
		if status != solve.Converged {
			t.Errorf("%s, %s: %s", kind.Name, kind.Race[2], status)
		}
		goal.MaxIter = winner.Iteration()
		for _, method := range kind.Race[:2] {
			if s, _, status := run(t, in, method, goal); status != solve.MaxIter {
				t.Errorf("%s, %s: %s after %d iterations, against %d", kind.Name, method, status, s.Iteration(), goal.MaxIter)
			}
		}
	}
}

func TestAFileIsChangedOnlyAsAsked(t *testing.T) {
	picture := speckled(20, 30, 1)
	path := pictureFile(t, "photo.png", picture)
	in := build(t, "tvl1", path)
	want := problem.Input{Name: path, SHA256: fmt.Sprintf("%x", sha256.Sum256(must(os.ReadFile(path))))}
	if !slices.Equal(data(in), picture.Pix) || in.Label != "photo.png 20×30" || len(in.Notes) > 0 || in.Inputs[0] != want {
		t.Errorf("got %q from %v with the notes %q, or other values", in.Label, in.Inputs, in.Notes)
	}
	for i, v := range data(build(t, "tvl1 invert=true", path)) {
		wantNear(t, "an inverted pixel", v, 1-picture.Pix[i], 0)
	}
	changed := 0.0
	for i, v := range data(build(t, "tvl1 noise=0.3", path)) {
		if v != picture.Pix[i] {
			changed++
			wantNear(t, "a noisy pixel's distance from grey", math.Abs(v-0.5), 0.5, 0)
		}
	}
	wantNear(t, "the noisy fraction", changed/600, 0.3, 0.06)
}

func TestAnArrayKeepsItsOwnRange(t *testing.T) {
	path := textFile(t, "grid.csv", "10,20\n50,15\n")
	for settings, want := range map[string][]float64{"": {10, 20, 50, 15}, "invert=true": {50, 40, 10, 45}} {
		if got := data(build(t, "tvl1 "+settings, path)); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", settings, got, want)
		}
	}
	for _, v := range data(build(t, "tvl1 noise=1", path)) {
		wantNear(t, "salt or pepper's distance from the middle", math.Abs(v-30), 20, 0)
	}
}

func TestColourIsDenoisedChannelByChannel(t *testing.T) {
	picture, sum := speckled(6, 7, 3), 0.0
	for channel := range slices.Chunk(picture.Pix, 42) {
		sum += solved(t, build(t, "tvl1", arrayFile(t, "channel.npy", 6, channel...)), "", 1e-9).Objective()
	}
	path := pictureFile(t, "colour.png", picture)
	wantNear(t, "the optimum", solved(t, build(t, "tvl1", path), "", 1e-9).Objective(), sum, 1e-6)

	gray := data(build(t, "tvl1 gray=true", path))
	wantNear(t, "the number of grey values", float64(len(gray)), 42, 0)
	wantNear(t, "a grey pixel", gray[5], 0.299*picture.Pix[5]+0.587*picture.Pix[47]+0.114*picture.Pix[89], 1e-15)
}

func TestAReducedInstanceSaysSoAndCanBeReproduced(t *testing.T) {
	path := pictureFile(t, "large.png", speckled(40, 60, 1))
	in := must(problem.Build(spec("tvl1", path), problem.Options{MaxSide: 15}))
	wantNote(t, in, "reduced from 40×60 to 10×15")
	again := must(problem.Build(in.Spec, problem.Options{}))
	if !in.Reduced || again.Reduced || again.Fingerprint != in.Fingerprint || !slices.Equal(data(again), data(in)) {
		t.Errorf("%v does not reproduce the reduced instance", in.Spec.Args())
	}
	if full := must(problem.Build(spec("tvl1", path), problem.Options{Reuse: in})); full.Rows != 40 {
		t.Errorf("the full picture has %d rows", full.Rows)
	}
	wantNote(t, build(t, "tvl1 size=100", path), "only reduces")
	wantNote(t, build(t, "toy size=100"), "--size is ignored")
}

func TestFingerprintsTellProblemsApart(t *testing.T) {
	a, copied := textFile(t, "a.csv", "1,2\n3,5\n"), textFile(t, "b.csv", "1,2\n3,5\n")
	groups := [][]*problem.Instance{
		{build(t, "tvl1", a), build(t, "tvl1", copied), build(t, "tvl1 lambda=1.0 seed=9 size=50 noise=0", a)},
		{build(t, "tvl1", textFile(t, "a.csv", "1,2\n3,6\n"))},
		{build(t, "tvl1 lambda=2", a)},
		{build(t, "tvl1 noise=0.5", a)},
		{build(t, "tvl1 noise=0.5 seed=2", a)},
		{build(t, "rof lambda=1", a)},
		{build(t, "graphcut", a), build(t, "graphcut fg=#0000FF bg=0,1.0,0", a)},
		{build(t, "tvl1 size=8")},
		{build(t, "tvl1 size=9")},
		{build(t, "tvl1 size=8 sample=shapes")},
		{build(t, "ct size=8")},
		{build(t, "ct size=8 beam=flat")},
	}
	seen := map[string]bool{}
	for _, group := range groups {
		for i, in := range group {
			if seen[in.Fingerprint] != (i > 0) || in.Fingerprint != group[0].Fingerprint {
				t.Errorf("%v is in the wrong group", in.Spec.Args())
			}
			seen[in.Fingerprint] = true
		}
	}
}

func TestReuseSharesAFileUntilItChanges(t *testing.T) {
	path := textFile(t, "grid.csv", "1,2\n3,5\n")
	first := build(t, "tvl1", path)
	rebuild := func(settings string) []float64 {
		return data(must(problem.Build(spec("tvl1 "+settings, path), problem.Options{Reuse: first})))
	}
	rebuild("noise=1 invert=true")
	if got := rebuild("lambda=2"); &got[0] != &data(first)[0] || !slices.Equal(got, []float64{1, 2, 3, 5}) {
		t.Errorf("got %v, want the first instance's values, untouched", got)
	}
	if err := os.WriteFile(path, []byte("1,2\n3,55\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := rebuild(""); got[3] != 55 {
		t.Errorf("got %v after the file changed", got)
	}
}

func TestGraphCutTakesColoursFromThePicture(t *testing.T) {
	// A red square on dull yellow: both are nearer to green than to blue.
	photo, want := format.Grid{Rows: 12, Cols: 12, Channels: 3, Pix: make([]float64, 3*144)}, make([]float64, 144)
	for i := range want {
		photo.Pix[i], photo.Pix[144+i] = 0.8, 0.7
		if row, col := i/12, i%12; min(row, col) >= 3 && max(row, col) < 9 {
			photo.Pix[144+i], want[i] = 0.1, 1
		}
	}
	path := pictureFile(t, "square.png", photo)
	wantNote(t, build(t, "graphcut", path), "--fg auto --bg auto")
	for _, settings := range []string{"fg=auto bg=auto", "fg=#ff0000 bg=auto", "fg=auto bg=1,1,0", "fg=1,0,0 bg=1,1,0", "gray=true"} {
		if got := solved(t, build(t, "graphcut "+settings, path), "", 1e-8).Primal(nil); !floats.EqualApprox(got, want, 1e-4) {
			t.Errorf("%s: the cut is %.1f", settings, got)
		}
	}
}

func TestLassoOnFiles(t *testing.T) {
	// With A = diag(2, 1), each coefficient is a soft threshold.
	matrix, vector := textFile(t, "a.csv", "2,0\n0,1\n0,0\n"), textFile(t, "b.csv", "4\n0.5\n1\n")
	for _, method := range []string{"", "pdhg", "diagonal", "admm:inner=bcd", "admm:inner=proxgrad", "admm:inner=fista", "admm:inner=exact"} {
		if got := solved(t, build(t, "lasso lambda=1", matrix, vector), method, 1e-8).Primal(nil); !floats.EqualApprox(got, []float64{1.75, 0}, 1e-3) {
			t.Errorf("%q: got %v, want 1.75 and 0", method, got)
		}
	}
	wantRefusal(t, spec("lasso", matrix, textFile(t, "short.csv", "4\n7\n")), "short.csv has 2 values", "3×2", "transposed")
	wantRefusal(t, spec("lasso", matrix, "absent.csv"), "absent.csv")
}
