package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func mustWatch(t *testing.T, p Problem, m Method) *watcher {
	t.Helper()
	w, err := newWatcher(p, m)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestAlgorithm2IsAlgorithm1InOtherVariables(t *testing.T) {
	methods := []string{
		"pdhg:tau=0.3", "diagonal", "admm:tau=0.3,p=2", "admm:inner=proxgrad,tau=0.3,p=3,ridge=0.5",
		"admm:inner=fista,tau=0.3,p=4", "admm:inner=multigrid,tau=0.3", "ct-block:tau=0.1,p=2", "ct-diagonal:tau=0.1",
	}
	forStudyCases(t, methods, func(t *testing.T, s *Study, m Method) {
		one := mustWatch(t, s.problem, m)
		m.Form = FormADMM
		two := mustWatch(t, s.problem, m).solver.engine.(*engine.ADMMForm)
		for range 40 {
			z, atz := slices.Clone(one.z), slices.Clone(one.atz)
			one.step()
			// u = M₁x⁺ and y = M₁x − Aᵀz − M₁x⁺
			u, y := make([]float64, len(atz)), make([]float64, len(atz))
			for j, step := range terms.Expand(one.metric.Step, len(u)) {
				u[j] = one.x[j] / step
				y[j] = one.xBefore[j]/step - atz[j] - u[j]
			}
			wantSameVector(t, "z", two.Z, z, 1e-10)
			wantSameVector(t, "u", two.U, u, 1e-10)
			wantSameVector(t, "y", two.Y, y, 1e-10)
			two.Step()
			wantSameVector(t, "x", two.X, one.x, 1e-10)
		}
	})
}

// The lasso's dual is: minimise ½‖z‖² + ⟨b, z⟩ subject to Aᵀz + y = 0, ‖y‖∞ ≤ λ.
// Textbook ADMM on it, with penalty τ, solves one linear system a step, and its
// multiplier is x.
func TestExactInnerSolvesGiveTextbookADMM(t *testing.T) {
	const tau = 0.7
	p := studyProblems()["lasso"]
	rows, cols := p.A.Dims()
	a := tabulate(rows, cols, p.A.Apply)
	b, lambda := mat.NewVecDense(rows, p.G.(prox.SquaredL2).Center), p.F.(prox.L1).Weight

	var system mat.SymDense
	system.SymOuterK(tau, a)
	for i := range rows {
		system.SetSym(i, i, system.At(i, i)+1)
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&system) {
		t.Fatal("I + τAAᵀ is not positive definite")
	}
	for _, form := range []Form{FormPDHG, FormADMM} {
		s, err := New(p, Method{Preconditioner: ADMM, Inner: Exact, InnerTol: 1e-14, Tau: tau, Form: form}, 1)
		if err != nil {
			t.Fatal(err)
		}
		x, y, z := mat.NewVecDense(cols, nil), mat.NewVecDense(cols, nil), mat.NewVecDense(rows, nil)
		for range 30 {
			var atz, target, rhs mat.VecDense
			atz.MulVec(a.T(), z)
			for j := range cols {
				y.SetVec(j, max(-lambda, min(lambda, x.AtVec(j)/tau-atz.AtVec(j))))
				x.SetVec(j, x.AtVec(j)-tau*(atz.AtVec(j)+y.AtVec(j)))
			}
			target.AddScaledVec(x, -tau, y)
			rhs.MulVec(a, &target)
			rhs.SubVec(&rhs, b)
			if err := cholesky.SolveVecTo(z, &rhs); err != nil {
				t.Fatal(err)
			}
			s.Step()
			wantSameVector(t, "x", s.Primal(nil), x.RawVector().Data, 1e-9)
			wantSameVector(t, "z", s.Dual(nil), z.RawVector().Data, 1e-9)
		}
	}
}

func TestLyapunovIsTheAugmentedLagrangianOfAlgorithm2(t *testing.T) {
	forStudyCases(t, []string{"pdhg:tau=0.3", "diagonal", "admm:tau=0.3,form=admm"}, func(t *testing.T, s *Study, m Method) {
		o, p := mustObserve(t, s, m, 20), s.problem
		m.Form = FormADMM
		e := mustWatch(t, p, m).solver.engine.(*engine.ADMMForm)
		lagrangian := func() float64 {
			l := p.G.Conjugate(e.Z) + p.F.Conjugate(e.Y)
			if _, ok := p.F.(prox.Zero); ok { // y is 0 only up to rounding
				l = p.G.Conjugate(e.Z)
			}
			for j, step := range terms.Expand(e.Metric.Step, len(e.X)) {
				r := e.ATZ[j] + e.Y[j]
				l += step * r * (r/2 - e.U[j])
			}
			return l
		}
		falls := make([]float64, 20)
		for k := range falls {
			before := lagrangian()
			e.Step()
			falls[k] = before - lagrangian()
		}
		wantSameVector(t, "the descent", o.Descent, falls, 1e-9)
	})
}

// With g* smooth, ε = A(2x⁺ − x) − M₂Δz − ∇g*(z⁺) needs no help from the iterator.
func TestInnerErrorIsTheSubproblemsResidual(t *testing.T) {
	p := studyProblems()["lasso"]
	rows, _ := p.A.Dims()
	for _, text := range []string{"admm:tau=0.5,p=2", "admm:inner=proxgrad,tau=0.5,p=3,ridge=1", "admm:inner=fista,tau=0.5,p=5"} {
		m := studyMethod(t, text)
		m2, _ := denseM2AndK(p.A, m)
		s, err := New(p, m, 1)
		if err != nil {
			t.Fatal(err)
		}
		want := make([]float64, 10)
		for k := range want {
			ahead, dz, epsilon := s.Primal(nil), s.Dual(nil), make([]float64, rows)
			s.Step()
			floats.Scale(-1, ahead)
			floats.AddScaled(ahead, 2, s.Primal(nil))
			floats.SubTo(dz, s.Dual(nil), dz)
			p.A.Apply(epsilon, ahead)
			for i, z := range s.Dual(nil) {
				epsilon[i] -= floats.Dot(m2.RawRowView(i), dz) + z + p.G.(prox.SquaredL2).Center[i]
			}
			want[k] = floats.Norm(epsilon, 2) / floats.Norm(dz, 2)
		}
		wantSameVector(t, text, mustObserve(t, mustStudy(t, p), m, 10).InnerError, want, 1e-9)
	}
}

func TestColoursShareNoColumn(t *testing.T) {
	for want, a := range map[int]linops.Operator{
		4: &linops.Gradient{Rows: 5, Cols: 4, Layers: 3},
		2: &linops.Divergence{Rows: 4, Cols: 5, H: 1},
	} {
		colours, entries := Colours(a), linops.Entries(a)
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(colours...))))
		if rows, _ := a.Dims(); len(colours) != want || len(all) != rows {
			t.Errorf("%T: got %v, want every row in %d colours", a, colours, want)
		}
		for c, rows := range colours {
			var touched []int32
			for _, i := range rows {
				columns, _ := entries.Row(i)
				touched = append(touched, columns...)
			}
			slices.Sort(touched)
			if len(touched) != len(slices.Compact(touched)) {
				t.Errorf("%T: two rows of colour %d share a column", a, c)
			}
		}
	}
	if got := Colours(studyProblems()["lasso"].A); got != nil {
		t.Errorf("a general matrix has colours %v", got)
	}
}

func TestMeansAreTheAveragesOfTheIterates(t *testing.T) {
	const steps = 25
	p, m := studyProblems()["rof"], studyMethod(t, "admm:tau=0.3")
	o, w := mustObserve(t, mustStudy(t, p), m, steps), mustWatch(t, p, m)
	x, z := make([]float64, len(w.x)), make([]float64, len(w.z))
	for range steps {
		w.step()
		floats.AddScaled(x, 1.0/steps, w.x)
		floats.AddScaled(z, 1.0/steps, w.z)
	}
	wantSameVector(t, "Xᴺ", o.MeanX, x, 1e-12)
	wantSameVector(t, "Zᴺ", o.MeanZ, z, 1e-12)
	if last := o.ErgodicGap[steps-1]; len(o.ErgodicGap) != steps || !(last > 0) || math.IsInf(last, 0) {
		t.Errorf("got gaps %v, want %d positive ones", o.ErgodicGap, steps)
	}
}
