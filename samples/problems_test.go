package samples_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

func gray(rows int, values ...float64) samples.Image {
	return samples.Image{Rows: rows, Cols: len(values) / rows, Channels: 1, Pix: values}
}

func objective(p solve.Problem, x ...float64) float64 {
	rows, _ := p.A.Dims()
	ax := make([]float64, rows)
	p.A.Apply(ax, x)
	return p.F.Value(x) + p.G.Value(ax)
}

func run(p solve.Problem, method string, goal solve.Goal, each func(x []float64)) (*solve.Solver, solve.Status) {
	s := must(solve.New(p, must(solve.ParseMethod(method)), 1))
	for {
		s.Step()
		each(s.Primal(nil))
		if _, status := s.Check(goal); status != solve.Running {
			return s, status
		}
	}
}

var (
	sumAndDifference = must(linops.NewSparse(2, 2, []int{0, 2, 4}, []int32{0, 1, 0, 1}, []float64{1, 1, 1, -1}))
	blueOnGreen      = samples.Cut{Foreground: samples.Color{0, 0, 1}, Background: samples.Color{0, 1, 0}, Alpha: 0.5, Beta: 1}
)

func TestObjectivesFollowTheirFormulas(t *testing.T) {
	b := gray(2, 1, 2, 3, 4)
	blueThenGreen := samples.Image{Rows: 1, Cols: 2, Channels: 3, Pix: []float64{0, 0, 0, 1, 1, 0}}
	blueOverGreen := blueThenGreen
	blueOverGreen.Rows, blueOverGreen.Cols = 2, 1
	for name, c := range map[string]struct{ got, want float64 }{
		"tvl1":            {objective(must(samples.TVL1(b, 2)), 0, 0, 0, 1), 2 + 2*(1+2+3+3)},
		"tvl1 in colour":  {objective(must(samples.TVL1(blueThenGreen, 2)), blueThenGreen.Pix...), 2},
		"rof":             {objective(must(samples.ROF(b, 2)), 0, 0, 0, 1), 2 + (1 + 4 + 9 + 9)},
		"graphcut across": {objective(must(samples.GraphCut(blueThenGreen, blueOnGreen)), 1, 0), math.Exp(-2) - 1},
		"graphcut down":   {objective(must(samples.GraphCut(blueOverGreen, blueOnGreen)), 1, 0), math.Exp(-2) - 1},
		"lasso":           {objective(must(samples.Lasso(sumAndDifference, []float64{1, 1}, 2)), 1, -3), 2*4 + (9+9)/2},
		"ct":              {objective(must(samples.CT(sumAndDifference, []float64{1, 1}, 1, 2, 3)), 1, -3), (9+9)/2 + 3*4},
	} {
		if math.Abs(c.got-c.want) > 1e-14 {
			t.Errorf("%s: %g, want %g", name, c.got, c.want)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	failure := func(_ solve.Problem, err error) error { return err }
	good := gray(1, 1, 2)
	for want, err := range map[string]error{
		"at least one pixel":       failure(samples.TVL1(samples.Image{}, 1)),
		"cannot hold 2 values":     failure(samples.TVL1(samples.Image{Rows: 2, Cols: 2, Channels: 1, Pix: good.Pix}, 1)),
		"row 2, column 1 is NaN":   failure(samples.ROF(gray(2, 0, 0, math.NaN(), 0), 1)),
		"λ is 0":                   failure(samples.TVL1(good, 0)),
		"λ is NaN":                 failure(samples.Lasso(sumAndDifference, good.Pix, math.NaN())),
		"α is 0":                   failure(samples.GraphCut(good, samples.Cut{})),
		"β is -1":                  failure(samples.GraphCut(good, samples.Cut{Alpha: 1, Beta: -1})),
		"not finite":               failure(samples.GraphCut(gray(1, 1e200), blueOnGreen)),
		"first image: it has no":   failure(samples.EMD(gray(1, 0, 0), good)),
		"second image: row 1, col": failure(samples.EMD(good, gray(1, 2, -1))),
		"overflows":                failure(samples.EMD(good, gray(1, 1e308, 1e308))),
		"one channel":              failure(samples.EMD(good, samples.NewImage(1, 2, 3))),
		"1×2 and 2×1":              failure(samples.EMD(good, gray(2, 1, 2))),
		"3 measurements":           failure(samples.Lasso(sumAndDifference, []float64{1, 2, 3}, 1)),
		"measurement 2 is +Inf":    failure(samples.Lasso(sumAndDifference, []float64{1, math.Inf(1)}, 1)),
		"column for each pixel":    failure(samples.CT(sumAndDifference, good.Pix, 2, 2, 1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestFluxRunsFromTheFirstMassToTheSecond(t *testing.T) {
	p := must(samples.EMD(gray(1, 3, 0, 0, 0, 0), gray(1, 0, 0, 7, 0, 0)))
	s, _ := run(p, "admm:inner=bcd,tau=0.1", solve.Goal{Tol: 1e-9, MaxIter: 5000}, func([]float64) {})
	if want := []float64{0, 0, 0, 0, 0, 1, 1, 0, 0, 0}; !floats.EqualApprox(s.Primal(nil), want, 1e-6) {
		t.Errorf("the flux is %.3f, want %v", s.Primal(nil), want)
	}
}

func TestRegressionsAreIllConditioned(t *testing.T) {
	for name, generate := range map[string]func(int, uint64) (samples.Regression, error){"sensors": samples.Sensors, "spikes": samples.Spikes} {
		r := must(generate(64, 1))
		dense := mat.NewDense(len(r.B), 64, nil)
		for i := range r.B {
			columns, values := r.A.Row(i)
			for k, j := range columns {
				dense.Set(i, int(j), values[k])
			}
		}
		var svd mat.SVD
		if !svd.Factorize(dense, mat.SVDNone) || svd.Cond() < 100 {
			t.Errorf("%s: the condition number is only %g", name, svd.Cond())
		}
		for n := range 20 {
			if _, err := generate(n, 1); (err != nil) != (n == 0) {
				t.Errorf("%s of size %d: %v", name, n, err)
			}
		}
	}
}

func TestToysHaveTheSolutionsThatTheyClaim(t *testing.T) {
	for _, kappa := range []float64{1, 3, 10, 100} {
		for _, toy := range []samples.Toy{must(samples.Spiral(kappa)), must(samples.Valley(kappa))} {
			s, status := run(toy.Problem, "admm:inner=bcd,tau=100,p=50", solve.Goal{Tol: 1e-9, MaxIter: 20000}, func([]float64) {})
			optimum, bounds := objective(toy.Problem, toy.Solution[:]...), s.Bounds()
			if status != solve.Converged || !floats.EqualApprox(s.Primal(nil), toy.Solution[:], 1e-3) ||
				bounds.Lower > optimum*(1+1e-10) || bounds.Upper < optimum*(1-1e-10) {
				t.Errorf("κ = %g: %s at %v in %v, want %v and %g", kappa, status, s.Primal(nil), bounds, toy.Solution, optimum)
			}
		}
	}
	if _, err := samples.Spiral(0.5); err == nil {
		t.Error("κ = 0.5 was accepted")
	}
}

func TestPDHGCirclesTheSpiralsSolutionWhereADMMHeadsForIt(t *testing.T) {
	toy := must(samples.Spiral(10))
	goal := solve.Goal{Tol: 1e-6, MaxIter: 5000, Optimum: objective(toy.Problem, toy.Solution[:]...), HasOptimum: true}
	race := func(method string) (turns float64, iterations int, status solve.Status) {
		bearing := math.Atan2(-toy.Solution[1], -toy.Solution[0])
		s, status := run(toy.Problem, method, goal, func(x []float64) {
			next := math.Atan2(x[1]-toy.Solution[1], x[0]-toy.Solution[0])
			turns, bearing = turns+math.Remainder(next-bearing, 2*math.Pi)/(2*math.Pi), next
		})
		return math.Abs(turns), s.Iteration(), status
	}
	if turns, iterations, status := race("pdhg:tau=1.5"); turns < 3 || iterations < 500 || status != solve.Converged {
		t.Errorf("PDHG: %s after %.1f turns and %d iterations", status, turns, iterations)
	}
	if turns, iterations, status := race("admm:inner=bcd,tau=100,p=50"); turns > 0.5 || iterations > 20 || status != solve.Converged {
		t.Errorf("ADMM: %s after %.1f turns and %d iterations", status, turns, iterations)
	}
	for _, method := range []string{"pdhg:tau=1.5,overstep=3", "admm:inner=bcd,tau=100,p=50,overstep=3"} {
		if _, _, status := race(method); status != solve.Diverged {
			t.Errorf("%s: %s, want it to diverge", method, status)
		}
	}
}
