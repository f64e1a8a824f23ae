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
	Relax  Axis = "relax"
)

// Axes lists them, those most often swept first.
var Axes = []Axis{Tau, P, Inner, Lambda, Size, Relax}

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
	_, settings := solve.SplitName(c.Method)
	if i := slices.IndexFunc(settings, func(s solve.Setting) bool { return Axis(s.Key) == a }); i >= 0 {
		return settings[i].Value
	}
	if a == Relax && mayRelax(c.Method) {
		return noRelaxation
	}
	return ""
}

// noRelaxation is the value of relax that a method's name leaves out.
const noRelaxation = "1"

func mayRelax(name string) bool {
	m, err := solve.ParseMethod(name)
	if err == nil {
		_, err = m.With(string(Relax), "1.5")
	}
	return err == nil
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
	c.Method = solve.JoinName(pair, slices.DeleteFunc(settings, func(s solve.Setting) bool { return slices.Contains(axes, Axis(s.Key)) }))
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

func (c Cell) preconditionerRank() int {
	pair, _ := solve.SplitName(c.Method)
	return slices.IndexFunc(solve.Preconditioners(), func(p solve.Choice) bool { return p.Name == string(pair) })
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
