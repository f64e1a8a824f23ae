package lab

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func TestPoolGivesSharesEqualTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(2)
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		users := []struct {
			workers int
			slice   time.Duration
			used    time.Duration
		}{{8, 4 * time.Millisecond, 0}, {3, 4 * time.Millisecond, 0}, {3, 60 * time.Millisecond, 0}}
		var mu sync.Mutex
		var wg sync.WaitGroup
		var active, most int
		for i := range users {
			user, share := &users[i], pool.Share()
			work := func() error {
				mu.Lock()
				active++
				most = max(most, active)
				mu.Unlock()
				time.Sleep(user.slice)
				mu.Lock()
				defer mu.Unlock()
				active--
				user.used += user.slice
				return nil
			}
			for range user.workers {
				wg.Go(func() {
					for ctx.Err() == nil {
						_ = share.Do(ctx, work)
					}
				})
			}
		}
		wg.Wait()
		if most != 2 || pool.free != 2 {
			t.Errorf("%d at once and %d slots left, want 2 and 2", most, pool.free)
		}
		for _, user := range users {
			if s := user.used.Seconds(); s < 6 || s > 7.4 {
				t.Errorf("%d workers with slices of %v got %.1f of 20 s, want a third", user.workers, user.slice, s)
			}
		}
	})
}

func TestALongStepHoldsUpOnlyItsOwnShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(1)
		slow, start := pool.Share(), time.Now()
		waited := func(s *Share, work time.Duration) (wait time.Duration) {
			_ = s.Do(t.Context(), func() error {
				wait = time.Since(start)
				time.Sleep(work)
				return nil
			})
			return wait
		}
		go waited(slow, time.Minute)
		synctest.Wait()
		if wait := waited(pool.Share(), 0); wait != lease {
			t.Errorf("another share waited %v", wait)
		}
		if wait := waited(slow, 0); wait != time.Minute {
			t.Errorf("the slow share had a second core after %v", wait)
		}
		if pool.free != 1 || pool.loans != 0 {
			t.Errorf("%d slots free and %d lent", pool.free, pool.loans)
		}
	})
}

func TestACrowdTakesTurnsToDraw(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const cost = 4 * time.Millisecond
		pool := NewPool(2)
		var last time.Time
		for range 30 {
			last = pool.Share().NextFrame(cost)
		}
		if wait := time.Until(last); wait != 180*time.Millisecond {
			t.Errorf("the last of 30 waits %v, want 120 ms of drawing on a third of 2 cores", wait)
		}
		time.Sleep(time.Second)
		if wait := time.Until(pool.Share().NextFrame(cost)); wait != 6*time.Millisecond {
			t.Errorf("a lone user waits %v", wait)
		}
	})
}

func TestDoTurnsAPanicIntoAnErrorAndFreesTheSlot(t *testing.T) {
	share := NewPool(1).Share()
	err := share.Do(t.Context(), func() error { panic("boom") })
	if err == nil || !strings.Contains(err.Error(), "boom") {
		t.Fatalf("got %v, want the panic's text", err)
	}
	if err := share.Do(t.Context(), func() error { return nil }); err != nil {
		t.Fatal(err)
	}
}

func TestDoStopsWaitingWhenCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(1)
		err := pool.Share().Do(t.Context(), func() error {
			ctx, cancel := context.WithTimeout(t.Context(), lease/2)
			defer cancel()
			return pool.Share().Do(ctx, func() error { return nil })
		})
		if !errors.Is(err, context.DeadlineExceeded) || pool.free != 1 || len(pool.waiting) != 0 {
			t.Errorf("got %v with %d free and %d waiting", err, pool.free, len(pool.waiting))
		}
	})
}
