package cli

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const helpWidth = 80

// Flags are listed under these headings, in this order.
const (
	groupKey     = "group"
	groupGeneral = "Flags"
	groupProblem = "Problem flags (saddle list shows which apply where)"
	groupDisplay = "Display flags"
)

var flagGroups = []string{groupGeneral, groupProblem, groupDisplay}

func setGroup(cmd *cobra.Command, group string, names ...string) {
	for _, name := range names {
		_ = cmd.Flags().SetAnnotation(name, groupKey, []string{group}) // fails only for an unknown flag
	}
}

// writeUsage is the part of a command's help that follows its description.
func writeUsage(cmd *cobra.Command) error {
	w := cmd.OutOrStderr()
	fmt.Fprintf(w, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(w, "  %s COMMAND\n\nCommands:\n", cmd.CommandPath())
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(w, "  %-12s%s\n", sub.Name(), sub.Short)
			}
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(w, "\nExamples:\n%s\n", cmd.Example)
	}
	for _, group := range flagGroups {
		if set := flagsInGroup(cmd, group); set.HasAvailableFlags() {
			fmt.Fprintf(w, "\n%s:\n%s", group, set.FlagUsagesWrapped(helpWidth))
		}
	}
	return nil
}

func flagsInGroup(cmd *cobra.Command, group string) *pflag.FlagSet {
	set := pflag.NewFlagSet(group, pflag.ContinueOnError)
	set.SortFlags, cmd.Flags().SortFlags = false, false
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if in := f.Annotations[groupKey]; len(in) == 0 && group == groupGeneral || len(in) > 0 && in[0] == group {
			set.AddFlag(f)
		}
	})
	return set
}
