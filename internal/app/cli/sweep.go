package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

type sweepCommand struct {
	gridCommand
	problem problemFlags
	goal    goalFlags
	out     solutionFlag
	full    bool
}

func newSweepCommand() *cobra.Command {
	var c sweepCommand
	cmd := &cobra.Command{
		Use:   "sweep PROBLEM [FILE...]",
		Short: "Find the best tau, p or lambda over a grid",
		Long: `Run methods over a grid of settings, one cell to a core, and name the best cell
by iterations and by seconds. With no list at all it sweeps the paper's grid.

--tau, --p, --inner, --relax, --lambda and --size each take a list, such as
1,0.1,auto, or a range FROM:TO[:COUNT], such as 0.001:10:9, which is
logarithmic for all but --relax. --vary NAME=LIST sweeps anything else. A sweep
over --lambda also measures each solution, against --truth if there is one.

A cell far behind another is cut short, with the status max-iter; the best cells
are those that --full would find. With --save, each finished cell is saved at
once, and the same command resumes the sweep.

Exit status: 0 all cells converged, 1 bad input, 2 bad usage, 3 a cell was cut
short or did not converge, 130 interrupted (the results so far are written).`,
		Example: `  saddle sweep tvl1 --plot heat.pdf
  saddle sweep graphcut --method pdhg --method admm --tau 0.1:100:7 --p 1,2,3
  saddle sweep tvl1 --lambda 0.5,1,2 --tau 1:0.001 --csv
  saddle sweep rof --lambda 2:50:8 --plot quality.pdf --out best.png
  saddle sweep ct --shard 2/8 --save part2.json`,
		RunE: c.run,
	}
	c.addFlags(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&c.full, "full", false, "cut no cell short")
	c.out.addFlags(cmd, "the solution that is nearest to the truth")
	c.goal.addFlags(cmd)
	c.outputs.addSweepFlags(cmd)
	c.problem.addFlags(cmd)
	for _, axis := range []result.Axis{result.Lambda, result.Size} {
		flags.Lookup(string(axis)).Usage += "; a list sweeps it"
	}
	return cmd
}

func (c *sweepCommand) run(cmd *cobra.Command, args []string) error {
	spec, plan, err := c.plan(cmd, args)
	if err != nil {
		return usage(err)
	}
	options, err := c.options(c.goal.threads)
	if err != nil {
		return usage(err)
	}
	inputs := withVariedFiles(spec.Paths(), plan.Axes)
	if err := c.out.prepare(cmd, &c.outputs, inputs); err != nil {
		return err
	}
	var in *lab.Instance
	defer func() { in.Release() }()
	return c.conduct(cmd, inputs, func() (*sweep.Sweep, error) {
		if in, err = load(cmd, spec); err != nil {
			return nil, err
		}
		if c.out.path != "" && len(plan.Axes.OfProblem()) > 0 && !in.HasTruth() {
			return nil, usage(errors.New("--out needs --truth FILE, to choose among the sweep's problems; or choose by --plot, and use saddle run"))
		}
		noteUnreducedSizes(cmd, in, plan.Axes[result.Size])
		s, err := sweep.New(in, plan, options)
		return s, usage(err)
	}, func(s *sweep.Sweep) error { return c.writeBest(cmd, s) })
}

// plan reads the command line, and finds every mistake in it that needs no file.
func (c *sweepCommand) plan(cmd *cobra.Command, args []string) (spec problem.Spec, plan sweep.Plan, err error) {
	plan.Full = c.full
	if plan.Axes, err = takeAxes(cmd, true); err != nil {
		return spec, plan, err
	}
	if spec, err = c.problem.spec(cmd, args); err != nil {
		return spec, plan, err
	}
	if err = c.addVaried(plan.Axes, spec); err != nil {
		return spec, plan, err
	}
	if spec, err = plan.Axes.Complete(spec); err != nil {
		return spec, plan, err
	}
	if plan.Methods, err = c.methods.parseWithDefault(); err != nil {
		return spec, plan, err
	}
	if len(plan.Methods) == 0 {
		plan.Methods = []solve.Method{sweep.PaperMethod(spec.Kind())}
	}
	if len(plan.Axes) == 0 {
		for axis, values := range sweep.PaperGrid(spec.Kind(), plan.Methods...) {
			fixes := func(text string) bool { return result.Cell{Method: text}.Value(axis) != "" }
			if !slices.ContainsFunc(c.methods.texts, fixes) {
				plan.Axes[axis] = values
			}
		}
	}
	plan.Goal = c.goal.goal(spec.Kind())
	_, err = plan.Cells(spec)
	return spec, plan, err
}

// noteUnreducedSizes warns of cells whose size is not the one that they are named by.
func noteUnreducedSizes(cmd *cobra.Command, in *lab.Instance, sizes []string) {
	larger := slices.DeleteFunc(slices.Clone(sizes), func(text string) bool {
		size, _ := strconv.Atoi(text)
		return size <= max(in.Rows, in.Cols)
	})
	if len(in.Spec.Files) > 0 && len(larger) > 0 {
		note(cmd, fmt.Sprintf("%s: kept at %d×%d for --size %s, since --size only reduces a picture",
			in.Spec.Files[0], in.Rows, in.Cols, strings.Join(larger, ",")))
	}
}

// writeBest solves the cell that is nearest to the truth again, or the best cell of the only problem.
func (c *sweepCommand) writeBest(cmd *cobra.Command, s *sweep.Sweep) error {
	if c.out.path == "" {
		return nil
	}
	var best result.Run
	groups := s.File().ByVariant()
	for i, group := range groups {
		run, _ := group.Best(result.Iterations)
		if _, measured := run.Extras[result.Error]; len(groups) > 1 && run.Converged() && !measured {
			return fmt.Errorf("%s was saved without its quality, so --out cannot choose: give --save another name", run.Cell)
		}
		if i == 0 || run.Nearer(best) {
			best = run
		}
	}
	if best.Iterations == 0 || result.Unreachable(best.Status) {
		return c.out.write(cmd, nil, lab.Solution{}, nil)
	}
	bar := newProgress(cmd)
	in, run, err := s.Repeat(cmd.Context(), best.Cell, bar.follow(best.String()))
	if bar.clear(); err != nil {
		return err
	}
	defer in.Release()
	defer run.Release()
	if err = c.out.write(cmd, in, lab.Solution{X: run.Primal()}, run.Dual()); err == nil {
		note(cmd, fmt.Sprintf("%s holds %s (%s)", c.out.name(), best.Cell, best.Outcome()))
	}
	return err
}
