package solve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/saddle/saddle/solve/internal/terms"
)

// Key describes a setting of a method, for menus, help and sweeps.
type Key struct {
	Name    string // as a method's name spells it
	Title   string // for a menu
	Summary string // a line of plain words
	// Default is the value that a name leaves out. It is "" if a name always shows the key.
	Default string
	// Values are the key's words or, if it is Open to others, some that are worth a try.
	Values []string
	Open   bool
}

type keyEntry struct {
	Key
	field
	choices func() []Choice // in place of Values, for a table that programs can add to
	noun    string          // for its value in a message; "" means its name
	// idle says why the key would have no effect on a method, or returns "". nil: never.
	idle func(Method) string
}

const wantPositive = "a positive number from 1e-100 to 1e100"

// auto is the word for a value that the solver chooses.
const auto = "auto"

// methodKeys is in the order of a method's name.
var methodKeys = []keyEntry{
	{
		Key:   Key{Name: "inner", Title: "Inner", Summary: "The inner iterator; bcd by default."},
		field: word(func(m *Method) *Inner { return &m.Inner }, ""), idle: idleInner, choices: Inners, noun: "inner iterator",
	},
	{
		Key:   Key{Name: "tau", Title: "τ", Open: true, Summary: "The step size: a positive number, or auto (the default; not in the paper)."},
		field: tauField, idle: idleTau,
	},
	{
		Key:   Key{Name: "p", Title: "p", Open: true, Summary: "Inner iterations for each outer one; 1 by default."},
		field: whole(func(m *Method) *int { return &m.P }, 1, maxP), idle: idleP,
	},
	{
		Key: Key{
			Name: "m2", Title: "M₂", Default: auto, Values: []string{auto, m2Scalar, m2Diagonal, m2Gram}, Open: true,
			Summary: "Designs block's M₂: scalar, diagonal or gram for each term, joined by +, or one word for all.",
		},
		field: m2Field, idle: unlessTaken("m2", "chooses the blocks of M₂ term by term"),
	},
	{
		Key: Key{
			Name: "balance", Title: "Balance", Default: "1", Values: []string{auto, "0.001", "0.01", "0.1", "1", "10", "100", "1000"}, Open: true,
			Summary: "Multiplies diagonal's steps of x, and divides those of z. With auto it adapts, as τ does.",
		},
		field: balanceField, idle: unlessTaken("balance", "stands in for the τ that the diagonal pair lacks"),
	},
	{
		Key: Key{
			Name: "alpha", Title: "Alpha", Default: "1", Values: []string{"0", "0.5", "1", "1.5", "2"}, Open: true,
			Summary: "From 0 to 2: diagonal sums this power of |A| along the rows, and 2 less it down the columns.",
		},
		field: alphaField, idle: unlessTaken("alpha", "is the power in the diagonal pair's sums"),
	},
	{
		Key: Key{
			Name: "scale", Title: "Scaling", Default: auto, Values: []string{auto, string(ScaleOn), string(ScaleOff)},
			Summary: "Equilibrates the rows and columns of A, as PDLP does. With auto, only inner=direct does, under tau=auto.",
		},
		field: word(func(m *Method) *Scaling { return &m.Scale }, auto), idle: idleScale,
	},
	{
		Key: Key{
			Name: "order", Title: "Order", Default: auto, Values: []string{auto, string(ByColour), string(Natural), string(Shuffled), string(Symmetric)},
			Summary: "How BCD goes through its blocks: by colour, as stored, at random, or there and back. With auto, by colour only on a grid.",
		},
		field: word(func(m *Method) *Order { return &m.Order }, auto), idle: unlessTaken("order", "is the order of block coordinate descent"),
	},
	{
		Key: Key{
			Name: "warm", Title: "Warm", Default: "on", Values: []string{"on", "off"},
			Summary: "With off, the inner iterations of each z-step start from 0, and not from the last z.",
		},
		field: coldField, idle: idleWarm,
	},
	{
		Key: Key{
			Name: "innertol", Title: "Inner tol", Default: "1e-5", Values: []string{"1e-12", "1e-9", "1e-7", "1e-5", "0.001"}, Open: true,
			Summary: "Where inner=exact stops.",
		},
		field: number(func(m *Method) *float64 { return &m.InnerTol }, wantPositive, terms.InRange), idle: idleInnerTol,
	},
	{
		Key: Key{
			Name: "ridge", Title: "Ridge", Default: "0", Values: []string{"0", "1e-6", "1e-5", "0.0001", "0.001", "0.01", "0.1", "1", "10", "100"}, Open: true,
			Summary: "Adds γI to M₂. The paper's theorems need M₂ to be invertible, and τAAᵀ alone seldom is.",
		},
		field: number(func(m *Method) *float64 { return &m.Ridge }, "0, or "+wantPositive, zeroOrInRange),
	},
	{
		Key: Key{
			Name: "overstep", Title: "Overstep", Default: "1", Values: []string{"0.1", "0.2", "0.5", "1", "1.1", "1.2", "1.3", "1.4", "1.5", "2", "3", "5", "10"}, Open: true,
			Summary: "Divides M₂. Over 1 it breaks the step condition on purpose, to show what the condition is for.",
		},
		field: number(func(m *Method) *float64 { return &m.Overstep }, wantPositive, terms.InRange),
	},
	{
		Key: Key{
			Name: "relax", Title: "Relax", Default: "1", Values: []string{"0.5", "0.8", "1", "1.2", "1.4", "1.5", "1.6", "1.8", "1.9", "1.95"}, Open: true,
			Summary: "ρ, between 0 and 2; 1 is the plain step.",
		},
		field: number(func(m *Method) *float64 { return &m.Relax }, "a number between 0 and 2", func(v float64) bool { return terms.InRange(v) && v < 2 }),
	},
	{
		Key:   Key{Name: "accel", Title: "Accel", Default: "0", Open: true, Summary: "γ, at most f's modulus of strong convexity; 0 is off."},
		field: number(func(m *Method) *float64 { return &m.Accel }, "0, or "+wantPositive, zeroOrInRange),
	},
	{
		Key:   Key{Name: "restart", Title: "Restart", Default: "none", Values: []string{string(Halpern), "none"}, Summary: "Reflected Halpern steps, with restarts."},
		field: word(func(m *Method) *Restart { return &m.Restart }, "none"),
	},
	{
		Key: Key{
			Name: "form", Title: "Form", Default: string(FormPDHG), Values: []string{string(FormPDHG), string(FormADMM)},
			Summary: "Algorithm 1, in x and z, or Algorithm 2, in z, y and u. Both forms give the same iterates.",
		},
		field: word(func(m *Method) *Form { return &m.Form }, string(FormPDHG)),
	},
	{
		Key: Key{
			Name: "start", Title: "Start", Default: "zero", Values: []string{"zero", string(StartData)},
			Summary: "Where x starts: at 0, or at the data that the problem compares it with.",
		},
		field: word(func(m *Method) *Start { return &m.Start }, "zero"),
	},
	{
		Key: Key{
			Name: "seed", Title: "Run seed", Default: "0", Values: []string{"0", "1", "2", "3", "4", "5"}, Open: true,
			Summary: "Seeds the random choices of a method that makes some.",
		},
		field: whole(func(m *Method) *int { return &m.Seed }, 0, maxSeed), idle: idleSeed,
	},
}

// Keys describes every setting of a method.
func Keys() []Key {
	keys := make([]Key, len(methodKeys))
	for i, entry := range methodKeys {
		keys[i] = entry.Key
		keys[i].Values = entry.values()
	}
	return keys
}

func (k keyEntry) values() []string {
	if k.choices != nil {
		return choiceNames(k.choices())
	}
	return slices.Clone(k.Values)
}

func findKey(name string) (keyEntry, bool) {
	if at := slices.IndexFunc(methodKeys, func(k keyEntry) bool { return k.Name == name }); at >= 0 {
		return methodKeys[at], true
	}
	return keyEntry{}, false
}

// Value returns a setting as [Method.With] reads it, whether or not the name shows it.
// It returns "" for a key that has no effect on m.
func (m Method) Value(key string) string {
	entry, known := findKey(key)
	if m = m.Normalized(); !known || entry.isIdle(m) {
		return ""
	}
	return cmp.Or(entry.get(&m), entry.Default)
}

func (k keyEntry) isIdle(m Method) bool { return k.idle != nil && k.idle(m) != "" }

// parse sets the key, or says what it takes.
func (k keyEntry) parse(m *Method, text string) error {
	if !k.Open && !slices.Contains(k.values(), text) {
		return fmt.Errorf("unknown %s %q: use %s", cmp.Or(k.noun, k.Name), text, alternatives(k.values()))
	}
	if !k.set(m, text) {
		return k.refuse(quoteIfOdd(text))
	}
	return nil
}

func (k keyEntry) refuse(text string) error {
	return fmt.Errorf("%s=%s is not allowed: use %s", k.Name, text, k.want)
}
