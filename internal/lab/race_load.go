package lab

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/saddle/saddle/internal/lab/problem"
)

// referenceTimeout is how long a race waits for its reference.
const referenceTimeout = 10 * time.Second

// Setup is the problem that a race is run on, and where its runs stop.
type Setup struct {
	Problem      problem.Spec
	MaxSide      int // a larger picture is reduced; 0 keeps its size
	Tol          float64
	ReferenceTol float64 // what the reference is found for; 0 is Tol
	MaxIter      int     // 0 is DefaultMaxIter
}

// Phase is how far a race's set-up has come.
type Phase int

// The phases, in order. After Failed, the race that was running goes on.
const (
	Empty Phase = iota
	Building
	Certifying
	Racing
	Failed
)

// loader is the state of a race's set-up. The race's lock guards it.
type loader struct {
	phase      Phase
	err        error
	setup      Setup // as last asked for
	built      Setup // what instance was built from
	instance   *Instance
	certifying Result
	goal       Goal
	ready      bool // goal belongs to instance
	abandon    context.CancelFunc
}

func (r *Race) racing() bool { return r.ready && r.phase != Building && r.ctx.Err() == nil }

// Load builds the problem and finds its reference in the background, then
// restarts every run. A later Load supersedes it.
func (r *Race) Load(s Setup) {
	r.change(func() {
		if r.abandon != nil {
			r.abandon()
		}
		ctx, cancel := context.WithCancel(r.ctx)
		r.abandon, r.setup, r.phase, r.err = cancel, s, Building, nil
		previous, built := r.instance, r.built
		r.spawn(func() {
			if err := r.load(ctx, s, previous, built); err != nil {
				r.changeUnless(ctx, func() { r.phase, r.err = Failed, err })
			}
		})
	})
}

// changeUnless makes an edit on behalf of work that has not been abandoned.
func (r *Race) changeUnless(abandoned context.Context, edit func()) {
	r.change(func() {
		if abandoned.Err() == nil {
			edit()
		}
	})
}

func (r *Race) load(ctx context.Context, s Setup, in *Instance, built Setup) (err error) {
	var unused *Instance // whichever of a new instance and the old the race does not keep
	if in == nil || s.MaxSide != built.MaxSide || !slices.Equal(s.Problem.Args(), built.Problem.Args()) {
		if in, err = r.build(ctx, s, in); err != nil {
			return err
		}
		unused = in
	}
	r.changeUnless(ctx, func() {
		if r.instance != in {
			unused = r.instance
		}
		r.phase, r.instance, r.built, r.ready = Certifying, in, s, false
		r.goal, r.certifying = Goal{}, Unstarted(r.certifying.Method)
		r.restart()
		r.forgetMinimisers()
		for _, l := range r.lanes {
			l.state.Iterate = problem.Iterate{}
		}
	})
	unused.Release()
	reference, err := in.Reference(ctx, Search{
		Tol: cmp.Or(s.ReferenceTol, s.Tol), Threads: 1, Share: r.options.Share, Timeout: referenceTimeout,
		Progress: func(now Result) { r.changeUnless(ctx, func() { r.certifying = now }) },
	})
	if err != nil {
		return err
	}
	r.changeUnless(ctx, func() {
		r.phase, r.ready = Racing, true
		r.goal = Goal{Tol: s.Tol, MaxIter: cmp.Or(s.MaxIter, DefaultMaxIter), Timeout: r.options.Timeout, Reference: reference}
	})
	return nil
}

func (r *Race) build(ctx context.Context, s Setup, previous *Instance) (*Instance, error) {
	options := problem.Options{MaxSide: s.MaxSide}
	if previous != nil {
		options.Reuse = previous.Instance
	}
	return Build(ctx, r.options.Share, s.Problem, options)
}
