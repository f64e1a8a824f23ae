package lesson

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
)

// trial is the finished experiment at one value of the knob.
type trial struct {
	optimum float64
	runs    []outcome
}

func (f *Findings) result(run, at int) lab.Result { return f.trials[at].runs[run].Result }

// Measure runs the lesson's experiment at every value of its knob.
func (l *Lesson) Measure(ctx context.Context, o lab.RaceOptions) (*Findings, error) {
	b, f := &bench{Lesson: l, share: o.Share, timeout: o.Timeout}, &Findings{lesson: l}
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
	study    *solve.Study
	known    map[runKey]outcome
}

type runKey struct {
	method  solve.Method
	tol     float64
	maxIter int
	depth   depth
}

func (b *bench) try(ctx context.Context, at int) (*trial, error) {
	e := b.Experiments[at]
	reference, err := b.setUp(ctx, e.Setup)
	if err != nil {
		return nil, b.blame(ctx, b.problemLine, err)
	}
	t := &trial{optimum: math.NaN()}
	if reference.Known {
		t.optimum = reference.Optimum
	}
	goal := lab.Goal{Tol: e.Setup.Tol, MaxIter: e.Setup.MaxIter, Timeout: b.timeout, Reference: reference}
	for i, m := range e.Methods {
		key := runKey{m, goal.Tol, goal.MaxIter, b.studied[i]}
		o, found := b.known[key]
		if !found {
			if o, err = b.run(ctx, m, goal, key.depth); err != nil {
				return nil, b.blame(ctx, b.runLines[i], err)
			}
			b.known[key] = o
		}
		t.runs = append(t.runs, o)
	}
	return t, nil
}

// blame puts an error down to a line, unless the work was called off.
func (b *bench) blame(ctx context.Context, line int, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return b.mistake(line, "%w", err)
}

func (b *bench) setUp(ctx context.Context, s lab.Setup) (lab.Reference, error) {
	if b.instance == nil || !slices.Equal(b.built.Args(), s.Problem.Args()) {
		in, err := lab.Build(ctx, b.share, s.Problem, problem.Options{MaxSide: s.MaxSide})
		if err != nil {
			return lab.Reference{}, err
		}
		b.built, b.instance, b.study, b.known = s.Problem, in, nil, map[runKey]outcome{}
	}
	// The usual reference can move a count by one, and a lesson quotes its counts.
	return b.instance.Reference(ctx, lab.Search{Tol: s.Tol / 100, Threads: 1, Share: b.share, Timeout: b.timeout})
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
	if err := run.Finish(ctx, nil); err != nil {
		return outcome{}, err
	}
	o := outcome{Result: run.Result(), tol: goal.Tol}
	if d&^traceDepth != 0 {
		if err := b.share.Do(ctx, func() error { return b.examine(ctx, &o, d) }); err != nil {
			return outcome{}, err
		}
	}
	return o, ctx.Err()
}

// examine takes the measures that need more than the run's result.
func (b *bench) examine(ctx context.Context, o *outcome, d depth) (err error) {
	p := b.instance.Problem
	if d&pathDepth != 0 {
		path, err := study.Path(p, o.Method, min(o.Iterations, defaultMaxIter))
		if err != nil {
			return err
		}
		o.z, o.lag = path[len(path)-1].Z[0], study.Lag(p, path, 0)
	}
	if d&travelDepth != 0 && o.Status == solve.Converged {
		o.travel, err = study.MeasureTravel(ctx, p, o.Method, o.Iterations)
	}
	if err != nil || d&(spectrumDepth|theoremDepth) == 0 {
		return err
	}
	return b.examineReduced(ctx, o, d)
}

// examineReduced studies a run on the same reduced problem as the theory's views.
func (b *bench) examineReduced(ctx context.Context, o *outcome, d depth) (err error) {
	if b.study == nil {
		reduced, _, err := study.Reduce(b.instance.Instance)
		if err != nil {
			return err
		}
		if b.study, err = solve.NewStudy(reduced.Problem); err != nil {
			return err
		}
	}
	if d&spectrumDepth != 0 {
		if o.spectrum, err = b.study.SweptSpectrum(ctx, o.Method); err == nil && o.spectrum == nil {
			o.spectrum, err = b.study.Spectrum(o.Method)
		}
	}
	if d&theoremDepth != 0 && err == nil {
		var seen *solve.Observation
		if seen, err = b.study.Observe(ctx, o.Method, study.Steps(o.Method)); err == nil {
			o.observation = *seen
		}
	}
	return err
}
