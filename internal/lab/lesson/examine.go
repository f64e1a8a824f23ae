package lesson

import (
	"context"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
)

// examine takes the measures that need more than the run's result.
func (b *bench) examine(ctx context.Context, o *outcome, d depth) error {
	if d&(pathDepth|travelDepth) != 0 {
		if err := b.share.Do(ctx, func() error { return o.retrace(ctx, b.instance.Problem, d) }); err != nil {
			return err
		}
	}
	if d&(spectrumDepth|theoremDepth|fadingDepth) == 0 {
		return nil
	}
	if b.small == nil {
		if err := b.reduce(ctx); err != nil {
			return err
		}
	}
	return b.share.DoWith(ctx, b.small.scratch, func() error { return b.small.examine(ctx, o, d) })
}

// retrace takes the run's steps again, to see its iterates.
func (o *outcome) retrace(ctx context.Context, p solve.Problem, d depth) (err error) {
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
	return err
}

// smallCopy is the same reduced problem as the theory's views show.
type smallCopy struct {
	problem solve.Problem
	own     *problem.Instance // nil if the lesson's problem is small itself
	study   *solve.Study
	kept    *memory.Reservation
	scratch memory.Size
}

func (b *bench) reduce(ctx context.Context) error {
	c := &smallCopy{}
	b.small = c
	err := b.share.Do(ctx, func() error {
		reduced, _, err := study.ReduceWithin(b.share.Memory(), b.instance.Instance)
		if err != nil {
			return err
		}
		if c.problem = reduced.Problem; reduced != b.instance.Instance {
			c.own = reduced
		}
		return nil
	})
	if err == nil {
		kept, borrowed := solve.StudyMemory(c.problem)
		c.scratch = memory.Size(borrowed)
		c.kept, err = b.share.Memory().Keep(ctx, memory.Size(kept))
	}
	if err != nil {
		c.release()
		b.small = nil
	}
	return err
}

// release may be called on nil.
func (c *smallCopy) release() {
	if c == nil {
		return
	}
	if c.kept.Release(); c.own != nil {
		c.own.Release()
	}
}

func (c *smallCopy) examine(ctx context.Context, o *outcome, d depth) (err error) {
	if c.study == nil {
		c.study, err = solve.NewStudy(c.problem)
	}
	if d&spectrumDepth != 0 && err == nil {
		if o.spectrum, err = c.study.SweptSpectrum(ctx, o.Method); err == nil && o.spectrum == nil {
			o.spectrum, err = c.study.Spectrum(o.Method)
		}
	}
	if d&theoremDepth != 0 && err == nil {
		var seen *solve.Observation
		if seen, err = c.study.Observe(ctx, o.Method, study.Steps(o.Method)); err == nil {
			o.observation = *seen
		}
	}
	if d&fadingDepth != 0 && err == nil {
		err = c.fade(ctx, o)
	}
	return err
}

func (c *smallCopy) fade(ctx context.Context, o *outcome) (err error) {
	var seen solve.Observation
	if seen.InnerError, err = c.study.InnerErrors(ctx, o.Method, study.Steps(o.Method)); err != nil {
		return err
	}
	fading, err := study.FadingOf(ctx, c.problem, o.Method, &seen)
	if err == nil {
		o.worstError, o.fading = seen.WorstInnerError(), *fading
	}
	return err
}
