package cli

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// findings is what the runs of one command found.
type findings struct {
	results  []lab.Result // each describes the x that its run hands back
	details  []result.Details
	bounds   solve.Bounds
	best     lab.Result
	solution lab.Solution // of best
	dual     []float64
}

// compare runs the methods one after another, so that each has the machine to
// itself, and writes everything that was asked for.
func (c *runCommand) compare(cmd *cobra.Command, in *lab.Instance, methods []solve.Method, spec lab.Spec) error {
	t, goal := findings{bounds: lab.NoBounds()}, spec.Goal
	if goal.Reference.Known {
		t.bounds = goal.Reference.Bounds
	}
	var failures error
	for _, spec.Method = range methods {
		runtime.GC() // the last solver's memory serves the next, and its collection is not timed
		if failures = c.solve(cmd, in, spec, &t); failures != nil {
			break
		}
	}
	if len(t.results) == 0 {
		return failures
	}
	file := c.record(in.Instance, goal, t)
	c.outputs.skipEmptyFigures(file)
	// One failure must not cost the other outputs.
	if err := cmp.Or(failures, c.writeSolution(cmd, in, t, goal), c.outputs.write(cmd.OutOrStdout(), file)); err != nil {
		return err
	}
	if t.solution.X != nil && !lab.NoOptimum(t.best.Status) && !c.outputs.json && !c.outputs.csv {
		if err := printCoefficients(cmd.OutOrStdout(), in.Coefficients(t.solution.X)); err != nil {
			return err
		}
	}
	if file.Optimum.RuledOut(goal.Tol) { // no limit would then help
		note(cmd, fmt.Sprintf("--optimum %s cannot be right: the optimum lies in %s; leave it out to have one certified",
			&c.goal.optimum, export.Interval(file.Optimum.Lower, file.Optimum.Upper)))
	} else {
		advise(cmd, in, t.results, goal)
	}
	return outcome(cmd.Context(), file.Converged())
}

// record makes the one result that the table, the JSON and the exit status all come from.
func (c *runCommand) record(in *problem.Instance, goal lab.Goal, t findings) result.File {
	for _, r := range t.results {
		if lab.NoOptimum(r.Status) { // which makes another run's bounds void
			t.bounds = lab.NoBounds()
		}
	}
	file := result.New(in, goal, t.bounds, c.goal.threads, t.results)
	for i, run := range file.Runs {
		file.Runs[i] = run.With(t.details[i])
	}
	if c.start != "" {
		file.Commands[0] = append(file.Commands[0], "--init", c.start)
	}
	return file.Checked()
}

func (c *runCommand) solve(cmd *cobra.Command, in *lab.Instance, spec lab.Spec, t *findings) error {
	bar := newProgress(cmd)
	defer bar.clear()
	run, err := lab.Start(cmd.Context(), in.Problem, spec)
	if err != nil && errors.Is(err, cmd.Context().Err()) {
		skipped := lab.Unstarted(spec.Method)
		skipped.Status = solve.Cancelled
		t.results, t.details = append(t.results, skipped), append(t.details, result.Details{})
		return nil
	}
	if err == nil {
		defer run.Release()
		err = run.Finish(cmd.Context(), bar.follow(spec.Method.String()))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", spec.Method, err)
	}
	bounds, got, solution := run.Bounds(), run.Result(), run.Solution()
	lower, upper := max(t.bounds.Lower, bounds.Lower), min(t.bounds.Upper, bounds.Upper)
	t.bounds = solve.Bounds{Lower: min(lower, upper), Upper: max(lower, upper)} // rounding can cross them
	var details result.Details
	if solution.X != nil && !lab.NoOptimum(got.Status) {
		got.Objective, got.Gap, got.Violation = solution.Objective, solution.Gap, solution.Violation
		if details = result.DetailsOf(in.Instance, solution.X); solution.Iteration != got.Iterations {
			details.Kept = solution.Iteration
		}
	}
	t.results, t.details = append(t.results, got), append(t.details, details)
	if (c.out.path != "" || in.HasCoefficients()) && t.isBest(got, solution, in.Problem.Constrained()) {
		t.best, t.solution, t.dual = got, solution, run.Dual()
	}
	return nil
}

// isBest prefers a run that converged. Of the others, the one with the least objective wins;
// under a constraint objectives do not compare, and the gap and violation decide.
func (t *findings) isBest(got lab.Result, s lab.Solution, constrained bool) bool {
	converged, bestConverged := got.Status == solve.Converged, t.best.Status == solve.Converged
	better := s.Objective < t.solution.Objective
	if converged != bestConverged {
		better = converged
	} else if converged || constrained {
		better = got.Distance(constrained) < t.best.Distance(constrained)
	}
	return s.X != nil && (t.solution.X == nil || better)
}

// advise says what to try for each run that ended short. If the problem has no optimum, only that matters.
func advise(cmd *cobra.Command, in *lab.Instance, results []lab.Result, goal lab.Goal) {
	verdict := lab.Result{Status: goal.Reference.Verdict}
	if at := slices.IndexFunc(results, func(r lab.Result) bool { return lab.NoOptimum(r.Status) }); at >= 0 {
		verdict = results[at]
	}
	if verdict.Status != "" {
		note(cmd, fmt.Sprintf("the problem is %s. %s", verdict.Status, lab.Advice(in.Problem, verdict, goal.Tol)))
		return
	}
	for _, r := range results {
		if advice := lab.Advice(in.Problem, r, goal.Tol); advice != "" {
			note(cmd, fmt.Sprintf("%s ended with %s. %s", r.Method, r.Status, advice))
		}
	}
}

func (c *runCommand) writeSolution(cmd *cobra.Command, in *lab.Instance, t findings, goal lab.Goal) error {
	if c.out.path == "" {
		return nil
	}
	if err := c.out.write(cmd, in, t.solution, t.dual); err != nil || t.solution.X == nil {
		return err
	}
	if len(t.results) > 1 {
		note(cmd, fmt.Sprintf("%s holds the solution of %s, the closest to the optimum", c.out.name(), t.best.Method))
	}
	if t.best.Status != solve.Converged && goal.Tol > 0 {
		note(cmd, fmt.Sprintf("%s holds iteration %d of %d, the best that was kept, with objective %.9g; the run did not converge",
			c.out.name(), t.solution.Iteration, t.best.Iterations, t.solution.Objective))
	}
	return nil
}
