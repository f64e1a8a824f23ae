package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/problem"
)

// printCoefficients lists those of a regression that are not zero.
func printCoefficients(w io.Writer, all []problem.Coefficient) error {
	const mostShown = 40
	if len(all) == 0 {
		return nil
	}
	kept := slices.DeleteFunc(slices.Clone(all), func(c problem.Coefficient) bool { return c.Value == 0 })
	var text strings.Builder
	fmt.Fprintf(&text, "\n%d of the %d coefficients are not zero", len(kept), len(all))
	switch {
	case len(kept) == 0:
		text.WriteString("; a smaller --lambda keeps some.\n")
	case len(kept) > mostShown:
		text.WriteString("; --out FILE.csv lists them.\n")
	default:
		text.WriteString(":\n")
		for _, c := range kept {
			fmt.Fprintf(&text, "%13.6g  %s\n", c.Value, safetext.Terminal(c.Name))
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}
