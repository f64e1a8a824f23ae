package ptytest

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
)

// restoreHangUp keeps programs from inheriting an ignored SIGHUP, as they would
// under nohup. A signal that is caught has its default action in a child, and
// catching it unread leaves it as harmless to the tests as before.
var restoreHangUp = sync.OnceFunc(func() {
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
})

// Signal sends the program a signal.
func (term *Terminal) Signal(signal os.Signal) {
	term.t.Helper()
	if err := term.cmd.Process.Signal(signal); err != nil {
		term.t.Fatal(err)
	}
}

// HangUp closes the terminal, as a dropped link does. It may take effect only
// when the program next writes.
func (term *Terminal) HangUp() { _ = term.file.Close() }
