package solve

import (
	"context"
	"math"
	"slices"

	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
	"gonum.org/v1/gonum/floats"
)

// Observation is what a run did, beside what the theorems say that it must do.
// Entry i of each slice is for iteration N = i + 1. A value that rounding alone
// could explain is 0. The bounds are filled in whether or not they apply: ask
// the Checklist.
type Observation struct {
	Constants
	Checklist Checklist
	Diverged  bool // the run blew up, so the slices end early

	// MeanX and MeanZ are the ergodic averages Xᴺ and Zᴺ at the end.
	MeanX, MeanZ []float64
	// ErgodicGap is φ(Xᴺ, z*) − φ(x*, Zᴺ), and ErgodicBound is ‖(x* − x⁰, z*)‖²/(2N)
	// in the norm of (M₁, −Aᵀ; −A, M₂).
	ErgodicGap, ErgodicBound []float64
	// InnerError is ‖ε‖/‖Δz‖.
	InnerError []float64
	// Lyapunov is how far the augmented Lagrangian L stands over its limit, −Φ*.
	Lyapunov []float64
	// Descent is the fall of L in this iteration, and Promised is
	// ‖Δy‖²_C₁ + ‖Δz‖²_C₂. Where no c(p) is proved, C₂ takes the measured
	// InnerError. Promised is not finite unless f is strongly convex.
	Descent, Promised []float64
}

// Observe runs m for the given number of steps on the general path.
func (s *Study) Observe(ctx context.Context, m Method, steps int) (*Observation, error) {
	w, err := newWatcher(s.problem, m)
	if err != nil {
		return nil, err
	}
	if err := s.findSaddle(ctx); err != nil {
		return nil, err
	}
	r := s.newRecorder(w, steps)
	// L at iteration N needs x at N + 1.
	if err := w.run(ctx, steps+1, r.record); err != nil {
		return nil, err
	}
	o := &r.Observation
	if o.Constants, err = s.constants(w); err != nil {
		return nil, err
	}
	r.finish()
	o.Checklist, err = s.checklist(w.solver.method, o)
	return o, err
}

// recorder fills an Observation, step by step.
type recorder struct {
	Observation
	*watcher
	steps int

	xStar, zStar, axStar, atzStar []float64
	limit, limitNoise             float64 // of L
	modulus                       float64

	y         []float64 // Algorithm 2's
	lastL     float64
	lastZPart float64   // ‖Δz‖² in M₂ − ½AM₁⁻¹Aᵀ
	strides   []float64 // ‖Δz‖
}

func (s *Study) newRecorder(w *watcher, steps int) *recorder {
	rows, cols := s.a.Dims()
	r := &recorder{
		Observation: Observation{MeanX: make([]float64, cols), MeanZ: make([]float64, rows)},
		watcher:     w, steps: steps, modulus: prox.ConvexityOf(s.terms.F), y: make([]float64, cols),
		xStar: s.xStar, zStar: s.zStar, axStar: make([]float64, rows), atzStar: make([]float64, cols),
	}
	w.A.Apply(r.axStar, r.xStar)
	w.A.Adjoint(r.atzStar, r.zStar)
	value, noise := w.saddleValue(r.xStar, r.zStar, floats.Dot(r.axStar, r.zStar))
	r.limit, r.limitNoise = -value, noise
	return r
}

func (r *recorder) record() {
	r.recordLyapunov()
	if r.solver.Iteration() <= r.steps {
		r.recordErgodic()
		r.InnerError, r.strides = append(r.InnerError, r.relativeError()), append(r.strides, r.stride)
	}
}

func (r *recorder) recordErgodic() {
	weight := 1 / float64(r.solver.Iteration())
	for j, x := range r.x {
		r.MeanX[j] += weight * (x - r.MeanX[j])
	}
	for i, z := range r.z {
		r.MeanZ[i] += weight * (z - r.MeanZ[i])
	}
	over, overNoise := r.saddleValue(r.MeanX, r.zStar, floats.Dot(r.MeanX, r.atzStar))
	under, underNoise := r.saddleValue(r.xStar, r.MeanZ, floats.Dot(r.axStar, r.MeanZ))
	r.ErgodicGap = append(r.ErgodicGap, denoised(over-under, overNoise+underNoise))
}

// recordLyapunov follows the step from x to x⁺, made with z. Algorithm 2 then
// has u = M₁x⁺ and y = M₁(x − x⁺) − Aᵀz ∈ ∂f(x⁺), so f*(y) = ⟨y, x⁺⟩ − f(x⁺) and
//
//	L(z, y, u) = ½‖x⁺ − x‖²_M₁ − φ(x⁺, z).
func (r *recorder) recordLyapunov() {
	var moved, yPart, pushed float64
	shift := c1Shift(r.metric, r.modulus)
	for j := range r.x {
		step := m1Step(r.metric, j)
		dx, push := r.x[j]-r.xBefore[j], r.atz[j]-r.atzBefore[j]
		y := -dx/step - r.atzBefore[j]
		moved += dx * dx / step
		pushed += push * push * step
		yPart += (step/2 - shift) * (y - r.y[j]) * (y - r.y[j])
		r.y[j] = y
	}
	phi, noise := r.saddleValue(r.x, r.zBefore, floats.Dot(r.ax, r.zBefore))
	l := moved/2 - phi
	if r.solver.Iteration() > 1 {
		r.Lyapunov = append(r.Lyapunov, denoised(l-r.limit, noise+r.limitNoise))
		r.Descent = append(r.Descent, denoised(r.lastL-l, 2*noise))
		r.Promised = append(r.Promised, denoised(yPart+r.lastZPart, 2*noise))
	}
	r.lastL, r.lastZPart = l, floats.Dot(r.dz, r.m2dz)-pushed/2
}

// finish fills in what depends on the Constants.
func (r *recorder) finish() {
	n := len(r.Lyapunov)
	r.Diverged = r.solver.diverged()
	r.ErgodicGap, r.InnerError, r.ErgodicBound = r.ErgodicGap[:n], r.InnerError[:n], make([]float64, n)
	way := floats.SubTo(make([]float64, len(r.xStar)), r.xStar, r.start)
	primal, dual := r.metric.NormM1(way), r.metric.NormM2(r.zStar)
	distance := primal*primal - 2*floats.Dot(way, r.atzStar) + dual*dual
	for i := range n {
		r.ErgodicBound[i] = distance / float64(2*(i+1))
		c := r.C
		if !terms.Finite(c) {
			c = r.InnerError[i]
		}
		if r.Promised[i] != 0 {
			r.Promised[i] -= c * r.strides[i] * r.strides[i]
		}
	}
}

// WorstInnerError returns the largest InnerError, which is the least c that
// would have done. It is 0 if every subproblem was solved to rounding.
func (o *Observation) WorstInnerError() float64 {
	return slices.Max(append([]float64{0}, o.InnerError...))
}

// InnerErrors returns an [Observation]'s InnerError alone, which takes no eigenvalues.
func (s *Study) InnerErrors(ctx context.Context, m Method, steps int) (ratios []float64, err error) {
	w, err := newWatcher(s.problem, m)
	if err != nil {
		return nil, err
	}
	err = w.run(ctx, steps, func() { ratios = append(ratios, w.relativeError()) })
	return ratios, err
}

// InnerErrorAt returns the worst ‖ε‖/‖Δz‖ in m's first steps, and the c(p) that
// is proved for it, or +Inf. With inRange, a ProxGrad or BCD whose own step is
// outside the theorem's range takes the best step inside it, if there is one;
// that needs a fixed τ.
func (s *Study) InnerErrorAt(ctx context.Context, m Method, steps int, inRange bool) (measured, proved float64, err error) {
	w, err := newWatcher(s.problem, m)
	if err != nil {
		return 0, 0, err
	}
	m = w.solver.method
	if m.Inner == "" && w.standard {
		return 0, 0, nil
	}
	bound, err := s.innerBound(w)
	if err != nil {
		return 0, 0, err
	}
	if m.tunesTau() {
		bound.Step = 0
	}
	if inRange && bound.Step > 0 && bound.Min > 0 && math.IsInf(bound.C(m.P), 1) {
		bound.Step = bound.bestStep()
		w.subproblem.Step = bound.Step
		w.solver.outer.SetTau(w.solver.tuner.Tau)
	}
	err = w.run(ctx, steps, func() { measured = max(measured, w.relativeError()) })
	return measured, bound.C(m.P), err
}
