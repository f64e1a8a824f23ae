package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
)

func newMergeCommand() *cobra.Command {
	var o outputs
	cmd := &cobra.Command{
		Use:   "merge RESULT.json...",
		Short: "Join saved results, such as the shards of a sweep",
		Long: `Join saved results of one problem or suite. Shards give the table that the whole
sweep would have, and each cell that is in none of them is named.

Exit status: 0 all runs converged, 1 bad input, 2 bad usage, 3 a cell is missing,
was cut short or did not converge.`,
		Example: `  saddle merge part*.json --save all.json
  saddle merge part*.json --json`,
		ValidArgsFunction: completeResults,
		RunE: func(cmd *cobra.Command, paths []string) error {
			f, err := o.convert(cmd, paths)
			if err != nil {
				return err
			}
			return outcome(cmd.Context(), f.Converged() && len(f.Missing()) == 0)
		},
	}
	o.addSweepFlags(cmd)
	return cmd
}

var completeResults = cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt)

// convert merges saved results and writes what the flags ask for.
func (o *outputs) convert(cmd *cobra.Command, paths []string) (result.File, error) {
	if len(paths) == 0 {
		return result.File{}, usagef("%s needs one or more files written by --save", cmd.Name())
	}
	if err := o.validate(); err != nil {
		return result.File{}, usage(err)
	}
	// The merged result holds all of its parts, so it may replace one of them.
	protected := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return sameFile(path, o.save) })
	release, err := o.claim(protected)
	if err != nil {
		return result.File{}, err
	}
	defer release()
	f, err := interruptible(cmd.Context(), func() (result.File, error) { return sweep.Open(paths...) })
	if err == nil {
		err = o.checkSave(f)
	}
	if err != nil {
		return result.File{}, err
	}
	err = o.write(cmd.OutOrStdout(), f)
	for _, cell := range f.Missing() {
		note(cmd, fmt.Sprintf("missing: %s", cell))
	}
	return f, err
}
