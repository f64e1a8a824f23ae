package solve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

type heldOut struct {
	name    string
	problem solve.Problem
	tol     float64
}

func heldOutPicture(t testing.TB, name string, side int) samples.Image {
	if scene, err := samples.Scene(name).Draw(side, 7); err == nil {
		return scene
	}
	return readImage(t, name).Reduced(side)
}

func heldOutTVL1(t testing.TB, name string, side int, noise, lambda float64) heldOut {
	b := heldOutPicture(t, name, side).Gray()
	samples.AddSaltAndPepper(b.Pix, noise, 0, 1, 7)
	return heldOut{fmt.Sprintf("tvl1 %s %d noise=%.2g λ=%.2g", name, side, noise, lambda), must(samples.TVL1(b, lambda)), 1e-6}
}

// heldOutCases played no part in fitting the constants of the automatic τ. Keep
// it so: fit on other cases.
func heldOutCases(t *testing.T) (cases []heldOut) {
	picture := func(name string, side int) samples.Image { return heldOutPicture(t, name, side) }
	for _, c := range []struct {
		name          string
		side          int
		noise, lambda float64
	}{
		{"photos/rocket.jpg", 200, 0, 0.2}, {"photos/rocket.jpg", 320, 0.1, 1}, {"photos/rocket.jpg", 90, 0.25, 3},
		{"photos/yellow_rose.png", 150, 0, 0.5}, {"photos/yellow_rose.png", 400, 0.2, 1.4}, {"photos/yellow_rose.png", 77, 0.05, 0.25},
		{"photos/flower.jpg", 256, 0, 2.2}, {"photos/flower.jpg", 131, 0.15, 0.4}, {"exif/Landscape_1.jpg", 500, 0, 0.9},
		{"exif/Landscape_1.jpg", 111, 0.3, 0.65}, {"shapes/tooth.png", 128, 0.2, 0.35}, {"balloons", 180, 0.15, 1.2},
		{"balloons", 51, 0, 0.3}, {"balloons", 300, 0.1, 2.8},
		{"exif/Landscape_1.jpg", 333, 0.1, 0.55}, {"photos/rocket.jpg", 420, 0.05, 0.75}, {"photos/flower.jpg", 70, 0.4, 0.2},
		{"shapes/duck.png", 128, 0.1, 1.6}, {"butterfly", 210, 0.2, 0.8}, {"fish", 140, 0.3, 0.28},
	} {
		cases = append(cases, heldOutTVL1(t, c.name, c.side, c.noise, c.lambda))
	}
	for _, c := range []struct {
		name  string
		side  int
		alpha float64
	}{{"photos/yellow_rose.png", 400, 0.5}, {"photos/yellow_rose.png", 170, 0.2}, {"photos/camera.png", 300, 1}, {"photos/microaneurysms.png", 102, 3}} {
		photo, cut := picture(c.name, c.side), samples.Cut{Alpha: c.alpha, Beta: 10}
		cut.Foreground, cut.Background = samples.TwoColors(photo)
		cases = append(cases, heldOut{fmt.Sprintf("graphcut %s %d α=%g", c.name, c.side, c.alpha), must(samples.GraphCut(photo, cut)), 1e-8})
	}
	for _, c := range []struct {
		from, to string
		side     int
	}{{"shapes/tooth.png", "shapes/redcross.png", 128}, {"fish", "sitting-cat", 201}, {"walking-cat", "bird", 33}, {"balloons", "lighthouse", 90}} {
		p := must(samples.EMD(picture(c.from, c.side).Gray(), picture(c.to, c.side).Gray()))
		cases = append(cases, heldOut{fmt.Sprintf("emd %s %s %d", c.from, c.to, c.side), p, 1e-3})
	}
	for _, c := range []struct {
		name   string
		side   int
		lambda float64
	}{{"photos/camera.png", 80, 0.2}, {"shapes/tooth.png", 57, 3}, {"balloons", 112, 0.7}, {"chest", 128, 2}} {
		cases = append(cases, heldOut{fmt.Sprintf("ct %s %d λ=%g", c.name, c.side, c.lambda), scanOf(picture(c.name, c.side).Gray(), c.lambda), 1e-4})
	}
	return cases
}

// autoOverFixed is the iterations of Best over those of the same method at its
// best power of ten. Fixed runs stop at twice as many, so it is at least 0.5.
func (c heldOut) autoOverFixed(t testing.TB) float64 {
	best := solve.Best(c.problem)
	reference, gap, _ := finish(c.problem, best, solve.Goal{Tol: c.tol / 20, MaxIter: 50_000})
	if gap > c.tol/10 {
		t.Errorf("%s: the optimum is certified only to %g", c.name, gap)
	}
	goal := solve.Goal{Tol: c.tol, MaxIter: 50_000, Optimum: reference.Objective(), HasOptimum: true}
	auto, _, _ := finish(c.problem, best, goal)
	goal.MaxIter = 2 * auto.Iteration()
	for power, middle := -4.0, math.Round(math.Log10(auto.Tau())); power <= 4; power++ {
		best.Tau = math.Pow(10, middle+power)
		fixed, _, _ := finish(c.problem, best, goal)
		goal.MaxIter = fixed.Iteration()
	}
	return float64(auto.Iteration()) / float64(goal.MaxIter)
}

func TestBestRivalsEveryFixedTau(t *testing.T) {
	testenv.Slow(t)
	for _, c := range heldOutCases(t) {
		ratio := c.autoOverFixed(t)
		t.Logf("%-50s ratio %.2f", c.name, ratio)
		if ratio > 1.5 {
			t.Errorf("%s: the automatic τ takes %.2f times the iterations of the best fixed one", c.name, ratio)
		}
	}
}

// BenchmarkAutoTauSurvey measures the same ratio on random TV-L1 problems, to
// show the tail that a list of cases can miss.
func BenchmarkAutoTauSurvey(b *testing.B) {
	random := rand.New(rand.NewPCG(2021, 86))
	var ratios []float64
	for b.Loop() {
		name := []string{"photos/rocket.jpg", "photos/yellow_rose.png", "photos/flower.jpg", "exif/Landscape_1.jpg", "balloons"}[random.IntN(5)]
		side, noise, lambda := 60+random.IntN(200), 0.1*float64(random.IntN(4)), 0.2*math.Pow(15, random.Float64())
		ratios = append(ratios, heldOutTVL1(b, name, side, noise, lambda).autoOverFixed(b))
	}
	slices.Sort(ratios)
	within, _ := slices.BinarySearch(ratios, 1.5)
	b.ReportMetric(ratios[len(ratios)/2], "median")
	b.ReportMetric(ratios[len(ratios)-1], "worst")
	b.ReportMetric(float64(len(ratios)-within), "over-1.5")
}

func TestBestTakesAFractionOfPDHGsIterations(t *testing.T) {
	picture := func() samples.Image { return scene("balloons", 64, 7) }
	known := samples.RandomMask(64, 64, 0.3, 7)
	for name, c := range map[string]struct {
		problem solve.Problem
		times   int
	}{
		"deblur":            {deblurring(picture(), samples.GaussianKernel(3), 500, false), 3},
		"inpaint":           {inpainting(picture(), known, 0, false), 3},
		"isotropic inpaint": {inpainting(picture(), known, 0, true), 3},
		"isotropic rof":     {denoising(picture(), 0.1, 10, true), 2},
	} {
		goal := solve.Goal{Tol: 1e-5, MaxIter: 5000}
		best, _, status := finish(c.problem, solve.Best(c.problem), goal)
		pdhg, _, _ := finish(c.problem, must(solve.ParseMethod("pdhg")), goal)
		if status != solve.Converged || c.times*best.Iteration() > pdhg.Iteration() {
			t.Errorf("%s: %s after %d iterations, where pdhg takes %d", name, status, best.Iteration(), pdhg.Iteration())
		}
	}
}
