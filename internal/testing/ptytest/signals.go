package ptytest

import "os"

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
