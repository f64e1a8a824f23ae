// Package cli is saddle's command line: its commands, flags and exit statuses.
// Results go to standard output; progress and messages go to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/problem"
)

// exitStatus is an error that ends the program with no message.
type exitStatus int

const (
	exitFailure     exitStatus = 1
	exitUsage       exitStatus = 2
	exitShort       exitStatus = 3
	exitInterrupted exitStatus = 130
	exitBrokenPipe  exitStatus = 141 // what a shell shows for SIGPIPE
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// usageError is a mistake in the command line itself, as opposed to its files.
type usageError struct{ error }

// usage marks err, unless it is nil, as bad usage.
func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

func usagef(format string, args ...any) error { return usage(fmt.Errorf(format, args...)) }

// outcome is what a command returns once it has written its results.
func outcome(ctx context.Context, converged bool) error {
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case !converged:
		return exitShort
	}
	return nil
}

// Main runs the command that args spell, and returns the exit status.
func Main(args []string) int {
	memory.Confine()
	ctx := handleSignals()

	root := newRootCommand()
	root.SetArgs(args)
	parsed := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		parsed = true
		return checkFlagValues(cmd)
	}
	err := root.ExecuteContext(ctx)
	if !parsed {
		err = usage(err)
	}
	return int(report(ctx, root, err))
}

// checkFlagValues refuses --out "", which is a script's unset variable, and
// --save -, which would make a file of that name.
func checkFlagValues(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		switch placeholder, _ := pflag.UnquoteUsage(f); {
		case f.Value.String() == "":
			err = usagef("--%s is empty; give it a value or leave it out", f.Name)
		case f.Value.String() == "-" && placeholder == "FILE" && f.Name != outFlag:
			err = usagef("--%s takes a file's name, not -; use /dev/stdin or /dev/stdout for a pipe", f.Name)
		}
	})
	return err
}

func report(ctx context.Context, cmd *cobra.Command, err error) exitStatus {
	var status exitStatus
	switch {
	case err == nil || errors.As(err, &status):
		return status
	case errors.Is(err, context.Canceled), outputGone(err) && ctx.Err() != nil:
		return exitInterrupted
	case outputGone(err) && errors.Is(err, syscall.EPIPE):
		return exitBrokenPipe
	}
	note(cmd, err.Error())
	if errors.As(err, new(usageError)) || errors.Is(err, problem.ErrNoMask) {
		return exitUsage
	}
	return exitFailure
}

// note tells the user one line, which may hold their own text.
func note(cmd *cobra.Command, text string) {
	fmt.Fprintln(cmd.ErrOrStderr(), "saddle:", safetext.Terminal(text))
}
