package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

type runCommand struct {
	problem problemFlags
	methods methodFlags
	goal    goalFlags
	outputs outputs
	out     string
}

func newRunCommand() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run PROBLEM [FILE...]",
		Short: "Solve a problem, or compare methods on it",
		Long: `Solve a problem and print a table or JSON. With no FILE it uses a sample, and
with no --method the fastest reliable one for the problem.

A lone run stops on its own certified gap. Several are measured against one
reference solve, or against --optimum.

Exit status: 0 all runs converged, 1 bad input, 2 bad usage, 3 a run ended short
of the tolerance, 130 interrupted (the results so far are written).`,
		Example: `  saddle run tvl1 photo.png --lambda 0.8 --out clean.png
  saddle run emd --tol 1e-3 --json
  saddle run graphcut --method pdhg:tau=1 --method admm:tau=10,p=2 --plot a.svg`,
		RunE: c.run,
	}
	c.methods.addFlags(cmd)
	c.goal.addFlags(cmd)
	cmd.Flags().StringVar(&c.out, "out", "", "write the solution to `FILE`: .png, .npy, .csv, .mat or .tif")
	c.outputs.addFlags(cmd)
	c.problem.addFlags(cmd)
	return cmd
}

func (c *runCommand) run(cmd *cobra.Command, args []string) error {
	spec, err := c.problem.spec(cmd, args)
	if err != nil {
		return err
	}
	methods, err := c.methods.parse()
	if err != nil {
		return err
	}
	if err := c.checkOutputs(spec); err != nil {
		return err
	}
	release, err := c.outputs.claim(spec.Paths())
	if err != nil {
		return err
	}
	defer release()
	if err := c.outputs.checkSave(result.File{}); err != nil {
		return err
	}
	in, err := load(cmd, spec)
	if err != nil {
		return err
	}
	if len(methods) == 0 {
		methods = append(methods, solve.Best(in.Problem))
	}
	if err := checkMethods(in, methods); err != nil {
		return err
	}
	goal := c.goal.goal(spec.Kind())
	if len(methods) > 1 {
		if goal.Reference, err = reference(cmd, in, goal, c.goal.threads); err != nil {
			return err
		}
	}
	return c.compare(cmd, in, methods, goal)
}

func checkMethods(in *lab.Instance, methods []solve.Method) error {
	for _, m := range methods {
		if err := m.Validate(in.Problem); err != nil {
			return usage(err)
		}
		if err := in.Fits(nil, m); err != nil {
			return err
		}
	}
	return nil
}

func (c *runCommand) checkOutputs(spec problem.Spec) error {
	if c.out != "" {
		if err := problem.CheckSolutionPath(c.out); err != nil {
			return usage(err)
		}
	}
	if err := c.outputs.validate(); err != nil {
		return usage(err)
	}
	if c.out == "" {
		return nil
	}
	for _, d := range c.outputs.files(false) {
		if sameFile(d.path, c.out) {
			return usagef("--out and %s both name %s: give each its own file", d.flag, safetext.Shell(c.out))
		}
	}
	return destination{flag: "--out", path: c.out}.check(spec.Paths())
}

// tally gathers what the runs of one command found.
type tally struct {
	results  []lab.Result
	bounds   solve.Bounds
	best     lab.Result
	solution []float64 // of best
}

// compare runs the methods one after another, so that each has the machine to
// itself, and writes everything that was asked for.
func (c *runCommand) compare(cmd *cobra.Command, in *lab.Instance, methods []solve.Method, goal lab.Goal) error {
	t := tally{bounds: solve.Bounds{Lower: math.Inf(-1), Upper: math.Inf(1)}}
	if goal.Reference.Known {
		t.bounds = goal.Reference.Bounds
	}
	spec := lab.Spec{Goal: goal, Threads: c.goal.threads}
	if c.outputs.wantsTraces() {
		spec.Detail = lab.FileDetail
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
	if warning := doubt(c.goal.optimum, t.bounds, goal.Tol); warning != "" {
		note(cmd, warning)
	}
	file := result.New(in.Instance, goal, t.bounds, c.goal.threads, t.results)
	c.outputs.skipEmptyFigures(file)
	// One failure must not cost the other outputs.
	if err := cmp.Or(failures, c.writeSolution(cmd, in, t), c.outputs.write(cmd.OutOrStdout(), file)); err != nil {
		return err
	}
	if t.solution != nil && !c.outputs.json && !c.outputs.csv {
		if err := printCoefficients(cmd.OutOrStdout(), in.Coefficients(t.solution)); err != nil {
			return err
		}
	}
	return outcome(cmd.Context(), file.Converged())
}

func (c *runCommand) solve(cmd *cobra.Command, in *lab.Instance, spec lab.Spec, t *tally) error {
	bar := newProgress(cmd)
	defer bar.clear()
	run, err := lab.Start(cmd.Context(), in.Problem, spec)
	if err != nil && errors.Is(err, cmd.Context().Err()) {
		skipped := lab.Unstarted(spec.Method)
		skipped.Status = solve.Cancelled
		t.results = append(t.results, skipped)
		return nil
	}
	if err == nil {
		err = run.Finish(cmd.Context(), bar.follow(spec.Method.String()))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", spec.Method, err)
	}
	bounds, got := run.Bounds(), run.Result()
	lower, upper := max(t.bounds.Lower, bounds.Lower), min(t.bounds.Upper, bounds.Upper)
	t.bounds = solve.Bounds{Lower: min(lower, upper), Upper: max(lower, upper)} // rounding can cross them
	t.results = append(t.results, got)
	usable := got.Status != solve.Diverged && got.Iterations > 0
	if constrained := in.Problem.Constrained(); (c.out != "" || in.HasCoefficients()) && usable &&
		(t.solution == nil || got.Distance(constrained) < t.best.Distance(constrained)) {
		t.best, t.solution = got, run.Primal()
	}
	return nil
}

// doubt warns of an --optimum that the certified bounds rule out.
func doubt(optimum numberValue, b solve.Bounds, tol float64) string {
	nearest := min(max(optimum.value, b.Lower), b.Upper)
	if !optimum.given || solve.Gap(nearest, optimum.value) <= max(tol, 1e-9) {
		return ""
	}
	return fmt.Sprintf("--optimum %s cannot be right: the optimum lies in [%.10g, %.10g]; leave it out to have one certified",
		&optimum, b.Lower, b.Upper)
}

func (c *runCommand) writeSolution(cmd *cobra.Command, in *lab.Instance, t tally) error {
	switch {
	case c.out == "":
		return nil
	case t.solution == nil:
		note(cmd, c.out+" was not written: no run has a usable iterate")
		return nil
	case len(t.results) > 1:
		note(cmd, fmt.Sprintf("%s holds the solution of %s, the closest to the optimum", c.out, t.best.Method))
	}
	if err := in.WriteSolution(c.out, t.solution); err != nil {
		return err
	}
	if text := in.SolutionNote(c.out, t.solution); text != "" {
		note(cmd, text)
	}
	return nil
}
