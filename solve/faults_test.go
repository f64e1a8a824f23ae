package solve_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
	"gonum.org/v1/gonum/floats"
)

func solved(t *testing.T, p solve.Problem, tol float64) *solve.Solver {
	t.Helper()
	s, gap, status := finish(p, solve.Best(p), solve.Goal{Tol: tol, MaxIter: 20_000})
	if status != solve.Converged || !s.Certified() || s.Note() != "" {
		t.Fatalf("%s: %s after %d iterations with a gap of %g. %s", solve.Best(p), status, s.Iteration(), gap, s.Note())
	}
	return s
}

func wantOptimum(t *testing.T, p solve.Problem, want, tol float64) *solve.Solver {
	t.Helper()
	s := solved(t, p, tol)
	if solve.Gap(s.Objective(), want) > 3*tol {
		t.Errorf("the objective is %.10g, want %.10g", s.Objective(), want)
	}
	t.Logf("%s: %d iterations", solve.Best(p), s.Iteration())
	return s
}

func twoColumns(values ...float64) *linops.Dense {
	return must(linops.NewDense(len(values)/2, 2, values))
}

func TestSpellingsOfOneProblemRunAlike(t *testing.T) {
	p := despeckling(scene("shapes", 40, 1), 0.1, 1, false)
	plain := solved(t, p, 1e-6)
	f := prox.L1{Weight: 1, Center: p.F.(prox.Piecewise).Center}
	for name, same := range map[string]solve.Problem{
		"a stack of one": {F: f, G: p.G, A: linops.Stack{p.A}},
		"pointers":       {F: &f, G: &prox.L1{Weight: 1}, A: p.A},
		"one block":      {F: f, G: prox.Blocks{{Size: 3200, Function: prox.L1{Weight: 1}}}, A: linops.Stack{linops.Stack{p.A}}},
	} {
		if s := solved(t, same, 1e-6); s.Iteration() != plain.Iteration() || s.Objective() != plain.Objective() {
			t.Errorf("%s: %v after %d iterations, want %v after %d", name, s.Objective(), s.Iteration(), plain.Objective(), plain.Iteration())
		}
	}
}

// counted is an operator that offers nothing, and counts its products.
type counted struct {
	linops.Operator
	products *int
}

func (c counted) Apply(dst, x []float64)   { *c.products++; c.Operator.Apply(dst, x) }
func (c counted) Adjoint(dst, y []float64) { *c.products++; c.Operator.Adjoint(dst, y) }

type normed struct{ counted }

func (n normed) NormSquared() float64 { return linops.NormSquared(n.Operator) }

func TestCTIsCertifiedHoweverItIsWritten(t *testing.T) {
	p := noisyScan(scene("shepp-logan", 32, 0), 0, 1, false)
	g, a := p.G.(prox.Concat), p.A.(linops.Stack)
	const optimum = 137.781404717 // by CVXOPT
	plain := wantOptimum(t, p, optimum, 1e-5)
	wantOptimum(t, solve.Problem{F: p.F, G: prox.Concat{g[1], g[0]}, A: linops.Stack{a[1], a[0]}}, optimum, 1e-5)
	wantOptimum(t, solve.Problem{F: p.F, G: g, A: linops.Stack{counted{a[0], new(int)}, a[1]}}, optimum, 1e-5)
	if boxed := solved(t, solve.Problem{F: prox.LinearBox{Upper: 1}, G: g, A: a}, 1e-5); boxed.Iteration() > 2*plain.Iteration() {
		t.Errorf("a box takes %d iterations, against %d", boxed.Iteration(), plain.Iteration())
	}
}

func TestASweepProjectsOnceEachWayAndOnceToMeasure(t *testing.T) {
	p := noisyScan(scene("shepp-logan", 16, 0), 0, 1, false)
	products := 0
	p.A = linops.Stack{normed{counted{p.A.(linops.Stack)[0], &products}}, p.A.(linops.Stack)[1]}
	for _, method := range []string{"pdhg", "block", "sweep"} {
		products = 0
		s := must(solve.New(p, must(solve.ParseMethod(method)), 1))
		if products > 0 {
			t.Errorf("%s took %d products to start, though the norm is known", method, products)
		}
		for range 20 {
			s.Step()
		}
		if method == "sweep" && products != 3*20 {
			t.Errorf("20 sweeps took %d products", products)
		}
	}
}

func TestLeastSquaresAndBasisPursuitStop(t *testing.T) {
	// The line through (0, 1), (1, 2) and (2, 2) misses by 1/6, 1/3 and 1/6.
	fit := solve.Problem{F: prox.Zero{}, G: prox.SquaredL2{Weight: 1, Center: []float64{1, 2, 2}}, A: twoColumns(1, 0, 1, 1, 1, 2)}
	pursuit := solve.Problem{F: prox.L1{Weight: 1}, G: prox.Point{Center: []float64{5}}, A: twoColumns(1, 2)}
	exact := solve.Problem{F: prox.Zero{}, G: prox.SquaredL2{Weight: 1, Center: []float64{1, 2, 3}}, A: fit.A}
	for want, p := range map[float64]solve.Problem{1.0 / 12: fit, 2.5: pursuit, 0: exact} {
		wantOptimum(t, p, want, 1e-8)
		for _, method := range []string{"pdhg", "diagonal", "admm", "sweep"} {
			if s, _, status := finish(p, must(solve.ParseMethod(method)), solve.Goal{Tol: 1e-8, MaxIter: 20_000}); status != solve.Converged || solve.Gap(s.Objective(), want) > 3e-8 {
				t.Errorf("%s: %s at %v, want %v", method, status, s.Objective(), want)
			}
		}
	}
}

// opaque hides what a function offers.
type opaque struct{ prox.Function }

func TestARunWithNoFiniteBoundEndsOnItsResiduals(t *testing.T) {
	p := solve.Problem{F: opaque{prox.Zero{}}, G: opaque{prox.L1{Weight: 1, Center: []float64{1, 2, 2}}}, A: twoColumns(1, 0, 1, 1, 1, 2)}
	s, _, status := finish(p, solve.Best(p), solve.Goal{Tol: 1e-7, MaxIter: 20_000})
	if status != solve.Converged || s.Certified() || !strings.HasPrefix(s.Note(), "Not certified") || solve.Gap(s.Objective(), 0.5) > 1e-6 {
		t.Errorf("%s at %v after %d iterations, certified %v. %s", status, s.Objective(), s.Iteration(), s.Certified(), s.Note())
	}
}

type wrongConjugate struct {
	prox.SquaredL2
	shift float64
}

func (f wrongConjugate) Conjugate(y []float64) float64 { return f.SquaredL2.Conjugate(y) - f.shift }

type wrongAdjoint struct{ *linops.Dense }

func (a wrongAdjoint) Adjoint(dst, y []float64) {
	a.Dense.Adjoint(dst, y)
	floats.Scale(0.5, dst)
}

func TestAWrongConjugateIsNeverAProof(t *testing.T) {
	fit, a := prox.SquaredL2{Weight: 1, Center: []float64{1, 2, 2}}, twoColumns(1, 0, 1, 1, 1, 2)
	for _, shift := range []float64{10, 0.01, 1e-4} {
		p := solve.Problem{F: prox.L1{Weight: 0.1}, G: wrongConjugate{fit, shift}, A: a}
		if s, _, status := finish(p, solve.Best(p), solve.Goal{Tol: 1e-3, MaxIter: 5000}); status != solve.Inconsistent || !strings.Contains(s.Note(), "Conjugate of solve_test.wrongConjugate") {
			t.Errorf("off by %g: %s. %s", shift, status, s.Note())
		}
	}
	p := solve.Problem{F: prox.L1{Weight: 0.1}, G: fit, A: counted{wrongAdjoint{a}, new(int)}}
	if s, _, status := finish(p, solve.Best(p), solve.Goal{Tol: 1e-6, MaxIter: 5000}); status != solve.Inconsistent || !strings.Contains(s.Note(), "Adjoint") {
		t.Errorf("with a wrong adjoint: %s. %s", status, s.Note())
	}
}

func TestProblemsWithNoSolutionSayWhy(t *testing.T) {
	nonneg, d := prox.Box(0, math.Inf(1)), &linops.Gradient{Rows: 5, Cols: 6}
	for name, c := range map[string]struct {
		solve.Problem
		want solve.Status
	}{
		"a line":          {solve.Problem{F: prox.Linear(1), G: prox.Point{Center: []float64{5}}, A: twoColumns(1, 2)}, solve.Unbounded},
		"a cone":          {solve.Problem{F: prox.Linear(-1, 0.5), G: nonneg, A: twoColumns(1, 1, 1, -1)}, solve.Unbounded},
		"a tilted TV":     {solve.Problem{F: prox.Linear(0.1), G: prox.L1{Weight: 1}, A: d}, solve.Unbounded},
		"parallel lines":  {solve.Problem{F: prox.L1{Weight: 1}, G: prox.Point{Center: []float64{1, 3}}, A: twoColumns(1, 1, 2, 2)}, solve.Infeasible},
		"three equations": {solve.Problem{F: prox.Zero{}, G: prox.Point{Center: []float64{1, 2, 2}}, A: twoColumns(1, 0, 1, 1, 1, 2)}, solve.Infeasible},
		"the wrong sign":  {solve.Problem{F: nonneg, G: prox.Point{Center: []float64{-1}}, A: twoColumns(1, 2)}, solve.Infeasible},
		"a far ball":      {solve.Problem{F: prox.Box(0, 1), G: prox.Ball{Radius: 1, Center: []float64{5, 5}}, A: linops.Identity(2)}, solve.Infeasible},
		"extra supply":    {solve.Problem{F: prox.L21{}, G: prox.Point{Center: []float64{1, 0, 0, -0.5}}, A: &linops.Divergence{Rows: 2, Cols: 2, H: 1}}, solve.Infeasible},
	} {
		for _, m := range []solve.Method{solve.Best(c.Problem), {Preconditioner: solve.PDHG}, {Preconditioner: solve.Diagonal}} {
			if s, _, status := finish(c.Problem, m, solve.Goal{Tol: 1e-6, MaxIter: 20_000}); status != c.want || s.Note() == "" {
				t.Errorf("%s by %s: %s after %d iterations, want %s. %s", name, m, status, s.Iteration(), c.want, s.Note())
			}
		}
	}
}

func TestABadlyScaledSystemIsNotCalledInfeasible(t *testing.T) {
	p := solve.Problem{F: prox.L1{Weight: 1}, G: prox.Point{Center: []float64{1, 1}}, A: linops.Diagonal([]float64{1e9, 1})}
	wantOptimum(t, p, 1+1e-9, 1e-8)
	if _, _, status := finish(p, solve.Method{Preconditioner: solve.PDHG}, solve.Goal{Tol: 1e-6, MaxIter: 5000}); status == solve.Infeasible {
		t.Error("PDHG took its slowness for a proof")
	}
}

func TestEMDOnALineOrAStrip(t *testing.T) {
	for _, shape := range [][2]int{{1, 1000}, {1000, 1}, {8, 4096}} {
		from, to := samples.NewImage(shape[0], shape[1], 1), samples.NewImage(shape[0], shape[1], 1)
		from.Pix[250], to.Pix[750] = 1, 1
		wantOptimum(t, must(samples.EMD(from, to)), 500/samples.PixelsPerUnit(shape[0], shape[1]), 1e-3)
	}
}

func TestLassoOnBadlyScaledColumns(t *testing.T) {
	s := wantOptimum(t, must(samples.Lasso(linops.Diagonal([]float64{1e4, 1}), []float64{1, 1}, 0.1)), 0.095+1e-5-5e-11, 1e-9)
	if x := s.Primal(nil); math.Abs(x[1]-0.9) > 1e-9 {
		t.Errorf("x is %v, want x₂ = 0.9", x)
	}
	for name, want := range map[string]float64{"LFAT5": 1.3906125, "lp_e226": 15.5197441} {
		t.Run(name, func(t *testing.T) {
			m := must(format.ReadMatrix(testenv.Data(t, "mtx/"+name+".mtx")))
			a := must(linops.NewSparse(m.Rows, m.Cols, m.RowStart, m.Columns, m.Values))
			wantOptimum(t, must(samples.Lasso(a, slices.Repeat([]float64{1}, m.Rows), 0.1)), want, 1e-7)
		})
	}
}

func TestStrongSmoothingOfALongSignal(t *testing.T) {
	signal := samples.NewImage(1, 10_000, 1)
	for i := range signal.Pix {
		signal.Pix[i] = float64(1 - i/2500%2)
	}
	// λ = 5e-4 is under 2/2500, so the solution is the mean.
	if s := wantOptimum(t, must(samples.ROF(signal, 5e-4)), 0.625, 1e-6); s.Iteration() > 200 {
		t.Errorf("it took %d iterations", s.Iteration())
	}
}

func TestARunCutShortKeepsItsBestIterate(t *testing.T) {
	p := solve.Problem{F: prox.L1{Weight: 0.1}, G: prox.SquaredL2{Weight: 1, Center: []float64{1, 2}}, A: twoColumns(1, 10, 0, 1)}
	s, least := must(solve.New(p, solve.Method{Preconditioner: solve.PDHG, Tau: 0.1, Overstep: 4}, 1)), math.Inf(1)
	for s.Objective() < 2*least && s.Iteration() < 10_000 {
		s.Step()
		s.Check(solve.Goal{Tol: 1e-12})
		least = min(least, s.Objective())
	}
	x, objective, iteration := s.Incumbent(nil)
	ax := make([]float64, 2)
	p.A.Apply(ax, x)
	if objective != least || iteration >= s.Iteration() || solve.Gap(p.F.Value(x)+p.G.Value(ax), least) > 1e-12 {
		t.Errorf("kept %v from iteration %d of %d, want %v", objective, iteration, s.Iteration(), least)
	}
}
