package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// densePDHG is PDHG written out on dense vectors, as the rivals' papers state it.
type densePDHG struct {
	Problem
	normSquared float64
}

// step returns Tw for w = (x, z), with the z-step at its own τ and θ.
func (p densePDHG) step(w []float64, tau, dualTau, theta float64) []float64 {
	rows, cols := p.A.Dims()
	a := tabulate(rows, cols, p.A.Apply)
	x, z := mat.NewVecDense(cols, slices.Clone(w[:cols])), mat.NewVecDense(rows, slices.Clone(w[cols:]))
	var atz, bar, ax mat.VecDense
	atz.MulVec(a.T(), z)
	x.AddScaledVec(x, -tau, &atz)
	p.F.Prox(x.RawVector().Data, x.RawVector().Data, slices.Repeat([]float64{tau}, cols))
	bar.SubVec(x, mat.NewVecDense(cols, w[:cols]))
	bar.AddScaledVec(x, theta, &bar)
	ax.MulVec(a, &bar)
	sigma := 1 / (dualTau * p.normSquared)
	z.AddScaledVec(z, sigma, &ax)
	p.G.(prox.Separable).ProxConjugate(z.RawVector().Data, z.RawVector().Data, slices.Repeat([]float64{sigma}, rows), 0)
	return slices.Concat(x.RawVector().Data, z.RawVector().Data)
}

func iterateOf(s *Solver) []float64 { return slices.Concat(s.Primal(nil), s.Dual(nil)) }

func TestOuterStepsFollowTheirDefinitions(t *testing.T) {
	p := studyProblems()["rof"]
	rows, cols := p.A.Dims()
	dense := densePDHG{p, linops.NormSquared(p.A)}
	follow := func(method string, steps int, next func(w []float64, k float64) (tw []float64)) {
		s, w := mustNew(t, p, mustParse(t, method)), make([]float64, rows+cols)
		for k := range steps {
			s.Step()
			wantSameVector(t, fmt.Sprint(method, " at step ", k), iterateOf(s), next(w, float64(k)), 1e-12)
		}
	}
	follow("pdhg:tau=0.3,relax=1.7", 30, func(w []float64, _ float64) []float64 {
		tw := dense.step(w, 0.3, 0.3, 1)
		floats.Scale(1-1.7, w)
		floats.AddScaled(w, 1.7, tw)
		return tw
	})
	tau := 0.3
	follow("pdhg:tau=0.3,accel=4", 30, func(w []float64, _ float64) []float64 {
		theta := 1 / math.Sqrt(1+2*4*tau)
		copy(w, dense.step(w, tau, theta*tau, theta))
		tau *= theta
		return w
	})
	// The first restart comes after five steps. Until then the anchor is 0.
	follow("pdhg:tau=0.3,restart=halpern", 5, func(w []float64, k float64) []float64 {
		tw := dense.step(w, 0.3, 0.3, 1)
		floats.Scale(-(k+1)/(k+2), w)
		floats.AddScaled(w, 2*(k+1)/(k+2), tw)
		return tw
	})
}

func TestColumnsOnTheLassoIsCoordinateDescent(t *testing.T) {
	p := studyProblems()["lasso"]
	rows, cols := p.A.Dims()
	a, lambda := tabulate(rows, cols, p.A.Apply), p.F.(prox.L1).Weight
	x, residual := make([]float64, cols), slices.Clone(p.G.(prox.SquaredL2).Center)
	s := mustNew(t, p, mustParse(t, "columns:tau=1"))
	for range 20 {
		for j := range x {
			if column := mat.Col(nil, j, a); floats.Dot(column, column) > 0 {
				floats.AddScaled(residual, x[j], column)
				fit := floats.Dot(column, residual)
				x[j] = math.Copysign(max(math.Abs(fit)-lambda, 0), fit) / floats.Dot(column, column)
				floats.AddScaled(residual, -x[j], column)
			}
		}
		s.Step()
		wantSameVector(t, "x", s.Primal(nil), x, 1e-10)
	}
}

func TestCTBlockIsAPresetOfBlock(t *testing.T) {
	p := gridProblems(6, 7)["ct"]
	preset, general := mustNew(t, p, mustParse(t, "ct-block:tau=0.1,p=2")), mustNew(t, p, mustParse(t, "block:tau=0.1,p=2"))
	runTo(preset, Goal{MaxIter: 20})
	runTo(general, Goal{MaxIter: 20})
	wantSameVector(t, "the iterate", iterateOf(general), iterateOf(preset), 0)
}

// The vector kernels must visit what the rows' entries say, in the same order.
func TestColourKernelsFollowTheRows(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {1, 40}, {5, 1}, {4, 37}, {7, 34}} {
		problems := gridProblems(size[0], size[1])
		for _, name := range []string{"colour", "graphcut"} {
			problems["isotropic "+name] = Problem{problems[name].F, prox.Scale(prox.L21{}, 0.4), problems[name].A}
		}
		forCases(t, problems, []string{"admm:tau=0.3,p=2", "admm:tau=0.3,p=2,ridge=0.2", "admm:tau=0.3,inner=fista,p=4"}, func(t *testing.T, p Problem, m Method) {
			s, byRows := mustStart(t, p, m, kernel.Fastest, 1, false), mustWatch(t, p, m)
			for range 10 {
				s.Step()
				byRows.step()
			}
			wantSameVector(t, "x", s.Primal(nil), byRows.x, 1e-10)
		})
	}
}

func TestLinesSolveALinesSubproblemExactly(t *testing.T) {
	for _, size := range [][2]int{{1, 23}, {17, 1}} {
		problems := gridProblems(size[0], size[1])
		problems["graphcut"].A.(*linops.Gradient).Weights[size[0]*size[1]] = 0.5 // FISTA cannot follow 1e-13
		delete(problems, "ct")
		forCases(t, problems, []string{"admm:inner=lines,tau=2"}, func(t *testing.T, p Problem, m Method) {
			got, want := mustNew(t, p, m), mustNew(t, p, mustParse(t, "admm:inner=exact,tau=2,innertol=1e-14"))
			runTo(got, Goal{MaxIter: 10})
			runTo(want, Goal{MaxIter: 10})
			checkClose(t, "x", got.Primal(nil), want.Primal(nil))
		})
	}
}

func TestAWarmStartCarriesOn(t *testing.T) {
	methods := []string{"pdhg:tau=0.2", "diagonal", "admm:tau=0.2,p=2", "admm:tau=0.2,form=admm", "admm:tau=0.2,inner=multigrid", "ct-block:tau=0.1"}
	forCases(t, gridProblems(5, 6), methods, func(t *testing.T, p Problem, m Method) {
		whole := mustNew(t, p, m)
		runTo(whole, Goal{MaxIter: 10})
		second, err := NewWith(p, m, Options{X0: whole.Primal(nil), Z0: whole.Dual(nil)})
		if err != nil {
			t.Fatal(err)
		}
		checkClose(t, "the first objective", []float64{second.Objective()}, []float64{whole.Objective()})
		runTo(whole, Goal{MaxIter: 20})
		runTo(second, Goal{MaxIter: 10})
		checkClose(t, "the iterate", iterateOf(second), iterateOf(whole))
	})
}

func TestEveryMethodStaysAtASolution(t *testing.T) {
	problems := studyProblems()
	for name, p := range problems {
		solved := mustNew(t, p, Best(p))
		runTo(solved, Goal{Tol: 1e-13, MaxIter: 5000})
		forCases(t, map[string]Problem{name: p}, append([]string{"pdhg:accel=5", "columns:relax=1.5", "block:inner=lines"}, everyMethod...), func(t *testing.T, p Problem, m Method) {
			s, err := NewWith(p, m, Options{X0: solved.Primal(nil), Z0: solved.Dual(nil)})
			if err != nil {
				t.Fatal(err)
			}
			if runTo(s, Goal{MaxIter: 3}); Gap(s.Objective(), solved.Objective()) > 1e-5 {
				t.Errorf("the objective went from %v to %v", solved.Objective(), s.Objective())
			}
		})
	}
	if _, err := NewWith(problems["rof"], proven, Options{X0: []float64{1}}); err == nil || err.Error() != "X0 has 1 entries, want 30" {
		t.Errorf("got %v", err)
	}
}

func TestTheStudyObservesEveryMethod(t *testing.T) {
	forStudyCases(t, []string{"pdhg:accel=5", "admm:relax=1.5", "pdhg:restart=halpern", "sweep", "spdhg", "columns", "block", "admm:inner=lines"}, func(t *testing.T, s *Study, m Method) {
		o := mustObserve(t, s, m, 12)
		if len(o.ErgodicGap) != 12 || math.IsNaN(o.WorstInnerError()) || len(mustSpectrum(t, s, m)) == 0 {
			t.Errorf("got %d gaps and an inner error of %v", len(o.ErgodicGap), o.WorstInnerError())
		}
		if m.departure(s.terms) != "" && (o.Checklist.Proves(ErgodicTheorem) || o.Checklist.Proves(InnerTheorem)) {
			t.Error("the theorems are said to cover steps that are not Algorithm 1's")
		}
	})
}

func TestPassesCountTheInnerRounds(t *testing.T) {
	p := gridProblems(5, 6)["tvl1"]
	passes := func(method string) float64 {
		s := mustNew(t, p, mustParse(t, method))
		runTo(s, Goal{MaxIter: 10})
		return s.Passes()
	}
	for method, want := range map[string]float64{"pdhg": 10, "admm:p=3": 30, "admm:inner=fista,p=4": 40, "sweep:p=2": 20, "spdhg": 10} {
		if got := passes(method); got != want {
			t.Errorf("%s took %v passes, want %v", method, got, want)
		}
	}
	if got := passes("admm:inner=exact,tau=1"); got < 50 {
		t.Errorf("ten exact solves took %v passes", got)
	}
}

// One epoch of BCD in one direction is unstable on nearly parallel rows.
func TestARunThatGoesWrongFallsBackAndSaysSo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	p := Problem{prox.L1{Weight: 0.01}, prox.Point{}, randomMatrix(random, 12, 20, 20, 0.5)}
	c := make([]float64, 12)
	p.A.Apply(c, uniform(random, 20, 0, 1))
	p.G = prox.Point{Center: c}
	if _, status := runTo(mustNew(t, p, mustParse(t, "admm:tau=10")), Goal{Tol: 1e-5, MaxIter: 5000}); status != Diverged {
		t.Fatalf("with a fixed τ it is %s, so this is no test", status)
	}
	s := mustNew(t, p, mustParse(t, "admm"))
	if _, status := runTo(s, Goal{Tol: 1e-5, MaxIter: 200_000}); status != Converged || !strings.Contains(s.Note(), "started again with "+proven.String()) {
		t.Errorf("%s after %d iterations. %s", status, s.Iteration(), s.Note())
	}
}
