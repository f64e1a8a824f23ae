package result

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/solve"
)

// Cell identifies a run within a file: a method on a variant of the problem.
type Cell struct {
	Method string `json:"method"`
	Variant
}

// String names the cell, as in "pdhg:tau=0.1 λ=2".
func (c Cell) String() string { return words(c.Method, c.Variant.String()) }

// Value is the cell's place on an axis, or "" if the axis does not apply to it.
func (c Cell) Value(a Axis) string {
	if !a.OfMethod() {
		return c.Variant.Value(a)
	}
	_, settings := solve.SplitName(c.Method)
	if i := slices.IndexFunc(settings, func(s solve.Setting) bool { return s.Key == a.Name() }); i >= 0 {
		return settings[i].Value
	}
	if a == Tau || a == P || a == Inner { // a whole name has these, and a family's must not gain them
		return ""
	}
	m, err := solve.ParseMethod(c.Method)
	if err != nil {
		return ""
	}
	return m.Value(a.Name())
}

// FormatSetting writes a number as a flag's value: short, and exact when read back.
func FormatSetting(x float64) string { return text.Short(x, -1) }

// setting is the cell's place on an axis as a label, such as "τ=0.1".
func (c Cell) setting(a Axis) string {
	if value := c.Value(a); value != "" {
		return a.Symbol() + "=" + value
	}
	return ""
}

// Family is the cell with τ and p left out: the method that a sweep tunes.
func (c Cell) Family() Cell { return c.Without(Tau, P) }

// Tuning is what Family leaves out, such as "τ=0.1 p=2".
func (c Cell) Tuning() string { return words(c.setting(Tau), c.setting(P)) }

// Without returns the cell with its place on some axes left out.
func (c Cell) Without(axes ...Axis) Cell {
	pair, settings := solve.SplitName(c.Method)
	c.Method = solve.JoinName(pair, slices.DeleteFunc(settings, func(s solve.Setting) bool { return slices.Contains(axes, KeyAxis(s.Key)) }))
	for _, a := range axes {
		c.Variant = c.With(a, "")
	}
	return c
}

// Compare gives a sweep's cells their one order, which does not depend on how
// the sweep was typed or split: by problem, by method, τ falling, p rising.
func (c Cell) Compare(d Cell) int {
	if c.Variant != d.Variant {
		return c.Variant.Compare(d.Variant)
	}
	return cmp.Or(
		cmp.Compare(c.preconditionerRank(), d.preconditionerRank()),
		cmp.Compare(c.Family().Method, d.Family().Method),
		compareOn(Tau, c.Value(Tau), d.Value(Tau)),
		compareOn(P, c.Value(P), d.Value(P)),
		cmp.Compare(c.Method, d.Method),
	)
}

// preconditionerRank puts a name that is not in the table, such as default, last.
func (c Cell) preconditionerRank() uint {
	pair, _ := solve.SplitName(c.Method)
	return uint(slices.IndexFunc(solve.Preconditioners(), func(p solve.Choice) bool { return p.Name == string(pair) }))
}

// compareOn orders two values of an axis. Words, such as auto, come last.
func compareOn(a Axis, x, y string) int {
	position := func(value string) float64 {
		number, err := strconv.ParseFloat(value, 64)
		switch {
		case err != nil:
			return math.Inf(1)
		case a == Tau:
			return -number
		}
		return number
	}
	return cmp.Or(cmp.Compare(position(x), position(y)), cmp.Compare(x, y))
}

// words joins the parts that are not empty.
func words(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " ")
}
