package problem_test

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

func written(t *testing.T, in *problem.Instance, name string, x []float64) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := in.WriteRun(path, x, nil); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestASolutionReadsBackAsItWasWritten(t *testing.T) {
	for _, channels := range []int{1, 3} {
		for _, depth := range []int{8, 16} {
			picture := speckled(5, 7, channels)
			if picture.Depth = depth; depth == 16 {
				picture.Pix[0] = 1234.0 / 65535
			}
			in := build(t, "tvl1", pictureFile(t, "in.png", picture))
			for _, name := range []string{"out.PNG", "out.npy", "out.csv"} {
				got := must(format.ReadGrid(written(t, in, name, picture.Pix)))
				if got.Cols != 7 || !slices.Equal(got.Pix, picture.Pix) || got.Picture && got.Depth != depth {
					t.Errorf("%d channels of %d bits came back from %s as %+v", channels, depth, name, got)
				}
			}
		}
	}
}

func TestAPNGIsClampedAndSaysSo(t *testing.T) {
	x := []float64{-3, 0.2, 1.01, 256}
	in := build(t, "tvl1", arrayFile(t, "in.npy", 2, x...))
	if got := must(format.ReadGrid(written(t, in, "out.png", x))).Pix; !slices.Equal(got, []float64{0, 0.2, 1, 1}) {
		t.Errorf("got %v", got)
	}
	if !strings.Contains(in.SolutionNote("out.png", x), "-3 to 256") || in.SolutionNote("out.npy", x) != "" || in.SolutionNote("out.png", x[1:3]) != "" {
		t.Error("want a note for the clamped PNG alone")
	}
}

func TestAMeasuredReconstructionFillsThePNGsRange(t *testing.T) {
	in := build(t, "ct beam=parallel", "--sinogram="+arrayFile(t, "scan.npy", 36, make([]float64, 72)...))
	x := []float64{-0.01, 0.01, 0.02, 0.04}
	got := must(format.ReadGrid(written(t, in, "out.png", x))).Pix
	if !floats.EqualApprox(got, []float64{0, 0.25, 0.5, 1}, 1e-4) || !strings.Contains(in.SolutionNote("out.png", x), "white is 0.04") {
		t.Errorf("got %v, with the note %q", got, in.SolutionNote("out.png", x))
	}
}

func TestEveryProblemWritesEveryFormat(t *testing.T) {
	for name, shape := range map[string]string{
		"tvl1": "(6, 6)", "graphcut": "(6, 6)", "emd": "(2, 6, 6)", "ct": "(6, 6)", "rof": "(6, 6)", "lasso": "(6,)", "toy": "(2,)",
	} {
		in := build(t, name+" size=6")
		s, _, _ := run(t, in, "", solve.Goal{MaxIter: 30})
		x := s.Primal(nil)
		if npy := string(must(os.ReadFile(written(t, in, "x.npy", x)))); !strings.Contains(npy, shape) {
			t.Errorf("%s: the array starts %q, want the shape %s", name, npy[:80], shape)
		}
		if got := must(format.ReadGrid(written(t, in, "x.csv", x))).Pix; !slices.Equal(got, x) {
			t.Errorf("%s: the CSV holds %v, want %v", name, got, x)
		}
		must(format.ReadGrid(written(t, in, "x.png", x)))
		if dir := t.TempDir(); in.WriteRun(filepath.Join(dir, "x.jpg"), x, nil) == nil || in.WriteRun(filepath.Join(dir, "x.png"), x[1:], nil) == nil {
			t.Errorf("%s: a JPEG or a short solution was written", name)
		}
	}
}

func TestPicturesFitAndSurviveAnyIterate(t *testing.T) {
	instances := []*problem.Instance{build(t, "tvl1", arrayFile(t, "line.npy", 1, make([]float64, 500)...))}
	for _, kind := range problem.Kinds() {
		instances = append(instances, build(t, kind.Name+" size=1"), build(t, kind.Name+" size=20"))
	}
	for _, in := range instances {
		_, n := in.Problem.A.Dims()
		wild := slices.Repeat([]float64{1, math.NaN(), math.Inf(1), -1e308, 0, 1e-320, math.Inf(-1)}, n)[:n]
		for _, size := range []image.Point{{1, 1}, {2, 50}, {40, 40}, {90, 7}} {
			want := in.InputPicture(size.X, size.Y).Rect
			if want.Empty() || want.Dx() > size.X || want.Dy() > size.Y || want.Dx() != size.X && want.Dy() != size.Y {
				t.Errorf("%s in %v is %v", in.Label, size, want)
			}
			for _, x := range [][]float64{nil, wild, slices.Repeat([]float64{math.NaN()}, n), slices.Repeat([]float64{1e308}, n)} {
				if got := in.Picture(x, size.X, size.Y); got.Rect != want || !got.Opaque() {
					t.Errorf("%s in %v: an iterate is %v, want an opaque %v", in.Label, size, got.Rect, want)
				}
			}
		}
	}
}

func TestPicturesShowTheIterate(t *testing.T) {
	for _, kind := range problem.Kinds() {
		in := build(t, kind.Name+" size=24")
		if slices.Equal(in.Picture(nil, 40, 40).Pix, in.Picture(solved(t, in, "", 1e-2).Primal(nil), 40, 40).Pix) {
			t.Errorf("%s: the solution looks like the start", kind.Name)
		}
	}
	picture := speckled(3, 4, 3)
	got := build(t, "tvl1", pictureFile(t, "in.png", picture)).Picture(picture.Pix, 8, 8).RGBAAt(5, 3)
	for c, level := range []uint8{got.R, got.G, got.B} {
		wantNear(t, "a channel of row 1, column 2", float64(level), 255*picture.Pix[12*c+6], 0.5)
	}
}

func BenchmarkPicture(b *testing.B) {
	for _, text := range []string{"tvl1", "tvl1 size=2048", "graphcut", "emd", "ct", "lasso", "toy"} {
		b.Run(text, func(b *testing.B) {
			in := build(b, text)
			s, _, _ := run(b, in, "", solve.Goal{MaxIter: 50})
			x := s.Primal(nil)
			for b.Loop() {
				in.Picture(x, 60, 60)
			}
		})
	}
}
