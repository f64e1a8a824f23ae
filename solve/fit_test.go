package solve_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/solve/internal/tuning"
	"gonum.org/v1/gonum/floats"
)

var fit = flag.String("fit", "", "fit τ's constants for the rows of the table that match this pattern")

// fitCase is a problem, a method with an automatic τ, and a tolerance.
type fitCase struct {
	name    string
	problem solve.Problem
	method  solve.Method
	tol     float64
}

// fitCases share no picture or seed with heldOutCases.
func fitCases() (cases []fitCase) {
	add := func(name string, p solve.Problem, tol float64, rivals ...string) {
		cases = append(cases, fitCase{name, p, solve.Best(p), tol})
		for _, rival := range rivals {
			if m := must(solve.ParseMethod(rival)); m.Validate(p) == nil && m != solve.Best(p) {
				cases = append(cases, fitCase{name, p, m, tol})
			}
		}
	}
	nonneg := solve.Term{G: prox.Box(0, math.Inf(1))}
	for k, lambda := range []float64{0.1, 0.3, 1, 3, 10} {
		m, iso := scene([]string{"shepp-logan", "lighthouse"}[k%2], 48+8*k, 1), k == 3
		add(fmt.Sprint("ct λ=", lambda), noisyScan(m, 0, lambda, iso), 1e-4, "pdhg", "block:p=2", "ct-diagonal:p=2", "spdhg")
		add(fmt.Sprint("noisy ct λ=", lambda), noisyScan(m, 0.02, lambda, iso), 1e-4, "block:p=2", "spdhg")
		// Few views stand in for a large picture: both leave most of x to the TV term.
		m, few := scene([]string{"shapes", "shepp-logan"}[k%2], 112, 1), samples.PaperScanner(112)
		few.Angles = floats.Span(make([]float64, 15+k), 0, 340)
		add(fmt.Sprint("sparse ct λ=", lambda), scanBy(few, m, 0, lambda, false), 1e-4)
		add(fmt.Sprint("sparse noisy ct λ=", lambda), scanBy(few, m, 0.02, lambda, false), 1e-4)
	}
	add("nonneg ct", noisyScan(scene("shepp-logan", 64, 1), 0.01, 0.5, false, nonneg), 1e-4)
	add("boxed ct", noisyScan(scene("shepp-logan", 64, 1), 0, 1, false, solve.Term{G: prox.Box(0, 1)}), 1e-4)
	for k, lambda := range []float64{100, 500, 3000, 1000} {
		m, psf := scene([]string{"lighthouse", "flowers"}[k%2], 96, 2), samples.GaussianKernel(3+k)
		if k%2 == 1 {
			psf = samples.MotionKernel(4, 30)
		}
		add(fmt.Sprint("deblur λ=", lambda), deblurring(m, psf, lambda, k > 1), 1e-5, "pdhg", "block:p=2")
	}
	for k := range 24 {
		m := scene([]string{"lighthouse", "flowers", "sailboat"}[k%3], 80+4*k, 2)
		samples.AddGaussian(m.Pix, 0.01*float64(k%5), 2) // for a photograph's texture
		known := samples.RandomMask(m.Rows, m.Cols, 0.2+0.1*float64(k%7/2), 2)
		if k/2%2 == 1 {
			known = samples.ScribbledMask(m.Rows, m.Cols, 0.2, 2)
			floats.Scale(-1, known.Pix)
			floats.AddConst(1, known.Pix)
		}
		add(fmt.Sprint("inpaint ", k), inpainting(m, known, []float64{0, 0, 0, 0, 100, 30}[k/4], k%2 == 1), 1e-5, "pdhg")
	}
	for k, name := range []string{"lighthouse", "flowers"} {
		m := scene(name, 48, 2)
		blurred := deblurring(m, samples.GaussianKernel(2+2*k), 1, false)
		blur, b := blurred.A.(linops.Stack)[0], blurred.G.(prox.Concat)[0].Function.(prox.SquaredL2).Center
		with := func(fit prox.Function) solve.Problem {
			return sumOf(len(b), solve.Term{G: fit, A: blur}, tvTerm(m, k == 1, 1), nonneg)
		}
		add("robust deblur "+name, with(prox.L1{Weight: 10, Center: b}), 1e-4)
		add("poisson deblur "+name, with(prox.Scale(prox.Poisson{Counts: b}, 200)), 1e-4)
		add("ball deblur "+name, with(prox.Ball{Radius: 0.012 * floats.Norm(b, 2), Center: b}), 1e-4)
		add("huber deblur "+name, with(prox.Scale(prox.Shift(prox.Huber(0.005), b), 1000)), 1e-4)
	}
	for k, lambda := range []float64{1, 2, 4, 8, 16, 30} {
		name := []string{"lighthouse", "flowers"}[k%2]
		add(fmt.Sprint("rof λ=", lambda), denoising(scene(name, 100+10*k, 3), 0.1, lambda, false), 1e-6, "pdhg", "spdhg")
		add(fmt.Sprint("isotropic rof λ=", lambda), denoising(scene(name, 96, 3), 0.1, lambda, true), 1e-5, "pdhg")
		add(fmt.Sprint("tvl1 λ=", 0.3+lambda/15), despeckling(scene(name, 90+20*k, 3), 0.05*float64(k), 0.3+lambda/15, false), 1e-6, "pdhg", "spdhg")
		add(fmt.Sprint("isotropic tvl1 λ=", 0.6+lambda/30), despeckling(scene(name, 64, 3), 0.15, 0.6+lambda/30, true), 1e-4, "pdhg")
		signal := scene(name, 64, 3)
		signal.Rows, signal.Cols = 1, len(signal.Pix)
		add(fmt.Sprint("line rof λ=", lambda/30), denoising(signal, 0.1, lambda/30, false), 1e-6)
		add(fmt.Sprint("line tvl1 λ=", lambda/30), despeckling(signal, 0.1, lambda/30, false), 1e-6)
		add(fmt.Sprint("smooth rof λ=", lambda/200), denoising(scene(name, 100, 3), 0.1, lambda/200, false), 1e-6)
	}
	for k, shape := range [][2]int{{120, 12}, {200, 40}, {30, 90}} {
		problems := regressions(shape[0], shape[1], float64(k%2*3), 1)
		for _, name := range slices.Sorted(maps.Keys(problems)) {
			if add(fmt.Sprint(name, shape), problems[name], 1e-6); k%2 == 0 {
				cases = append(cases, fitCase{fmt.Sprint(name, shape), problems[name], solve.Method{Preconditioner: solve.PDHG}.Normalized(), 1e-5})
			}
		}
	}
	return cases
}

// meanIterations is the geometric mean of the iterations to certify, and each count.
// A run stops at three times its limit, and is then charged five times.
func meanIterations(cases []fitCase, limits []int) (mean float64, counts []int) {
	for k, c := range cases {
		s, _, status := finishOn(1, c.problem, c.method, solve.Goal{Tol: c.tol, MaxIter: 3 * limits[k]})
		if counts = append(counts, s.Iteration()); status != solve.Converged {
			counts[k] = 5 * limits[k]
		}
		mean += math.Log(float64(counts[k])) / float64(len(cases))
	}
	return math.Exp(mean), counts
}

// TestFitTau fits rows of tuning.Table by a compass search, and prints them:
//
//	go test ./solve -run FitTau -fit 'sweep' -v -timeout 0
func TestFitTau(t *testing.T) {
	if *fit == "" {
		t.Skip("fits constants, and checks nothing: set -fit")
	}
	byRow := map[tuning.Key][]fitCase{}
	for _, c := range fitCases() {
		if key := solve.TuningKey(c.problem, c.method); regexp.MustCompile(*fit).MatchString(fmt.Sprint(key)) {
			byRow[key] = append(byRow[key], c)
		}
	}
	for key, cases := range byRow {
		constants := tuning.Table[key]
		first, limits := meanIterations(cases, slices.Repeat([]int{1000}, len(cases)))
		least := first
		for _, factor := range []float64{3, 1.7, 1.3} {
			for k, field := range []*float64{&constants.Start, &constants.Balance, &constants.Gain} {
				for _, move := range []float64{factor, 1 / factor} {
					// A move must gain 1%, so that noise does not lead the search.
					for gained := true; gained; {
						before := *field
						*field *= math.Pow(move, []float64{1, 0.7, 0.5}[k])
						tuning.Table[key] = constants
						mean, _ := meanIterations(cases, limits)
						if gained = mean < 0.99*least; gained {
							least = mean
						} else {
							*field = before
						}
					}
				}
			}
		}
		tuning.Table[key] = constants
		t.Logf("%v: %.2g, from %.0f to %.0f iterations on %d cases", key, []float64{constants.Start, constants.Balance, constants.Gain}, first, least, len(cases))
	}
}
