package sweep

import (
	"bytes"
	"cmp"
	"context"
	"image/png"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
)

// What a result keeps of the solutions on a path.
const (
	pictureSide      = 192
	mostPictures     = 100
	mostCoefficients = 200
)

// measure adds the quality of a finished cell's iterate, and on a path keeps a likeness of it.
func (s *Sweep) measure(v *variant, in *problem.Instance, state result.Run, run *lab.Run) result.Run {
	onPath := result.WeightOf(v.Variant) != ""
	if result.Unreachable(state.Status) || !onPath && !in.HasTruth() {
		return state
	}
	x := run.Primal()
	state.AddExtras(in.Quality(x)...)
	if !onPath {
		return state
	}
	if fit, penalty, ok := in.Tradeoff(x); ok {
		state.AddExtras(problem.Extra{Key: result.Fit, Value: fit}, problem.Extra{Key: result.Penalty, Value: penalty})
	}
	s.mu.Lock()
	wanted := !v.shown && (state.Converged() || len(v.Picture) == 0 && v.Coefficients == nil)
	v.shown = v.shown || state.Converged()
	s.mu.Unlock()
	if wanted {
		s.keepLikeness(v, in, x)
	}
	return state
}

func (s *Sweep) keepLikeness(v *variant, in *problem.Instance, x []float64) {
	var picture bytes.Buffer
	var coefficients map[string]result.Number
	if in.IsRegression() {
		coefficients = largest(in.Path(x))
	} else if len(s.variants) <= mostPictures {
		_ = png.Encode(&picture, in.Picture(x, pictureSide, pictureSide)) // a buffer cannot fail
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	v.Picture, v.Coefficients = picture.Bytes(), coefficients
}

func largest(all []problem.Coefficient) map[string]result.Number {
	slices.SortStableFunc(all, func(a, b problem.Coefficient) int { return cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)) })
	kept := map[string]result.Number{}
	for _, c := range all[:min(len(all), mostCoefficients)] {
		if c.Value != 0 {
			kept[c.Name] = result.Number(c.Value)
		}
	}
	return kept
}

// Repeat runs a finished cell again, on all the cores, since a sweep keeps no iterate.
// The caller releases the run and its problem.
func (s *Sweep) Repeat(ctx context.Context, name result.Cell, progress func(lab.Result)) (*lab.Instance, *lab.Run, error) {
	s.mu.Lock()
	c := s.byCell[name]
	goal := c.variant.goal
	goal.Reference, goal.MaxIter, goal.Timeout = c.variant.Optimum.Reference(), c.run.Iterations, 0
	s.mu.Unlock()
	in, err := s.build(ctx, c.variant)
	if err != nil {
		return nil, nil, err
	}
	method, err := methodOf(name, in.Problem)
	var run *lab.Run
	if err == nil {
		run, err = lab.Start(ctx, in.Problem, lab.Spec{Method: method, Goal: goal, Threads: s.options.Share.Cores(), Share: s.options.Share})
	}
	if err == nil {
		if err = cmp.Or(run.Finish(ctx, progress), ctx.Err()); err == nil {
			return in, run, nil
		}
		run.Release()
	}
	in.Release()
	return nil, nil, err
}
