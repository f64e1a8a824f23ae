package result

import (
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Title names the cell as the menus do, as in "ADMM-optimal BCD τ=0.01 p=2 λ=0.5".
// It leaves out p=1, and a method that this release does not know keeps its name.
func (c Cell) Title() string {
	pair, settings := solve.SplitName(c.Method)
	parts := []string{titleOf(solve.Preconditioners(), string(pair))}
	if pair == problem.DefaultMethod {
		parts[0] = "Default"
	}
	for _, s := range settings {
		key, value, setting := s.Key, s.Value, s.Key
		number, err := strconv.ParseFloat(value, 64)
		switch {
		case Axis(key) == Inner:
			setting = titleOf(solve.Inners(), value)
		case Axis(key) == P && value == "1":
			setting = ""
		case err == nil && Axis(key) != P:
			setting = Axis(key).Symbol() + "=" + text.Brief(number)
		case value != "":
			setting = Axis(key).Symbol() + "=" + value
		}
		parts = append(parts, setting)
	}
	return words(append(parts, c.Variant.String())...)
}

func titleOf(choices []solve.Choice, name string) string {
	if i := slices.IndexFunc(choices, func(c solve.Choice) bool { return c.Name == name }); i >= 0 {
		return choices[i].Title
	}
	return name
}
