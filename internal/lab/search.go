package lab

import (
	"context"
	"math"
	"time"

	"github.com/saddle/saddle/internal/problem"
	"github.com/saddle/saddle/solve"
)

// The reference solve's budget is counted in iterations, so that every machine
// that works on one sweep finds the same optimum.
const (
	referenceMargin = 100   // it aims this far past the tolerance,
	referenceEffort = 4     // within this many times what the tolerance took,
	referenceFloor  = 1e-13 // and not into rounding error.
	firstCheckpoint = 2000  // At each doubling from here it gives up
	stallRatio      = 0.8   // unless the certificate shrank to this part.
)

// Search describes a reference solve.
type Search struct {
	Tol      float64 // of the runs to be measured; 0 is the problem's default
	Threads  int
	Share    *Share
	Timeout  time.Duration // with 0 the result is the same on every machine
	Progress func(Result)
}

// Instance is a problem together with its cached reference.
type Instance struct {
	*problem.Instance

	turn      chan struct{} // held while searching; guards the rest
	reference Reference
	searched  Search // what found the reference; Timeout is 0 unless it struck
}

// NewInstance returns an instance with no reference yet.
func NewInstance(in *problem.Instance) *Instance {
	return &Instance{Instance: in, turn: make(chan struct{}, 1)}
}

// Build builds a problem in a core slot. Building cannot be interrupted, so if
// ctx ends it returns at once and leaves the work to run out.
func Build(ctx context.Context, share *Share, spec problem.Spec, o problem.Options) (*Instance, error) {
	var in *problem.Instance
	done := make(chan error, 1)
	go func() {
		done <- share.Do(ctx, func() (err error) {
			in, err = problem.Build(spec, o)
			return err
		})
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, err
		}
		return NewInstance(in), nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Reference solves the problem with the best method, well past the tolerance,
// unless an earlier call did. If ctx ends, it returns what is certified so far
// and the context's error.
func (in *Instance) Reference(ctx context.Context, s Search) (Reference, error) {
	select {
	case in.turn <- struct{}{}:
		defer func() { <-in.turn }()
	case <-ctx.Done():
		return Reference{}, ctx.Err()
	}
	if s.Tol == 0 {
		s.Tol = in.Spec.Kind().Tol
	}
	if in.covers(s) {
		return in.reference, nil
	}
	run, err := Start(ctx, in.Problem, Spec{
		Method: solve.Best(in.Problem), Goal: Goal{Timeout: s.Timeout}, Threads: s.Threads, Share: s.Share,
	})
	if err != nil {
		return Reference{}, err
	}
	reference, err := s.certify(ctx, run)
	if err != nil {
		return reference, err
	}
	in.reference, in.searched = reference, Search{Tol: s.Tol}
	if run.result.Status == solve.Timeout {
		in.searched.Timeout = s.Timeout
	}
	return reference, nil
}

// covers reports whether searching again would find nothing better.
func (in *Instance) covers(s Search) bool {
	if in.reference.Known && in.reference.Accuracy <= s.Tol/referenceMargin {
		return true
	}
	last := in.searched
	hadTime := last.Timeout == 0 || s.Timeout > 0 && s.Timeout <= last.Timeout
	return last.Tol > 0 && last.Tol <= s.Tol && hadTime
}

func (s Search) certify(ctx context.Context, run *Run) (Reference, error) {
	err := s.pursue(ctx, run, max(s.Tol, referenceFloor), DefaultMaxIter)
	if err == nil && run.result.Status == solve.Converged {
		budget := max(referenceEffort*run.result.Iterations, firstCheckpoint)
		err = s.pursue(ctx, run, max(s.Tol/referenceMargin, referenceFloor), budget)
	}
	if err != nil {
		return Reference{}, err
	}
	var reference Reference
	if err := contain(func() error {
		reference = run.reference()
		return nil
	}); err != nil {
		return Reference{}, err
	}
	return reference, ctx.Err()
}

// pursue runs towards tol while the budget lasts and the certificate shrinks.
func (s Search) pursue(ctx context.Context, run *Run, tol float64, budget int) error {
	previous := math.Inf(1)
	for limit := max(firstCheckpoint, 2*run.result.Iterations); ; limit *= 2 {
		run.aim(tol, min(limit, budget))
		if err := run.Finish(ctx, s.Progress); err != nil {
			return err
		}
		if run.result.Status != solve.MaxIter || limit >= budget || run.result.Gap > stallRatio*previous {
			return nil
		}
		previous = run.result.Gap
	}
}

// reference makes a reference of what the run can certify.
func (r *Run) reference() Reference {
	b := r.Bounds()
	found := Reference{
		Bounds: b, Optimum: min(max(r.result.Objective, b.Lower), b.Upper), Accuracy: solve.Gap(b.Lower, b.Upper),
		Iterations: r.result.Iterations, Seconds: r.result.Seconds,
	}
	if r.result.Status == solve.Converged && (found.Accuracy > r.check.Tol || b.Upper == 0) {
		// The solver took the optimum for zero, where gaps are absolute.
		found.Optimum, found.Accuracy = 0, max(math.Abs(b.Lower), math.Abs(b.Upper))
	}
	found.Known = found.Accuracy < math.Inf(1) && !math.IsNaN(found.Optimum)
	return found
}
