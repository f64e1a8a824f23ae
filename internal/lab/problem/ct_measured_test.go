package problem_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
)

func wantNoNote(t *testing.T, in *problem.Instance, part string) {
	t.Helper()
	if strings.Contains(strings.Join(in.Notes, "\n"), part) {
		t.Errorf("%s has the notes %q, want none with %q", in.Label, in.Notes, part)
	}
}

func TestCountsAreNoticedAndTheirLogarithmTaken(t *testing.T) {
	want := slices.Clone(sinogram(build(t, "ct size=16")))
	floats.Scale(0.3, want)
	integrals := "--sinogram=" + arrayFile(t, "b.npy", 36, want...)
	wantNoNote(t, build(t, "ct", integrals), "like counts")
	wantRefusal(t, spec("ct log=true", integrals), "leave out --log")
	wantRefusal(t, spec("ct air=5", integrals), "--log")
	for _, air := range []float64{1, 0.7, 40000} {
		counts := make([]float64, len(want))
		for i, v := range want {
			counts[i] = air * math.Exp(-v)
		}
		file := "--sinogram=" + arrayFile(t, "b.npy", 36, counts...)
		wantNote(t, build(t, "ct", file), "like counts")
		if !floats.EqualApprox(sinogram(build(t, "ct log=true", file)), want, 1e-12) {
			t.Errorf("I₀ = %g: the line integrals are wrong", air)
		}
		wantNear(t, "a ray through air", sinogram(build(t, "ct log=true air=1e5", file))[0], math.Log(1e5/air), 1e-12)
	}
	dark := build(t, "ct log=true air=8 beam=parallel angles=0,90", "--sinogram="+arrayFile(t, "b.npy", 2, 8, 0, 2, 8))
	wantNote(t, dark, "1 counts of 0 or less")
	wantNear(t, "a ray that counted nothing", sinogram(dark)[1], math.Log(4), 1e-12)
}

func TestRadiansAreNoticed(t *testing.T) {
	wantNote(t, build(t, "ct size=8 angles=0:0.1745:6.2832"), "radians")
	wantNote(t, build(t, "ct beam=parallel angles=-1.57,0,1.57", "--sinogram="+arrayFile(t, "b.npy", 3, 1, 2, 3)), "radians")
	wantNoNote(t, build(t, "ct size=8 angles=0:1:20"), "radians")
}

func TestAnArrayOfBytesIsNoticedAndScaled(t *testing.T) {
	picture := speckled(6, 6, 1)
	levels := slices.Clone(picture.Pix)
	floats.Scale(255, levels)
	png, array := pictureFile(t, "a.png", picture), arrayFile(t, "a.npy", 6, levels...)
	for _, kind := range []string{"rof", "graphcut fg=#ffffff bg=#000000"} {
		wantNote(t, build(t, kind, array), "--divide 255")
		wantNoNote(t, build(t, kind, png), "--divide")
		scaled := build(t, kind+" divide=255", array)
		wantNoNote(t, scaled, "--divide")
		want := solved(t, build(t, kind, png), "", 1e-8).Objective()
		wantNear(t, kind, solved(t, scaled, "", 1e-8).Objective(), want, 1e-7*math.Abs(want))
	}
	wide := arrayFile(t, "a.npy", 1, 0, 4000)
	wantNote(t, build(t, "rof", wide), "--divide max")
	wantNear(t, "the step from 0 to 1", solved(t, build(t, "tvl1 lambda=5 divide=max", wide), "", 1e-8).Objective(), 1, 1e-7)
}

func TestEveryNthView(t *testing.T) {
	full := "--sinogram=" + arrayFile(t, "b.npy", 37, sinogram(build(t, "ct size=8 angles=0:10:360"))...)
	in := build(t, "ct angles=0:10:360 every=4", full)
	wantNote(t, in, "9 views from 0° to 320°")
	if !slices.Equal(sinogram(in), sinogram(build(t, "ct size=8 angles=0:40:320"))) {
		t.Error("the views are not those at every 40°")
	}
}

// radon measures a Gaussian that lies (x, y) from the middle of pixel (N//2, N//2)
// as the same Gaussian about cell cells//2 + x cos θ + y sin θ.
func TestTheGeometryOfScikitImage(t *testing.T) {
	const views, x, y, sigma = 18, 2, -1, 1.5
	bell := func(d float64) float64 { return math.Exp(-d * d / (2 * sigma * sigma)) }
	for _, c := range []struct {
		size, cells int
		flags       string
	}{{16, 16, ""}, {15, 15, ""}, {16, 23, "size=16"}, {17, 24, "size=17 angles=0:10:170"}} {
		var want, measured []float64
		for at := range c.size * c.size {
			want = append(want, bell(float64(at%c.size-c.size/2-x))*bell(float64(c.size/2-at/c.size-y)))
		}
		for at := range c.cells * views {
			sin, cos := math.Sincos(math.Pi * float64(at%views) / views)
			measured = append(measured, sigma*math.Sqrt(2*math.Pi)*bell(float64(at/views-c.cells/2)-x*cos-y*sin))
		}
		in := build(t, "ct geometry=skimage "+c.flags, "--sinogram="+arrayFile(t, "b.npy", c.cells, measured...))
		rows, _ := in.Problem.A.Dims()
		projected, b := make([]float64, rows), sinogram(in)
		in.Problem.A.Apply(projected, want)
		// Half a pixel's shift would leave about 0.17.
		wantNear(t, "the misfit", floats.Distance(projected[:len(b)], b, 2)/floats.Norm(b, 2), 0, 0.04)
	}
	wantRefusal(t, spec("ct geometry=skimage angles=0,90", "--sinogram="+arrayFile(t, "b.npy", 2, 1, 2, 3, 4, 5, 6)), "2×3", "each column")
	wantRefusal(t, spec("ct geometry=skimage"), "only with --sinogram")
}

// This is the manual's command for phantom "tb" of the Helsinki Tomography Challenge 2022.
func TestTheHelsinkiScanAsMATLABSavedIt(t *testing.T) {
	testenv.Slow(t)
	in := build(t, "ct beam=flat angles=180:0.5:540 every=20 flip-detector=true pitch=0.2 source-distance=410.66 "+
		"detector-distance=553.74 size=512 pixel-size=0.14832 lambda=0.02",
		"--sinogram="+testenv.Data(t, "ct/htc2022_tb_full.mat")+":CtDataFull.sinogram")
	wantNote(t, in, "36 views")
	wantNoNote(t, in, "counts")
	truth := must(format.ReadGrid(testenv.Data(t, "ct/htc-tb-truth.png")))
	if got := stat.Correlation(solved(t, in, "", 1e-3).Primal(nil), truth.Pix, nil); got < 0.98 {
		t.Errorf("the correlation with the published segmentation is %.4f, want 0.98 or more", got)
	}
}
