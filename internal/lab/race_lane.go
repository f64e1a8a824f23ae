package lab

import (
	"context"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// pictureInterval is the least time between copies of a moving iterate.
const pictureInterval = 45 * time.Millisecond

// lane is one run's place in the race. The race's lock guards it.
type lane struct {
	state       RunState
	watched     bool
	usesDefault bool // its method is the default for whatever problem is loaded
	limit       int  // the iteration it may reach, unless the race is at full pace
	attempt     *attempt
}

// attempt is one go at a lane. A restart abandons it, so a goroutine that is
// still finishing a step cannot publish over its successor.
type attempt struct {
	ctx    context.Context
	cancel context.CancelFunc

	working    bool
	run        *Run            // the working goroutine's; nil before the start and after the end
	previous   previousIterate // likewise
	pictures   *memory.Reservation
	pictured   int // the iteration last copied out, or -1
	picturedAt time.Time
}

// releaseIfAbandoned gives the memory back, unless a goroutine still uses it.
func (a *attempt) releaseIfAbandoned() {
	if a.ctx.Err() != nil && !a.working {
		a.releaseRun()
		a.pictures.Release()
	}
}

func (a *attempt) releaseRun() {
	if a.run != nil {
		a.run.Release()
		a.run, a.previous = nil, previousIterate{}
	}
}

// task is what a lane's goroutine does next, outside the lock.
type task struct {
	problem solve.Problem
	spec    Spec
	advance bool
	until   int
	picture bool
}

// reset starts the lane again. The old picture stays until there is a new one.
func (r *Race) reset(l *lane, m solve.Method) {
	if l.attempt != nil {
		l.attempt.cancel()
	}
	if l.usesDefault && r.instance != nil {
		m = solve.Best(r.instance.Problem)
	} else if l.usesDefault {
		m = solve.Method{Preconditioner: solve.PDHG} // until the problem is built
	}
	l.attempt = &attempt{pictured: -1}
	l.attempt.ctx, l.attempt.cancel = context.WithCancel(r.ctx)
	l.limit = r.clock
	l.state.Result, l.state.Err, l.state.Levelled = Unstarted(m), nil, false
	l.state.Best, l.state.Advice = Solution{}, ""
}

func (l *lane) running() bool { return l.state.Status == solve.Running }

func (r *Race) mayAdvance(l *lane) bool {
	return l.state.Iterations < l.limit || r.pace == FullPace && !r.paused
}

func (r *Race) wantsPicture(l *lane) bool {
	return l.watched && (r.paused || time.Since(l.attempt.picturedAt) >= pictureInterval)
}

func (r *Race) hasWork(l *lane) bool {
	a := l.attempt
	stale := a.pictured != l.state.Iterations && r.wantsPicture(l)
	return l.running() && (a.run == nil || stale || r.mayAdvance(l))
}

// work is a lane's goroutine. It ends as soon as the lane has to wait.
func (r *Race) work(l *lane, a *attempt) {
	for {
		t, run, ok := r.nextTask(l, a)
		if !ok {
			return
		}
		var state RunState
		var err error
		if run == nil {
			run, err = r.start(l, a, t)
		}
		if err == nil {
			state, err = t.perform(a.ctx, run, &a.previous)
		}
		state.Result, state.Err = Unstarted(t.spec.Method), r.explain(err)
		if run != nil {
			state.Result = run.Result()
			state.Levelled = state.Status != solve.Converged && !NoOptimum(state.Status) && state.Trace.levelled(t.problem.Constrained())
		}
		r.changeUnless(a.ctx, func() { r.publish(l, state) })
	}
}

func (r *Race) nextTask(l *lane, a *attempt) (task, *Run, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if a.ctx.Err() != nil || !r.racing() || !r.hasWork(l) {
		a.working = false
		a.releaseIfAbandoned()
		return task{}, nil, false
	}
	t := task{
		problem: r.instance.Problem,
		spec: Spec{
			Method: l.state.Method, Goal: r.goal, Threads: 1, Share: r.options.Share,
			Detail: ScreenDetail, Path: r.instance.Plane != nil,
		},
		advance: r.mayAdvance(l), picture: r.wantsPicture(l),
	}
	if r.instance.HasTruth() {
		t.spec.Error = r.instance.Error
	}
	if r.pace != FullPace || r.paused {
		t.until = l.limit
	}
	return t, a.run, true
}

// perform advances the run. It fills in the iterate if one is due, and at the end Best and Advice.
func (t task) perform(ctx context.Context, run *Run, previous *previousIterate) (s RunState, err error) {
	if t.advance {
		if err := previous.advance(ctx, run, t.until); err != nil {
			return s, err
		}
	}
	ended := run.result.Status != solve.Running
	if ended && run.result.Status != solve.Converged {
		err = catchPanic(func() error { // before copyOut, which may take another step
			if best := run.Solution(); best.Iteration < run.result.Iterations {
				s.Best = best
			}
			s.Advice = Advice(t.problem, run.result, t.spec.Goal.Tol)
			return nil
		})
	}
	if err == nil && (t.picture || ended) {
		s.Iterate, err = previous.copyOut(ctx, run)
	}
	return s, err
}

func (r *Race) publish(l *lane, s RunState) {
	a := l.attempt
	l.state.Result, l.state.Err, l.state.Levelled = s.Result, s.Err, s.Levelled
	l.state.Best, l.state.Advice = s.Best, s.Advice
	if s.X != nil {
		l.state.Iterate, l.state.XIteration = s.Iterate, s.Iterations
		a.pictured, a.picturedAt = s.Iterations, time.Now()
	}
	if s.Err != nil {
		l.state.Status, l.state.Iterate = solve.Cancelled, problem.Iterate{}
	}
	if !l.running() {
		a.releaseRun()
	}
	r.clock = max(r.clock, s.Iterations)
}

// start reserves the memory for a lane's pictures, and starts its run.
func (r *Race) start(l *lane, a *attempt, t task) (*Run, error) {
	pictures, err := r.options.Share.Memory().Reserve(a.ctx, pictureMemory(t.problem))
	if err != nil {
		return nil, err
	}
	run, err := Start(a.ctx, t.problem, t.spec)
	if err != nil {
		pictures.Release()
		return nil, err
	}
	r.mu.Lock()
	a.run, a.pictures = run, pictures
	r.mu.Unlock()
	context.AfterFunc(a.ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		a.releaseIfAbandoned()
	})
	for _, revoked := range []context.Context{run.memory.Revoked(), pictures.Revoked()} {
		stop := context.AfterFunc(revoked, func() { r.changeUnless(a.ctx, l.revoke) })
		context.AfterFunc(a.ctx, func() { stop() })
	}
	return run, nil
}

// revoke gives up a lane's memory to another guest, even if the race is paused.
// A run that has ended loses only its pictures.
func (l *lane) revoke() {
	if l.running() {
		l.state.Status, l.state.Err = solve.Cancelled, ErrRevoked
	}
	l.attempt.cancel()
	l.state.Best = Solution{}
	l.attempt, l.state.Iterate = &attempt{ctx: l.attempt.ctx, cancel: l.attempt.cancel}, problem.Iterate{}
}

// explain says at what size the whole race would fit, if err is a lack of memory.
func (r *Race) explain(err error) error {
	if !LacksMemory(err) {
		return err
	}
	s := r.Snapshot()
	var runs memory.Size
	for _, run := range s.Runs {
		runs += RunMemory(s.Instance.Problem, run.Method) + pictureMemory(s.Instance.Problem)
	}
	return s.Instance.Explain("this race", err, r.options.Share, runs)
}
