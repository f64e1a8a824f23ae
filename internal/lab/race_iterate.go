package lab

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// previousIterate is x from one iteration before a run's present one, for the picture of the last step.
type previousIterate struct {
	x         []float64
	iteration int
}

// advance is Run.Advance, with a copy of x before the last step. The copy is not in the run's seconds.
func (p *previousIterate) advance(ctx context.Context, run *Run, until int) error {
	if until == 0 || until-1 > run.result.Iterations {
		if err := run.Advance(ctx, max(until-1, 0)); err != nil {
			return err
		}
	}
	if run.result.Status != solve.Running {
		return nil
	}
	if err := catchPanic(func() error {
		p.x, p.iteration = run.solver.Primal(p.x), run.result.Iterations
		return nil
	}); err != nil {
		return err
	}
	return run.Advance(ctx, p.iteration+1)
}

// copyOut returns the run's x, z and last step. A run that stopped between two
// copies shows the step that it would take next, which uses its solver up.
func (p *previousIterate) copyOut(ctx context.Context, run *Run) (it problem.Iterate, err error) {
	err = catchPanic(func() error {
		it.X, it.Z = run.Primal(), run.solver.Dual(nil)
		it.Step = make([]float64, len(it.X))
		switch status := run.result.Status; {
		case p.x != nil && p.iteration == run.result.Iterations-1:
			floats.SubTo(it.Step, it.X, p.x)
		case status == solve.Running:
		case status == solve.Timeout || status == solve.Cancelled:
			it.Step = nil
		default:
			if run.spec.Share.Do(ctx, func() error {
				defer context.AfterFunc(ctx, run.halt)()
				run.solver.Step()
				floats.Sub(run.solver.Primal(it.Step), it.X)
				return nil
			}) != nil {
				it.Step = nil
			}
		}
		return nil
	})
	return it, err
}
