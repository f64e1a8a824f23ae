// Package noquery, imported for its effect, keeps Bubble Tea from asking the
// terminal for its background colour as the program starts. On a terminal that
// stays silent, that question holds up every command for five seconds.
//
// Go initialises a package once its imports are ready. This one must therefore
// import only Lip Gloss, which is ready before the rest of Bubble Tea's imports.
package noquery

import "github.com/charmbracelet/lipgloss"

func init() {
	lipgloss.SetHasDarkBackground(true)
}
