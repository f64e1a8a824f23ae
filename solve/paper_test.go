package solve_test

import (
	"math"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readImage(t testing.TB, name string) samples.Image {
	t.Helper()
	g := must(format.ReadGrid(testenv.Data(t, name)))
	return samples.Image{Rows: g.Rows, Cols: g.Cols, Channels: g.Channels, Pix: g.Pix}
}

var blueOnGreen = samples.Cut{Foreground: samples.Color{0, 0, 1}, Background: samples.Color{0, 1, 0}, Alpha: 0.5, Beta: 10}

func scanOf(picture samples.Image, lambda float64) solve.Problem {
	r := must(samples.PaperScanner(picture.Rows).Projector())
	rays, _ := r.Dims()
	sinogram := make([]float64, rays)
	r.Apply(sinogram, picture.Pix)
	return must(samples.CT(r, sinogram, picture.Rows, picture.Cols, lambda))
}

// paperProblem returns one of the paper's problems, and its tolerance and optimum.
func paperProblem(t testing.TB, name string) (solve.Problem, solve.Goal) {
	t.Helper()
	goal := func(tol, optimum float64) solve.Goal {
		return solve.Goal{Tol: tol, MaxIter: 20_000, Optimum: optimum, HasOptimum: true}
	}
	switch name {
	case "tvl1":
		return must(samples.TVL1(readImage(t, "paper/man-noisy.png"), 1)), goal(1e-6, 88047.7764705882)
	case "graphcut":
		return must(samples.GraphCut(readImage(t, "paper/flowers.png"), blueOnGreen)), goal(1e-8, -80352.5545743159)
	case "emd":
		return must(samples.EMD(readImage(t, "paper/cat-a.png"), readImage(t, "paper/cat-b.png"))), goal(1e-3, 0.6717834)
	}
	return scanOf(must(samples.SheppLogan.Draw(256, 0)), 1), goal(1e-4, 1586.98499254)
}

func finish(p solve.Problem, m solve.Method, goal solve.Goal) (s *solve.Solver, gap float64, status solve.Status) {
	return finishOn(0, p, m, goal)
}

func finishOn(threads int, p solve.Problem, m solve.Method, goal solve.Goal) (s *solve.Solver, gap float64, status solve.Status) {
	s = must(solve.New(p, m, threads))
	for status = solve.Running; status == solve.Running; gap, status = s.Check(goal) {
		s.Step()
	}
	return s, gap, status
}

// The counts are those of independent C and NumPy programs on the paper's inputs.
func TestPapersIterationCounts(t *testing.T) {
	testenv.Slow(t)
	for run, want := range map[string]float64{
		"tvl1 pdhg:tau=0.01": 2990, "tvl1 diagonal": 8857, "tvl1 admm:inner=bcd,tau=0.01,p=1": 543,
		"graphcut pdhg:tau=1": 5529, "graphcut diagonal": 3572, "graphcut admm:inner=bcd,tau=10,p=2": 301,
		"ct ct-block:inner=bcd,tau=0.01,p=2": 587, "ct ct-diagonal:inner=bcd,tau=0.01,p=2": 858,
		"emd admm:inner=bcd,tau=3e-6,p=2": 13410, "emd admm:inner=multigrid,tau=3e-6": 220,
	} {
		t.Run(run, func(t *testing.T) {
			name, method, _ := strings.Cut(run, " ")
			p, goal := paperProblem(t, name)
			s, _, status := finish(p, must(solve.ParseMethod(method)), goal)
			t.Logf("%d iterations", s.Iteration())
			if status != solve.Converged || math.Abs(float64(s.Iteration())/want-1) > 0.03 {
				t.Errorf("%s after %d iterations, want %g within 3%%", status, s.Iteration(), want)
			}
			if b, slack := s.Bounds(), 1e-12*math.Abs(goal.Optimum); b.Lower > goal.Optimum+slack || b.Upper < goal.Optimum-slack {
				t.Errorf("the bounds %v exclude the optimum %v", b, goal.Optimum)
			}
		})
	}
}

func TestPapersEMDFigure(t *testing.T) {
	testenv.Slow(t)
	p, goal := paperProblem(t, "emd")
	goal.Tol, goal.MaxIter = 1e-2, 10_000
	if s, _, _ := finish(p, must(solve.ParseMethod("admm:tau=3e-6,p=2")), goal); math.Abs(float64(s.Iteration())/4440-1) > 0.03 {
		t.Errorf("BCD took %d iterations, want 4440", s.Iteration())
	}
	s, gap, _ := finish(p, must(solve.ParseMethod("pdhg:tau=3e-6")), goal)
	if math.Abs(gap/0.099-1) > 0.03 || math.Abs(s.Violation()/0.061-1) > 0.03 {
		t.Errorf("PDHG ends with gap %g and violation %g, want 0.099 and 0.061", gap, s.Violation())
	}
}

func TestBestBeatsThePaper(t *testing.T) {
	testenv.Slow(t)
	for name, most := range map[string]int{"tvl1": 180, "graphcut": 93, "ct": 60, "emd": 102} {
		p, goal := paperProblem(t, name)
		s, _, status := finish(p, solve.Best(p), goal)
		t.Logf("%s: %d iterations", name, s.Iteration())
		if status != solve.Converged || s.Iteration() > most {
			t.Errorf("%s: %s after %d iterations, want at most %d", name, status, s.Iteration(), most)
		}
	}
}
