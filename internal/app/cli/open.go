package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/tui"
)

func newOpenCommand() *cobra.Command {
	var (
		o       outputs
		display displayFlags
	)
	cmd := &cobra.Command{
		Use:   "open RESULT.json... [CURVE.csv...]",
		Short: "Show or export saved results, without solving again",
		Long: `Show saved results of one problem, merged, in the explorer. With an output flag,
or with no terminal, it prints the table and writes the files instead.

A CSV of iteration, objective and optionally seconds lays your own solver's curve
over the race.`,
		Example: `  saddle open sweep.json
  saddle open pdhg.json admm.json
  saddle open race.json mine.csv --plot race.pdf
  saddle open sweep.json --plot heat.pdf --metric seconds --table sweep.tex`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"json", "csv", "tsv", "txt", "dat"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			exports := o.json || o.csv || len(o.files()) > 0
			if len(paths) > 0 && !exports && isTerminal(os.Stdin) && isTerminal(os.Stdout) {
				return display.explore(cmd, tui.Options{Results: paths})
			}
			_, err := o.convert(cmd, paths)
			return err
		},
	}
	o.addSweepFlags(cmd)
	display.addFlags(cmd)
	return cmd
}
