package screen

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/number"
)

// Choose returns the choice with this name and its index, or −1 and a choice that has only the name.
func Choose[Name ~string](choices []solve.Choice, name Name) (solve.Choice, int) {
	at := slices.IndexFunc(choices, func(c solve.Choice) bool { return c.Name == string(name) })
	if at < 0 {
		return solve.Choice{Name: string(name), Title: string(name)}, at
	}
	return choices[at], at
}

// RunName names a method for people, as in "ADMM-optimal BCD τ=0.01 p=2".
func RunName(m solve.Method) string { return result.Cell{Method: m.String()}.Title() }

// TauText writes a method's τ, which may be automatic.
func TauText(tau float64) string {
	if tau == solve.AutoTau {
		return "auto"
	}
	return number.Short(tau)
}
