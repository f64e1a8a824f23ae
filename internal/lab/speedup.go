package lab

import (
	"slices"

	"github.com/saddle/saddle/solve"
)

// SpeedUp is PDHG's cost divided by another run's. It is zero where there is
// nothing to say.
type SpeedUp struct {
	Iterations float64
	Seconds    float64
	Passes     float64
	AtLeast    bool // PDHG has not arrived, so these are lower bounds
}

// SpeedUps compares each converged run with the first PDHG run.
func SpeedUps(results []Result) []SpeedUp {
	ups := make([]SpeedUp, len(results))
	first := slices.IndexFunc(results, func(r Result) bool {
		return r.Method.Preconditioner == solve.PDHG && !Unreachable(r.Status)
	})
	if first < 0 {
		return ups
	}
	base := results[first]
	pending := base.Status != solve.Converged
	for i, r := range results {
		if i == first || r.Iterations == 0 || r.Status != solve.Converged || pending && base.Iterations <= r.Iterations {
			continue
		}
		ups[i] = SpeedUp{Iterations: float64(base.Iterations) / float64(r.Iterations), AtLeast: pending}
		if r.Seconds > 0 && base.Seconds > 0 {
			ups[i].Seconds = base.Seconds / r.Seconds
		}
		if r.Passes > 0 && base.Passes > 0 {
			ups[i].Passes = base.Passes / r.Passes
		}
	}
	return ups
}
