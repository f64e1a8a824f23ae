package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/saddle/saddle/internal/lab/problem"
)

const helpWidth = 80

// Flags are listed under these headings, in this order.
const (
	groupKey     = "group"
	groupGeneral = "Flags"
	groupProblem = "Problem flags (name a PROBLEM before --help to see only its own)"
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
		set := flagsInGroup(cmd, group)
		if kind, err := problem.Lookup(cmd.Flags().Arg(0)); group == groupProblem && err == nil {
			set, group = ownFlags(kind, set), fmt.Sprintf("Flags of %s, which minimises %s", strings.Join(append([]string{kind.Name}, kind.Files...), " "), kind.Formula)
		}
		if set.HasAvailableFlags() {
			fmt.Fprintf(w, "\n%s:\n%s", group, set.FlagUsagesWrapped(helpWidth))
		}
	}
	return nil
}

// ownFlags picks one problem's flags, and gives them its own help and defaults.
func ownFlags(kind problem.Kind, all *pflag.FlagSet) *pflag.FlagSet {
	set := pflag.NewFlagSet(kind.Name, pflag.ContinueOnError)
	set.SortFlags = false
	for _, s := range kind.Settings() {
		if shared := all.Lookup(s.Key); shared != nil && set.Lookup(s.Key) == nil {
			own := *shared
			if own.Usage = s.Help; s.Key == problem.KeySample {
				own.Usage += ": " + strings.Join(s.Choices, ", ")
			}
			if usual := (problem.Spec{Problem: kind.Name}).Value(s.Key); usual != "" && !s.Switch {
				own.Usage += " (default " + usual + ")"
			}
			set.AddFlag(&own)
		}
	}
	return set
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
