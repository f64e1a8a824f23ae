package sweep

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"sync"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// Options say where and how a plan runs. None of them changes an iteration count.
type Options struct {
	Share *lab.Share // its cores are the most cells at once
	Shard Shard
	// Serial runs one cell at a time, on all the cores.
	Serial bool
	// Memory is the most that paused solvers may hold; 0 is a gigabyte. They
	// never hold over a quarter of the share.
	Memory memory.Size
}

// Sweep is a plan under way. Its methods are safe from any goroutine.
type Sweep struct {
	base    *lab.Instance // nil for a suite
	plan    Plan
	options Options
	header  result.File
	changed chan struct{}

	mu       sync.Mutex
	wake     *sync.Cond // when a worker may find something to do
	cells    []*cell
	byCell   map[result.Cell]*cell
	variants []*variant // in the order that they are run
	families map[result.Cell]*leaders
	held     memory.Size  // in paused solvers
	active   int          // tasks under way
	atOnce   int          // the most tasks that the memory has room for
	file     *result.File // nil when out of date
}

// variant is one of the problems that a sweep solves.
type variant struct {
	result.Instance
	spec      problem.Spec
	cells     []*cell // this shard's
	remaining int
	opened    bool
	shown     bool          // its picture or coefficients are of a cell that converged
	built     *lab.Instance // while it has cells to run
	goal      lab.Goal
	certified lab.Result // how the reference solve is going
}

// drop lets go of the variant's problem.
func (v *variant) drop() {
	v.built.Release()
	v.built = nil
}

// cell is one run and its place in the schedule.
type cell struct {
	run        result.Run // as far as it has got
	family     result.Cell
	variant    *variant
	mine       bool // in this shard
	busy, done bool
	paused     *pausedRun
}

// New prepares a sweep of the problem base, and solves nothing yet.
func New(base *lab.Instance, plan Plan, o Options) (*Sweep, error) {
	variants, err := plan.variants(base.Spec)
	if err == nil {
		err = plan.Validate(base.Problem)
	}
	if err != nil {
		return nil, err
	}
	return newSweep(base, plan, o, newHeader(base.Instance, plan), variants)
}

func newSweep(base *lab.Instance, plan Plan, o Options, header result.File, variants []*variant) (*Sweep, error) {
	cells, err := plan.cells(variants)
	if err != nil {
		return nil, err
	}
	o.Memory = cmp.Or(o.Memory, memory.GB)
	s := &Sweep{
		base: base, plan: plan, options: o, header: header, changed: make(chan struct{}, 1),
		variants: variants, byCell: map[result.Cell]*cell{}, families: map[result.Cell]*leaders{},
	}
	s.wake, s.atOnce = sync.NewCond(&s.mu), s.workers()
	slices.SortFunc(variants, func(v, w *variant) int { return v.Compare(w.Variant) })
	for i, name := range cells {
		at := i / (len(cells) / len(variants))
		v := variants[at]
		v.Optimum = result.NewOptimum(v.goal.Reference, lab.NoBounds())
		c := &cell{run: result.Run{Cell: name}, family: name.Family(), variant: v, mine: o.Shard.has(i)}
		if base == nil { // a problem stays whole, so that one machine builds it and times all its methods
			c.mine = o.Shard.has(at)
		}
		s.cells, s.byCell[name] = append(s.cells, c), c
		if c.mine {
			v.cells = append(v.cells, c)
			v.remaining++
		}
	}
	slices.SortStableFunc(variants, func(v, w *variant) int { return header.CompareEntries(v.Variant, w.Variant) })
	return s, nil
}

// workers is the most cells that run at once.
func (s *Sweep) workers() int {
	if s.options.Serial {
		return 1
	}
	return s.options.Share.Cores()
}

func newHeader(base *problem.Instance, plan Plan) result.File {
	f := result.New(base, plan.Goal, lab.NoBounds(), 1, nil)
	if base.Spec.Problem != problem.OwnName {
		f.Commands = [][]string{plan.Command(base.Spec)}
	}
	f.Sweep = plan.header()
	for _, axis := range plan.Axes.OfProblem() {
		delete(f.Problem.Settings, string(axis))
	}
	if len(plan.Axes[result.Size])+len(plan.Axes[problem.KeySample]) > 0 { // the usual label gives one of each
		f.Problem.Label = f.Problem.Settings[problem.KeySample]
		if len(base.Inputs) > 0 {
			f.Problem.Label = filepath.Base(base.Inputs[0].Name)
		}
	}
	return f
}

// Run solves every cell that is not finished. If ctx ends first it returns the
// context's error, and the cells under way stay missing.
func (s *Sweep) Run(ctx context.Context) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var workers sync.WaitGroup
	if s.base != nil {
		s.base.Retain()
		defer s.base.Release()
	}
	for range min(s.workers(), len(s.cells)) {
		workers.Go(func() {
			for task, cells := s.next(ctx); task != nil; task, cells = s.next(ctx) {
				if err := s.perform(task, cells); err != nil {
					stop(err)
				}
			}
		})
	}
	workers.Wait()
	s.release()
	if p := s.Progress(); p.Finished == p.Total {
		return nil
	}
	return context.Cause(ctx)
}

// release drops what only a running sweep needs.
func (s *Sweep) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, c := range s.cells {
		s.dropSolver(c)
		c.variant.drop()
	}
}

// Changed receives a value soon after File has something new.
func (s *Sweep) Changed() <-chan struct{} { return s.changed }

// touch and finish are called with the lock held.
func (s *Sweep) touch() {
	s.file = nil
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

func (s *Sweep) finish(c *cell, run result.Run) {
	c.run, c.done = run, true
	s.atOnce = min(s.atOnce+1, s.workers()) // the next cells may be smaller
	addIfConverged(s.families, run)
	if c.mine {
		if c.variant.remaining--; c.variant.remaining == 0 {
			c.variant.drop()
		}
	}
	s.touch()
}

// File returns the finished cells, and lists the others as missing.
func (s *Sweep) File() result.File {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file != nil {
		return *s.file
	}
	f := s.header
	f.Sweep = new(*f.Sweep)
	for _, c := range s.cells {
		if c.done {
			f.Runs = append(f.Runs, c.run)
		} else {
			f.Sweep.Missing = append(f.Sweep.Missing, c.run.Cell)
		}
	}
	f.Runs = applyCuts(f.Runs, f.Sweep.Cut)
	for _, v := range s.variants {
		if v.Variant == (result.Variant{}) {
			f.Optimum = v.Optimum
		} else if v.Rows > 0 {
			f.Sweep.Variants = append(f.Sweep.Variants, v.Instance)
		}
	}
	slices.SortFunc(f.Sweep.Variants, func(v, w result.Instance) int { return v.Compare(w.Variant) })
	f = f.Checked()
	s.file = &f
	return f
}

// Progress is how far a sweep, or its shard, has got.
type Progress struct {
	Finished, Total int
	// Started has the state of each cell that has begun and not finished.
	Started map[result.Cell]result.Run
	// Certifying is the reference solve that cells wait for; its Status is
	// solve.Running only while there is one.
	Certifying lab.Result
}

// Progress returns how far the sweep has got.
func (s *Sweep) Progress() Progress {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := Progress{Started: map[result.Cell]result.Run{}, Certifying: lab.Result{Status: solve.Converged}}
	for _, v := range s.variants {
		p.Total += len(v.cells)
		p.Finished += len(v.cells) - v.remaining
		if v.opened && v.built == nil && v.remaining > 0 {
			p.Certifying = v.certified
			p.Certifying.Status = solve.Running
		}
		for _, c := range v.cells {
			if !c.done && c.run.Iterations > 0 {
				p.Started[c.run.Cell] = c.run
			}
		}
	}
	return p
}
