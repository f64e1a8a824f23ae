package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/suite"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

type benchCommand struct {
	gridCommand
	limits  limitFlags
	threads int
	certify bool
}

func newBenchCommand() *cobra.Command {
	var c benchCommand
	cmd := &cobra.Command{
		Use:   "bench SUITE",
		Short: "Compare methods over many problems",
		Long: `Sweep methods over a suite of problems, and report for each the problems solved,
medians, shifted geometric means and a performance profile. With no --method it
compares pdhg, diagonal and each problem's default.

SUITE is ` + strings.Join(suite.BuiltIn, ", ") + `, or a text file with one problem to a line,
in the words of saddle run, with # comments and globs:

  tvl1 photos/*.png --noise 0.15 --tol 1e-5

--save, --shard and saddle merge work as for saddle sweep.

Exit status: 0 all runs converged, 1 bad input, 2 bad usage, 3 a run failed or
did not converge, 130 interrupted (the results so far are written).`,
		Example: `  saddle bench tables
  saddle bench imaging --vary seed=1:3 --metric passes --plot a.pdf --table a.tex
  saddle bench mine.txt --method pdhg --method admm:p=2 --method default --live`,
		ValidArgsFunction: cobra.FixedCompletions(suite.BuiltIn, cobra.ShellCompDirectiveDefault),
		RunE:              c.run,
	}
	c.addFlags(cmd)
	for _, axis := range []result.Axis{result.Lambda, result.Size} {
		cmd.Flags().String(string(axis), "", "short for --vary "+string(axis)+"=`LIST`")
		completeWith(cmd, string(axis))
	}
	cmd.Flags().BoolVar(&c.certify, "certify", false, "stop each run on its own certificate, and solve no reference")
	c.limits.addFlags(cmd)
	addThreadsFlag(cmd, &c.threads)
	c.outputs.addFlags(cmd)
	return cmd
}

func (c *benchCommand) run(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usagef("bench needs one suite: %s, or a text file of problems", strings.Join(suite.BuiltIn, ", "))
	}
	options, err := c.options(c.threads)
	if err != nil {
		return usage(err)
	}
	problems, err := interruptible(cmd.Context(), func() (suite.Suite, error) { return suite.Open(args[0]) })
	if err != nil {
		return err
	}
	plan, err := c.plan(cmd, problems)
	if err != nil {
		return usage(err)
	}
	return c.conduct(cmd, withVariedFiles(problems.Paths(), plan.Axes), func() (*sweep.Sweep, error) {
		s, err := sweep.NewBench(problems, plan, options)
		return s, usage(err)
	}, nil)
}

func (c *benchCommand) plan(cmd *cobra.Command, problems suite.Suite) (plan sweep.Plan, err error) {
	plan = sweep.Plan{
		Goal:   lab.Goal{Tol: c.limits.tol.value, MaxIter: c.limits.maxIter, Timeout: c.limits.timeout},
		OwnTol: !c.limits.tol.given, Certify: c.certify,
	}
	if plan.Methods, err = c.methods.parseWithDefault(); err != nil {
		return plan, err
	}
	if len(plan.Methods) == 0 {
		plan.Methods = []solve.Method{{Preconditioner: solve.PDHG}, {Preconditioner: solve.Diagonal}, sweep.Default}
	}
	if plan.Axes, err = takeAxes(cmd, false); err != nil {
		return plan, err
	}
	var specs []problem.Spec
	for _, e := range problems.Entries {
		specs = append(specs, e.Spec)
	}
	return plan, c.addVaried(plan.Axes, specs...)
}
