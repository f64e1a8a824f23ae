package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// catalogue is what list prints.
type catalogue struct {
	Format          int            `json:"format"`
	Problems        []problemEntry `json:"problems"`
	Preconditioners []choiceEntry  `json:"preconditioners"`
	Inners          []choiceEntry  `json:"inner"`
	OuterSteps      []choiceEntry  `json:"outer"`
	Keys            []keyEntry     `json:"keys"`
}

type problemEntry struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	Formula string   `json:"formula"`
	Files   []string `json:"files,omitempty"`
	Samples []string `json:"samples,omitempty"`
	Flags   []string `json:"flags"`
	Tol     float64  `json:"tol"`
}

type choiceEntry struct {
	Name      string   `json:"name"`
	Summary   string   `json:"summary"`
	Formula   []string `json:"formula"`
	FromPaper bool     `json:"from_paper"`
	Source    string   `json:"source,omitempty"` // of one that is not
}

type keyEntry struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	Default string   `json:"default,omitempty"`
	Values  []string `json:"values,omitempty"` // of one that takes no others
}

func newListCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "list",
		Short:             "List the problems, preconditioners, inner iterators and outer steps",
		Example:           "  saddle list\n  saddle list --json",
		Args:              noArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return writeJSON(cmd.OutOrStdout(), newCatalogue())
			}
			w := bufio.NewWriter(cmd.OutOrStdout())
			newCatalogue().write(w)
			return w.Flush()
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func newCatalogue() catalogue {
	c := catalogue{
		Format: result.Format, Preconditioners: choiceEntries(solve.Preconditioners()), Inners: choiceEntries(solve.Inners()),
		OuterSteps: choiceEntries(solve.OuterSteps()),
	}
	for _, k := range problem.Kinds() {
		c.Problems = append(c.Problems, problemEntry{k.Name, k.Summary, k.Formula, k.Files, k.Samples, flagsOf(k), k.Tol})
	}
	for _, key := range solve.Keys() {
		if key.Open {
			key.Values = nil
		}
		c.Keys = append(c.Keys, keyEntry{key.Name, key.Summary, key.Default, key.Values})
	}
	return c
}

// flagsOf returns the flags that apply to a problem's samples or its files.
func flagsOf(k problem.Kind) []string {
	var flags []string
	for _, s := range k.Settings() {
		if flag := "--" + s.Key; !slices.Contains(flags, flag) {
			flags = append(flags, flag)
		}
	}
	return flags
}

func choiceEntries(choices []solve.Choice) []choiceEntry {
	var entries []choiceEntry
	for _, c := range choices {
		entries = append(entries, choiceEntry{c.Name, c.Summary, c.Formula, c.FromPaper, c.Source})
	}
	return entries
}

func (c catalogue) write(w io.Writer) {
	fmt.Fprintln(w, "Problems: saddle run PROBLEM [FILE...]")
	for _, p := range c.Problems {
		fmt.Fprintln(w)
		writeEntry(w, p.Name, p.Summary, fmt.Sprintf("%s, to a gap of %g", p.Formula, p.Tol),
			labelled("Files", p.Files, " "), labelled("Samples", p.Samples, ", "), labelled("Flags", p.Flags, " "))
	}
	fmt.Fprint(w, "\nPreconditioners: --method NAME[:key=value,...]\n\n")
	writeChoices(w, c.Preconditioners)
	fmt.Fprint(w, "\nInner iterators: inner=NAME\n\n")
	writeChoices(w, c.Inners)
	fmt.Fprint(w, "\nOuter steps, one at a time. T is the plain step on w = (x, z)\n\n")
	writeChoices(w, c.OuterSteps)
	fmt.Fprint(w, "\nKeys of a method\n\n")
	for _, key := range c.Keys {
		writeEntry(w, key.Name, key.Summary, labelled("Values", key.Values, ", "), labelled("Default", strings.Fields(key.Default), ""))
	}
}

func writeChoices(w io.Writer, choices []choiceEntry) {
	for _, c := range choices {
		if !c.FromPaper {
			c.Summary += " (Not in the paper.)"
		}
		writeEntry(w, c.Name, slices.Concat([]string{c.Summary}, c.Formula, []string{labelled("Source", strings.Fields(c.Source), " ")})...)
	}
}

func labelled(label string, words []string, separator string) string {
	if len(words) == 0 {
		return ""
	}
	return label + ": " + strings.Join(words, separator)
}

// writeEntry writes paragraphs beside a name, breaking lines only at spaces.
func writeEntry(w io.Writer, name string, paragraphs ...string) {
	const indent = 15
	for _, paragraph := range paragraphs {
		for words := strings.Fields(paragraph); len(words) > 0; name = "" {
			line := fmt.Sprintf("  %-*s%s", indent-2, name, words[0])
			for words = words[1:]; len(words) > 0 && ansi.StringWidth(line+words[0]) < helpWidth; words = words[1:] {
				line += " " + words[0]
			}
			fmt.Fprintln(w, line)
		}
	}
}
