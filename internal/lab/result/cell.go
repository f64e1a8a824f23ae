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

// String names the variant, as in "λ=2 size=64". It is empty for no change.
func (v Variant) String() string {
	c := Cell{Variant: v}
	return words(c.setting(Lambda), c.setting(Size))
}

// Axis is a setting that a sweep can vary, spelt as its flag.
type Axis string

// The axes of a sweep.
const (
	Tau    Axis = "tau"
	P      Axis = "p"
	Inner  Axis = "inner"
	Lambda Axis = "lambda"
	Size   Axis = "size"
)

// Axes lists them, those most often swept first.
var Axes = []Axis{Tau, P, Inner, Lambda, Size}

// Symbol is the axis's name in a label.
func (a Axis) Symbol() string {
	switch a {
	case Tau:
		return "τ"
	case Lambda:
		return "λ"
	}
	return string(a)
}

// Value is the cell's place on an axis, or "" if the axis does not apply to it.
func (c Cell) Value(a Axis) string {
	switch {
	case a == Lambda && c.Lambda != 0:
		return FormatSetting(c.Lambda)
	case a == Size && c.Size != 0:
		return strconv.Itoa(c.Size)
	}
	_, settings, _ := strings.Cut(c.Method, ":")
	for setting := range strings.SplitSeq(settings, ",") {
		if value, ok := strings.CutPrefix(setting, string(a)+"="); ok {
			return value
		}
	}
	return ""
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
	name, settings, _ := strings.Cut(c.Method, ":")
	kept := slices.DeleteFunc(strings.Split(settings, ","), func(setting string) bool {
		key, _, _ := strings.Cut(setting, "=")
		return slices.Contains(axes, Axis(key))
	})
	c.Method = strings.TrimSuffix(name+":"+strings.Join(kept, ","), ":")
	if slices.Contains(axes, Lambda) {
		c.Lambda = 0
	}
	if slices.Contains(axes, Size) {
		c.Size = 0
	}
	return c
}

// Compare gives a sweep's cells their one order, which does not depend on how
// the sweep was typed or split: by problem, by method, τ falling, p rising.
func (c Cell) Compare(d Cell) int {
	return cmp.Or(
		c.Variant.Compare(d.Variant),
		cmp.Compare(c.preconditionerRank(), d.preconditionerRank()),
		cmp.Compare(c.Family().Method, d.Family().Method),
		compareOn(Tau, c.Value(Tau), d.Value(Tau)),
		compareOn(P, c.Value(P), d.Value(P)),
		cmp.Compare(c.Method, d.Method),
	)
}

// Compare orders variants by size, then by λ.
func (v Variant) Compare(w Variant) int {
	return cmp.Or(cmp.Compare(v.Size, w.Size), cmp.Compare(v.Lambda, w.Lambda))
}

var preconditioners = solve.Preconditioners()

func (c Cell) preconditionerRank() int {
	name, _, _ := strings.Cut(c.Method, ":")
	return slices.IndexFunc(preconditioners, func(p solve.Choice) bool { return p.Name == name })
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
