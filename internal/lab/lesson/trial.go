package lesson

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// trial is the finished experiment at one position of the knobs.
type trial struct {
	optimum float64
	runs    []outcome
}

func (f *Findings) result(run, at int) lab.Result { return f.trials[at].runs[run].Result }

// Measure runs the lesson's experiment at every position of its knobs.
func (l *Lesson) Measure(ctx context.Context, o lab.RaceOptions) (*Findings, error) {
	b, f := &bench{Lesson: l, share: o.Share, timeout: o.Timeout}, &Findings{lesson: l}
	defer b.release()
	for at := range l.Experiments {
		t, err := b.try(ctx, at)
		if err != nil {
			return nil, err
		}
		f.trials = append(f.trials, t)
	}
	return f, nil
}

// bench runs trials, and keeps what the knob leaves alone from one to the next.
type bench struct {
	*Lesson
	share   *lab.Share
	timeout time.Duration

	built    problem.Spec
	instance *lab.Instance
	small    *smallCopy // nil until a measure needs it
	known    map[runKey]outcome
}

func (b *bench) release() {
	b.small.release()
	b.instance.Release()
	b.instance, b.small = nil, nil
}

type runKey struct {
	method  solve.Method
	tol     float64
	maxIter int
	depth   depth
}

func (b *bench) try(ctx context.Context, at int) (*trial, error) {
	e := b.Experiments[at]
	reference, err := b.setUp(ctx, e)
	if err != nil {
		return nil, cmp.Or[error](ctx.Err(), b.mistake(b.problemLine, "%w", err))
	}
	t := &trial{optimum: math.NaN()}
	if reference.Known {
		t.optimum = reference.Optimum
	}
	goal := lab.Goal{Tol: e.Setup.Tol, MaxIter: e.Setup.MaxIter, Timeout: b.timeout, Reference: reference}
	var mistakes Mistakes
	for i, m := range e.Methods {
		key := runKey{m.Normalized(), goal.Tol, goal.MaxIter, b.studied[i]}
		o, found := b.known[key]
		if !found {
			if o, err = b.run(ctx, m, goal, key.depth); err != nil {
				mistakes.add(b.mistake(b.runLines[i], "%w", err))
				continue
			}
			b.known[key] = o
		}
		t.runs = append(t.runs, o)
	}
	if mistakes != nil {
		return nil, cmp.Or[error](ctx.Err(), mistakes)
	}
	return t, nil
}

// referenceTol is finer than usual, since the reference can move a count, and a lesson quotes its counts.
func (e Experiment) referenceTol() float64 { return e.Setup.Tol / 100 }

func (b *bench) setUp(ctx context.Context, e Experiment) (lab.Reference, error) {
	s := e.Setup
	if b.instance == nil || !slices.Equal(b.built.Args(), s.Problem.Args()) {
		b.release()
		in, err := lab.Build(ctx, b.share, s.Problem, problem.Options{MaxSide: s.MaxSide})
		if err != nil {
			return lab.Reference{}, err
		}
		b.built, b.instance, b.known = s.Problem, in, map[runKey]outcome{}
	}
	return b.instance.Reference(ctx, lab.Search{Tol: e.referenceTol(), Threads: 1, Share: b.share, Timeout: b.timeout})
}

func (b *bench) run(ctx context.Context, m solve.Method, goal lab.Goal, d depth) (outcome, error) {
	spec := lab.Spec{Method: m, Goal: goal, Threads: 1, Share: b.share}
	if d&traceDepth != 0 {
		spec.Detail = lab.FileDetail
	}
	run, err := lab.Start(ctx, b.instance.Problem, spec)
	if err != nil {
		return outcome{}, err
	}
	defer run.Release()
	if err := run.Finish(ctx, nil); err != nil {
		return outcome{}, err
	}
	o := outcome{Result: run.Result(), tol: goal.Tol}
	if err := b.examine(ctx, &o, d); err != nil {
		return outcome{}, err
	}
	return o, ctx.Err()
}
