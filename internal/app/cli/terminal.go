package cli

import (
	"os"
	"runtime"
	"slices"

	"golang.org/x/term"
)

func isTerminal(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// useControllingTerminal has the keys come from the terminal itself, if
// standard input is one of the inputs.
func useControllingTerminal(inputs []string) {
	stdin, err := os.Stdin.Stat()
	if err != nil || !slices.ContainsFunc(inputs, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, stdin)
	}) {
		return
	}
	name := "/dev/tty"
	if runtime.GOOS == "windows" {
		name = "CONIN$"
	}
	if keyboard, err := os.OpenFile(name, os.O_RDWR, 0); err == nil {
		dataInput, os.Stdin = os.Stdin, keyboard
	}
}

// dataInput keeps the first standard input from being closed as garbage, since
// /dev/stdin may be opened again.
var dataInput *os.File //nolint:unused // holding it is the point
