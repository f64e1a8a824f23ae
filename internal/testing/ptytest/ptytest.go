// Package ptytest runs a program on a pseudo-terminal that answers no queries.
// Only tests import it.
package ptytest

import (
	"bytes"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/saddle/saddle/internal/testing/testenv"
)

// Terminal is a program and what it has written.
type Terminal struct {
	t       testing.TB
	cmd     *exec.Cmd
	file    *os.File
	ended   chan struct{}
	written chan struct{}

	mu     sync.Mutex
	output []byte
	seen   int // Await looks no further back
}

// Start runs cmd on a terminal of 120×36 with 256 colours, and with extra
// environment variables. It ends with the test.
func Start(t testing.TB, cmd *exec.Cmd, environ ...string) *Terminal {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a Unix pseudo-terminal")
	}
	cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), "TERM=xterm-256color"}, environ...)
	restoreHangUp()
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 120, Rows: 36})
	if err != nil {
		t.Fatal(err)
	}
	term := &Terminal{t: t, cmd: cmd, file: file, ended: make(chan struct{}), written: make(chan struct{}, 1)}
	go term.read()
	t.Cleanup(term.Kill)
	return term
}

func (term *Terminal) read() {
	defer close(term.ended)
	buffer := make([]byte, 1<<16)
	for {
		n, err := term.file.Read(buffer)
		term.mu.Lock()
		term.output = append(term.output, buffer[:n]...)
		term.mu.Unlock()
		select {
		case term.written <- struct{}{}:
		default:
		}
		if err != nil {
			_ = term.cmd.Wait() // Terminal.Wait reports the status
			_ = term.file.Close()
			return
		}
	}
}

// Output returns what the program has written.
func (term *Terminal) Output() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return string(term.output)
}

// Type presses keys. Await then looks only at later output.
func (term *Terminal) Type(keys string) {
	term.t.Helper()
	term.mu.Lock()
	term.seen = len(term.output)
	term.mu.Unlock()
	if _, err := term.file.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
}

// Resize changes the size of the window.
func (term *Terminal) Resize(cols, rows uint16) {
	term.t.Helper()
	term.ResizeInPixels(cols, rows, 0, 0)
}

// ResizeInPixels is Resize for a terminal that also states its width and height in pixels.
func (term *Terminal) ResizeInPixels(cols, rows, width, height uint16) {
	term.t.Helper()
	if err := pty.Setsize(term.file, &pty.Winsize{Cols: cols, Rows: rows, X: width, Y: height}); err != nil {
		term.t.Fatal(err)
	}
}

// Await waits until the program writes text.
func (term *Terminal) Await(text string) {
	term.t.Helper()
	timeout := time.After(testenv.Patience)
	for ended := false; !term.find(text); {
		if ended {
			output := term.Output()
			term.t.Fatalf("never saw %q; the output ends:\n%s", text, strings.ToValidUTF8(output[max(0, len(output)-2000):], ""))
		}
		select {
		case <-term.written:
		case <-term.ended:
			ended = true
		case <-timeout:
			ended = true
		}
	}
}

func (term *Terminal) find(text string) bool {
	term.mu.Lock()
	defer term.mu.Unlock()
	return bytes.Contains(term.output[term.seen:], []byte(text))
}

// Wait waits for the program to end, and returns its exit status.
func (term *Terminal) Wait() int {
	term.t.Helper()
	select {
	case <-term.ended:
	case <-time.After(testenv.Patience):
		term.t.Fatal("the program did not end")
	}
	return term.cmd.ProcessState.ExitCode()
}

// Kill ends the program with no warning, if it still runs.
func (term *Terminal) Kill() {
	_ = term.cmd.Process.Kill()
	<-term.ended
}

// Forget frees the output so far.
func (term *Terminal) Forget() {
	term.mu.Lock()
	defer term.mu.Unlock()
	term.output, term.seen = nil, 0
}
