package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/app/paper"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/lab/sweep"
)

type paperCommand struct {
	options paper.Options
	json    bool
}

// paperResult is what paper --json prints.
type paperResult struct {
	Format int            `json:"format"`
	Tables []paper.Report `json:"tables"`
}

func newPaperCommand() *cobra.Command {
	c := paperCommand{options: paper.Options{Size: paper.DefaultSize, Timeout: 30 * time.Minute}}
	cmd := &cobra.Command{
		Use:   "paper [PROBLEM...]",
		Short: "Print the paper's tables, published beside measured",
		Long: `Repeat the experiments of Liu, Xu and Yin (2021): tvl1, graphcut, emd and ct, or
those named. The paper's pictures are not part of saddle, so without --data it
uses generated ones. The CT phantom is generated, and is the paper's.`,
		Example: `  saddle paper
  saddle paper tvl1 graphcut --size 128
  saddle paper --data inputs --full`,
		ValidArgs: paperProblems(),
		RunE:      c.run,
	}
	cmd.Flags().StringVar(&c.options.Data, "data", "", "the `DIR` with man-noisy.png, flowers.png, cat-a.png and cat-b.png")
	cmd.Flags().BoolVar(&c.options.Full, "full", false, "also run the rows that take minutes")
	countFlag(cmd, &c.options.Size, "size", 1, "the side of generated inputs")
	durationFlag(cmd, &c.options.Timeout, "timeout", "stop a run after this much solving")
	addThreadsFlag(cmd, &c.options.Threads)
	cmd.Flags().BoolVar(&c.json, "json", false, "print JSON")
	return cmd
}

func paperProblems() []string {
	var names []string
	for _, e := range paper.Experiments() {
		names = append(names, e.Problem)
	}
	return names
}

// choose returns the named experiments, having checked that each can start.
func (c *paperCommand) choose(names []string) ([]paper.Experiment, error) {
	for _, name := range names {
		if !slices.Contains(paperProblems(), name) {
			return nil, usagef("the paper has no experiment %s; choose from %s", safetext.Shell(name), strings.Join(paperProblems(), ", "))
		}
	}
	chosen := slices.DeleteFunc(paper.Experiments(), func(e paper.Experiment) bool {
		return len(names) > 0 && !slices.Contains(names, e.Problem)
	})
	for _, e := range chosen {
		if _, err := e.Entry(paper.Options{Size: c.options.Size}); err != nil {
			return nil, usage(err)
		}
		if _, err := e.Entry(c.options); err != nil {
			return nil, err
		}
	}
	return chosen, nil
}

func (c *paperCommand) run(cmd *cobra.Command, args []string) error {
	experiments, err := c.choose(args)
	if err != nil {
		return err
	}
	if c.options.Data == "" {
		note(cmd, "using generated inputs; --data DIR uses the paper's")
	}
	all, complete := paperResult{Format: result.Format, Tables: []paper.Report{}}, true
	c.options.Run = func(s *sweep.Sweep) error { return runAndSave(cmd.Context(), cmd, s, "", newProgress(cmd)) }
	for _, e := range experiments {
		report, err := e.Repeat(cmd.Context(), c.options)
		if err != nil && !errors.Is(err, context.Canceled) {
			return err
		}
		if len(report.Rows) == 0 {
			break
		}
		all.Tables, complete = append(all.Tables, report), complete && report.Complete()
		if !c.json {
			if err := report.Table().Write(cmd.OutOrStdout(), export.Text); err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout())
		}
	}
	if c.json {
		err = writeJSON(cmd.OutOrStdout(), all)
	} else if len(all.Tables) > 0 {
		_, err = fmt.Fprint(cmd.OutOrStdout(), paper.Legend)
	}
	if err != nil {
		return err
	}
	return outcome(cmd.Context(), complete)
}
