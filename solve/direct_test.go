package solve

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// trendOf fits a noisy broken line of n points, with g on its second differences.
func trendOf(n int, g prox.Function) (p Problem, b []float64) {
	b = uniform(rand.New(rand.NewPCG(1, 2)), n, -0.1, 0.1)
	starts, columns, values := []int{0}, []int32{}, []float64{}
	for i := range int32(n) {
		if b[i] += math.Abs(math.Mod(3*float64(i)/float64(n), 1) - 0.4); i >= 2 {
			columns, values = append(columns, i-2, i-1, i), append(values, 1, -2, 1)
			starts = append(starts, len(values))
		}
	}
	a, _ := linops.NewSparse(n-2, n, starts, columns, values)
	return Problem{prox.SquaredL2{Weight: 1, Center: b}, g, a}, b
}

func TestALongSmootherIsOneBandedSolve(t *testing.T) {
	const n, weight = 3000, 129600
	p, b := trendOf(n, prox.SquaredL2{Weight: weight})
	s := mustNew(t, p, Best(p))
	if _, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 100}); status != Converged || s.Iteration() > 1 || s.Passes() > 10 {
		t.Fatalf("%s: %s after %d iterations and %g passes", Best(p), status, s.Iteration(), s.Passes())
	}
	band, second := mat.NewSymBandDense(n, 2, nil), []float64{1, -2, 1}
	for i := range n {
		band.SetSymBand(i, i, band.At(i, i)+1)
		for j := 0; j < 3 && i < n-2; j++ {
			for k := j; k < 3; k++ {
				band.SetSymBand(i+j, i+k, band.At(i+j, i+k)+weight*second[j]*second[k])
			}
		}
	}
	var factor mat.BandCholesky
	var want mat.VecDense
	if !factor.Factorize(band) || factor.SolveVecTo(&want, mat.NewVecDense(n, b)) != nil {
		t.Fatal("gonum could not solve it")
	}
	if miss := floats.Distance(s.Primal(nil), want.RawVector().Data, math.Inf(1)); miss > 1e-8 {
		t.Errorf("x is %g from gonum's", miss)
	}
}

func TestALongTrendIsCertified(t *testing.T) {
	p, _ := trendOf(2000, prox.L1{Weight: 100})
	s := mustNew(t, p, Best(p))
	if gap, status := runTo(s, Goal{Tol: 1e-6, MaxIter: 3000}); status != Converged || !s.Certified() {
		t.Errorf("%s: %s with a gap of %g", Best(p), status, gap)
	}
}

func TestDirectTakesTheExactZStep(t *testing.T) {
	// The rows are equations, two of them alike, or squares.
	random := rand.New(rand.NewPCG(5, 6))
	a := randomMatrix(random, 6, 12, 4, -1)
	target := make([]float64, 6)
	a.Apply(target, uniform(random, 12, -1, 1))
	p, _ := Sum(12, Term{G: prox.L1{Weight: 1}}, Term{prox.Point{Center: target}, a}, Term{prox.Point{Center: target}, linops.Entries(a)},
		Term{prox.SquaredL2{Weight: 3, Center: uniform(random, 4, 0, 1)}, randomMatrix(random, 4, 12, 3, -1)})
	got, want := iterateAfter(t, p, "admm:inner=direct,tau=0.3", 8)[:12], iterateAfter(t, p, "admm:tau=0.3,p=2000", 8)[:12]
	if miss := floats.Distance(got, want, 2); !(miss < 1e-9*floats.Norm(want, 2)) {
		t.Errorf("x is %g from that of many epochs", miss)
	}
}

func TestDirectSaysWhenThereIsNoRoomForTheFill(t *testing.T) {
	p, _ := plantedProgram(1, 200, 300, 5, 0)
	asked := int64(0)
	refuse := func(bytes int64) (func(), bool) {
		asked = bytes
		return nil, false
	}
	_, err := NewWith(p, Method{Preconditioner: ADMM, Inner: Direct}, Options{Reserve: refuse})
	if err == nil || !strings.Contains(err.Error(), "fill") || asked == 0 {
		t.Errorf("got %v, having asked for %d bytes", err, asked)
	}
}

func TestMemoryCoversWhatDesignedMethodsAllocate(t *testing.T) {
	program, _ := plantedProgram(1, 1000, 1500, 3, 2)
	problems := map[string]Problem{"program": program, "tvl1": gridProblems(48, 48)["tvl1"]}
	forCases(t, problems, designedMethods, func(t *testing.T, p Problem, m Method) {
		if split, _ := p.split(); m.fuses(split) {
			return // its rows' padding outweighs so small a picture; package lab measures large ones
		}
		allowed := Memory(p, m)
		reserve := func(bytes int64) (func(), bool) {
			allowed += bytes
			return func() {}, true
		}
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		s, err := NewWith(p, m, Options{Threads: 1, Reserve: reserve})
		if err != nil {
			t.Fatal(err)
		}
		for range 6 {
			s.Step()
		}
		s.Check(Goal{Tol: 1e-6})
		runtime.GC()
		runtime.ReadMemStats(&after)
		if held := int64(after.HeapAlloc) - int64(before.HeapAlloc); held > allowed {
			t.Errorf("it holds %d bytes, and asked for %d", held, allowed)
		}
		runtime.KeepAlive(s)
	})
}
