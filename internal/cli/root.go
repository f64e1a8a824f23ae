package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/problem"
	"github.com/saddle/saddle/internal/safetext"
	"github.com/saddle/saddle/tui"
)

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = "" // on Windows, a double click opens the explorer
	var display displayFlags
	root := &cobra.Command{
		Use:   "saddle",
		Short: "Race preconditioned primal-dual methods in the terminal",
		Long: `saddle races preconditioned primal-dual methods on denoising, graph cuts, earth
mover's distance and CT. With no command it opens the explorer on a sample.`,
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

func noUnknownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	fix := "saddle --help lists the commands"
	if _, err := problem.Lookup(args[0]); err == nil {
		fix = fmt.Sprintf("try saddle explore %[1]s or saddle run %[1]s", args[0])
	} else if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		fix = "did you mean " + strings.Join(near, " or ") + "?"
	}
	return fmt.Errorf("unknown command %s; %s", safetext.Shell(args[0]), fix)
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%s takes no arguments, but got %s; see %s --help", cmd.Name(), safetext.Shell(args[0]), cmd.CommandPath())
	}
	return nil
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var invalid *pflag.InvalidValueError
	var wanted allowed
	if errors.As(err, &invalid) && errors.As(err, &wanted) {
		return fmt.Errorf("--%s %s: %w", invalid.GetFlag().Name, safetext.Shell(invalid.GetValue()), wanted)
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if fix := unknownFlagFix(cmd, unknown); fix != "" {
			return fmt.Errorf("%w; %s", err, fix)
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// unknownFlagFix recognises a method's setting, or a file's name, that was taken for a flag.
func unknownFlagFix(cmd *cobra.Command, unknown *pflag.NotExistError) string {
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		if _, err := os.Stat("-" + short); err == nil {
			return "give the file as " + safetext.Shell("./-"+short)
		}
		return ""
	}
	name := unknown.GetSpecifiedName()
	if cmd.Flags().Lookup("method") != nil && slices.Contains([]string{"inner", "tau", "p", "ridge", "form", "overstep"}, name) {
		return fmt.Sprintf("it is a setting of a method, as in --method admm:%s=VALUE", name)
	}
	return ""
}
