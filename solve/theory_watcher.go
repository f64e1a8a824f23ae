package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/inner"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// watcher steps a solver on the general path and measures the error ε in
//
//	0 ∈ ∂g*(z⁺) + M₂(z⁺ − z) − A(2x⁺ − x) + ε.
//
// It takes the member of ∂g*(z⁺) that the inner iterator's last proximal map
// implies, which makes ε the one in the paper's proofs. For a method that does not
// take Algorithm 1's step, it takes the one that a further proximal map implies.
type watcher struct {
	Problem
	solver     *Solver
	metric     *metric.Scaled
	standard   bool              // the steps are Algorithm 1's
	start      []float64         // of x
	subproblem *inner.Subproblem // nil if the subgradient is not recorded

	x, z, ax, atz                         []float64
	xBefore, zBefore, axBefore, atzBefore []float64
	q, subgradient                        []float64 // q is A(2x⁺ − x)
	dz, m2dz                              []float64 // z⁺ − z, and M₂ times it

	stride  float64 // ‖z⁺ − z‖
	epsilon float64 // ‖ε‖, less what rounding explains
}

func newWatcher(p Problem, m Method) (*watcher, error) {
	solver, err := newSolver(p, m, Options{Threads: 1}, kernel.Fastest, false)
	if err != nil {
		return nil, err
	}
	solver.guard.armed = false
	w, c := &watcher{Problem: p, solver: solver}, solver.problem
	for _, v := range []*[]float64{&w.x, &w.atz, &w.xBefore, &w.atzBefore} {
		*v = c.NewPrimal()
	}
	for _, v := range []*[]float64{&w.z, &w.ax, &w.zBefore, &w.axBefore, &w.q, &w.subgradient, &w.dz, &w.m2dz} {
		*v = c.NewDual()
	}
	w.standard, w.start = solver.method.departure(c.Problem) == "", solver.Primal(nil)
	copy(w.x, w.start)
	w.A.Apply(w.ax, w.x)
	var general *engine.General
	switch e := solver.engine.(type) {
	case *engine.General:
		general = e
	case *engine.ADMMForm:
		general = e.General
	default:
		w.metric, err = solver.method.newMetric(c, solver.tuner.Tau)
		return w, err
	}
	if w.metric = general.Metric; w.standard && solver.method.iterator().endsOnProx {
		w.subproblem = solver.method.newSubproblem(c.Prepare(recorded(c.Problem, w.subgradient)), w.metric)
		general.Use(solver.method.newIterator(w.subproblem))
	}
	return w, nil
}

// departure says how m's steps on p differ from those that the theorems speak of, or returns "".
func (m Method) departure(p *terms.Problem) string {
	switch own := m.ownEngine(); {
	case m.Relax != 0 || m.Accel != 0 || m.Restart != "" || own != nil && !own.formsM2:
		return "this method takes other steps"
	case own != nil && m.scales():
		return "only after scaling, with slacks"
	case own != nil && engine.NeedsSlack(p):
		return "only on the problem with slacks"
	case m.Cold:
		return "its inner steps must start at z"
	}
	return ""
}

// HasZStep reports whether m takes the z-step of Algorithm 1 by an inner iterator or in
// closed form, so that the paper's error ε is defined for it.
func (m Method) HasZStep() bool { return m.Normalized().ownEngine() == nil }

// run calls visit after each of up to n steps, and stops early on divergence.
func (w *watcher) run(ctx context.Context, n int, visit func()) error {
	defer context.AfterFunc(ctx, w.solver.Interrupt)()
	for range n {
		if w.step(); ctx.Err() != nil || w.solver.diverged() {
			break
		}
		w.measureError()
		visit()
	}
	return ctx.Err()
}

func (w *watcher) step() {
	w.x, w.xBefore, w.z, w.zBefore = w.xBefore, w.x, w.zBefore, w.z
	w.ax, w.axBefore, w.atz, w.atzBefore = w.axBefore, w.ax, w.atzBefore, w.atz
	w.solver.Step()
	w.A.Apply(w.ax, w.solver.Primal(w.x))
	w.A.Adjoint(w.atz, w.solver.Dual(w.z))
	if w.solver.method.ownEngine() != nil {
		w.metric.Set(metric.Plain(w.solver.outer.NextTau()))
	}
}

func (w *watcher) measureError() {
	c := w.solver.problem
	floats.SubTo(w.dz, w.z, w.zBefore)
	w.metric.ApplyM2(w.m2dz, w.dz)
	w.stride = floats.Norm(w.dz, 2)
	if w.solver.method.Inner == "" && w.standard {
		return
	}
	c.Combine(w.q, 2, w.ax, -1, w.axBefore)
	stiffness := max(w.metric.Largest(), 1/cmp.Or(w.forcedStep(), math.Inf(1))) // how much ε magnifies the rounding of z
	noise := roundingLevel * (floats.Norm(w.q, 2) + stiffness*floats.Norm(w.z, 2))
	floats.Sub(w.q, w.m2dz)
	if w.subproblem == nil {
		next := floats.AddScaledTo(w.subgradient, w.z, 1/stiffness, w.q)
		for k, t := range c.Terms {
			c.GShards[k].ProxConjugate(t.Of(next), []float64{1 / stiffness})
		}
		c.Combine3(w.subgradient, -stiffness, next, stiffness, w.z, 1, w.q)
	}
	w.epsilon = max(0, floats.Distance(w.q, w.subgradient, 2)-noise)
}

func (w *watcher) forcedStep() float64 {
	if w.subproblem == nil {
		return 0
	}
	return w.subproblem.Step
}

// relativeError returns ‖ε‖/‖z⁺ − z‖.
func (w *watcher) relativeError() float64 {
	if w.epsilon == 0 || w.stride == 0 {
		return 0
	}
	return w.epsilon / w.stride
}

// recorded returns p with functions that leave in subgradient a member of ∂g* at the
// result of each proximal map of g*.
func recorded(p *terms.Problem, subgradient []float64) *terms.Problem {
	record := func(g prox.Function, subgradient []float64) prox.Function {
		switch g := g.(type) {
		case prox.Separable:
			return recordedSeparable{g, subgradient}
		case prox.Paired:
			return recordedPaired{recordedFunction{g, subgradient}, g}
		}
		return recordedFunction{g, subgradient}
	}
	copied := *p
	copied.G, copied.Terms = record(p.G, subgradient), slices.Clone(p.Terms)
	for k, t := range p.Terms {
		copied.Terms[k].G = record(t.G, t.Of(subgradient))
	}
	return &copied
}

type recordedSeparable struct {
	prox.Separable
	subgradient []float64
}

func (r recordedSeparable) ProxConjugate(dst, y, step []float64, first int) {
	s := r.subgradient[first : first+len(y)]
	copy(s, y)
	r.Separable.ProxConjugate(dst, y, step, first)
	for i := range s {
		s[i] = (s[i] - dst[i]) / step[i]
	}
}

// recordedFunction is reached through Moreau's identity, where the proximal map of
// g is itself the subgradient.
type recordedFunction struct {
	prox.Function
	subgradient []float64
}

func (r recordedFunction) Prox(dst, x, step []float64) {
	r.Function.Prox(dst, x, step)
	copy(r.subgradient, dst)
}

type recordedPaired struct {
	recordedFunction
	paired prox.Paired
}

// PairWeight is 0, so that no kernel takes the function's place.
func (recordedPaired) PairWeight() float64 { return 0 }

func (r recordedPaired) ProxConjugatePair(a, b, step float64, i int) (float64, float64) {
	nextA, nextB := r.paired.ProxConjugatePair(a, b, step, i)
	r.subgradient[i], r.subgradient[i+len(r.subgradient)/2] = (a-nextA)/step, (b-nextB)/step
	return nextA, nextB
}
