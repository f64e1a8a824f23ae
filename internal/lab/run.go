package lab

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/solve"
)

// DefaultMaxIter is the iteration limit where the user sets none.
const DefaultMaxIter = 100_000

const (
	sliceTime = 4 * time.Millisecond // how long a run keeps a core slot
	batchTime = sliceTime / 16       // the least time between looks at the clock
	maxPath   = 20_000
)

// Goal says when a run stops.
type Goal struct {
	Tol       float64       // 0 runs to the limit
	MaxIter   int           // 0 is no limit
	Timeout   time.Duration // of the run's own seconds; 0 is no limit
	Reference Reference
}

// Spec describes a run.
type Spec struct {
	Method  solve.Method
	Goal    Goal
	Threads int // 0 is all cores; with 1, seconds are the thread's processor time
	Share   *Share
	X0, Z0  []float64 // the starting point; nil is 0
	Detail  int       // 0 records no trace; otherwise ScreenDetail or FileDetail
	// Error, if set, measures x for the trace, at ever wider intervals and outside the run's seconds.
	Error func(x []float64) float64
	Path  bool // record the iterates of a problem in two variables
}

// Run drives one solver. It belongs to one goroutine at a time.
type Run struct {
	spec     Spec
	solver   *solve.Solver
	memory   *memory.Reservation
	check    solve.Goal
	recorder *recorder // nil if no trace is wanted
	path     [][2]float64
	result   Result
	spent    time.Duration
	errors   errorMeter
	batch    int // steps between looks at the clock
	halted   atomic.Bool

	constrained bool
}

// Start prepares a run, in a core slot. That time is not counted in its seconds.
// If the share lacks the memory, the error wraps a *memory.Shortage.
func Start(ctx context.Context, p solve.Problem, s Spec) (*Run, error) {
	r := &Run{spec: s, result: Unstarted(s.Method), batch: 1, constrained: p.Constrained()}
	r.setTarget(s.Goal.Tol, s.Goal.MaxIter)
	if s.Detail > 0 {
		r.recorder = &recorder{detail: s.Detail}
	}
	if s.Path {
		r.path = make([][2]float64, 1)
		copy(r.path[0][:], s.X0)
	}
	var err error
	if r.memory, err = s.Share.Memory().Reserve(ctx, RunMemory(p, s.Method)); err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("the run %w", err))
	}
	err = s.Share.Do(ctx, func() (err error) {
		r.solver, err = solve.NewWith(p, s.Method, solve.Options{Threads: s.Threads, X0: s.X0, Z0: s.Z0, Reserve: r.reserve})
		return err
	})
	if err != nil {
		r.Release()
		return nil, err
	}
	return r, nil
}

// setTarget starts or resumes the run, with a new tolerance and limit.
func (r *Run) setTarget(tol float64, maxIter int) {
	reference := r.spec.Goal.Reference
	r.check = solve.Goal{Tol: tol, MaxIter: maxIter, Optimum: reference.Optimum, HasOptimum: reference.Resolves(tol)}
	r.result.Status = solve.Running
}

// Finish advances the run until it stops, calling progress, if it is not nil,
// every few milliseconds.
func (r *Run) Finish(ctx context.Context, progress func(Result)) error {
	for r.result.Status == solve.Running {
		if err := r.Advance(ctx, 0); err != nil {
			return err
		}
		if progress != nil {
			progress(r.Result())
		}
	}
	return nil
}

// Advance steps for a few milliseconds in a core slot, and not past iteration
// until, if that is positive. The end of ctx and the timeout show in the status.
// An error is a panic in the solver or ErrRevoked, and leaves the run cancelled.
func (r *Run) Advance(ctx context.Context, until int) error {
	if until <= 0 {
		until = math.MaxInt
	}
	if r.result.Status != solve.Running {
		return nil
	}
	if r.measuresError() {
		until = min(until, r.errors.next())
	}
	err := r.spec.Share.do(ctx, r.spent, func() error {
		before := r.result.Iterations
		r.slice(ctx, until)
		r.measureError(before)
		if r.memory.Revoked().Err() != nil {
			r.result.Status = solve.Cancelled // the step may have been cut short
			return ErrRevoked
		}
		return nil
	})
	if err != nil || ctx.Err() != nil {
		r.Stop(solve.Cancelled)
	}
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func (r *Run) slice(ctx context.Context, until int) {
	// One step can outlast the whole slice, so every limit must reach into it.
	defer context.AfterFunc(ctx, r.halt)()
	defer r.OnRevoke(r.halt)()
	timeout := r.spec.Goal.Timeout
	if timeout > 0 {
		defer time.AfterFunc(timeout-r.spent, r.halt).Stop()
	}

	wall, cost := timed(r.spec.Threads == 1, func(start time.Time) { r.batches(start, until) })
	if r.recorder != nil && cost < wall {
		r.recorder.rescale(r.spent.Seconds(), cost.Seconds()/wall.Seconds())
	}
	r.spent += cost
	r.result.Iterations, r.result.Seconds, r.result.Passes = r.solver.Iteration(), r.spent.Seconds(), r.solver.Passes()
	r.result.Objective, r.result.Violation, r.result.Tau = r.solver.Objective(), r.solver.Violation(), r.solver.Tau()
	r.result.Gap = r.reportedGap(r.result.Gap)
	r.takeNotes()
	if r.halted.Load() && ctx.Err() == nil || timeout > 0 && r.spent >= timeout {
		r.Stop(solve.Timeout)
	}
}

// takeNotes copies what the solver has to say of its last check.
func (r *Run) takeNotes() {
	r.result.Certified, r.result.Note = r.certification()
	r.result.Remedy = r.solver.Remedy()
}

// halt cuts the step under way short. Any goroutine may call it.
func (r *Run) halt() {
	r.halted.Store(true)
	r.solver.Interrupt()
}

// mayStep is false after a halt, since later steps would skip their inner
// iterations and still be counted. Every run takes its first step.
func (r *Run) mayStep() bool {
	return r.result.Status == solve.Running && (!r.halted.Load() || r.solver.Iteration() == 0)
}

func (r *Run) batches(start time.Time, until int) {
	var elapsed time.Duration
	length := sliceTime
	if timeout := r.spec.Goal.Timeout; timeout > 0 {
		length = min(length, max(timeout-r.spent, 1))
	}
	for elapsed < length && r.mayStep() && r.solver.Iteration() < until {
		count := min(r.batch, until-r.solver.Iteration())
		r.steps(count, start)
		before := elapsed
		elapsed = time.Since(start)
		if took := elapsed - before; took > sliceTime {
			r.batch = 1
		} else if took < batchTime && count == r.batch {
			r.batch *= 2
		}
	}
}

func (r *Run) steps(count int, start time.Time) {
	s := r.solver
	for ; count > 0 && r.mayStep(); count-- {
		s.Step()
		r.result.Gap, r.result.Status = s.Check(r.check)
		if r.recorder != nil {
			r.recorder.add(Point{
				Iteration: s.Iteration(), Seconds: (r.spent + time.Since(start)).Seconds(), Passes: s.Passes(),
				Objective: s.Objective(), Gap: r.reportedGap(r.result.Gap), Violation: s.Violation(), Tau: s.Tau(),
			})
		}
		if r.path != nil && len(r.path) <= maxPath {
			r.path = append(r.path, [2]float64{})
			s.Primal(r.path[len(r.path)-1][:])
		}
	}
}

// reportedGap turns the gap that Check found into the one to report. A gap against
// the reference means nothing below the reference's own accuracy.
func (r *Run) reportedGap(gap float64) float64 {
	reference := r.spec.Goal.Reference
	switch {
	case r.check.HasOptimum:
		return max(gap, reference.Accuracy)
	case reference.Known:
		return min(gap, max(solve.Gap(r.solver.Objective(), reference.Optimum), reference.Accuracy))
	}
	return gap
}

// Stop ends the run with that status, unless it has ended already.
func (r *Run) Stop(status solve.Status) {
	if r.result.Status == solve.Running {
		r.result.Status = status
	}
}

// Result returns the state of the run. It copies no trace.
func (r *Run) Result() Result {
	if r.recorder != nil {
		if r.result.Status != solve.Running {
			r.recorder.flush()
		}
		r.result.Trace = r.recorder.trace()
	}
	r.result.Path = slices.Clip(r.path)
	return r.result
}

// Primal returns a copy of the iterate.
func (r *Run) Primal() []float64 { return r.solver.Primal(nil) }

// Dual returns a copy of the multipliers z.
func (r *Run) Dual() []float64 { return r.solver.Dual(nil) }

// Bounds certifies the iterate now, outside the run's seconds. A run that
// stopped short on its own certificate takes the fresh one as its gap.
// A run that found no optimum has no bounds.
func (r *Run) Bounds() solve.Bounds {
	if NoOptimum(r.result.Status) {
		return NoBounds()
	}
	if k := r.result.Iterations; !r.check.HasOptimum && k > 0 && r.result.Status != solve.Converged {
		gap, _ := r.solver.Check(solve.Goal{MaxIter: k})
		r.result.Gap = r.reportedGap(gap)
		r.takeNotes()
	}
	return r.solver.Bounds()
}
