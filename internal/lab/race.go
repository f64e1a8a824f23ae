package lab

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// MaxRuns is the most runs that a race holds.
const MaxRuns = 8

// RunID names a run for as long as it is in the race.
type RunID int

// RaceOptions limits a race.
type RaceOptions struct {
	Share   *Share
	MaxRuns int           // 0 is MaxRuns
	Timeout time.Duration // of each run's own seconds; 0 is no limit
}

// Race runs several methods on one problem in the background. None of its
// methods blocks, all are safe from any goroutine, and it has goroutines only
// while it has work.
type Race struct {
	options RaceOptions
	ctx     context.Context
	close   context.CancelFunc

	mu         sync.Mutex
	version    uint64
	workers    int // goroutines alive
	lastID     RunID
	lanes      []*lane
	seeking    bool // the minimisers are wanted
	minimisers *minimisers
	loader
	pacer
}

// NewRace returns a race with no problem and no runs.
func NewRace(o RaceOptions) *Race {
	if o.MaxRuns <= 0 || o.MaxRuns > MaxRuns {
		o.MaxRuns = MaxRuns
	}
	r := &Race{options: o}
	r.ctx, r.close = context.WithCancel(context.Background())
	return r
}

// Close stops every run for good, and releases the race's memory. The last
// snapshot stays readable.
func (r *Race) Close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.ctx.Err() == nil {
		r.close()
		r.instance.Release()
	}
}

// SetRuns replaces all the runs, up to the limit, and starts the race again.
func (r *Race) SetRuns(methods ...solve.Method) {
	r.change(func() {
		for _, l := range r.lanes {
			l.attempt.cancel()
		}
		r.lanes, r.clock = nil, 0
		for _, m := range methods[:min(len(methods), r.options.MaxRuns)] {
			r.enter(m)
		}
	})
}

// Add enters a run, which sprints to where the race is and then keeps step.
func (r *Race) Add(m solve.Method) (id RunID, err error) {
	r.change(func() {
		if len(r.lanes) >= r.options.MaxRuns {
			err = fmt.Errorf("a race holds at most %d runs; remove one first", r.options.MaxRuns)
			return
		}
		id = r.enter(m)
	})
	return id, err
}

// Replace restarts a run with another method, as Add would start it, and keeps
// its old curve as the ghost.
func (r *Race) Replace(id RunID, m solve.Method) {
	r.change(func() {
		if i := r.index(id); i >= 0 {
			l := r.lanes[i]
			if len(l.state.Trace) > 0 {
				l.state.Ghost, l.state.GhostPath = l.state.Trace, l.state.Path
			}
			l.usesDefault = false
			r.reset(l, m)
		}
	})
}

// Remove takes a run out of the race.
func (r *Race) Remove(id RunID) {
	r.change(func() {
		if i := r.index(id); i >= 0 {
			r.lanes[i].attempt.cancel()
			r.lanes = slices.Delete(r.lanes, i, i+1)
		}
	})
}

// Restart starts every run again from the first iteration.
func (r *Race) Restart() { r.change(r.restart) }

// Watch has these runs, and no others, publish their iterates as they go.
func (r *Race) Watch(ids ...RunID) {
	r.change(func() {
		for _, l := range r.lanes {
			l.watched = slices.Contains(ids, l.state.ID)
		}
	})
}

// change makes an edit under the lock, and starts the work that it calls for.
func (r *Race) change(edit func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	edit()
	r.version++
	r.wake()
}

// The methods below need the lock.

func (r *Race) wake() {
	if !r.racing() {
		return
	}
	for _, l := range r.lanes {
		if a := l.attempt; !a.working && r.hasWork(l) {
			a.working = true
			r.spawn(func() { r.work(l, a) })
		}
	}
	r.seekMinimiser()
	if !r.ticking && r.moving() {
		r.ticking = true
		r.spawn(r.keepTime)
	}
}

func (r *Race) spawn(work func()) {
	r.workers++
	go func() {
		work()
		r.mu.Lock()
		defer r.mu.Unlock()
		r.workers--
		r.version++
	}()
}

func (r *Race) enter(m solve.Method) RunID {
	r.lastID++
	l := &lane{state: RunState{ID: r.lastID}, usesDefault: m.Preconditioner == problem.DefaultMethod}
	r.reset(l, m)
	r.lanes = append(r.lanes, l)
	return r.lastID
}

func (r *Race) restart() {
	r.clock, r.credit = 0, 0
	for _, l := range r.lanes {
		l.state.Ghost, l.state.GhostPath = nil, nil
		r.reset(l, l.state.Method)
	}
}

func (r *Race) index(id RunID) int {
	return slices.IndexFunc(r.lanes, func(l *lane) bool { return l.state.ID == id })
}
