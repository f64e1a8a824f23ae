package cli

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/formula"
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

	fullPlan, quiet bool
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
of the tolerance (--out then holds its best iterate) or found the problem
infeasible, unbounded or inconsistent, 130 interrupted (the results so far are
written).`,
		Example: `  saddle run tvl1 photo.png --lambda 0.8 --out clean.png
  saddle run emd --tol 1e-3 --json
  saddle run graphcut --method pdhg:tau=1 --method admm:tau=10,p=2 --plot a.svg`,
		RunE: c.run,
	}
	c.methods.addFlags(cmd)
	c.goal.addFlags(cmd)
	cmd.Flags().StringVar(&c.out, "out", "", "write the solution to `FILE`: .png, .npy, .csv, .mat or .tif")
	cmd.Flags().BoolVar(&c.fullPlan, "plan", false, "show each method's whole plan: the terms, τ, the certificate and the kernels")
	cmd.Flags().BoolVar(&c.quiet, "quiet", false, "show no plan; warnings and advice still appear")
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
	c.showPlan(cmd, in, methods)
	goal := c.goal.goal(spec.Kind())
	if len(methods) > 1 {
		if goal.Reference, err = reference(cmd, in, goal, c.goal.threads); err != nil {
			return err
		}
	}
	return c.compare(cmd, in, methods, goal)
}

// showPlan writes to standard error. JSON holds the plan itself, and CSV is for programs.
func (c *runCommand) showPlan(cmd *cobra.Command, in *lab.Instance, methods []solve.Method) {
	var lines []string
	switch {
	case c.quiet:
	case c.fullPlan:
		for _, m := range methods {
			lines = append(lines, problem.FullPlan(in.Problem, in.Split, m)...)
		}
	case !c.outputs.json && !c.outputs.csv:
		var split formula.Split // only a typed formula needs its split shown
		if in.Spec.IsFormula() || !in.Spec.IsUsual() {
			split = in.Split
		}
		lines = problem.Plan(in.Problem, split, methods...)
	}
	for _, line := range lines {
		note(cmd, line)
	}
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

// findings is what the runs of one command found.
type findings struct {
	results  []lab.Result
	bounds   solve.Bounds
	best     lab.Result
	solution lab.Solution // of best
}

// compare runs the methods one after another, so that each has the machine to
// itself, and writes everything that was asked for.
func (c *runCommand) compare(cmd *cobra.Command, in *lab.Instance, methods []solve.Method, goal lab.Goal) error {
	t := findings{bounds: lab.NoBounds()}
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
	if warning := optimumWarning(c.goal.optimum, t.bounds, goal.Tol); warning != "" {
		note(cmd, warning)
	}
	file := result.New(in.Instance, goal, t.bounds, c.goal.threads, t.results)
	c.outputs.skipEmptyFigures(file)
	// One failure must not cost the other outputs.
	if err := cmp.Or(failures, c.writeSolution(cmd, in, t), c.outputs.write(cmd.OutOrStdout(), file)); err != nil {
		return err
	}
	if t.solution.X != nil && !lab.NoOptimum(t.best.Status) && !c.outputs.json && !c.outputs.csv {
		if err := printCoefficients(cmd.OutOrStdout(), in.Coefficients(t.solution.X)); err != nil {
			return err
		}
	}
	advise(cmd, in, t.results, goal.Tol)
	return outcome(cmd.Context(), file.Converged())
}

func (c *runCommand) solve(cmd *cobra.Command, in *lab.Instance, spec lab.Spec, t *findings) error {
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
	if c.out != "" || in.HasCoefficients() {
		t.keepIfBest(got, run.Solution(), in.Problem.Constrained())
	}
	return nil
}

// keepIfBest prefers a run that converged. Of the others, the one with the least objective
// wins, since their solutions need not be where their gaps were measured; under a
// constraint objectives do not compare, and the gap and violation decide.
func (t *findings) keepIfBest(got lab.Result, s lab.Solution, constrained bool) {
	converged, bestConverged := got.Status == solve.Converged, t.best.Status == solve.Converged
	better := s.Objective < t.solution.Objective
	if converged != bestConverged {
		better = converged
	} else if converged || constrained {
		better = got.Distance(constrained) < t.best.Distance(constrained)
	}
	if s.X != nil && (t.solution.X == nil || better) {
		t.best, t.solution = got, s
	}
}

// advise says what to try for each run that ended short, and what is true of the problem once.
func advise(cmd *cobra.Command, in *lab.Instance, results []lab.Result, tol float64) {
	said := map[string]bool{}
	for _, r := range results {
		advice := lab.Advice(in.Problem, r, tol)
		line := fmt.Sprintf("%s ended with %s. %s", r.Method, r.Status, advice)
		if lab.NoOptimum(r.Status) {
			line = fmt.Sprintf("the problem is %s. %s", r.Status, advice)
		}
		if advice != "" && !said[line] {
			note(cmd, line)
		}
		said[line] = true
	}
}

// optimumWarning warns of an --optimum that the certified bounds rule out.
func optimumWarning(optimum numberValue, b solve.Bounds, tol float64) string {
	nearest := min(max(optimum.value, b.Lower), b.Upper)
	if !optimum.given || solve.Gap(nearest, optimum.value) <= max(tol, 1e-9) {
		return ""
	}
	return fmt.Sprintf("--optimum %s cannot be right: the optimum lies in [%.10g, %.10g]; leave it out to have one certified",
		&optimum, b.Lower, b.Upper)
}

func (c *runCommand) writeSolution(cmd *cobra.Command, in *lab.Instance, t findings) error {
	switch {
	case c.out == "":
		return nil
	case t.solution.X == nil:
		note(cmd, c.out+" was not written: no run has a usable iterate")
		return nil
	case len(t.results) > 1:
		note(cmd, fmt.Sprintf("%s holds the solution of %s, the closest to the optimum", c.out, t.best.Method))
	}
	if err := in.WriteSolution(c.out, t.solution.X); err != nil {
		return err
	}
	if t.best.Status != solve.Converged && c.goal.goal(in.Spec.Kind()).Tol > 0 {
		note(cmd, fmt.Sprintf("%s holds iteration %d of %d, the best that was kept, with objective %.9g; the run did not converge",
			c.out, t.solution.Iteration, t.best.Iterations, t.solution.Objective))
	}
	if text := in.SolutionNote(c.out, t.solution.X); text != "" {
		note(cmd, text)
	}
	return nil
}
