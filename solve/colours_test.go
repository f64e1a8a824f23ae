package solve

import (
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// stencilProblems denoise on a grid whose last axis has so many points.
func stencilProblems(rows, cols int) map[string]Problem {
	random := rand.New(rand.NewPCG(1, 9))
	plane, volume := linops.Shape{rows, cols}, linops.Shape{3, rows, cols}
	n := plane.Size()
	fit := func(size int) Term {
		return Term{G: prox.SquaredL2{Weight: 4, Center: uniform(random, size, 0, 1)}}
	}
	sum := func(size int, list ...Term) Problem {
		p, _ := Sum(size, list...)
		return p
	}
	x, w := linops.Window(3*n, 0, n), linops.Window(3*n, n, 2*n)
	grad, threes := linops.Difference(plane), prox.GroupNorm(prox.Planes(3))
	return map[string]Problem{
		"volume":   sum(3*n, fit(3*n), Term{threes, linops.Difference(volume)}),
		"weighted": sum(3*n, fit(3*n), Term{prox.Huber(0.1), linops.Multiply(linops.Diagonal(uniform(random, 9*n, 0.2, 1)), linops.Difference(volume))}),
		"shifted":  sum(3*n, fit(3*n), Term{prox.Shift(threes, uniform(random, 9*n, -0.1, 0.1)), linops.Difference(volume)}),
		"hessian":  sum(n, fit(n), Term{prox.GroupNorm(prox.Planes(4)), linops.Multiply(linops.Difference(linops.Shape{2, rows, cols}, 1, 2), grad)}),
		"tgv": sum(3*n, Term{fit(n).G, x}, Term{prox.L21{}, linops.Add(linops.Multiply(grad, x), linops.Scale(w, -1))},
			Term{threes, linops.Multiply(linops.SymmetricGradient(plane), w)}),
	}
}

// Many epochs, in any order, solve the z-step that FISTA solves without any colours.
func TestEveryOrderSolvesTheSameStep(t *testing.T) {
	methods := []string{"admm:tau=0.05,p=300,ridge=0.1,order=colours", "admm:tau=0.05,p=300,ridge=0.1,order=shuffled", "admm:tau=0.05,p=150,ridge=0.1,order=symmetric"}
	forCases(t, stencilProblems(3, 9), methods, func(t *testing.T, p Problem, m Method) {
		got, want := mustNew(t, p, m), mustNew(t, p, mustParse(t, "admm:inner=exact,tau=0.05,ridge=0.1,innertol=1e-14"))
		runTo(got, Goal{MaxIter: 3, HasOptimum: true})
		runTo(want, Goal{MaxIter: 3, HasOptimum: true})
		if distance := floats.Distance(got.Dual(nil), want.Dual(nil), 2); distance > 1e-6 {
			t.Errorf("z is %g from the exact step's", distance)
		}
	})
}

func TestColoursGiveTheSameIteratesOnAnyThreads(t *testing.T) {
	problems := stencilProblems(60, 70)
	graph := problems["volume"]
	graph.A = linops.Entries(graph.A)
	problems["matrix"] = graph
	forCases(t, problems, []string{"admm:tau=0.05,p=2,order=colours"}, func(t *testing.T, p Problem, m Method) {
		var duals [2][]float64
		for k, threads := range []int{1, 3} {
			s := mustStart(t, p, m, kernel.Fastest, threads, true)
			s.Step()
			s.Step()
			duals[k] = s.Dual(nil)
		}
		if !floats.Same(duals[0], duals[1]) {
			t.Error("threads change z")
		}
	})
}

func TestGreedyColoursShareNoColumn(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 9))
	for _, perRow := range []int{2, 30} {
		a := terms.MatrixOf(randomMatrix(random, 300, 60, perRow, -1))
		colours, rest := blocks.Greedy(a, prox.Planes(2))
		seen := len(rest)
		for _, colour := range colours {
			owner := map[int32]int{}
			for _, group := range colour {
				for _, i := range []int{group, group + 150} {
					columns, _ := a.Row(i)
					for _, j := range columns {
						if other, taken := owner[j]; taken && other != group {
							t.Fatalf("groups %d and %d share column %d", other, group, j)
						}
						owner[j] = group
					}
				}
			}
			seen += len(colour)
		}
		if seen != 150 {
			t.Errorf("%d groups are listed, want 150", seen)
		}
	}
}
