package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
)

// solutionFlag is --out: a file, or standard output.
type solutionFlag struct{ path string }

const (
	outFlag        = "out"
	standardOutput = "-"
)

func (f *solutionFlag) addFlags(cmd *cobra.Command, what string) {
	cmd.Flags().StringVar(&f.path, outFlag, "", "write "+what+" to `FILE`: .png, .npy, .csv, .mat, .tif, .npz with the multipliers, or - for .npy on standard output")
}

// prepare finds a name that cannot or must not be written. If the solution takes
// standard output, it sends the command's report to standard error.
func (f *solutionFlag) prepare(cmd *cobra.Command, o *outputs, inputs []string) error {
	switch {
	case f.path == "":
		return nil
	case f.path != standardOutput:
		return f.checkFile(o, inputs)
	case o.json || o.csv:
		return usage(errors.New("--out - takes standard output, as --json and --csv do: use --save or --table for the result"))
	case isTerminal(os.Stdout):
		return usage(errors.New("--out - writes a binary .npy: send it to a pipe or a file"))
	}
	cmd.SetOut(cmd.ErrOrStderr())
	return nil
}

func (f *solutionFlag) checkFile(o *outputs, inputs []string) error {
	if err := problem.CheckSolutionPath(f.path); err != nil {
		return usage(err)
	}
	for _, d := range o.files() {
		if sameFile(d.path, f.path) {
			return usagef("--out and %s both name %s: give each its own file", d.flag, safetext.Shell(f.path))
		}
	}
	return destination{flag: "--out", path: f.path}.check(inputs)
}

// name is the destination in a message.
func (f *solutionFlag) name() string {
	if f.path == standardOutput {
		return "standard output"
	}
	return f.path
}

// write writes a solution, or says that there is none.
func (f *solutionFlag) write(cmd *cobra.Command, in *lab.Instance, s lab.Solution, z []float64) (err error) {
	switch {
	case s.X == nil:
		note(cmd, fmt.Sprintf("%s was not written: no run has a usable iterate", f.name()))
		return nil
	case f.path == standardOutput:
		return in.EncodeRun(os.Stdout, f.path, s.X, z)
	}
	if err = in.WriteRun(f.path, s.X, z); err == nil {
		if text := in.SolutionNote(f.path, s.X); text != "" {
			note(cmd, text)
		}
	}
	return err
}
