package solve_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/saddle/saddle/solve"
)

// BenchmarkRivals prints each rival's fewest iterations to the optimum, over its automatic
// τ and four powers of ten, beside the default's.
func BenchmarkRivals(b *testing.B) {
	rivals := []string{
		"pdhg", "pdhg:relax=1.5", "pdhg:relax=1.9", "pdhg:restart=halpern", "pdhg:accel=5", "spdhg",
		"block:p=2", "block:p=2,relax=1.5", "block:p=2,restart=halpern",
	}
	for name, largestTau := range map[string]float64{"tvl1": 1, "graphcut": 100, "emd": 1e-6, "ct": 0.1, "rof": 1} {
		b.Run(name, func(b *testing.B) {
			p, goal := rivalsProblem(b, name)
			goal.MaxIter = 5000
			for b.Loop() {
				fmt.Println(name, bestOverTaus(p, solve.Best(p), goal, nil))
				taus := []float64{largestTau / 100, largestTau / 10, largestTau / 1000, largestTau}
				for _, rival := range rivals {
					if m := must(solve.ParseMethod(rival)); m.Validate(p) == nil {
						fmt.Println(name, bestOverTaus(p, m, goal, taus))
					}
				}
			}
		})
	}
}

func rivalsProblem(b *testing.B, name string) (solve.Problem, solve.Goal) {
	if name != "rof" {
		return paperProblem(b, name)
	}
	return denoising(readImage(b, "photos/camera.png"), 0, 10, true), solve.Goal{Tol: 1e-5, Optimum: 4421.0022, HasOptimum: true}
}

// bestOverTaus describes the run that arrives first, or else the one that comes nearest.
func bestOverTaus(p solve.Problem, m solve.Method, goal solve.Goal, taus []float64) (report string) {
	nearest := math.Inf(1)
	for _, m.Tau = range append([]float64{0}, taus...) {
		start := time.Now()
		s, gap, status := finish(p, m, goal)
		if p.Constrained() {
			gap = max(gap, s.Violation())
		}
		switch {
		case status == solve.Converged:
			nearest, goal.MaxIter = 0, s.Iteration()
		case gap < nearest:
			nearest = gap
		default:
			continue
		}
		report = fmt.Sprintf("%v: gap %.1e after %d iterations, %.0f passes, %.2g s", m, gap, s.Iteration(), s.Passes(), time.Since(start).Seconds())
	}
	return report
}
