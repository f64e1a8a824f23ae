package sweep

import (
	"context"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// Until a cell of a family converges, nothing says when to give up on the
// others, so they take turns, each turn longer than the last. From then on each
// runs to its end, which frees its memory and lets it be saved.
const (
	firstTurn     = 0.005 // seconds
	turnGrowth    = 1.5
	restartGrowth = 4 // for a solver that was not kept, to bound the repeated work
)

// next waits for a task, and returns it with the cells that depend on it. It
// returns nil when there is nothing left.
func (s *Sweep) next(ctx context.Context) (func() error, []*cell) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.wake.Broadcast() // the caller's last task may have made work, or ended it all
	for ctx.Err() == nil {
		unfinished := false
		for _, v := range s.variants {
			if v.remaining == 0 {
				continue
			}
			unfinished = true
			if s.active >= s.atOnce {
				break
			}
			if !v.opened {
				v.opened = true
				s.active++
				return func() error { return s.open(ctx, v) }, v.cells
			}
			if c := s.pick(v); c != nil {
				c.busy = true
				s.active++
				return func() error { return s.turn(ctx, c) }, []*cell{c}
			}
		}
		if !unfinished {
			break
		}
		s.wake.Wait()
	}
	return nil, nil
}

// pick chooses the waiting cell that most deserves a turn.
func (s *Sweep) pick(v *variant) (best *cell) {
	if v.built == nil {
		return nil
	}
	least := math.Inf(1)
	for _, c := range v.cells {
		if c.busy || c.done {
			continue
		}
		if rank := s.rank(c); best == nil || rank < least {
			best, least = c, rank
		}
	}
	return best
}

// rank is low for cells that can run to their end, the closest first. Of the
// rest, those with smaller gaps get more of the time.
func (s *Sweep) rank(c *cell) float64 {
	gap := 1.0
	if c.run.Iterations > 0 && c.run.Gap < 1 {
		gap = max(float64(c.run.Gap), c.variant.goal.Tol)
	}
	if s.runsToEnd(c) {
		return -1 / gap
	}
	return float64(c.run.Seconds) * math.Cbrt(gap)
}

func (s *Sweep) runsToEnd(c *cell) bool {
	return s.plan.Full || c.variant.goal.Tol == 0 || s.families[c.family] != nil
}

// open builds a variant and finds its optimum.
func (s *Sweep) open(ctx context.Context, v *variant) error {
	in, err := s.build(ctx, v)
	var reference lab.Reference
	if err == nil {
		reference, err = s.reference(ctx, v, in)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil {
		in.Release()
		v.opened = false
		return s.failure(ctx, err, v.cells...)
	}
	v.built, v.goal.Reference = in, reference
	v.Rows, v.Cols, v.Constrained = in.Rows, in.Cols, in.Problem.Constrained()
	v.Optimum = result.NewOptimum(reference, reference.Bounds).Tightened(v.Optimum)
	s.touch()
	return nil
}

// failure, with the lock held, settles a task's error unless the task may be tried again.
func (s *Sweep) failure(ctx context.Context, err error, cells ...*cell) error {
	if ctx.Err() != nil || lab.LacksMemory(err) {
		return err
	}
	return s.settle(err, cells...)
}

// build returns a variant's problem, for the caller to release.
func (s *Sweep) build(ctx context.Context, v *variant) (*lab.Instance, error) {
	if s.base == nil {
		return lab.Build(ctx, s.options.Share, v.spec, problem.Options{})
	}
	if v.Variant == (result.Variant{}) {
		s.base.Retain()
		return s.base, nil
	}
	in, err := lab.Build(ctx, s.options.Share, v.spec, problem.Options{Reuse: s.base.Instance})
	if err != nil {
		return nil, fmt.Errorf("with %s: %w", v.Variant, err)
	}
	return in, nil
}

func (s *Sweep) reference(ctx context.Context, v *variant, in *lab.Instance) (lab.Reference, error) {
	switch saved := v.Optimum.Reference(); {
	case s.plan.Certify:
		return lab.Reference{Bounds: lab.NoBounds()}, nil
	case saved.Resolves(v.goal.Tol):
		return saved, nil
	}
	return in.Reference(ctx, lab.Search{
		Tol: v.goal.Tol, Threads: max(s.options.Share.Cores()/len(s.variants), 1), Share: s.options.Share, Timeout: v.goal.Timeout,
		Progress: func(r lab.Result) {
			s.mu.Lock()
			defer s.mu.Unlock()
			v.certified = r
		},
	})
}

// turn runs a cell for a while, or to its end.
func (s *Sweep) turn(ctx context.Context, c *cell) (err error) {
	s.mu.Lock()
	in, goal, run, state := c.variant.built, c.variant.goal, s.unpause(c), c.run
	s.mu.Unlock()
	method, err := methodOf(state.Cell, in.Problem)
	if err != nil {
		return err
	}
	size := lab.RunMemory(in.Problem, method)
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		err = s.failure(ctx, err, c)
		if c.busy = false; run != nil {
			s.pause(c, run, size)
		}
	}()

	seconds := max(float64(state.Seconds)*turnGrowth, firstTurn)
	if run == nil {
		if run, err = lab.Start(ctx, in.Problem, lab.Spec{Method: method, Goal: goal, Threads: s.options.Share.Cores() / s.workers(), Share: s.options.Share}); err != nil {
			return in.Explain(state.String(), err, s.options.Share, size)
		}
		seconds, state = max(float64(state.Seconds)*restartGrowth, firstTurn), result.Run{Cell: state.Cell}
	}
	for more := true; more; {
		checkpoint := checkpointFrom(state.Iterations + 1)
		if err := run.Advance(ctx, checkpoint); err != nil {
			return fmt.Errorf("%s: %w", state.Cell, err)
		}
		now := run.Result()
		if now.Status == solve.Cancelled {
			return nil
		}
		state = record(state, in.Instance, now, checkpoint)
		if now.Status != solve.Running {
			if goal.Reference.Bounds.Lower == math.Inf(-1) {
				s.tighten(c.variant, run.Bounds())
			}
			state = s.measure(c.variant, in.Instance, state, run)
		}
		more = s.report(c, state, now.Status == solve.Running, seconds)
	}
	return nil
}

// record brings a cell's state up to date, with a point for each checkpoint and the end.
func record(state result.Run, in *problem.Instance, now lab.Result, checkpoint int) result.Run {
	next := result.NewRun(in, now)
	if next.Method != state.Method {
		next.Chosen = next.Method
	}
	next.Cell, next.Trace = state.Cell, state.Trace
	traced := len(next.Trace) > 0 && next.Trace[len(next.Trace)-1].Iteration == now.Iterations
	if !traced && (now.Iterations == checkpoint || now.Status != solve.Running) {
		next.Trace = append(next.Trace, lab.Point{
			Iteration: now.Iterations, Seconds: now.Seconds, Passes: now.Passes, Objective: now.Objective,
			Gap: now.Gap, Violation: now.Violation, Tau: now.Tau,
		})
	}
	return next
}

// tighten gives certified bounds to an optimum that the user gave.
func (s *Sweep) tighten(v *variant, b solve.Bounds) {
	s.mu.Lock()
	defer s.mu.Unlock()
	v.Optimum = v.Optimum.Tightened(result.NewOptimum(lab.Reference{}, b))
}

// report publishes a cell's state, ends the cell if it has stopped or is far
// behind, and says whether its turn, which lasts until seconds, goes on.
func (s *Sweep) report(c *cell, state result.Run, running bool, seconds float64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.families[c.family]
	limit := r.limit(state.Cell, s.header.Sweep.Cut)
	switch {
	case !running:
		s.finish(c, state)
	case state.Iterations >= limit && !r.mayBeFastest(state):
		s.finish(c, cutAt(state, limit))
	default:
		if state.Iterations >= c.run.Iterations { // a restart shows no step back
			c.run = state
		}
		return s.runsToEnd(c) || float64(state.Seconds) < seconds
	}
	return false
}
