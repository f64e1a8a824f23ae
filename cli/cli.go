// Package cli is saddle's whole command line, for a program of your own.
//
// A method that the program adds with solve.RegisterPreconditioner or
// solve.RegisterInner is then known to run, sweep, bench, list and the explorer.
package cli

import (
	commands "github.com/saddle/saddle/internal/app/cli"
	"github.com/saddle/saddle/internal/app/noquery"
)

// Main runs the command that args spell, without the program's name, and returns
// its exit status. It takes over the process's signals and its memory limit, so
// call it once, from main.
func Main(args []string) int {
	noquery.Restore()
	return commands.Main(args)
}
