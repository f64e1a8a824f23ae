package solve_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

func noisyScene(size int) solve.Problem {
	b := must(samples.Lighthouse.Draw(size, 1)).Gray()
	samples.AddSaltAndPepper(b.Pix, 0.15, 0, 1, 1)
	return must(samples.TVL1(b, 1))
}

// noisyVolume is isotropic denoising in three dimensions.
func noisyVolume(shape linops.Shape) solve.Problem {
	b := make([]float64, shape.Size())
	samples.AddSaltAndPepper(b, 0.15, 0, 1, 1)
	return solve.Problem{F: prox.SquaredL2{Weight: 10, Center: b}, G: prox.GroupNorm(prox.Planes(len(shape))), A: linops.Difference(shape)}
}

func benchmarkStep(b *testing.B, p solve.Problem, method string, threads, pixels int) {
	method, unfused := strings.CutSuffix(method, " unfused")
	start := solve.New
	if unfused {
		start = solve.NewGeneral
	}
	s := must(start(p, must(solve.ParseMethod(method)), threads))
	for b.Loop() {
		s.Step()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*pixels), "ns/pixel")
}

// BenchmarkStep shows what an iteration of each method costs, on one thread.
// The tag purego gives the same for the plain Go kernels.
func BenchmarkStep(b *testing.B) {
	const size = 256
	draw := func(scene samples.Scene) samples.Image { return must(scene.Draw(size, 1)) }
	for _, c := range []struct {
		name    string
		problem solve.Problem
		methods []string
	}{
		{"tvl1", noisyScene(size), []string{
			"pdhg:tau=0.01", "pdhg:tau=0.01 unfused", "diagonal", "admm:tau=0.01,p=1", "admm:tau=0.01,p=1 unfused", "admm:tau=0.01,p=11",
			"admm:tau=0.01,inner=proxgrad", "admm:tau=0.01,inner=proxgrad,p=11", "admm:tau=0.01,inner=fista,p=11",
			"admm:tau=0.01,ridge=0.01", "admm:tau=0.01,ridge=0.01,p=11", "admm:tau=0.01,inner=lines",
			"pdhg:tau=0.01,relax=1.5", "pdhg:tau=0.01,restart=halpern", "spdhg:tau=0.01",
		}},
		{"isotropic", denoising(draw(samples.Lighthouse).Gray(), 0.1, 10, true), []string{"pdhg:tau=0.01", "admm:tau=0.01,p=4,relax=1.6", "admm:tau=0.01,p=4,relax=1.6 unfused"}},
		{"volume", noisyVolume(linops.Shape{size / 16, size / 4, size / 4}), []string{"pdhg:tau=0.01", "admm:tau=0.01,p=1", "admm:tau=0.01,p=11"}},
		{"deblur", deblurring(draw(samples.Lighthouse).Gray(), samples.GaussianKernel(5), 500, false), []string{"pdhg:tau=0.01", "sweep:tau=0.01"}},
		{"graphcut", must(samples.GraphCut(draw(samples.Flowers), blueOnGreen)), []string{"pdhg:tau=1", "diagonal", "admm:tau=10,p=2"}},
		{"emd", must(samples.EMD(draw(samples.SittingCat), draw(samples.WalkingCat))), []string{"pdhg:tau=3e-6", "diagonal", "admm:tau=3e-6,p=2", "admm:tau=3e-6,inner=multigrid"}},
		{"ct", scanOf(draw(samples.SheppLogan), 1), []string{"pdhg:tau=0.001", "diagonal", "ct-block:tau=0.01,p=2", "sweep:tau=0.01", "spdhg:tau=0.001"}},
	} {
		for _, method := range c.methods {
			b.Run(c.name+"/"+method, func(b *testing.B) { benchmarkStep(b, c.problem, method, 1, size*size) })
		}
	}
}

// BenchmarkScaling shows how the cost of a pixel changes with the picture's size.
func BenchmarkScaling(b *testing.B) {
	for _, size := range []int{1024, 2048, 4096} {
		p := noisyScene(size)
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("size=%d/threads=%d", size, threads), func(b *testing.B) {
				benchmarkStep(b, p, "admm:tau=0.01,p=1", threads, size*size)
			})
		}
	}
}

// BenchmarkCertify compares arriving at a known optimum with proving it, on the
// paper's inputs.
func BenchmarkCertify(b *testing.B) {
	for _, name := range []string{"tvl1", "graphcut", "emd", "ct"} {
		p, goal := paperProblem(b, name)
		for _, goal.HasOptimum = range []bool{true, false} {
			b.Run(fmt.Sprintf("%s/optimum=%v", name, goal.HasOptimum), func(b *testing.B) {
				var s *solve.Solver
				for b.Loop() {
					s, _, _ = finish(p, solve.Best(p), goal)
				}
				b.ReportMetric(float64(s.Iteration()), "iterations")
			})
		}
	}
}
