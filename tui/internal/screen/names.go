package screen

import (
	"slices"
	"strconv"
	"strings"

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
func RunName(m solve.Method) string {
	m = m.Normalized()
	pair, _ := Choose(solve.Preconditioners(), m.Preconditioner)
	inner, _ := Choose(solve.Inners(), m.Inner)
	words := []string{pair.Title}
	add := func(applies bool, word string) {
		if applies {
			words = append(words, word)
		}
	}
	add(pair.HasInner, inner.Title)
	add(pair.HasTau, "τ="+TauText(m.Tau))
	add(m.P > 1, "p="+strconv.Itoa(m.P))
	add(m.Overstep != 0, "overstep="+number.Short(m.Overstep))
	add(m.Ridge != 0, "ridge="+number.Short(m.Ridge))
	add(m.InnerTol != 0, "innertol="+number.Short(m.InnerTol))
	add(m.Form == solve.FormADMM, "form=admm")
	return strings.Join(words, " ")
}

// TauText writes a method's τ, which may be automatic.
func TauText(tau float64) string {
	if tau == solve.AutoTau {
		return "auto"
	}
	return number.Short(tau)
}
