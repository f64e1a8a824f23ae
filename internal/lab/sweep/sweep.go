package sweep

import (
	"cmp"
	"context"
	"path/filepath"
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
	// Memory is the most that paused solvers may hold; 0 is a gigabyte. They
	// never hold over a quarter of the share.
	Memory memory.Size
}

// Sweep is a plan under way. Its methods are safe from any goroutine.
type Sweep struct {
	base    *lab.Instance
	plan    Plan
	options Options
	header  result.File
	changed chan struct{}

	mu       sync.Mutex
	wake     *sync.Cond // when a worker may find something to do
	cells    []*cell
	byCell   map[result.Cell]*cell
	variants []*variant
	families map[result.Cell]*leaders
	held     memory.Size  // in paused solvers
	active   int          // tasks under way
	atOnce   int          // the most tasks that the memory has room for
	file     *result.File // nil when out of date
}

// variant is one of the problems that a sweep solves.
type variant struct {
	result.Instance
	cells     []*cell // this shard's
	remaining int
	opened    bool
	built     *lab.Instance // while it has cells to run
	goal      lab.Goal
	certified lab.Result // how the reference solve is going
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
	cells, err := plan.Cells(base.Spec)
	if err == nil {
		err = plan.Validate(base.Problem)
	}
	if err != nil {
		return nil, err
	}
	o.Memory = cmp.Or(o.Memory, memory.GB)
	s := &Sweep{
		base: base, plan: plan, options: o, header: newHeader(base.Instance, plan), changed: make(chan struct{}, 1),
		byCell: map[result.Cell]*cell{}, families: map[result.Cell]*leaders{}, atOnce: o.Share.Cores(),
	}
	s.wake = sync.NewCond(&s.mu)
	for i, name := range cells {
		if i == 0 || name.Variant != cells[i-1].Variant {
			s.variants = append(s.variants, &variant{Instance: result.Instance{Variant: name.Variant, Optimum: s.header.Optimum}})
		}
		v := s.variants[len(s.variants)-1]
		c := &cell{run: result.Run{Cell: name}, family: name.Family(), variant: v, mine: o.Shard.has(i)}
		s.cells, s.byCell[name] = append(s.cells, c), c
		if c.mine {
			v.cells = append(v.cells, c)
			v.remaining++
		}
	}
	return s, nil
}

func newHeader(base *problem.Instance, plan Plan) result.File {
	f := result.New(base, plan.Goal, lab.NoBounds(), 1, nil)
	if base.Spec.Problem != problem.OwnName {
		f.Commands = [][]string{plan.Command(base.Spec)}
	}
	f.Sweep = &result.Sweep{Cut: cutFactor}
	if plan.Full {
		f.Sweep.Cut = 0
	}
	for _, axis := range problemAxes {
		if len(plan.Axes[axis]) > 0 {
			delete(f.Problem.Settings, string(axis))
		}
	}
	if len(plan.Axes[result.Size]) > 0 { // the usual label gives one size
		f.Problem.Label = base.Spec.Value(problem.KeySample)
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
	for range min(s.options.Share.Cores(), len(s.cells)) {
		workers.Go(func() {
			for task := s.next(ctx); task != nil; task = s.next(ctx) {
				if err := s.perform(task); err != nil {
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
		s.unpause(c)
		c.variant.built = nil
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
	s.atOnce = min(s.atOnce+1, s.options.Share.Cores()) // the next cells may be smaller
	addIfConverged(s.families, run)
	if c.mine {
		if c.variant.remaining--; c.variant.remaining == 0 {
			c.variant.built = nil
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
	f.Sweep = &result.Sweep{Cut: f.Sweep.Cut}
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
