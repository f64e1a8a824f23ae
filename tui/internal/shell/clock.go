package shell

import (
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

const (
	frameInterval = 50 * time.Millisecond
	// For a moment after a key, ticks come faster, so that its result shows as soon as it exists.
	hurriedInterval = 10 * time.Millisecond
	hurriedFor      = 120 * time.Millisecond
	// burst is how much of the link's time may be spent ahead, and maxDebt how
	// much at most is remembered, so that a held key cannot freeze the screen after it.
	burst   = 200 * time.Millisecond
	maxDebt = 1500 * time.Millisecond
	// keyCredit is how much further ahead the frames that answer a key may spend.
	keyCredit = 600 * time.Millisecond
	// taps is how many presses of one key in a row always get a frame each.
	taps = 10
)

// budget returns the bytes a second that animation may send to a window of so many cells.
func budget(lowBandwidth bool, cells int) float64 {
	if lowBandwidth {
		return 33e3
	}
	const usualCells = 120 * 36
	return 180e3 * max(float64(cells)/usualCells, 1)
}

// changedBytes returns about what Bubble Tea sends to turn one frame into the
// next: each line that differs, whole.
func changedBytes(previous, next string) int {
	if previous == next {
		return 0
	}
	n := 16 // moving the cursor
	for line := range strings.SplitSeq(next, "\n") {
		var old string
		if old, previous, _ = strings.Cut(previous, "\n"); old != line {
			n += len(line) + 1
		}
		n++
	}
	return n
}

// tick asks for a frame. Only the one scheduled last counts.
type tick struct{ id int }

// clock spaces ticks so that the frames they draw stay within the link's budget.
type clock struct {
	id        int
	due       time.Time     // of the tick on its way; zero if there is none
	paidUntil time.Time     // when the bytes sent so far are within the budget again
	hurried   time.Time     // until when
	cost      time.Duration // of drawing the last frame
	turn      time.Time     // when explorers that share the cores leave time for the next
	key       string        // the last one pressed
	repeats   int           // of that key, in a row
}

// press notes a key, or with "" any other input.
func (c *clock) press(key string) {
	if c.repeats++; key != c.key || key == "" {
		c.key, c.repeats = key, 0
	}
}

// held reports whether a key has repeated more often than a person taps it.
func (c *clock) held() bool { return c.repeats >= taps }

func (c *clock) hurry(now time.Time) { c.hurried = now.Add(hurriedFor) }

func (c *clock) spend(now time.Time, bytes int, perSecond float64) {
	debt := max(c.paidUntil.Sub(now), 0) + time.Duration(float64(bytes)/perSecond*float64(time.Second))
	c.paidUntil = now.Add(min(debt, maxDebt))
}

func (c *clock) overdrawn(now time.Time) bool { return c.paidUntil.After(now.Add(burst + keyCredit)) }

func (c *clock) wait(now time.Time) time.Duration {
	interval, credit := frameInterval, burst
	if now.Before(c.hurried) {
		interval, credit = hurriedInterval, burst+keyCredit
	}
	return max(interval, c.paidUntil.Add(-credit).Sub(now), c.turn.Sub(now))
}

// schedule returns the command for the next tick, or nil if one is due sooner anyway.
func (c *clock) schedule(now time.Time) tea.Cmd {
	wait := c.wait(now)
	if !c.due.IsZero() && !c.due.After(now.Add(wait)) {
		return nil
	}
	c.id++
	c.due = now.Add(wait)
	next := tick{c.id}
	return tea.Tick(wait, func(time.Time) tea.Msg { return next })
}

func (c *clock) accept(t tick) bool {
	if t.id != c.id {
		return false
	}
	c.due = time.Time{}
	return true
}
