package lab

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"
)

// maxDeferral is the longest that old work lets younger work of the same share
// go first. It makes a restarted run feel instant, and starves nothing.
const maxDeferral = 50 * time.Millisecond

// Pool hands out a fixed number of core slots, giving each Share equal time.
type Pool struct {
	cores int

	mu      sync.Mutex
	free    int
	waiting []*ticket
	floor   time.Duration // the use of the share served last
}

// Share is one user's claim on a Pool. A nil Share never waits.
type Share struct {
	pool *Pool
	used time.Duration
}

type ticket struct {
	share   *Share
	due     time.Time
	granted chan struct{}
}

// NewPool returns a pool of that many slots, or of one per core for 0.
func NewPool(cores int) *Pool {
	if cores <= 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	return &Pool{cores: cores, free: cores}
}

// Cores returns the number of slots.
func (p *Pool) Cores() int { return p.cores }

// Share returns a new claim on the pool.
func (p *Pool) Share() *Share { return &Share{pool: p} }

// Cores returns the most slots that the share can hold at once.
func (s *Share) Cores() int {
	if s == nil {
		return runtime.GOMAXPROCS(0)
	}
	return s.pool.cores
}

// Do runs work in a core slot, unless ctx ends first. A panic in work becomes
// the error. Work must not itself wait for a slot.
func (s *Share) Do(ctx context.Context, work func() error) error {
	return s.do(ctx, 0, work)
}

// do is Do for a job that has already run for the time age.
func (s *Share) do(ctx context.Context, age time.Duration, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s != nil {
		if err := s.acquire(ctx, age); err != nil {
			return err
		}
		defer s.release(time.Now())
	}
	return contain(work)
}

// contain turns a panic in work into an error.
func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it: %v", cause)
		}
	}()
	return work()
}

func (s *Share) acquire(ctx context.Context, age time.Duration) error {
	p := s.pool
	t := &ticket{share: s, due: time.Now().Add(min(age, maxDeferral)), granted: make(chan struct{})}
	p.mu.Lock()
	s.used = max(s.used, p.floor) // idle time earns no credit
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
		p.withdraw(t)
		return ctx.Err()
	}
}

func (s *Share) release(since time.Time) {
	p := s.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	s.used += time.Since(since)
	p.free++
	p.grant()
}

func (p *Pool) withdraw(t *ticket) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.Index(p.waiting, t); i >= 0 {
		p.waiting = slices.Delete(p.waiting, i, i+1)
		return
	}
	p.free++ // it was granted in the meantime
	p.grant()
}

// grant gives each free slot to the share that has used least.
func (p *Pool) grant() {
	for ; p.free > 0 && len(p.waiting) > 0; p.free-- {
		next := 0
		for i, t := range p.waiting {
			if t.before(p.waiting[next]) {
				next = i
			}
		}
		t := p.waiting[next]
		p.waiting = slices.Delete(p.waiting, next, next+1)
		p.floor = max(p.floor, t.share.used)
		close(t.granted)
	}
}

func (t *ticket) before(other *ticket) bool {
	if t.share.used != other.share.used {
		return t.share.used < other.share.used
	}
	return t.due.Before(other.due)
}
