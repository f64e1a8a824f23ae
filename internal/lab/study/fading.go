package study

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/solve"
)

// Fading is the length of each z-step, and of the error that it left, from iteration 1.
type Fading struct{ Step, Error []float64 }

// FadingOf takes the steps that o observed again, for their lengths.
func FadingOf(ctx context.Context, p solve.Problem, m solve.Method, o *solve.Observation) (*Fading, error) {
	s, err := solve.New(p, m, 1)
	if err != nil {
		return nil, err
	}
	// Past the last error that rounding does not explain, there is nothing to see.
	ratios := o.InnerError
	for len(ratios) > 0 && ratios[len(ratios)-1] == 0 {
		ratios = ratios[:len(ratios)-1]
	}
	f, before, z := &Fading{}, s.Dual(nil), []float64(nil)
	for _, ratio := range ratios {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		s.Step()
		z = s.Dual(z)
		step := floats.Distance(z, before, 2)
		f.Step, f.Error = append(f.Step, step), append(f.Error, ratio*step)
		before, z = z, before
	}
	return f, nil
}
