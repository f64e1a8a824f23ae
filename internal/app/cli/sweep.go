package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

type sweepCommand struct {
	problem problemFlags
	methods methodFlags
	goal    goalFlags
	outputs outputs
	shard   string
	full    bool
}

func newSweepCommand() *cobra.Command {
	var c sweepCommand
	cmd := &cobra.Command{
		Use:   "sweep PROBLEM [FILE...]",
		Short: "Find the best tau and p over a grid",
		Long: `Run methods over a grid of settings, one cell to a core, and name the best cell
by iterations and by seconds. With no list at all it sweeps the paper's grid.

--tau, --p, --inner, --relax, --lambda and --size each take a list, such as
1,0.1,auto, or a range FROM:TO[:COUNT], such as 0.001:10:9, which is
logarithmic for all but --relax.

A cell far behind another is cut short, with the status max-iter; the best cells
are those that --full would find. With --save, each finished cell is saved at
once, and the same command resumes the sweep.

Exit status: 0 all cells converged, 1 bad input, 2 bad usage, 3 a cell was cut
short or did not converge, 130 interrupted (the results so far are written).`,
		Example: `  saddle sweep tvl1 --plot heat.pdf
  saddle sweep graphcut --method pdhg --method admm --tau 0.1:100:7 --p 1,2,3
  saddle sweep tvl1 --lambda 0.5,1,2 --tau 1:0.001 --csv
  saddle sweep ct --shard 2/8 --save part2.json`,
		RunE: c.run,
	}
	c.methods.addFlags(cmd)
	flags := cmd.Flags()
	flags.String(string(result.Tau), "", "the `LIST` of step sizes, which may include auto")
	flags.String(string(result.P), "", "the `LIST` of inner iteration counts")
	flags.String(string(result.Inner), "", "the `LIST` of inner iterators")
	flags.String(string(result.Relax), "", "the `LIST` of relaxation factors, between 0 and 2; 1 is none")
	flags.BoolVar(&c.full, "full", false, "cut no cell short")
	flags.StringVar(&c.shard, "shard", "", "run only part `I/N` of the cells, for saddle merge; I counts from 1")
	var inners []string
	for _, inner := range solve.Inners() {
		inners = append(inners, inner.Name)
	}
	completeWith(cmd, string(result.Inner), inners...)
	for _, name := range []string{string(result.Tau), string(result.P), string(result.Relax), "shard"} {
		completeWith(cmd, name)
	}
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
	options := sweep.Options{Share: lab.NewPool(c.goal.threads).Share()}
	if cmd.Flags().Changed("shard") {
		if options.Shard, err = sweep.ParseShard(c.shard); err != nil {
			return usagef("--shard: %w", err)
		}
	}
	release, err := c.outputs.claim(spec.Paths())
	if err != nil {
		return err
	}
	defer release()
	saved, err := result.Existing(c.outputs.save)
	if err != nil {
		return c.outputs.checkSave(result.File{})
	}
	in, err := load(cmd, spec)
	if err != nil {
		return err
	}
	noteUnreducedSizes(cmd, in, plan.Axes[result.Size])
	s, err := sweep.New(in, plan, options)
	if err != nil {
		return usage(err)
	}
	if err := c.resume(cmd, s, saved); err != nil {
		return err
	}
	return c.conclude(cmd, s, watchSweep(cmd, s, c.outputs.save))
}

// plan reads the command line, and finds every mistake in it that needs no file.
func (c *sweepCommand) plan(cmd *cobra.Command, args []string) (spec problem.Spec, plan sweep.Plan, err error) {
	plan.Full = c.full
	if plan.Axes, err = takeAxes(cmd); err != nil {
		return spec, plan, err
	}
	if spec, err = c.problem.spec(cmd, args); err != nil {
		return spec, plan, err
	}
	if plan.Methods, err = c.methods.parse(); err != nil {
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
	if _, err = plan.Cells(spec); err == nil {
		err = c.outputs.validate()
	}
	return spec, plan, err
}

// takeAxes reads the lists. It takes --lambda and --size away from the problem
// when they hold more than one value.
func takeAxes(cmd *cobra.Command) (sweep.Axes, error) {
	axes := sweep.Axes{}
	for _, axis := range result.Axes {
		flag := cmd.Flags().Lookup(string(axis))
		text := flag.Value.String()
		single := !strings.ContainsAny(text, ",:") && !strings.Contains(text, "..")
		if !flag.Changed || single && (axis == result.Lambda || axis == result.Size) {
			continue
		}
		values, err := sweep.ParseAxis(axis, text)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", axis, err)
		}
		axes[axis], flag.Changed = values, false
	}
	return axes, nil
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

func (c *sweepCommand) resume(cmd *cobra.Command, s *sweep.Sweep, saved *result.File) error {
	if saved == nil {
		return nil
	}
	path := c.outputs.save
	if err := s.Resumable(*saved); err != nil {
		return fmt.Errorf("cannot resume %s: %w; give --save another name", safetext.Shell(path), err)
	}
	s.Reuse(*saved)
	p := s.Progress()
	note(cmd, fmt.Sprintf("resuming %s: %d of %d cells are finished", safetext.Shell(path), p.Finished, p.Total))
	return nil
}

// conclude writes what there is, however the sweep ended.
func (c *sweepCommand) conclude(cmd *cobra.Command, s *sweep.Sweep, ended error) error {
	file := s.File()
	failed := ended != nil && !errors.Is(ended, context.Canceled)
	if failed && len(file.Runs) == 0 {
		return ended
	}
	c.outputs.skipEmptyFigures(file)
	written := c.outputs.write(cmd.OutOrStdout(), file)
	if failed {
		return ended
	}
	if written != nil {
		return written
	}
	if ended != nil && c.outputs.save != "" {
		note(cmd, "interrupted; the same command resumes the sweep")
	}
	if o := file.Optimum.Reference(); o.Known && !o.Estimated && !o.Resolves(file.Settings.Tol) {
		note(cmd, fmt.Sprintf("the optimum could be certified only to %.1e, so each cell stopped on its own certificate", o.Accuracy))
	}
	return outcome(cmd.Context(), file.Converged())
}
