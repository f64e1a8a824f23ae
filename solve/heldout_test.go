package solve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/internal/testenv"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

type heldOut struct {
	name    string
	problem solve.Problem
	tol     float64
}

// heldOutCases played no part in fitting the constants of the automatic τ. Keep
// it so: fit on other cases.
func heldOutCases(t *testing.T) (cases []heldOut) {
	picture := func(name string, side int) samples.Image {
		if scene, err := samples.Scene(name).Draw(side, 7); err == nil {
			return scene
		}
		return readImage(t, name).Reduced(side)
	}
	add := func(tol float64, p solve.Problem, layout string, settings ...any) {
		cases = append(cases, heldOut{fmt.Sprintf(layout, settings...), p, tol})
	}
	addTVL1 := func(name string, side int, noise, lambda float64) {
		b := picture(name, side).Gray()
		samples.AddSaltAndPepper(b.Pix, noise, 0, 1, 7)
		add(1e-6, must(samples.TVL1(b, lambda)), "tvl1 %s %d noise=%.2g λ=%.2g", name, side, noise, lambda)
	}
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
		addTVL1(c.name, c.side, c.noise, c.lambda)
	}
	random := rand.New(rand.NewPCG(2021, 86))
	for range 12 {
		name := []string{"photos/rocket.jpg", "photos/yellow_rose.png", "photos/flower.jpg", "exif/Landscape_1.jpg", "balloons"}[random.IntN(5)]
		side, noise, lambda := 60+random.IntN(200), 0.1*float64(random.IntN(4)), 0.2*math.Pow(15, random.Float64())
		addTVL1(name, side, noise, lambda)
	}
	for _, c := range []struct {
		name  string
		side  int
		alpha float64
	}{{"photos/yellow_rose.png", 400, 0.5}, {"photos/yellow_rose.png", 170, 0.2}, {"photos/camera.png", 300, 1}, {"photos/microaneurysms.png", 102, 3}} {
		photo, cut := picture(c.name, c.side), samples.Cut{Alpha: c.alpha, Beta: 10}
		cut.Foreground, cut.Background = samples.TwoColors(photo)
		add(1e-8, must(samples.GraphCut(photo, cut)), "graphcut %s %d α=%g", c.name, c.side, c.alpha)
	}
	for _, c := range []struct {
		from, to string
		side     int
	}{{"shapes/tooth.png", "shapes/redcross.png", 128}, {"fish", "sitting-cat", 201}, {"walking-cat", "bird", 33}, {"balloons", "lighthouse", 90}} {
		add(1e-3, must(samples.EMD(picture(c.from, c.side).Gray(), picture(c.to, c.side).Gray())), "emd %s %s %d", c.from, c.to, c.side)
	}
	for _, c := range []struct {
		name   string
		side   int
		lambda float64
	}{{"photos/camera.png", 80, 0.2}, {"shapes/tooth.png", 57, 3}, {"balloons", 112, 0.7}, {"chest", 128, 2}} {
		add(1e-4, scanOf(picture(c.name, c.side).Gray(), c.lambda), "ct %s %d λ=%g", c.name, c.side, c.lambda)
	}
	return cases
}

func TestBestRivalsEveryFixedTau(t *testing.T) {
	testenv.Slow(t)
	for _, c := range heldOutCases(t) {
		best := solve.Best(c.problem)
		reference, gap, _ := finish(c.problem, best, solve.Goal{Tol: c.tol / 20, MaxIter: 50_000})
		if gap > c.tol/10 {
			t.Errorf("%s: the optimum is certified only to %g", c.name, gap)
		}
		goal := solve.Goal{Tol: c.tol, MaxIter: 50_000, Optimum: reference.Objective(), HasOptimum: true}
		auto, _, _ := finish(c.problem, best, goal)

		// A fixed τ that needs twice as many iterations cannot matter.
		goal.MaxIter = 2 * auto.Iteration()
		for power, middle := -4.0, math.Round(math.Log10(auto.Tau())); power <= 4; power++ {
			best.Tau = math.Pow(10, middle+power)
			fixed, _, _ := finish(c.problem, best, goal)
			goal.MaxIter = fixed.Iteration()
		}
		ratio := float64(auto.Iteration()) / float64(goal.MaxIter)
		t.Logf("%-50s auto %5d, fixed %5d, ratio %.2f", c.name, auto.Iteration(), goal.MaxIter, ratio)
		if ratio > 1.5 {
			t.Errorf("%s: the automatic τ takes %.2f times the iterations of the best fixed one", c.name, ratio)
		}
	}
}
