package sweep

import (
	"errors"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
)

// pausedPart is the part of the share that paused solvers may hold.
const pausedPart = 4

// perform runs a task. If it lacks memory, the sweep makes do with less and the
// task is taken up again later; it fails only if nothing else is held.
func (s *Sweep) perform(task func() error, cells []*cell) error {
	s.mu.Lock()
	alone := s.atOnce == 1 && s.active == 1
	s.mu.Unlock()
	err := task()

	s.mu.Lock()
	defer s.mu.Unlock()
	s.active--
	if !lab.LacksMemory(err) {
		return err
	}
	s.atOnce = max(min(s.atOnce, s.active), 1)
	if freed := s.dropIdle(); freed || !alone || errors.Is(err, lab.ErrRevoked) {
		return nil
	}
	return s.settle(err, cells...)
}

// The methods below are called with the lock held.

// dropIdle lets go of the paused solvers, for good, and of the variants that
// wait behind another. It reports whether there were any.
func (s *Sweep) dropIdle() (freed bool) {
	s.options.Memory = 0
	first := true
	for _, v := range s.variants {
		busy := false
		for _, c := range v.cells {
			freed = s.dropSolver(c) || freed
			busy = busy || c.busy
		}
		if v.built != nil && !first && !busy {
			v.drop()
			v.opened, freed = false, true
		}
		first = first && v.remaining == 0
	}
	return freed
}

// pause keeps a solver for its next turn if there is room. If not, that turn starts afresh.
func (s *Sweep) pause(c *cell, run *lab.Run, size memory.Size) {
	if c.done || run.Result().Status != solve.Running || s.held+size > min(s.options.Memory, s.options.Share.Memory().Share()/pausedPart) {
		run.Release()
		return
	}
	s.held += size
	c.paused = &pausedRun{run, size, run.OnRevoke(func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.dropSolver(c)
	})}
}

// dropSolver releases a cell's paused solver, and reports whether it had one.
func (s *Sweep) dropSolver(c *cell) bool {
	run := s.unpause(c)
	if run != nil {
		run.Release()
	}
	return run != nil
}

// unpause takes a cell's solver, if it has one.
func (s *Sweep) unpause(c *cell) *lab.Run {
	p := c.paused
	if p == nil {
		return nil
	}
	p.unwatch()
	c.paused, s.held = nil, s.held-p.size
	return p.run
}

// pausedRun is a solver between its turns.
type pausedRun struct {
	run     *lab.Run
	size    memory.Size
	unwatch func() bool
}
