package shell

import (
	"testing"
	"time"
)

func TestAnimationStaysWithinTheLinksLimits(t *testing.T) {
	for lowBandwidth, limit := range map[bool]int{false: 250_000, true: 50_000} {
		for _, frame := range []int{100, 5_000, 40_000} {
			var c clock
			start := time.Now()
			sent := 0
			for now := start; now.Sub(start) < 5*time.Second; now = now.Add(c.wait(now)) {
				c.spend(now, frame, budget(lowBandwidth, 120*36))
				sent += frame
			}
			if floor := min(limit, frame*int(time.Second/frameInterval)) / 2; sent/5 >= limit || sent/5 < floor {
				t.Errorf("frames of %d bytes send %d a second, not from %d to %d", frame, sent/5, floor, limit)
			}
		}
	}
}

func TestOnlyChangedLinesCount(t *testing.T) {
	const old = "first line\nsecond line\nthird line"
	one, two := changedBytes(old, "first line\nSECOND LINE\nthird line"), changedBytes(old, "first line\nSECOND LINE\nTHIRD LINE")
	if none := changedBytes(old, old); none != 0 || two-one != len("THIRD LINE\n") {
		t.Errorf("no change costs %d, one line %d, and two %d", none, one, two)
	}
}

func TestASupersededTickIsDropped(t *testing.T) {
	var c clock
	now := time.Now()
	c.schedule(now)
	first := tick{c.id}
	if c.schedule(now) != nil {
		t.Error("a second tick was scheduled beside the first")
	}
	c.hurry(now)
	if c.schedule(now) == nil || c.accept(first) || !c.accept(tick{c.id}) {
		t.Error("the tick after a key did not replace the slower one")
	}
}
