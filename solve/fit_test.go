package solve_test

import (
	"flag"
	"fmt"
	"math"
	"regexp"
	"slices"
	"testing"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/solve/internal/tuning"
)

var fit = flag.String("fit", "", "fit τ's constants for the rows of the table that match this pattern")

// fitCase is a problem, a method with an automatic τ, and a tolerance.
type fitCase struct {
	name    string
	problem solve.Problem
	method  solve.Method
	tol     float64
}

// fitRivals are run beside the default, so that every family of methods has cases.
var fitRivals = []string{"pdhg", "block:p=2", "ct-diagonal:p=2", "spdhg", "admm:inner=lines"}

// On more unknowns than this, fitting the rivals would take too long.
const mostForRivals = 1 << 15

// fitCases returns the cases of testdata/tau.suite, by the row of the table that they use.
func fitCases(t *testing.T) map[tuning.Key][]fitCase {
	t.Helper()
	byRow := map[tuning.Key][]fitCase{}
	for _, entry := range must(suite.Open("testdata/tau.suite")).Entries {
		p := must(problem.Build(entry.Spec, problem.Options{})).Problem
		methods := []solve.Method{solve.Best(p)}
		_, unknowns := p.A.Dims()
		for _, rival := range fitRivals {
			if m := must(solve.ParseMethod(rival)); m.Validate(p) == nil && m != methods[0] && unknowns <= mostForRivals {
				methods = append(methods, m)
			}
		}
		for k, m := range methods {
			// A rival counts where the shape has its own row, or no shape has one.
			key, own := solve.TuningKey(p, m)
			if k == 0 || m.Inner != solve.Lines && (own || key.Family == tuning.Summed || key.Family == tuning.Stochastic) || m.Inner == solve.Lines && !own {
				byRow[key] = append(byRow[key], fitCase{entry.Name, p, m, entry.Goal(lab.Goal{Tol: entry.Spec.Kind().Tol}).Tol})
			}
		}
	}
	return byRow
}

func TestEveryRowOfTauHasCasesToFit(t *testing.T) {
	testenv.Slow(t)
	cases := fitCases(t)
	for key := range tuning.Table {
		if len(cases[key]) == 0 {
			t.Errorf("%v has no case in the suite", key)
		}
	}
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
	for key, cases := range fitCases(t) {
		if !regexp.MustCompile(*fit).MatchString(fmt.Sprint(key)) {
			continue
		}
		constants := tuning.Table[key]
		first, limits := meanIterations(cases, slices.Repeat([]int{1000}, len(cases)))
		least := first
		for _, factor := range []float64{3, 1.5} {
			for k, field := range []*float64{&constants.Start, &constants.Balance, &constants.Gain} {
				for _, move := range []float64{factor, 1 / factor} {
					// A move must gain 3%, so that noise does not lead the search.
					for gained := true; gained; {
						before := *field
						*field *= math.Pow(move, []float64{1, 0.7, 0.5}[k])
						tuning.Table[key] = constants
						mean, _ := meanIterations(cases, limits)
						if gained = mean < 0.97*least; gained {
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
