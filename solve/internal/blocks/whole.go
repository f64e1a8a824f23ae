package blocks

import (
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// whole takes one proximal gradient step on all of a term's rows. It serves any
// function and operator.
type whole struct {
	terms.Term
	m            *compute.Machine
	a            *compute.Operator
	g            *compute.Function
	bound, step  []float64 // d and 1/(τd + δ); each may be one value for all
	tau, ridge   float64   // of step
	next, change []float64
}

func newWhole(m *compute.Machine, t terms.Term) *whole {
	w := &whole{
		Term: t, m: m, a: m.Operator(t.A, false), g: m.Function(t.G, t.Rows()), bound: gramBound(t),
		next: grid.Allocate(t.Rows()), change: grid.Allocate(t.Rows()),
	}
	w.step = make([]float64, len(w.bound))
	return w
}

// gramBound returns a d with diag(d) ⪰ AAᵀ. If A has no negative entry, AAᵀ·1 is
// one that suits each row.
func gramBound(t terms.Term) []float64 {
	_, separable := t.G.(prox.Separable)
	if _, d, ok := linops.PointwiseOf(t.A); ok && separable {
		return metric.FillZeros(floats.MulTo(make([]float64, len(d)), d, d), emptyShare)
	} else if ok {
		return []float64{metric.OrOne(math.Pow(floats.Norm(d, math.Inf(1)), 2))}
	}
	if a, ok := t.A.(linops.Summed); ok && separable {
		byRow, byColumn := a.AbsoluteSums()
		d := make([]float64, len(byRow))
		t.A.Apply(d, slices.Repeat(compute.One, len(byColumn)))
		if floats.Distance(d, byRow, 1) <= 1e-12*floats.Sum(byRow) {
			t.A.Apply(d, byColumn)
			return metric.FillZeros(d, emptyShare)
		}
	}
	return []float64{metric.OrOne(linops.NormSquared(t.A))}
}

func (*whole) Blocks() int             { return 1 }
func (w *whole) Visit(_ int, s *State) { w.Epoch(s) }

func (w *whole) Epoch(s *State) {
	if w.tau != s.Tau || w.ridge != s.Ridge {
		w.tau, w.ridge = s.Tau, s.Ridge
		for i, d := range w.bound {
			w.step[i] = 1 / (s.Tau*d + s.Ridge)
		}
	}
	z := w.Of(s.Z)
	w.a.Apply(w.next, s.V)
	if s.Ridge > 0 {
		w.m.Combine3(w.next, 1, w.next, -s.Ridge, z, s.Ridge, w.Of(s.Start))
	}
	w.m.MulAdd(w.next, z, 1, w.next, w.step)
	w.g.ProxConjugate(w.next, w.step)
	w.m.Combine(w.change, 1, w.next, -1, z)
	w.m.Copy(z, w.next)
	w.a.AddAdjoint(s.V, s.V, -s.Tau, w.change)
}
