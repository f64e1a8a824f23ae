package solve_test

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

// typed is a problem as its terms, of which the last has the operator that is rewritten.
type typed struct {
	n      int
	terms  []solve.Term
	tol    float64
	shifts bool // adding a number to x and to the data of the first term leaves it the same
}

func typedProblems(seed uint64) map[string]typed {
	const side = 24
	m := scene([]string{"lighthouse", "flowers", "sailboat"}[seed%3], side, seed)
	samples.AddGaussian(m.Pix, 0.05, seed)
	n, tv := len(m.Pix), tvTerm(m, false, 1)
	fitOf := func(p solve.Problem) solve.Term {
		return solve.Term{G: p.G.(prox.Concat)[0].Function, A: p.A.(linops.Stack)[0]}
	}
	flow := must(samples.EMD(scene("fish", side, seed), scene("bird", side, seed)))
	a, b := table(60, 20, 1, seed)
	return map[string]typed{
		"tvl1":      {n, []solve.Term{{G: prox.L1{Weight: 1, Center: m.Pix}}, tv}, 1e-5, true},
		"rof":       {n, []solve.Term{{G: prox.SquaredL2{Weight: 10, Center: m.Pix}}, tv}, 1e-6, true},
		"isotropic": {n, []solve.Term{{G: prox.SquaredL2{Weight: 10, Center: m.Pix}}, tvTerm(m, true, 1)}, 1e-5, true},
		"deblur":    {n, []solve.Term{fitOf(deblurring(m, samples.GaussianKernel(2), 300, false)), tv}, 1e-4, true},
		"ct":        {n, []solve.Term{fitOf(noisyScan(m, 0.01, 1, false)), tv}, 1e-4, true},
		"emd":       {2 * side * side, []solve.Term{{G: flow.F}, {G: flow.G, A: flow.A}}, 1e-3, false},
		"lasso":     {20, []solve.Term{{G: prox.L1{Weight: 1}}, {G: prox.SquaredL2{Weight: 1, Center: b}, A: a}}, 1e-6, false},
	}
}

func (p typed) with(more solve.Term) []solve.Term { return append(slices.Clone(p.terms), more) }

// shuffled returns the last term with its operator's groups of rows in a random order, as a matrix.
func (p typed) shuffled(random *rand.Rand) []solve.Term {
	last := p.terms[len(p.terms)-1]
	a, planes := linops.Entries(last.A), 1
	rows, cols := a.Dims()
	if _, paired := prox.Canonical(last.G).(prox.Paired); paired {
		planes = 2
	}
	starts, order := []int{0}, random.Perm(rows/planes)
	var columns []int32
	var values, data []float64
	for k := range rows {
		i := order[k%len(order)] + k/len(order)*len(order)
		c, v := a.Row(i)
		columns, values = append(columns, c...), append(values, v...)
		starts = append(starts, len(values))
		switch g := last.G.(type) {
		case prox.Point:
			data = append(data, g.Center[i])
		case prox.SquaredL2:
			data = append(data, g.Center[i])
		}
	}
	switch g := last.G.(type) {
	case prox.Point:
		last.G = prox.Point{Center: data}
	case prox.SquaredL2:
		last.G = prox.SquaredL2{Weight: g.Weight, Center: data}
	}
	last.A = must(linops.NewSparse(rows, cols, starts, columns, values))
	return append(slices.Clone(p.terms[:len(p.terms)-1]), last)
}

func (p typed) shifted(offset float64) []solve.Term {
	first, image := p.terms[0], slices.Repeat([]float64{offset}, p.n)
	if first.A != nil {
		image = measured(first.A, image, 0, 0)
	}
	return append([]solve.Term{{G: prox.Shift(first.G, image), A: first.A}}, p.terms[1:]...)
}

// split returns the terms with one of them as a third and two thirds.
func (p typed) split(k int) []solve.Term {
	list := p.with(solve.Term{G: prox.Scale(p.terms[k].G, 2.0/3), A: p.terms[k].A})
	list[k].G = prox.Scale(list[k].G, 1.0/3)
	return list
}

func TestHarmlessRewritingsCostLittle(t *testing.T) {
	// The lasso ends in one exact step, which no iteration can stay within a few times of.
	const fewPasses = 50
	seeds := 1
	if os.Getenv("SADDLE_TEST_ALL") == "1" {
		seeds = 3
	}
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 19))
		for name, p := range typedProblems(seed + 20) {
			plain := solved(t, sumOf(p.n, p.terms...), p.tol)
			ones := must(linops.NewDense(1, p.n, slices.Repeat([]float64{1}, p.n)))
			type rewritten struct {
				terms       []solve.Term
				least, most float64
			}
			cases := map[string]rewritten{
				"a zero term":          {p.with(solve.Term{G: prox.Linear(0), A: ones}), 0.8, 1.2},
				"the first term split": {p.split(0), 0.8, 1.2},
				"the last term split":  {p.split(1), 0.8, 1.2},
				"an inactive box":      {p.with(solve.Term{G: prox.Box(-1e3, 1e3)}), 0, 5},
				"an inactive ball":     {p.with(solve.Term{G: prox.Ball{Radius: 1e4}}), 0, 5},
				"an inactive row":      {p.with(solve.Term{G: prox.Box(math.Inf(-1), 1e9), A: ones}), 0, 5},
				"negligible squares":   {p.with(solve.Term{G: prox.SquaredL2{Weight: 1e-6}}), 0, 5},
				"a negligible norm":    {p.with(solve.Term{G: prox.L1{Weight: 1e-7}}), 0, 5},
				"one put first":        {append([]solve.Term{{G: prox.SquaredL2{Weight: 1e-6}}}, p.terms...), 0, 5},
				"a shuffled matrix":    {p.shuffled(random), 0, 2},
			}
			if p.shifts {
				cases["an offset"] = rewritten{p.shifted(1e5), 0.8, 1.2}
			}
			for change, c := range cases {
				changed := sumOf(p.n, c.terms...)
				s, _, status := finishOn(1, changed, solve.Best(changed), solve.Goal{Tol: p.tol, MaxIter: 12*plain.Iteration() + 100})
				if ratio := max(s.Passes(), fewPasses) / max(plain.Passes(), fewPasses); status != solve.Converged || ratio < c.least || ratio > c.most || solve.Gap(s.Objective(), plain.Objective()) > 2*p.tol+1e-4 {
					t.Errorf("%s with %s, by %s: %s at %.7g after %.0f passes, against %.7g after %.0f", name, change, solve.Best(changed), status, s.Objective(), s.Passes(), plain.Objective(), plain.Passes())
				}
			}
		}
	}
}

// A cut is flat nearly everywhere, which once passed for an offset and sent τ far off.
func TestASlowCutKeepsItsScales(t *testing.T) {
	testenv.Slow(t)
	line := must(suite.Parse("cut", testenv.Data(t, "photos"), strings.NewReader("graphcut rocket.jpg")))
	p := must(problem.Build(line.Entries[0].Spec, problem.Options{})).Problem
	if s, gap, status := finish(p, solve.Method{Preconditioner: solve.ADMM, P: 4}, solve.Goal{Tol: 1e-8, MaxIter: 600}); status != solve.Converged {
		t.Errorf("%s with a gap of %g, at τ = %g", status, gap, s.Tau())
	}
}
