package cli

import (
	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui"
)

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // on Windows, a double click opens the explorer
	var display displayFlags
	root := &cobra.Command{
		Use:   "saddle",
		Short: "Race preconditioned primal-dual methods in the terminal",
		Long: `saddle races preconditioned primal-dual methods on pictures, CT scans,
regressions and formulas that you type. With no command it opens the explorer on
a sample.`,
		Example: `  saddle
  saddle explore emd
  saddle run tvl1 photo.png --out clean.png`,
		Version:                    result.Version(),
		Args:                       noUnknownCommand,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		RunE:                       func(cmd *cobra.Command, _ []string) error { return display.explore(cmd, tui.Options{}) },
	}
	display.addFlags(root)
	root.SetVersionTemplate("saddle {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.SetUsageFunc(writeUsage)
	root.AddCommand(
		newExploreCommand(),
		newLessonCommand(),
		newRunCommand(),
		newSweepCommand(),
		newBenchCommand(),
		newMergeCommand(),
		newOpenCommand(),
		newPaperCommand(),
		newServeCommand(),
		newListCommand(),
	)
	addBuiltInCommands(root)
	return root
}

// addBuiltInCommands adds cobra's help and completion, and has them treat a
// mistake as the other commands do.
func addBuiltInCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  saddle help run"
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if found, _, _ := root.Find(args); found == root {
					return noUnknownCommand(root, args)
				}
				return nil
			}
		case "completion":
			cmd.Short = "Print the completion script for a shell"
			cmd.Example = "  source <(saddle completion bash)\n  saddle completion fish | source"
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error {
				return usagef("completion needs a shell: bash, fish, powershell or zsh")
			}
		}
	}
}
