package lab

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
)

const (
	// maxDeferral is the longest that old work lets younger work of the same
	// share go first. It makes a restarted run feel instant, and starves nothing.
	maxDeferral = 50 * time.Millisecond
	// A step cannot be cut in two. Work that outlasts its lease goes on, but its
	// slot is lent to other shares, so that one user cannot hold up the rest.
	lease        = 100 * time.Millisecond
	loansPerCore = 2
	// MostPerCore is how many pieces of work can be under way for each core.
	MostPerCore = 1 + loansPerCore
	// Animation gets one part in this many of the cores' time.
	animationPart = 3
)

// Pool hands out a fixed number of core slots, giving each Share equal time.
type Pool struct {
	cores  int
	budget *memory.Budget // nil unless the shares are guests

	mu         sync.Mutex
	shares     int // that are open
	free       int
	loans      int
	waiting    []*ticket
	floor      time.Duration              // the use of the share served last
	booked     time.Time                  // until when the time for animation is taken
	references map[string]*referenceCache // by the problem's fingerprint
}

// Share is one user's claim on a Pool. A nil Share never waits.
type Share struct {
	pool   *Pool
	memory *memory.Account
	used   time.Duration
	held   int // never more than the pool has cores
	closed bool
}

type ticket struct {
	share   *Share
	due     time.Time
	granted chan struct{}
	lent    bool
	ended   bool
}

// NewPool returns a pool of that many slots, or of one per core for 0.
func NewPool(cores int) *Pool {
	if cores <= 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	return &Pool{cores: cores, free: cores, references: map[string]*referenceCache{}}
}

// Cores returns the number of slots.
func (p *Pool) Cores() int { return p.cores }

// LimitMemory gives the shares made from now on equal parts of so much memory.
// Without it, each may use all that the process has.
func (p *Pool) LimitMemory(size memory.Size) { p.budget = memory.NewBudget(size) }

// Reserved returns how much of the memory that LimitMemory gave is held.
func (p *Pool) Reserved() memory.Size { return p.budget.Reserved() }

// Share returns a new claim on the pool.
func (p *Pool) Share() *Share {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.shares++
	return &Share{pool: p, memory: p.budget.Open()}
}

// Memory returns the account that the share's problems and runs draw on.
func (s *Share) Memory() *memory.Account {
	if s == nil {
		return nil
	}
	return s.memory
}

// Close leaves the pool, and the share's part of the memory to the others.
func (s *Share) Close() {
	if s == nil {
		return
	}
	s.memory.Close()
	s.pool.mu.Lock()
	defer s.pool.mu.Unlock()
	if !s.closed {
		s.closed = true
		s.pool.shares--
	}
}

// Alone reports whether no other share of the pool is open.
func (s *Share) Alone() bool {
	if s == nil {
		return true
	}
	s.pool.mu.Lock()
	defer s.pool.mu.Unlock()
	return s.pool.shares == 0 || s.pool.shares == 1 && !s.closed
}

// Cores returns the most slots that the share can hold at once.
func (s *Share) Cores() int {
	if s == nil {
		return runtime.GOMAXPROCS(0)
	}
	return s.pool.cores
}

// NextFrame books time for a frame of animation that costs so much to draw, and
// returns when to draw it. A lone user hardly waits. A crowd takes turns, and so
// leaves time for solving and for answering keys.
func (s *Share) NextFrame(cost time.Duration) time.Time {
	now := time.Now()
	if s == nil {
		return now
	}
	p := s.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	p.booked = now.Add(max(p.booked.Sub(now), 0) + animationPart*cost/time.Duration(p.cores))
	return p.booked
}

// Do runs work in a core slot, unless ctx ends first. A panic in work becomes
// the error. Work must not itself wait for a slot.
func (s *Share) Do(ctx context.Context, work func() error) error {
	return s.do(ctx, 0, work)
}

// DoWith is Do for work whose temporaries take so much memory. If that cannot be
// had, the error is a *memory.Shortage.
func (s *Share) DoWith(ctx context.Context, need memory.Size, work func() error) error {
	return s.Do(ctx, func() error {
		release, err := s.Memory().Borrow(ctx, need)
		if err != nil {
			return err
		}
		defer release()
		return work()
	})
}

// do is Do for a job that has already run for the time age.
func (s *Share) do(ctx context.Context, age time.Duration, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s != nil {
		t := &ticket{share: s, due: time.Now().Add(min(age, maxDeferral)), granted: make(chan struct{})}
		if err := s.pool.acquire(ctx, t); err != nil {
			return err
		}
		defer s.pool.release(t, time.Now())
		defer time.AfterFunc(lease, func() { s.pool.lend(t) }).Stop()
	}
	return catchPanic(work)
}

// catchPanic turns a panic in work into an error.
func catchPanic(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it: %v", cause)
		}
	}()
	return work()
}

func (p *Pool) acquire(ctx context.Context, t *ticket) error {
	p.mu.Lock()
	t.share.used = max(t.share.used, p.floor) // idle time earns no credit
	p.waiting = append(p.waiting, t)
	p.grant()
	p.mu.Unlock()

	select {
	case <-t.granted:
		// Slots pass from solver to solver, which would keep the goroutines
		// that read keys waiting for the scheduler to preempt one.
		runtime.Gosched()
		return nil
	case <-ctx.Done():
		p.release(t, time.Now())
		return ctx.Err()
	}
}

// release ends a ticket, whether it is waiting or has held a slot since then.
func (p *Pool) release(t *ticket, since time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.Index(p.waiting, t); i >= 0 {
		p.waiting = slices.Delete(p.waiting, i, i+1)
		return
	}
	t.ended = true
	t.share.used += time.Since(since)
	t.share.held--
	if t.lent {
		p.loans--
	} else {
		p.free++
	}
	p.grant()
}

func (p *Pool) lend(t *ticket) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !t.ended && p.loans < loansPerCore*p.cores {
		t.lent = true
		p.loans++
		p.free++
		p.grant()
	}
}

// grant gives each free slot to the share that has used least.
func (p *Pool) grant() {
	for ; p.free > 0; p.free-- {
		next := -1
		for i, t := range p.waiting {
			if t.share.held < p.cores && (next < 0 || t.before(p.waiting[next])) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		t := p.waiting[next]
		p.waiting = slices.Delete(p.waiting, next, next+1)
		p.floor = max(p.floor, t.share.used)
		t.share.held++
		close(t.granted)
	}
}

func (t *ticket) before(other *ticket) bool {
	if t.share.used != other.share.used {
		return t.share.used < other.share.used
	}
	return t.due.Before(other.due)
}
