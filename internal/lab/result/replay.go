package result

import (
	"cmp"
	"errors"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Snapshot undoes FromRace, for showing saved runs as a finished race. It has no
// Instance. Of a sweep it holds the runs that Highlights picks. The overlays come last.
// Of a suite it holds the first problem.
func (f File) Snapshot() lab.Snapshot {
	if suite := f.Suite(); len(suite) > 0 {
		first := Variant{Problem: suite[0].Name}
		if len(f.Runs) > 0 {
			first = f.Runs[0].Variant
		}
		f = f.Part(first)
		f.Runs = f.Highlights(Iterations, lab.MaxRuns)
	}
	s := lab.Snapshot{
		Phase: lab.Racing, Reference: f.Optimum.Reference(),
		Setup: lab.Setup{Problem: f.Problem.Spec(), Tol: f.Settings.Tol, MaxIter: f.Settings.MaxIter},
	}
	runs := f.Runs
	if f.Sweep != nil {
		runs = f.Highlights(Iterations, max(lab.MaxRuns-len(f.Overlays), 1))
	}
	own, runs := len(runs), f.Overlaid(runs)
	results := make([]lab.Result, len(runs))
	s.Runs = make([]lab.RunState, len(runs))
	for i, run := range runs {
		results[i], s.Runs[i].Err = run.replay()
		if i >= own {
			results[i].Method, s.Runs[i].Err, s.Runs[i].Label = solve.Method{}, nil, run.Method
		}
	}
	for i, up := range lab.SpeedUps(results) {
		s.Runs[i].ID, s.Runs[i].Result, s.Runs[i].SpeedUp = lab.RunID(i+1), results[i], up
	}
	return s
}

// replay returns the run's numbers even if its method cannot be parsed.
func (r Run) replay() (lab.Result, error) {
	method, err := solve.ParseMethod(cmp.Or(r.Chosen, r.Method))
	if r.Status == Failed {
		err = errors.New(r.Note)
	}
	out := lab.Result{
		Method: method, Status: r.Status, Iterations: r.Iterations, Seconds: float64(r.Seconds), Passes: Passes.Of(r),
		Objective: float64(r.Objective), Gap: float64(r.Gap), Violation: float64(r.Violation), Tau: method.Tau,
		Certified: r.Certified != nil && *r.Certified, Note: r.Note, Trace: r.Trace,
	}
	if len(r.Trace) > 0 {
		out.Tau = r.Trace[len(r.Trace)-1].Tau
	}
	return out, err
}

// Spec returns what builds the problem again, if its files are still there.
func (p Problem) Spec() problem.Spec {
	return problem.Spec{Problem: p.Name, Files: p.Files, Set: p.Settings}
}
