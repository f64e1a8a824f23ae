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
	referenceMargin = 100   // its tolerance is the runs' divided by this
	referenceEffort = 4     // its budget, in multiples of the iterations that the runs' tolerance took
	referenceFloor  = 1e-13 // its least tolerance, which is clear of rounding error
	firstCheckpoint = 2000  // progress is checked at this iteration, and at each doubling of it
	stallRatio      = 0.8   // it stops if the gap is over this fraction of the last checkpoint's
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
	err := s.solveTo(ctx, run, max(s.Tol, referenceFloor), DefaultMaxIter)
	first := run.result
	if err == nil && first.Status == solve.Converged {
		budget := max(referenceEffort*run.result.Iterations, firstCheckpoint)
		err = s.solveTo(ctx, run, max(s.Tol/referenceMargin, referenceFloor), budget)
	}
	if err != nil {
		return Reference{}, err
	}
	var reference Reference
	if err := catchPanic(func() error {
		reference = run.reference()
		if estimate, ok := run.estimate(first, reference.Bounds); ok && !reference.Resolves(s.Tol) && !(reference.Accuracy <= estimate.Accuracy) {
			reference = estimate
		}
		return nil
	}); err != nil {
		return Reference{}, err
	}
	return reference, ctx.Err()
}

// solveTo runs towards tol while the budget lasts and the certificate shrinks.
func (s Search) solveTo(ctx context.Context, run *Run, tol float64, budget int) error {
	previous := math.Inf(1)
	for limit := max(firstCheckpoint, 2*run.result.Iterations); ; limit *= 2 {
		run.setTarget(tol, min(limit, budget))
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
	if NoOptimum(r.result.Status) {
		return Reference{Bounds: b, Accuracy: math.Inf(1), Iterations: found.Iterations, Seconds: found.Seconds, Verdict: r.result.Status, Note: r.result.Note}
	}
	if r.result.Certified && (found.Accuracy > r.check.Tol || b.Upper == 0) {
		// The solver took the optimum for zero, where gaps are absolute.
		found.Optimum, found.Accuracy = 0, max(math.Abs(b.Lower), math.Abs(b.Upper))
	}
	found.Known = found.Accuracy < math.Inf(1) && !math.IsNaN(found.Optimum)
	return found
}

// estimate makes a reference of a run that went by its residuals. first is its state
// when it stopped at the runs' own tolerance.
func (r *Run) estimate(first Result, b solve.Bounds) (Reference, bool) {
	last := r.result
	onResiduals := func(at Result) bool { return at.Status == solve.Converged && !at.Certified }
	accuracy := last.Distance(r.constrained)
	switch {
	case Unreachable(last.Status):
		return Reference{}, false
	case onResiduals(last):
		accuracy = r.check.Tol
	case onResiduals(first):
		accuracy = min(accuracy, r.check.Tol*referenceMargin)
	case !math.IsInf(b.Upper-b.Lower, 1): // the gap is that of the bounds, not a residual
		return Reference{}, false
	}
	// An objective that was still moving, as one that tends to 0 is, has fewer good figures.
	accuracy = max(accuracy, solve.Gap(first.Objective, last.Objective)/referenceMargin)
	return Reference{
		Known: true, Estimated: true, Optimum: last.Objective, Bounds: b, Accuracy: accuracy,
		Iterations: last.Iterations, Seconds: last.Seconds,
	}, accuracy < math.Inf(1) && !math.IsInf(last.Objective, 0)
}
