// Package setting describes one setting of a problem: its flag, its line of a
// menu, the values that it takes and when it applies. It knows no problem.
package setting

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
)

// Setting is one of a problem's settings: a flag, and a line of the menu.
type Setting struct {
	Key         string // the flag's name
	Label       string // for a menu
	Help        string
	Placeholder string // stands for the value in help
	Default     string
	Switch      bool     // a flag with no value, whose text is "true" or "false"
	Path        bool     // it names a file
	Repeated    bool     // the flag may be given again, and the text has a line for each time
	Advanced    bool     // seldom changed, and able to make a problem far larger
	Choices     []string // values to offer, and to cycle through

	GeneralHelp string    // the flag's help, where Help is for one problem
	IsInput     bool      // it names the problem's data, which choosing other files replaces
	Needs       string    // what to give for it to apply, where the input's name would not explain
	Ladder      []float64 // a number's stops for the arrow keys, rising
	Counts      bool      // the arrow keys add and take away 1
	Parse       Parser
	Unless      string            // the key of a setting that it does not go with
	When        func(Values) bool // if set, what else must hold for it to apply
	Sources     Source            // the inputs that it applies to; 0 means all
}

// Values holds the text of each setting that is not left at its default.
type Values = map[string]string

// Source is a set of the places that a problem's data can come from, a bit for each.
type Source int

// Auto is the value of a setting that is worked out from the input.
const Auto = "auto"

// Switch returns a setting that is off unless its flag is given.
func Switch(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Switch: true}.OneOf("false", "true")
}

// Path returns a setting that names a file.
func Path(key, label, help string) Setting {
	return Setting{Key: key, Label: label, Help: help, Placeholder: "FILE", Path: true, Advanced: true, Parse: AnyText}
}

// Index returns the place of the first setting with that key, or −1.
func Index(settings []Setting, key string) int {
	return slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key })
}

// Find returns the first setting with that key.
func Find(settings []Setting, key string) (Setting, bool) {
	if at := Index(settings, key); at >= 0 {
		return settings[at], true
	}
	return Setting{}, false
}

// AppliesTo reports whether the setting has a meaning for data from a source.
func (s Setting) AppliesTo(in Source) bool { return s.Sources == 0 || s.Sources&in != 0 }

// Only limits the setting to some sources.
func (s Setting) Only(in Source) Setting {
	s.Sources = in
	return s
}

// Without bars the setting beside another.
func (s Setting) Without(key string) Setting {
	s.Unless = key
	return s
}

// OnlyIf makes the setting depend on the others; needs says what to give.
func (s Setting) OnlyIf(holds func(Values) bool, needs string) Setting {
	s.When, s.Needs = holds, needs
	return s
}

// GoesWith reports whether the other settings allow this one.
func (s Setting) GoesWith(set Values) bool {
	return set[s.Unless] == "" && (s.When == nil || s.When(set))
}

// StartingAt changes the default.
func (s Setting) StartingAt(value string) Setting {
	s.Default = value
	return s
}

// Described gives the help for one problem.
func (s Setting) Described(help string) Setting {
	s.GeneralHelp, s.Help = cmp.Or(s.GeneralHelp, s.Help), help
	return s
}

// AsAdvanced sets Advanced.
func (s Setting) AsAdvanced() Setting {
	s.Advanced = true
	return s
}

// Needing sets Needs.
func (s Setting) Needing(what string) Setting {
	s.Needs = what
	return s
}

// AsInput sets IsInput.
func (s Setting) AsInput() Setting {
	s.IsInput = true
	return s
}

// ParsedBy changes the values that are allowed.
func (s Setting) ParsedBy(p Parser) Setting {
	s.Parse = p
	return s
}

// OneOf limits the setting to the choices, with the first as its default.
func (s Setting) OneOf(choices ...string) Setting {
	s.Choices, s.Default, s.Parse = choices, choices[0], choice(choices)
	return s
}

// Canonical checks text and returns its usual spelling.
func (s Setting) Canonical(text string) (string, error) {
	if text == s.Default {
		return text, nil
	}
	value, err := s.Parse(text)
	if mistake, ok := errors.AsType[*formula.Mistake](err); ok {
		return "", mistake // it points at the place
	}
	if err != nil {
		return "", fmt.Errorf("--%s %q: %w", s.Key, strings.ReplaceAll(text, "\n", " "), err)
	}
	return value, nil
}

// Next returns the value one arrow key away from current.
func (s Setting) Next(current string, direction int) string {
	switch {
	case len(s.Choices) > 0:
		n := len(s.Choices)
		return s.Choices[(slices.Index(s.Choices, current)+direction+n)%n]
	case s.Counts:
		n, _ := strconv.Atoi(current)
		return strconv.Itoa(max(n+direction, 0))
	case len(s.Ladder) == 0:
		return current
	}
	// Where auto is the default, it is the ladder's top rung.
	value, err := strconv.ParseFloat(current, 64)
	if err != nil {
		value = math.Inf(1)
	}
	i, found := slices.BinarySearch(s.Ladder, value)
	if direction < 0 {
		i--
	} else if found {
		i++
	}
	switch {
	case i >= 0 && i < len(s.Ladder):
		return FormatNumber(s.Ladder[i])
	case i > 0 && s.Default == Auto:
		return Auto
	}
	return current
}
