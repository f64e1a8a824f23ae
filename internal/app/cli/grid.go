package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
	"github.com/saddle/saddle/solve"
)

// gridCommand is what sweep and bench share: the axes, the shard, and the way
// that the cells are run, saved and reported.
type gridCommand struct {
	methods methodFlags
	outputs outputs
	display displayFlags
	vary    []string
	shard   string
	live    bool
}

func (c *gridCommand) addFlags(cmd *cobra.Command) {
	c.methods.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringArrayVar(&c.vary, "vary", nil, "vary a problem's flag, a --let number or a method's key: `NAME=LIST`, such as seed=1:3; repeat it for each")
	flags.String(string(result.Tau), "", "the `LIST` of step sizes, which may include auto")
	flags.String(string(result.P), "", "the `LIST` of inner iteration counts")
	flags.String(string(result.Inner), "", "the `LIST` of inner iterators")
	flags.String(string(result.Relax), "", "the `LIST` of relaxation factors, between 0 and 2; 1 is none")
	flags.StringVar(&c.shard, "shard", "", "run only part `I/N` of the cells, for saddle merge; I counts from 1")
	flags.BoolVar(&c.live, "live", false, "show the results on the Sweep screen as they come")
	var inners []string
	for _, inner := range solve.Inners() {
		inners = append(inners, inner.Name)
	}
	completeWith(cmd, string(result.Inner), inners...)
	for _, name := range []string{"vary", string(result.Tau), string(result.P), string(result.Relax), "shard"} {
		completeWith(cmd, name)
	}
	c.display.addFlags(cmd)
}

// takeAxes reads the axes that have a flag of their own. It takes them away from the
// problem, unless they are single values that keep says are the problem's own.
func takeAxes(cmd *cobra.Command, keep bool) (sweep.Axes, error) {
	axes := sweep.Axes{}
	for _, axis := range result.Axes {
		flag := cmd.Flags().Lookup(string(axis))
		text := flag.Value.String()
		single := !strings.ContainsAny(text, ",:") && !strings.Contains(text, "..")
		if !flag.Changed || keep && single && !axis.OfMethod() {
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

func (c *gridCommand) addVaried(axes sweep.Axes, specs ...problem.Spec) error {
	for _, assignment := range c.vary {
		if err := axes.Vary(assignment, specs...); err != nil {
			return fmt.Errorf("--vary: %w", err)
		}
	}
	return nil
}

// options finds the mistakes in the flags that say where the cells run and go.
func (c *gridCommand) options(threads int) (o sweep.Options, err error) {
	if c.shard != "" {
		if o.Shard, err = sweep.ParseShard(c.shard); err != nil {
			return o, fmt.Errorf("--shard: %w", err)
		}
	}
	if c.live && (!isTerminal(os.Stdin) || !isTerminal(os.Stdout)) {
		return o, errors.New("--live needs a terminal: leave it out")
	}
	o.Share = lab.NewPool(threads).Share()
	return o, c.outputs.validate()
}

// withVariedFiles adds to a command's inputs those that only an axis names.
func withVariedFiles(inputs []string, axes sweep.Axes) []string {
	for _, axis := range axes.OfProblem() {
		if flag, _ := axis.Flag(); flag.Path {
			inputs = slices.Concat(inputs, axes[axis])
		}
	}
	return inputs
}

// conduct claims the outputs, resumes and runs the sweep that prepare returns, and
// writes the results. It calls finish, if that is not nil, once every cell has ended.
func (c *gridCommand) conduct(cmd *cobra.Command, inputs []string, prepare func() (*sweep.Sweep, error), finish func(*sweep.Sweep) error) error {
	release, err := c.outputs.claim(inputs)
	if err != nil {
		return err
	}
	defer release()
	saved, err := result.Existing(c.outputs.save)
	if err != nil {
		return c.outputs.checkSave(result.File{})
	}
	s, err := prepare()
	if err == nil {
		err = c.resume(cmd, s, saved)
	}
	if err != nil {
		return err
	}
	watch := c.watch
	if c.live {
		watch = c.watchLive
	}
	ended := watch(cmd, s)
	if err := c.conclude(cmd, s.File(), ended); err != nil {
		return err
	}
	if finish != nil {
		if err := finish(s); err != nil {
			return err
		}
	}
	return outcome(cmd.Context(), s.File().Converged())
}

func (c *gridCommand) resume(cmd *cobra.Command, s *sweep.Sweep, saved *result.File) error {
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
func (c *gridCommand) conclude(cmd *cobra.Command, file result.File, ended error) error {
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
	if o := file.Optimum.Reference(); o.Known && tooCoarse(o, file.Settings.Tol) {
		note(cmd, fmt.Sprintf("the optimum could be certified only to %.1e, so each cell stopped on its own certificate", o.Accuracy))
	}
	return ended
}
