package solve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/mat"
)

// knownOptimum is a problem whose optimum was found without this package.
type knownOptimum struct {
	Problem
	optimum float64
}

// bruteForce tries every picture whose pixels take the given values.
func bruteForce(p Problem, values []float64) float64 {
	rows, n := p.A.Dims()
	x, ax, best := make([]float64, n), make([]float64, rows), math.Inf(1)
	var fill func(j int)
	fill = func(j int) {
		if j == n {
			p.A.Apply(ax, x)
			best = min(best, p.F.Value(x)+p.G.Value(ax))
			return
		}
		for _, x[j] = range values {
			fill(j + 1)
		}
	}
	fill(0)
	return best
}

// lineFlux is the only flux on a line: the cumulative mass.
func lineFlux(p Problem) (length float64) {
	carried := 0.0
	for _, c := range p.G.(prox.Point).Center {
		length += math.Abs(carried) / p.A.(*linops.Divergence).H
		carried += c
	}
	return length
}

// twoPixelScan tries the three signs of x₁ − x₀, each a least-squares problem.
func twoPixelScan() knownOptimum {
	const lambda = 0.4
	entries, b := []float64{1, 0.5, 0.2, 1, 0.7, 0.7}, []float64{1, 4, 2}
	r, _ := linops.NewSparse(3, 2, []int{0, 2, 4, 6}, []int32{0, 1, 0, 1, 0, 1}, entries)
	p := Problem{F: prox.Zero{}, A: linops.Stack{r, &linops.Gradient{Rows: 1, Cols: 2}}, G: prox.Blocks{
		{Size: 3, Function: prox.SquaredL2{Weight: 1, Center: b}}, {Size: 4, Function: prox.L1{Weight: lambda}},
	}}
	dense, best := mat.NewDense(3, 2, entries), math.Inf(1)
	var normal mat.Dense
	normal.Mul(dense.T(), dense)
	for _, sign := range []float64{-1, 0, 1} {
		var rhs, x mat.VecDense
		rhs.MulVec(dense.T(), mat.NewVecDense(3, b))
		rhs.AddScaledVec(&rhs, lambda*sign, mat.NewVecDense(2, []float64{1, -1}))
		_ = x.SolveVec(&normal, &rhs)
		if sign == 0 {
			level := mat.Sum(&rhs) / mat.Sum(&normal)
			x = *mat.NewVecDense(2, []float64{level, level})
		}
		ax := make([]float64, 7)
		p.A.Apply(ax, x.RawVector().Data)
		best = min(best, p.G.Value(ax))
	}
	return knownOptimum{p, best}
}

func knownOptima() map[string]knownOptimum {
	small, cut, line := gridProblems(2, 3)["tvl1"], gridProblems(3, 5)["graphcut"], gridProblems(1, 23)["emd"]
	diagonal, _ := linops.NewSparse(2, 2, []int{0, 1, 2}, []int32{0, 1}, []float64{1, 3})
	return map[string]knownOptimum{
		// A solution of TV-L1 takes its values from the data, and one of a cut is 0 or 1.
		"tvl1":     {small, bruteForce(small, small.F.(prox.L1).Center)},
		"graphcut": {cut, bruteForce(cut, []float64{0, 1})},
		"emd":      {line, lineFlux(line)},
		"ct":       twoPixelScan(),
		// Two pixels 1 apart each move 1/4 closer: 1/2 + 2·(4/2)·(1/4)².
		"rof": {Problem{prox.SquaredL2{Weight: 4, Center: []float64{0, 1}}, prox.L1{Weight: 1}, &linops.Gradient{Rows: 2, Cols: 1}}, 0.75},
		// Each coordinate gives |b|/a − 1/(2a²).
		"lasso": {Problem{prox.L1{Weight: 1}, prox.SquaredL2{Weight: 1, Center: []float64{2, -6}}, diagonal}, 1.5 + 2 - 1.0/18},
	}
}

var everyMethod = []string{
	"pdhg", "diagonal", "admm:p=2", "admm:inner=proxgrad,p=2", "admm:inner=fista,p=4", "admm:inner=exact", "admm:inner=multigrid",
	"admm:ridge=0.05,form=admm", "ct-block:p=2", "ct-block:inner=fista,p=3", "ct-diagonal:p=2", "ct-diagonal:inner=exact",
	"admm:inner=lines", "block", "sweep", "spdhg", "columns", "columns:inner=activeset", "pdhg:relax=1.7", "pdhg:restart=halpern", "admm:accel=2",
}

func TestBoundsCloseOnTheOptimumAndNeverCrossIt(t *testing.T) {
	for name, known := range knownOptima() {
		forCases(t, map[string]Problem{name: known.Problem}, everyMethod, func(t *testing.T, p Problem, m Method) {
			s, slack := mustNew(t, p, m), 1e-11*math.Abs(known.optimum)
			status := Running
			for ; status == Running; _, status = s.Check(Goal{Tol: 1e-7, MaxIter: 50_000}) {
				if b := s.Bounds(); b.Lower > known.optimum+slack || b.Upper < known.optimum-slack {
					t.Fatalf("iteration %d: %v excludes the optimum %v", s.Iteration(), b, known.optimum)
				}
				s.Step()
			}
			if gap := Gap(s.Objective(), known.optimum); status != Converged || gap > 1.01e-7 {
				t.Errorf("%s after %d iterations with a true gap of %g", status, s.Iteration(), gap)
			}
		})
	}
}

// On larger grids the best upper bound of a long run is the yardstick: it is the
// objective of a feasible point, so no lower bound may pass it.
func TestLowerBoundsStayUnderFeasiblePoints(t *testing.T) {
	for name, p := range gridProblems(11, 14) {
		t.Run(name, func(t *testing.T) {
			long := mustNew(t, p, Best(p))
			if gap, status := runTo(long, Goal{Tol: 1e-6, MaxIter: 100_000}); status != Converged {
				t.Fatalf("%s with a gap of %g", status, gap)
			}
			final := long.Bounds()
			random := rand.New(rand.NewPCG(1, 1))
			for range 8 {
				m := Method{Preconditioner: PDHG, Tau: math.Pow(10, 2-5*random.Float64())}
				s := mustNew(t, p, m)
				runTo(s, Goal{MaxIter: 1 + random.IntN(200)})
				s.polish(0)
				if b, slack := s.Bounds(), 1e-11*math.Abs(final.Upper); b.Lower > final.Upper+slack || b.Upper < final.Lower-slack {
					t.Errorf("%s at %d: %v is disjoint from %v", m, s.Iteration(), b, final)
				}
			}
		})
	}
}

func TestPolishingTightensTheBoundAndLeavesTheRunAlone(t *testing.T) {
	for _, name := range []string{"tvl1", "emd", "ct"} {
		p := gridProblems(24, 31)[name]
		s, undisturbed := mustNew(t, p, Best(p)), mustNew(t, p, Best(p))
		runTo(s, Goal{MaxIter: 60})
		before := s.Bounds()
		s.polish(0)
		if after := s.Bounds(); after.Lower <= before.Lower {
			t.Errorf("%s: the lower bound went from %v to %v", name, before.Lower, after.Lower)
		}
		runTo(s, Goal{Tol: 1e-6, MaxIter: 3000})
		s.Step() // past any repaired point that stood for the iterate
		runTo(undisturbed, Goal{MaxIter: s.Iteration(), HasOptimum: true})
		if s.Objective() != undisturbed.Objective() {
			t.Errorf("%s: certifying changed the iterates", name)
		}
	}
}

func TestUnbalancedMassHasNoUpperBound(t *testing.T) {
	p := Problem{prox.L21{}, prox.Point{Center: []float64{1, 0, 0, -0.5}}, &linops.Divergence{Rows: 2, Cols: 2, H: 1}}
	s := mustNew(t, p, Best(p))
	if _, status := runTo(s, Goal{Tol: 1e-3, MaxIter: 50}); status == Converged || !math.IsInf(s.Bounds().Upper, 1) {
		t.Errorf("%s with bounds %v, though no flux is feasible", status, s.Bounds())
	}
}
