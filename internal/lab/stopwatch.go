package lab

import (
	"runtime"
	"time"
)

// timed runs work and returns its wall time and its cost. For work that stays
// on one thread the cost is that thread's processor time, which does not grow
// when other programs want the same core.
func timed(oneThread bool, work func(start time.Time)) (wall, cost time.Duration) {
	var before time.Duration
	if oneThread {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		before, oneThread = threadTime()
	}
	start := time.Now()
	work(start)
	wall = time.Since(start)
	if oneThread {
		if after, _ := threadTime(); after > before {
			return wall, min(wall, after-before)
		}
	}
	return wall, wall
}
