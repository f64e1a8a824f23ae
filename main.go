// Saddle races preconditioned primal-dual methods in the terminal. Run it with
// no arguments for the explorer, or with --help for the commands.
package main

import (
	"os"

	"github.com/saddle/saddle/internal/app/cli"
	"github.com/saddle/saddle/internal/app/noquery"
)

func main() {
	noquery.Restore()
	os.Exit(cli.Main(os.Args[1:]))
}
