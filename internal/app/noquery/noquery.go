// Package noquery keeps Bubble Tea from asking the terminal for its background
// colour as the program starts. On a terminal that stays silent, that question
// holds up every command for five seconds.
//
// Bubble Tea asks while it is initialised, unless the variable CI is set. Of the
// packages whose imports are ready, Go initialises the first by path. This one
// imports only os, so it precedes os/exec, which Bubble Tea waits for.
package noquery

import "os"

const variable = "CI"

var original, wasSet = os.LookupEnv(variable)

func init() {
	_ = os.Setenv(variable, "1") // fails only for a malformed name
}

// Restore puts the environment back. Call it first thing in main.
func Restore() {
	if wasSet {
		_ = os.Setenv(variable, original)
	} else {
		_ = os.Unsetenv(variable)
	}
}
