package problem_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

func shapedFile(t *testing.T, name string, values []float64, shape ...int) string {
	t.Helper()
	return writeFile(t, name, format.Array{Shape: shape, Values: values}.WriteNPY)
}

// Equal slices have no differences between them, so each is the picture's solution.
func TestAVolumeOfEqualSlicesIsSolvedAsItsPictureIs(t *testing.T) {
	const depth = 4
	pix, lost := speckled(6, 7, 1).Pix, samples.RandomMask(6, 7, 0.3, 1).Pix
	for _, text := range []string{"tvl1", "rof isotropic=true", "deblur radius=2 lambda=20", "deblur radius=2 lambda=20 blur=motion", "graphcut fg=1,1,1 bg=0,0,0 beta=2", "inpaint"} {
		flat, deep := []string{shapedFile(t, "b.npy", pix, 6, 7)}, []string{shapedFile(t, "b.npy", slices.Repeat(pix, depth), depth, 6, 7)}
		if text == "inpaint" {
			flat, deep = append(flat, "--mask="+shapedFile(t, "m.npy", lost, 6, 7)), append(deep, "--mask="+shapedFile(t, "m.npy", slices.Repeat(lost, depth), depth, 6, 7))
		}
		volume, want := build(t, text, deep...), depth*solved(t, build(t, text, flat...), "", 1e-5).Objective()
		wantNear(t, text, solved(t, volume, "", 1e-5).Objective(), want, 1e-4*math.Abs(want))
		wantNote(t, volume, "volume of 4 slices")
	}
}

func TestAnAxisOfThreeIsColourUnlessAVolumeIsAskedFor(t *testing.T) {
	for _, shape := range []linops.Shape{{4, 5, 3}, {3, 4, 5}} {
		path := shapedFile(t, "b.npy", speckled(4, 5, 3).Pix, shape...)
		colour, volume := build(t, "rof", path), build(t, "rof volume=true", path)
		wantNote(t, colour, "--volume")
		if colour.Slices(problem.Window{}) != 1 || volume.Slices(problem.Window{}) != shape[0] || colour.Fingerprint == volume.Fingerprint {
			t.Errorf("%v is read as %s and as %s", shape, colour.Label, volume.Label)
		}
	}
	wantRefusal(t, spec("ct", shapedFile(t, "b.npy", make([]float64, 64), 4, 4, 4)), "--page")
	wantRefusal(t, spec("rof", shapedFile(t, "b.npy", make([]float64, 64), 2, 2, 4, 4)), "neither a picture nor a volume")
}

func TestAStackGivesOnePageOrAll(t *testing.T) {
	values := speckled(20, 6, 1).Pix
	path := writeFile(t, "stack.tif", format.Array{Shape: linops.Shape{4, 5, 6}, Values: values}.WriteTIFF)
	wantNote(t, build(t, "tvl1", path), "--volume")
	for settings, want := range map[string][]float64{"": values[:30], "page=3": values[60:90], "volume=true": values} {
		if got := data(build(t, "tvl1 "+settings, path)); len(got) != len(want) || !floats.EqualApprox(got, want, 1e-7) {
			t.Errorf("%q: got %v", settings, got)
		}
	}
	small := build(t, "tvl1 volume=true size=3", path)
	wantNote(t, small, "reduced from 4×5×6 to 2×3×3")
	wantNear(t, "the mean", stat.Mean(data(small), nil), stat.Mean(values, nil), 1e-7)
}

func TestAWindowStepsThroughSlicesAndUnknowns(t *testing.T) {
	x := make([]float64, 8*4+2)
	for i := range x {
		x[i] = float64(i/4) / 7
	}
	in := build(t, "formula", "--objective=norm1(x - b) + norm1(c)", "--unknown=c=2", "--let=b="+shapedFile(t, "b.npy", x[:32], 8, 2, 2))
	w := in.Sliced(problem.Window{}, -99)
	for slice := range 8 {
		for _, subject := range []problem.Subject{problem.ShowX, problem.ShowInput} {
			wantNear(t, "a slice's grey", float64(in.Draw(subject, problem.Iterate{X: x}, w, 2, 2).Pix[0]), 255*float64(slice)/7, 0.5)
		}
		w = in.Sliced(w, 1)
	}
	if got := in.Caption(w) + ", " + in.Caption(in.NextUnknown(w, -1)); got != "x · slice 8 of 8, c" {
		t.Errorf("the captions are %q", got)
	}
}

func TestWhatIsSavedStartsARun(t *testing.T) {
	table := textFile(t, "t.csv", "a,b,y\n1,20,3\n2,50,4\n4,10,9\n")
	for _, in := range []*problem.Instance{
		build(t, "emd size=5"), build(t, "rof size=5 sample=balloons"), build(t, "lp size=9"), build(t, "lasso target=y intercept=true standardize=true", table),
		build(t, "formula size=5 sample=tgv"), build(t, "formula size=4 sample=mri"), build(t, "formula size=7 sample=volume"), build(t, "formula size=9 sample=group-lasso"),
	} {
		rows, cols := in.Problem.A.Dims()
		x, z := speckled(cols, 1, 1).Pix, speckled(rows, 1, 1).Pix
		for _, name := range []string{"x.npz", "x.mat", "x.npy", "x.csv", "x.tif", "x.png"} {
			path := filepath.Join(t.TempDir(), name)
			if err := in.WriteRun(path, x, z); err != nil {
				t.Fatalf("%s, %s: %v", in.Label, name, err)
			}
			if name == "x.tif" || name == "x.png" || len(in.Unknowns()) > 1 && strings.Contains(in.SolutionNote(name, x), "only x") {
				continue
			}
			if gotX, gotZ, err := in.ReadStart(path); err != nil || !floats.EqualApprox(gotX, x, 1e-14) || slices.Equal(gotZ, z) != (name == "x.npz") {
				t.Errorf("%s came back from %s as %v and %v: %v", in.Label, name, gotX, gotZ, err)
			}
		}
	}
	if _, _, err := build(t, "rof size=4").ReadStart(shapedFile(t, "x.npy", make([]float64, 16), 2, 8)); err == nil || !strings.Contains(err.Error(), "2×8, but x is 4×4") {
		t.Errorf("got %v", err)
	}
}
