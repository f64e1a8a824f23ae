package lab

import (
	"context"
	"math"
	"time"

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
