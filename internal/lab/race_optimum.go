package lab

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/saddle/saddle/solve"
)

// minimiserTimeout is the solver time that a method gets to reach its own minimiser.
const minimiserTimeout = 2 * time.Second

// minimisers holds the points that the runs' errors are measured from. A problem
// can have many: on TV-L1 two converged methods differ at a tenth of the pixels.
// So each method is run ahead to the one that it tends to, and the reference
// method's stands in until then, or if it does not get there. The race's lock guards it.
type minimisers struct {
	ctx     context.Context
	cancel  context.CancelFunc
	working bool
	found   map[solve.Method][]float64 // nil for a method that did not arrive
}

// referenceMethod is the key of the reference method's minimiser.
var referenceMethod = solve.Method{}

// SeekOptima starts or stops filling in the Optimum of the watched runs.
func (r *Race) SeekOptima(on bool) { r.change(func() { r.seeking = on }) }

// forgetMinimisers is for a change of the problem or the goal.
func (r *Race) forgetMinimisers() {
	if r.minimisers != nil {
		r.minimisers.cancel()
	}
	r.minimisers = &minimisers{found: map[solve.Method][]float64{}}
	r.minimisers.ctx, r.minimisers.cancel = context.WithCancel(r.ctx)
}

func (m *minimisers) of(method solve.Method) []float64 {
	if m == nil {
		return nil
	}
	if own := m.found[method.Normalized()]; own != nil {
		return own
	}
	return m.found[referenceMethod]
}

// seekMinimiser starts on the next one that is missing, unless one is under way.
func (r *Race) seekMinimiser() {
	m := r.minimisers
	if !r.seeking || m.working || r.goal.Reference.Verdict != "" {
		return
	}
	wanted := []solve.Method{referenceMethod}
	racing := slices.Clone(wanted)
	for _, l := range r.lanes {
		if racing = append(racing, l.state.Method.Normalized()); l.watched {
			wanted = append(wanted, l.state.Method.Normalized())
		}
	}
	maps.DeleteFunc(m.found, func(method solve.Method, _ []float64) bool { return !slices.Contains(racing, method) })
	for _, method := range wanted {
		if _, done := m.found[method]; done {
			continue
		}
		in, goal := r.instance, r.goal
		m.working = true
		r.spawn(func() {
			x := r.minimiser(m.ctx, in, method, goal)
			r.changeUnless(m.ctx, func() { m.found[method], m.working = x, false })
		})
		return
	}
}

func (r *Race) minimiser(ctx context.Context, in *Instance, method solve.Method, goal Goal) (x []float64) {
	reference := goal.Reference
	tol := goal.Tol
	if tol == 0 {
		tol = in.Spec.Kind().Tol
	}
	spec := Spec{Method: method, Threads: 1, Share: r.options.Share, Goal: Goal{
		Tol: max(tol/referenceMargin, 2*reference.Accuracy), MaxIter: DefaultMaxIter, Timeout: minimiserTimeout, Reference: reference,
	}}
	if method == referenceMethod { // the reference solve again, which kept no iterate
		spec.Method = solve.Best(in.Problem)
		spec.Goal = Goal{MaxIter: max(reference.Iterations, 1), Timeout: referenceTimeout, Reference: reference}
	}
	_ = catchPanic(func() error { // a method that fails has no minimiser, and its lane says why
		run, err := Start(ctx, in.Problem, spec)
		if err != nil {
			return err
		}
		defer run.Release()
		if err = run.Finish(ctx, nil); err == nil && (method == referenceMethod || run.result.Status == solve.Converged) {
			x = run.Primal()
		}
		return err
	})
	return x
}
