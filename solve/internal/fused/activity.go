package fused

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
)

// tileSet has a bit for each tile of a pair of rows.
type tileSet uint64

const (
	mostTiles = 64
	// Looking for changes costs about a third of a step, so with more than this share of
	// the tiles awake it is done only now and then.
	mostAwake = 0.6
	// What stands still under one τ does under any, but for moves that were lost to
	// rounding. So all tiles are stepped once τ has changed by this factor.
	mostRescaling = 1000
)

// activity knows which tiles a step can change. A step is local, so a tile stays as it
// is if nothing within a step's reach of it changed in the step before. Such a tile
// sleeps: it is skipped, and its part of the objective is remembered.
type activity struct {
	half, width            int // the cells of half a row, and of a tile in it
	all                    tileSet
	reachPairs, reachTiles int

	awake, wasAwake, changed []tileSet   // by pair
	unseen                   [][]tileSet // for each observer, what may have changed since it looked
	looking                  bool        // this step looks for changes
	steps, nextLook          int
	tau                      float64 // when all were last awake
	disabled                 bool
}

// newActivity is for steps that carry a change so many pixels.
func newActivity(s grid.Shape, pairs, reach int) *activity {
	ceil := func(a, b int) int { return (a + b - 1) / b }
	a := &activity{half: s.Half, width: kernel.Lanes * ceil(s.Half, kernel.Lanes*mostTiles), looking: true}
	a.all, a.reachPairs, a.reachTiles = 1<<ceil(s.Half, a.width)-1, ceil(reach, 2), ceil(reach, 2*a.width)
	a.awake, a.wasAwake, a.changed = slices.Repeat([]tileSet{a.all}, pairs), make([]tileSet, pairs), make([]tileSet, pairs)
	return a
}

// observe returns sets to which every step adds its tiles, until they are seen.
func (a *activity) observe() []tileSet {
	a.unseen = append(a.unseen, slices.Repeat([]tileSet{a.all}, len(a.awake)))
	return a.unseen[len(a.unseen)-1]
}

func (a *activity) seen(unseen []tileSet) {
	if !a.disabled {
		clear(unseen)
	}
}

// wake is for a change from outside.
func (a *activity) wake() {
	for u := range a.awake {
		a.awake[u] = a.all
	}
	for _, unseen := range a.unseen {
		copy(unseen, a.awake)
	}
}

// disable is for changes from outside at any time.
func (a *activity) disable() {
	if !a.disabled {
		a.disabled, a.looking = true, false
		a.wake()
	}
}

func (a *activity) setTau(tau float64) {
	if tau > a.tau*mostRescaling || tau < a.tau/mostRescaling {
		a.tau = tau
		a.wake()
	}
}

// advance follows a step, and chooses the tiles of the next.
func (a *activity) advance() {
	for _, unseen := range a.unseen {
		for u := range unseen {
			unseen[u] |= a.awake[u] | a.wasAwake[u]
		}
	}
	copy(a.wasAwake, a.awake)
	if a.steps++; a.looking {
		if a.spread(); a.share(a.awake) > mostAwake {
			a.nextLook = a.steps + a.steps/2
			a.wake()
		}
	}
	a.looking = !a.disabled && a.steps >= a.nextLook
}

// spread keeps awake what lies within reach of a change.
func (a *activity) spread() {
	for u := range a.awake {
		var near tileSet
		for _, changed := range a.changed[max(u-a.reachPairs, 0):min(u+a.reachPairs+1, len(a.changed))] {
			near |= changed
		}
		for range a.reachTiles {
			near |= near<<1 | near>>1
		}
		a.awake[u] = near & a.all
	}
}

func (a *activity) share(sets []tileSet) float64 {
	count := 0
	for _, t := range sets {
		count += t.count()
	}
	return float64(count) / float64(len(sets)*a.all.count())
}

func (t tileSet) count() int { return bits.OnesCount64(uint64(t)) }

// stretches yields the runs of neighbouring tiles in a set.
func (a *activity) stretches(t tileSet) iter.Seq[stretch] {
	return func(yield func(stretch) bool) {
		for t != 0 {
			rest := t & (t + t&-t) // the carry clears the lowest run
			first, end := bits.TrailingZeros64(uint64(t)), bits.Len64(uint64(t&^rest))
			if t = rest; !yield(a.stretch(first, end)) {
				return
			}
		}
	}
}

// tiles yields the number and the cells of each tile in a set.
func (a *activity) tiles(t tileSet) iter.Seq2[int, stretch] {
	return func(yield func(int, stretch) bool) {
		for ; t != 0; t &= t - 1 {
			if tile := bits.TrailingZeros64(uint64(t)); !yield(tile, a.stretch(tile, tile+1)) {
				return
			}
		}
	}
}

func (a *activity) stretch(first, end int) stretch {
	return stretch{first * a.width, min(end*a.width, a.half), a.half}
}
