package grid

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"time"
)

// linger is how long an idle helper waits for more work before it ends. Waking
// a thread takes about as long as a pass over a small grid, so helpers spin
// between passes; since they end by themselves, a Team needs no Close.
const linger = 300 * time.Microsecond

// Team shares tasks between the calling goroutine and short-lived helpers.
type Team struct {
	threads int
	help    func() // bound once, so that starting a helper allocates nothing

	task       func(int)
	unclaimed  atomic.Int32
	unfinished atomic.Int32
	helpers    atomic.Int32
	failure    atomic.Pointer[string]
}

// NewTeam returns a team of up to the given number of threads.
func NewTeam(threads int) *Team {
	t := &Team{threads: max(threads, 1)}
	t.help = t.helpUntilIdle
	return t
}

// Run calls task(0) … task(n−1), in any order, and waits for them. A panic in a
// task is raised on the calling goroutine.
func (t *Team) Run(n int, task func(int)) {
	if n <= 1 || t.threads == 1 {
		for i := range n {
			task(i)
		}
		return
	}
	t.task = task
	t.unfinished.Store(int32(n))
	t.unclaimed.Store(int32(n))
	for missing := min(n, t.threads) - 1 - int(t.helpers.Load()); missing > 0; missing-- {
		t.helpers.Add(1)
		go t.help()
	}
	for t.unfinished.Load() > 0 {
		if !t.workOrSpin(true) {
			// A helper has lost its core to another program: let it have this one.
			time.Sleep(linger / 10)
		}
	}
	if failure := t.failure.Swap(nil); failure != nil {
		panic(*failure)
	}
}

const spinsPerYield = 1 << 12

func (t *Team) helpUntilIdle() {
	defer t.helpers.Add(-1)
	for busy := true; busy; {
		busy = t.workOrSpin(false)
	}
}

// workOrSpin reports whether, within linger, it did a task or, if waiting, saw
// the last one finish.
func (t *Team) workOrSpin(waiting bool) bool {
	start := time.Now()
	for spins := 1; !t.work() && (!waiting || t.unfinished.Load() > 0); spins++ {
		if spins%spinsPerYield == 0 {
			if time.Since(start) > linger {
				return false
			}
			runtime.Gosched()
		}
	}
	return true
}

// work does one task, if there is one.
func (t *Team) work() (found bool) {
	left := t.unclaimed.Load()
	if left == 0 || !t.unclaimed.CompareAndSwap(left, left-1) {
		return false
	}
	defer t.finish()
	t.task(int(left - 1))
	return true
}

func (t *Team) finish() {
	if cause := recover(); cause != nil {
		text := fmt.Sprint(cause)
		t.failure.Store(&text)
	}
	t.unfinished.Add(-1)
}

// Threads returns the most threads that Run uses.
func (t *Team) Threads() int { return t.threads }
