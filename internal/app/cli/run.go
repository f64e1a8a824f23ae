package cli

import (
	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

type runCommand struct {
	problem problemFlags
	methods methodFlags
	goal    goalFlags
	outputs outputs
	out     solutionFlag
	start   string // --init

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
reference solve, or against --optimum. saddle run PROBLEM --help lists only that
problem's flags.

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
	c.out.addFlags(cmd, "the solution")
	cmd.Flags().StringVar(&c.start, "init", "", "start from the x in `FILE`, and from its multipliers if --out wrote it as .npz")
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
	methods, err := c.methods.parseWithDefault()
	if err != nil {
		return err
	}
	if err := c.outputs.validate(); err != nil {
		return usage(err)
	}
	if err := c.out.prepare(cmd, &c.outputs, spec.Paths()); err != nil { // it may replace the start, to carry on
		return err
	}
	release, err := c.outputs.claim(append(spec.Paths(), c.start))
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
	defer in.Release()
	return c.race(cmd, in, methods)
}

func (c *runCommand) race(cmd *cobra.Command, in *lab.Instance, methods []solve.Method) (err error) {
	if len(methods) == 0 {
		methods = append(methods, sweep.Default)
	}
	for i, m := range methods {
		methods[i] = sweep.MethodOn(in.Problem, m)
	}
	if err := checkMethods(in, methods); err != nil {
		return err
	}
	spec := lab.Spec{Goal: c.goal.goal(in.Spec.Kind()), Threads: c.goal.threads}
	if c.outputs.wantsTraces() {
		spec.Detail = lab.FileDetail
	}
	if c.start != "" {
		if spec.X0, spec.Z0, err = in.ReadStart(c.start); err != nil {
			return err
		}
	}
	c.showPlan(cmd, in, methods)
	if len(methods) > 1 {
		if spec.Goal.Reference, err = reference(cmd, in, spec.Goal, c.goal.threads); err != nil {
			return err
		}
	}
	return c.compare(cmd, in, methods, spec)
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
