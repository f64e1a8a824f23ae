// Saddle races preconditioned primal-dual methods in the terminal. Run it with
// no arguments for the explorer, or with --help for the commands.
package main

import (
	"os"

	"github.com/saddle/saddle/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
