package solve_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/saddle/saddle/solve"
	"gonum.org/v1/gonum/floats"
)

var plantedCases = flag.Int("cases", 12, "how many planted problems to try under each rewriting")

func logUniform(random *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, random.Float64())
}

// rewritings change r, or add to p what leaves its answer alone.
var rewritings = map[string]func(random *rand.Rand, p *planted, r *rewriting){
	"plain": func(*rand.Rand, *planted, *rewriting) {},
	"one shift": func(random *rand.Rand, _ *planted, r *rewriting) {
		floats.AddConst(logUniform(random, 1e2, 1e8), r.shift)
	},
	"many shifts": func(random *rand.Rand, _ *planted, r *rewriting) {
		size := logUniform(random, 1e2, 1e8)
		for j := range r.shift {
			r.shift[j] = size * (2*random.Float64() - 1)
		}
	},
	"shifted objective": func(random *rand.Rand, p *planted, r *rewriting) {
		floats.AddConst(logUniform(random, 1e2, 1e8), r.shift)
		r.constant = floats.Dot(p.cost, r.shift)
	},
	"rows": func(random *rand.Rand, _ *planted, r *rewriting) {
		r.rows = func() float64 { return logUniform(random, 1e-4, 1e4) }
	},
	"columns": func(random *rand.Rand, _ *planted, r *rewriting) {
		for j := range r.columns {
			r.columns[j] = logUniform(random, 1e-4, 1e4)
		}
	},
	"objective":  func(random *rand.Rand, _ *planted, r *rewriting) { r.weight = logUniform(random, 1e-12, 1e12) },
	"far bounds": func(random *rand.Rand, _ *planted, r *rewriting) { r.noBound = logUniform(random, 1e6, 1e30) },
	"far box": func(random *rand.Rand, p *planted, _ *rewriting) {
		far, rows := logUniform(random, 1e6, 1e30), make([]plantedRow, len(p.cost))
		for j := range rows {
			rows[j] = plantedRow{a: make([]float64, len(rows)), lower: -far, upper: far}
			rows[j].a[j] = 1
		}
		p.terms = append(p.terms, rows)
	},
	"far row": func(random *rand.Rand, p *planted, _ *rewriting) {
		row := plantedRow{a: slices.Repeat([]float64{0.5}, len(p.cost)), lower: math.Inf(-1), upper: logUniform(random, 1e6, 1e30)}
		if last := &p.terms[len(p.terms)-1]; (*last)[0].square+(*last)[0].abs == 0 {
			*last = append(*last, row)
		} else {
			p.terms = append(p.terms, []plantedRow{row})
		}
	},
	"zero optimum": func(_ *rand.Rand, p *planted, r *rewriting) {
		optimum, _ := p.measure(p.solution)
		r.constant = -optimum
	},
	"tiny optimum": func(random *rand.Rand, p *planted, r *rewriting) {
		optimum, _ := p.measure(p.solution)
		r.constant = logUniform(random, 1e-10, 1e-3) - optimum
	},
}

func plantedCase(name string, seed int) (planted, rewriting) {
	random := rand.New(rand.NewPCG(uint64(seed), 18))
	p := plant(random)
	n := len(p.cost)
	r := rewriting{make([]float64, n), slices.Repeat([]float64{1}, n), func() float64 { return 1 }, 1, 0, math.Inf(1)}
	rewritings[name](random, &p, &r)
	return p, r
}

// A run may end short, but what it does claim is true:
//
//	go test ./solve -run NeverWrong -cases 400 -v
func TestConvergedIsNeverWrong(t *testing.T) {
	const tol = 1e-6
	methods := []string{"", "", "pdhg", "", "diagonal", "", "sweep", "", "admm:p=2", "pdhg:tau=1"}
	for name := range rewritings {
		t.Run(name, func(t *testing.T) {
			var converged, certified, defaults, byDefault int
			for seed := range *plantedCases {
				p, r := plantedCase(name, seed)
				problem := p.rewritten(r)
				m := solve.Best(problem)
				if text := methods[seed%len(methods)]; text != "" {
					m = must(solve.ParseMethod(text))
				} else {
					defaults++
				}
				s, _, status := finishOn(1, problem, m, solve.Goal{Tol: tol, MaxIter: 5000})
				optimum, _ := p.measure(p.solution)
				want := r.weight * (optimum + r.constant)
				// The rewritten data is itself rounded.
				rounding := 1e-13 * (1 + floats.Norm(r.shift, math.Inf(1)))
				allowed := 2*tol*math.Abs(want) + 10*rounding*r.weight
				what := fmt.Sprintf("seed %d by %s: %s after %d iterations", seed, m, status, s.Iteration())
				if b := s.Bounds(); b.Lower > want+10*rounding*r.weight+1e-12*math.Abs(want) || b.Upper < want-10*rounding*r.weight-1e-12*math.Abs(want) {
					t.Errorf("%s: %v excludes the optimum %v", what, b, want)
				}
				switch status {
				case solve.Converged:
					objective, violation := p.measure(r.undo(s.Primal(nil)))
					if got := r.weight * (objective + r.constant); math.Abs(got-want) > allowed || math.Abs(s.Objective()-want) > allowed || violation > 10*tol+rounding {
						t.Errorf("%s: objective %v, reported as %v, want %v; violation %g. %s", what, got, s.Objective(), want, violation, s.Note())
					}
					if converged++; s.Certified() {
						certified++
					}
					if methods[seed%len(methods)] == "" {
						byDefault++
					}
				case solve.MaxIter, solve.Diverged:
					if m == solve.Best(problem) && testing.Verbose() {
						t.Logf("%s at %v for %v in %v. %s", what, s.Objective(), want, s.Bounds(), s.Note())
					}
				default:
					t.Errorf("%s. %s", what, s.Note())
				}
			}
			t.Logf("%d of %d converged, %d certified; the default %d of %d", converged, *plantedCases, certified, byDefault, defaults)
			if 3*byDefault < defaults {
				t.Errorf("the default converged on only %d of %d", byDefault, defaults)
			}
		})
	}
}

func TestContradictionsAreNeverSolved(t *testing.T) {
	for name := range rewritings {
		found := 0
		for seed := range *plantedCases / 3 {
			p, r := plantedCase(name, seed)
			a := p.terms[len(p.terms)-1][0].a
			a = floats.AddTo(make([]float64, len(a)), a, p.solution)
			at := floats.Dot(a, p.solution)
			p.terms = append(p.terms, []plantedRow{{a: a, lower: math.Inf(-1), upper: at}, {a: a, lower: at + 0.1, upper: math.Inf(1)}})
			problem := p.rewritten(r)
			switch s, _, status := finishOn(1, problem, solve.Best(problem), solve.Goal{Tol: 1e-6, MaxIter: 2000}); status {
			case solve.Infeasible:
				found++
			case solve.MaxIter:
			default:
				t.Errorf("%s, seed %d: %s after %d iterations. %s", name, seed, status, s.Iteration(), s.Note())
			}
		}
		if t.Logf("%s: %d of %d found infeasible", name, found, *plantedCases/3); found == 0 {
			t.Errorf("%s: none was found infeasible", name)
		}
	}
}
