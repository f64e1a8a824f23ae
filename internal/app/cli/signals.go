package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"
)

// repeatTime tells a second request to stop from a copy of the first, such as
// timeout(1) sends to the whole process group.
const repeatTime = 250 * time.Millisecond

// handleSignals turns SIGINT, SIGTERM and SIGHUP into the end of a context.
// After the first, the command writes what it has. A later
// SIGINT or SIGTERM ends the program at once. A later SIGHUP does not, since a
// dropped link sends two: the kernel's and the shell's.
func handleSignals() context.Context {
	ctx, stop := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	// A write to a closed pipe must only fail, so that the files are still written.
	signal.Ignore(syscall.SIGPIPE)

	restore := saveTerminal()
	go func() {
		<-signals
		stop()
		first := time.Now()
		for s := range signals {
			if s != syscall.SIGHUP && time.Since(first) > repeatTime {
				time.AfterFunc(repeatTime, func() { os.Exit(int(exitInterrupted)) }) // the terminal may be stalled
				restore()
				os.Exit(int(exitInterrupted))
			}
		}
	}()
	return ctx
}

// saveTerminal returns what undoes the explorer's changes to the terminal.
func saveTerminal() (restore func()) {
	fd := int(os.Stdout.Fd())
	before, err := term.GetState(fd)
	return func() {
		if now, _ := term.GetState(fd); err != nil || now == nil || *now == *before {
			return
		}
		_ = term.Restore(fd, before)
		fmt.Print(ansi.ResetModeMouseButtonEvent, ansi.ResetModeMouseExtSgr, ansi.ResetModeBracketedPaste,
			ansi.ResetModeAltScreenSaveCursor, ansi.ShowCursor)
	}
}

// outputGone reports a failure to write to a closed pipe or a dropped terminal.
func outputGone(err error) bool {
	failure, ok := errors.AsType[*os.PathError](err)
	return ok && failure.Path == os.Stdout.Name() && (errors.Is(err, syscall.EPIPE) || errors.Is(err, syscall.EIO))
}

// interruptible returns what read does, unless ctx ends first. Reading a pipe
// can wait for ever.
func interruptible[T any](ctx context.Context, read func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
