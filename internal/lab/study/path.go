package study

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Iterate is a run's state after some steps.
type Iterate struct{ X, Z []float64 }

// Path returns m's iterates from the start through that many steps, or until
// they overflow. It is for problems of a few variables.
func Path(p solve.Problem, m solve.Method, steps int) ([]Iterate, error) {
	s, err := solve.New(p, m, 1)
	if err != nil {
		return nil, err
	}
	var path []Iterate
	for ; len(path) <= steps; s.Step() {
		at := Iterate{s.Primal(nil), s.Dual(nil)}
		if size := floats.Norm(at.X, 2) + floats.Norm(at.Z, 2); !(size < math.MaxFloat64) {
			break
		}
		path = append(path, at)
	}
	return path, nil
}

// BestReply returns entry i of ∇g(Ax): the z that maximises the saddle function
// at x. The central difference is exact for the quadratic g of the toy problem.
func BestReply(p solve.Problem, x []float64, i int) float64 {
	rows, _ := p.A.Dims()
	ax := make([]float64, rows)
	p.A.Apply(ax, x)
	ax[i]++
	above := p.G.Value(ax)
	ax[i] -= 2
	return (above - p.G.Value(ax)) / 2
}

// Lag returns by how many steps entry i of z trails its best reply: the L that
// best fits reply − z⁺ = L·(z⁺ − z), with the reply to 2x⁺ − x, which z answers.
func Lag(p solve.Problem, path []Iterate, i int) float64 {
	var along, squared float64
	for k := 1; k < len(path); k++ {
		reply := 2*BestReply(p, path[k].X, i) - BestReply(p, path[k-1].X, i)
		step := path[k].Z[i] - path[k-1].Z[i]
		along, squared = along+(reply-path[k].Z[i])*step, squared+step*step
	}
	return along / squared
}

// KinkDescent returns the iterates of gradient descent on the kink problem,
// from 0 with the step tau. At the kink itself it takes the slope of |·| as 0.
func KinkDescent(tau float64, steps int) []float64 {
	path := make([]float64, steps+1)
	for k := range steps {
		x := path[k]
		slope := problem.KinkCurvature * (x - problem.KinkBowl)
		if x != problem.KinkAt {
			slope += math.Copysign(1, x-problem.KinkAt)
		}
		path[k+1] = x - tau*slope
	}
	return path
}

// KinkSaddle is the kink problem's saddle function φ(x, z).
func KinkSaddle(x, z float64) float64 {
	return z*(x-problem.KinkAt) + problem.KinkCurvature/2*(x-problem.KinkBowl)*(x-problem.KinkBowl)
}

// KinkObjective is the greatest KinkSaddle over |z| ≤ 1.
func KinkObjective(x float64) float64 { return max(KinkSaddle(x, -1), KinkSaddle(x, 1)) }

// KinkDual is the z of the saddle point, which cancels the bowl's slope at the kink.
const KinkDual = problem.KinkCurvature * (problem.KinkBowl - problem.KinkAt)

// Travel is how many steps x and z each take to cover nine tenths of their way, for good.
type Travel struct{ X, Z int }

// MeasureTravel runs m for that many steps, and again to see when it neared where it ended.
func MeasureTravel(ctx context.Context, p solve.Problem, m solve.Method, steps int) (Travel, error) {
	run := func(visit func(*solve.Solver)) (*solve.Solver, error) {
		s, err := solve.New(p, m, 1)
		for k := 0; k < steps && err == nil; k++ {
			s.Step()
			visit(s)
			err = ctx.Err()
		}
		return s, err
	}
	ended, err := run(func(*solve.Solver) {})
	if err != nil {
		return Travel{}, err
	}
	t, now, farX, farZ := Travel{1, 1}, Iterate{}, farFrom(ended.Primal(nil)), farFrom(ended.Dual(nil))
	_, err = run(func(s *solve.Solver) {
		if now.X = s.Primal(now.X); farX(now.X) {
			t.X = s.Iteration() + 1
		}
		if now.Z = s.Dual(now.Z); farZ(now.Z) {
			t.Z = s.Iteration() + 1
		}
	})
	return t, err
}

// farFrom returns a test of ‖v − end‖ > ‖end‖/10, which overwrites v.
func farFrom(end []float64) func(v []float64) bool {
	limit := floats.Dot(end, end) / 100
	return func(v []float64) bool {
		floats.Sub(v, end)
		return floats.Dot(v, v) > limit
	}
}
