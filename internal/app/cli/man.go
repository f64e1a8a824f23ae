package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// ManPages returns a page of roff for each command, by file name. The pages
// say what --help says.
func ManPages() map[string]string {
	root := newRootCommand()
	pages := map[string]string{manName(root) + ".1": manPage(root)}
	for _, cmd := range root.Commands() {
		if cmd.IsAvailableCommand() {
			pages[manName(cmd)+".1"] = manPage(cmd)
		}
	}
	return pages
}

func manName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func manPage(cmd *cobra.Command) string {
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	var b strings.Builder
	fmt.Fprintf(&b, ".\\\" -*- coding: UTF-8 -*-\n.TH %s 1 \"\" saddle\n.nh\n.ad l\n", strings.ToUpper(manName(cmd)))
	fmt.Fprintf(&b, ".SH NAME\n%s \\- %s\n", manName(cmd), cmd.Short)
	fmt.Fprintf(&b, ".SH SYNOPSIS\n%s\n", roff(cmd.UseLine()))
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&b, ".br\n%s COMMAND\n", cmd.CommandPath())
	}
	if cmd.Long != "" {
		fmt.Fprintf(&b, ".SH DESCRIPTION\n%s\n", roff(strings.TrimSpace(cmd.Long)))
	}
	if cmd.HasAvailableSubCommands() {
		b.WriteString(".SH COMMANDS\n")
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&b, ".TP\n.B %s\n%s\n", sub.Name(), roff(sub.Short))
			}
		}
	}
	for _, group := range flagGroups {
		if set := flagsInGroup(cmd, group); set.HasAvailableFlags() {
			fmt.Fprintf(&b, ".SH %s\n", strings.ToUpper(group))
			set.VisitAll(func(f *pflag.Flag) { b.WriteString(manFlag(f)) })
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(&b, ".SH EXAMPLES\n.nf\n%s\n.fi\n", roff(cmd.Example))
	}
	var others []string
	for _, other := range append([]*cobra.Command{cmd.Root()}, cmd.Root().Commands()...) {
		if other != cmd && other.IsAvailableCommand() {
			others = append(others, `\fB`+roff(manName(other))+`\fR(1)`)
		}
	}
	fmt.Fprintf(&b, ".SH SEE ALSO\n%s\n", strings.Join(others, ", "))
	return b.String()
}

// manFlag lets pflag spell the flag and its default, and splits its line at
// the padding between the two columns.
func manFlag(f *pflag.Flag) string {
	set := pflag.NewFlagSet(f.Name, pflag.ContinueOnError)
	set.AddFlag(f)
	name, meaning, shown := strings.Cut(strings.TrimSpace(set.FlagUsages()), "  ")
	if !shown {
		return ""
	}
	return fmt.Sprintf(".TP\n\\fB%s\\fR\n%s\n", roff(name), roff(strings.Join(strings.Fields(meaning), " ")))
}

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`, "\n.", "\n\\&.")

// roff escapes text, so that no line is a request and an example can be pasted.
func roff(text string) string { return roffEscapes.Replace("\n" + text)[1:] }
