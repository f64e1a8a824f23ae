package solve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

// inUnits returns p with x multiplied by unknown, each Aₖx by its own factor, and the
// objective by objective. It is the same problem, for piecewise functions and L21.
func inUnits(t *testing.T, p solve.Problem, unknown, objective float64, operators ...float64) solve.Problem {
	stretch := func(f prox.Function, n int, factor float64) prox.Function {
		switch f := prox.Canonical(f).(type) {
		case prox.Piecewise:
			stretched, _ := f.Stretch(slices.Repeat([]float64{1 / factor}, n))
			return prox.Scale(stretched, objective)
		case prox.Paired:
			return prox.Scale(f, objective/factor)
		}
		t.Fatalf("cannot rescale a %T", f)
		return nil
	}
	_, cols := p.A.Dims()
	g, a := prox.Concat{{Function: p.G}}, linops.Stack{p.A}
	if stack, ok := p.A.(linops.Stack); ok {
		g, a = slices.Clone(p.G.(prox.Concat)), slices.Clone(stack)
	}
	for k := range a {
		g[k].Size, _ = a[k].Dims()
		g[k].Function, a[k] = stretch(g[k].Function, g[k].Size, operators[k]), linops.Scale(a[k], operators[k]/unknown)
	}
	return solve.Problem{F: stretch(p.F, cols, unknown), G: g, A: a}
}

func TestUnitsDoNotChangeTheDefaultsIterations(t *testing.T) {
	picture := func() samples.Image { return scene("shapes", 24, 9) }
	problems := map[string]solve.Problem{
		"tvl1": despeckling(picture(), 0.1, 1, false), "rof": denoising(picture(), 0.1, 8, false), "isotropic": denoising(picture(), 0.1, 8, true),
		"graphcut": must(samples.GraphCut(must(samples.Flowers.Draw(24, 9)), blueOnGreen)),
		"emd":      must(samples.EMD(scene("fish", 24, 9), scene("bird", 24, 9))),
		"ct":       noisyScan(scene("chest", 24, 9), 0.01, 0.5, false),
		"boxed ct": noisyScan(scene("chest", 24, 9), 0.01, 0.5, true, solve.Term{G: prox.Box(0, 1)}),
		"deblur":   deblurring(picture(), samples.GaussianKernel(2), 300, false),
		"inpaint":  inpainting(picture(), samples.RandomMask(24, 24, 0.5, 9), 0, true),
		"toy":      must(samples.Valley(30)).Problem,
	}
	for _, shape := range [][2]int{{30, 6}, {8, 20}} {
		for name, p := range regressions(shape[0], shape[1], 2, 9) {
			if _, ok := prox.Canonical(p.G).(prox.Piecewise); ok {
				problems[fmt.Sprint(name, shape)] = p
			}
		}
	}
	toy := problems["toy"]
	problems["toy"] = solve.Problem{F: toy.F, G: prox.Canonical(toy.G).(prox.Concat).Join(), A: toy.A}
	for name, p := range problems {
		t.Run(name, func(t *testing.T) {
			want, random := solved(t, p, 1e-4), rand.New(rand.NewPCG(1, 2))
			for range 4 {
				factor := func() float64 { return math.Pow(10, 12*random.Float64()-6) }
				objective := factor()
				got := solved(t, inUnits(t, p, factor(), objective, factor(), factor()), 1e-4)
				if ratio := float64(got.Iteration()) / float64(want.Iteration()); math.Abs(ratio-1) >= 0.2 || solve.Gap(got.Objective()/objective, want.Objective()) > 3e-4 {
					t.Errorf("%v after %d iterations, want %v after %d", got.Objective()/objective, got.Iteration(), want.Objective(), want.Iteration())
				}
			}
		})
	}
}

func TestTheDefaultConvergesOnAnyShapeScaleAndWeight(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	logUniform := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	count := 3
	if os.Getenv("SADDLE_TEST_ALL") == "1" {
		count = 30
	}
	for _, shape := range [][2]int{{1, 1}, {1, 2}, {1, 301}, {257, 1}, {2, 151}, {139, 3}, {13, 17}} {
		for range count {
			scale, isotropic := logUniform(1e-6, 1e6), random.IntN(2) == 0
			steps := func() samples.Image {
				m, level := samples.NewImage(shape[0], shape[1], 1), 1.0
				for i := range m.Pix {
					if random.IntN(30) == 0 {
						level = random.Float64()
					}
					m.Pix[i] = scale * (level + 0.1*random.Float64())
				}
				return m
			}
			m, lambda := steps(), logUniform(0.01, 100)
			psf := samples.Image{Rows: 3, Cols: 3, Channels: 1, Pix: []float64{0, 0.1, 0, 0.2, 0.4, 0.1, 0, 0.1, 0.1}}
			mask := samples.RandomMask(shape[0], shape[1], 0.4, 1)
			mask.Pix[0] = 1
			for name, p := range map[string]solve.Problem{
				"tvl1": despeckling(m, 0, lambda/10, isotropic), "rof": denoising(m, 0, lambda/scale, isotropic), "emd": must(samples.EMD(m, steps())),
				"deblur": deblurring(m, psf, 10*lambda/scale, isotropic), "inpaint": inpainting(m, mask, lambda/scale, isotropic),
			} {
				if s, gap, status := finishOn(1, p, solve.Best(p), solve.Goal{Tol: 1e-4, MaxIter: 50_000}); status != solve.Converged {
					t.Errorf("%s on %v, isotropic %v, λ = %.3g, scale %.3g: %s with a gap of %g. %s", name, shape, isotropic, lambda, scale, status, gap, s.Note())
				} else if os.Getenv("V") != "" && (s.Iteration() > 3000 || s.Note() != "") {
					t.Logf("%s %v %v λ=%.3g %s: %d %s", name, shape, isotropic, lambda, solve.Best(p), s.Iteration(), s.Note())
				}
			}
		}
	}
}
