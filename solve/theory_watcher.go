package solve

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"gonum.org/v1/gonum/floats"
)

// watcher steps a solver on the plain path and measures the error ε in
//
//	0 ∈ ∂g*(z⁺) + M₂(z⁺ − z) − A(2x⁺ − x) + ε.
//
// It takes the member of ∂g*(z⁺) that the inner iterator's last proximal map
// implies, which makes ε the one in the paper's proofs.
type watcher struct {
	*plain
	solver             *Solver
	coupledNormSquared float64

	zBefore, atzBefore []float64
	subgradient        []float64
	dz, m2dz           []float64 // z⁺ − z, and M₂ times it

	stride  float64 // ‖z⁺ − z‖
	epsilon float64 // ‖ε‖, less what rounding explains
}

func newWatcher(p Problem, m Method) (*watcher, error) {
	solver, err := newSolver(p, m, plainMachine())
	if err != nil {
		return nil, err
	}
	rows, cols := p.A.Dims()
	vector := func() []float64 { return make([]float64, rows) }
	w := &watcher{
		solver: solver, atzBefore: make([]float64, cols),
		zBefore: vector(), subgradient: vector(), dz: vector(), m2dz: vector(),
	}
	if form, ok := solver.engine.(*admmForm); ok {
		w.plain = form.plain
	} else {
		w.plain = solver.engine.(*plain)
	}
	if w.metric.coupled != nil {
		w.coupledNormSquared = linops.NormSquared(w.metric.coupled)
	}
	p.G = tap(p.G, w.subgradient)
	w.inner = iteratorOn(p, solver.method, w.metric, &solver.interrupted)
	return w, nil
}

func iteratorOn(p Problem, m Method, mt *metric, interrupted *atomic.Bool) iterator {
	return newIterator(subproblem{p, m, mt, newConjugateProx(p.G, len(mt.diagonal)), interrupted})
}

// innerSteps returns the iterator's own step sizes for the rows of B, or nil if
// the paper has no bound for that iterator.
func (w *watcher) innerSteps() []float64 {
	switch it := w.inner.(type) {
	case *proxGrad:
		return it.step
	case *bcd:
		return it.step[w.metric.first:]
	}
	return nil
}

// run calls visit after each of up to n steps, and stops early on divergence.
func (w *watcher) run(ctx context.Context, n int, visit func()) error {
	defer context.AfterFunc(ctx, w.solver.Interrupt)()
	for range n {
		copy(w.zBefore, w.z)
		copy(w.atzBefore, w.atz)
		w.solver.Step()
		if ctx.Err() != nil || w.solver.diverged() {
			break
		}
		w.measureError()
		visit()
	}
	return ctx.Err()
}

func (w *watcher) measureError() {
	floats.SubTo(w.dz, w.z, w.zBefore)
	w.metric.applyM2(w.m2dz, w.dz)
	w.stride = floats.Norm(w.dz, 2)
	if w.solver.method.Inner == "" {
		return
	}
	sum := 0.0
	for i, pull := range w.pull {
		e := pull - w.m2dz[i] - w.subgradient[i]
		sum += e * e
	}
	noise := roundingLevel * (floats.Norm(w.pull, 2) + w.stiffness()*floats.Norm(w.z, 2))
	w.epsilon = max(0, math.Sqrt(sum)-noise)
}

// stiffness is the most by which ε magnifies the rounding of z.
func (w *watcher) stiffness() float64 {
	stiffness := w.metric.largestEigenvalue(w.coupledNormSquared)
	if steps := w.innerSteps(); steps != nil {
		return max(stiffness, 1/slices.Min(steps))
	}
	return stiffness
}

// relativeError returns ‖ε‖/‖z⁺ − z‖.
func (w *watcher) relativeError() float64 {
	if w.epsilon == 0 {
		return 0
	}
	return w.epsilon / w.stride
}

// tap returns g, made to leave in subgradient a member of ∂g* at the result of
// each proximal map of g*.
func tap(g prox.Function, subgradient []float64) prox.Function {
	switch g := g.(type) {
	case prox.Point: // g* is linear, and iterators may rely on the type
		copy(subgradient, g.Center)
		return g
	case prox.Separable:
		return tappedSeparable{g, subgradient}
	}
	return tappedFunction{g, subgradient}
}

type tappedSeparable struct {
	prox.Separable
	subgradient []float64
}

func (t tappedSeparable) ProxConjugate(dst, y, step []float64, first int) {
	s := t.subgradient[first : first+len(y)]
	copy(s, y)
	t.Separable.ProxConjugate(dst, y, step, first)
	for i := range s {
		s[i] = (s[i] - dst[i]) / step[i]
	}
}

// tappedFunction is reached through Moreau's identity, where the proximal map of
// g is itself the subgradient.
type tappedFunction struct {
	prox.Function
	subgradient []float64
}

func (t tappedFunction) Prox(dst, x, step []float64) {
	t.Function.Prox(dst, x, step)
	copy(t.subgradient, dst)
}
