package lab_test

import (
	"math"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

// Each of these once got a wrong answer, a false verdict, or took far too long.
func TestHardFormulasConverge(t *testing.T) {
	for _, c := range []struct {
		line            string
		optimum, within float64 // NaN: it need only lie in its own bounds
		passes          float64
	}{
		{"offset-constraint.txt --shape 5x3", -4.24, 1e-3, 1e5},
		{"offset-best.txt --shape 4x2", math.NaN(), 0, 1e5},
		{"inactive-ball.txt --shape 2", math.NaN(), 0, 1e4},
		{"crossed-bounds.txt --shape 3x5", math.NaN(), 0, 1e4},
		{"--objective '1.5*sum_squares(x - b) + norm1(B @ x)' --let B=../graph/incidence.npz --let b=../graph/values.npy", 671.29770, 2e-6, 1000},
		{"--objective 'poisson(conv(x, k), b) + nonneg(x)' --let b=stars.npy --let k=stars-psf.npy", 242.756, 2e-6, 1e4},
	} {
		t.Run(strings.Fields(c.line)[0], func(t *testing.T) {
			s, status := solveLine(t, c.line, c.passes)
			b, slack := s.Bounds(), 1e-6*math.Abs(s.Objective())
			t.Logf("%s after %d iterations and %.0f passes", status, s.Iteration(), s.Passes())
			if status != solve.Converged || solve.Gap(s.Objective(), c.optimum) > c.within || s.Objective() < b.Lower-slack || s.Objective() > b.Upper+slack {
				t.Errorf("%s at %v in %v, want %v. %s", status, s.Objective(), b, c.optimum, s.Note())
			}
		})
	}
}

// Its counts of 0 put x on the edge of the domain, where the objective was once infinite.
func TestAPoissonTermWithAnOffsetHasAFiniteAnswer(t *testing.T) {
	s, _ := solveLine(t, "offset-poisson.txt --shape 10", 2e4)
	best, b := s.Solution(solve.Goal{}), s.Bounds()
	if solve.Gap(best.Objective, 2.1217144) > 1e-5 || b.Lower > 2.1217145 || solve.Gap(b.Upper, 2.1217144) > 1e-5 {
		t.Errorf("got %v in %v", best.Objective, b)
	}
}

// solveLine runs the default on a formula, given in the words of a command, for up to so many passes.
func solveLine(t *testing.T, line string, passes float64) (*solve.Solver, solve.Status) {
	t.Helper()
	lines, err := suite.Parse("faults", testenv.Data(t, "faults"), strings.NewReader("formula "+line))
	if err != nil {
		t.Fatal(err)
	}
	in, err := problem.Build(lines.Entries[0].Spec, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := solve.New(in.Problem, solve.Best(in.Problem), 1)
	if err != nil {
		t.Fatal(err)
	}
	status := solve.Running
	for status == solve.Running && s.Passes() < passes {
		s.Step()
		_, status = s.Check(solve.Goal{Tol: 1e-6})
	}
	return s, status
}
