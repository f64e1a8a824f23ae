package problem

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

	generalHelp string    // the flag's help, where Help is for one problem
	isInput     bool      // it names the problem's data, which choosing other files replaces
	needs       string    // what to give for it to apply, where the input's name would not explain
	ladder      []float64 // a number's stops for the arrow keys, rising
	parse       parser
	unless      string          // the key of a setting that it does not go with
	when        func(Spec) bool // if set, what else must hold for it to apply
	inputs      input           // the inputs that it applies to; 0 means all
}

// parser checks a value and returns its usual spelling. Its error says what is
// allowed.
type parser func(text string) (string, error)

// auto is the value of a setting that is worked out from the input.
const auto = "auto"

func (s Setting) appliesTo(in input) bool { return s.inputs == 0 || s.inputs&in != 0 }

func (s Setting) only(in input) Setting {
	s.inputs = in
	return s
}

func (s Setting) without(key string) Setting {
	s.unless = key
	return s
}

func (s Setting) onlyIf(holds func(Spec) bool, needs string) Setting {
	s.when, s.needs = holds, needs
	return s
}

// goesWith reports whether the spec's other settings allow this one.
func (s Setting) goesWith(spec Spec) bool {
	return spec.Set[s.unless] == "" && (s.when == nil || s.when(spec))
}

func (s Setting) startingAt(value string) Setting {
	s.Default = value
	return s
}

func (s Setting) described(help string) Setting {
	s.generalHelp, s.Help = cmp.Or(s.generalHelp, s.Help), help
	return s
}

func (s Setting) advanced() Setting {
	s.Advanced = true
	return s
}

func (s Setting) needing(what string) Setting {
	s.needs = what
	return s
}

func (s Setting) asInput() Setting {
	s.isInput = true
	return s
}

func (s Setting) parsedBy(p parser) Setting {
	s.parse = p
	return s
}

// oneOf limits the setting to the choices, with the first as its default.
func (s Setting) oneOf(choices ...string) Setting {
	s.Choices, s.Default, s.parse = choices, choices[0], choice(choices)
	return s
}

// canonical checks text and returns its usual spelling.
func (s Setting) canonical(text string) (string, error) {
	if text == s.Default {
		return text, nil
	}
	value, err := s.parse(text)
	if mistake, ok := errors.AsType[*formula.Mistake](err); ok {
		return "", mistake // it points at the place
	}
	if err != nil {
		return "", fmt.Errorf("--%s %q: %w", s.Key, strings.ReplaceAll(text, "\n", " "), err)
	}
	return value, nil
}

// next returns the value one arrow key away from current.
func (s Setting) next(current string, direction int) string {
	switch {
	case len(s.Choices) > 0:
		n := len(s.Choices)
		return s.Choices[(slices.Index(s.Choices, current)+direction+n)%n]
	case s.Key == KeySeed:
		seed, _ := strconv.Atoi(current)
		return strconv.Itoa(max(seed+direction, 0))
	case len(s.ladder) == 0:
		return current
	}
	// Where auto is the default, it is the ladder's top rung.
	value, err := strconv.ParseFloat(current, 64)
	if err != nil {
		value = math.Inf(1)
	}
	i, found := slices.BinarySearch(s.ladder, value)
	if direction < 0 {
		i--
	} else if found {
		i++
	}
	switch {
	case i >= 0 && i < len(s.ladder):
		return formatNumber(s.ladder[i])
	case i > 0 && s.Default == auto:
		return auto
	}
	return current
}
