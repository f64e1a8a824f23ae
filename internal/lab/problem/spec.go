package problem

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/internal/lab/setting"
)

// Spec is a problem as a user asks for it. Its methods return changed copies.
// Spec{Problem: name} is that problem's default sample.
type Spec struct {
	Problem string   `json:"name"`
	Files   []string `json:"files,omitempty"`
	// Set holds the text of each setting that is not left at its default.
	Set map[string]string `json:"settings,omitempty"`

	file *formula.File // the formula file that Set was read from, if any
	own  *Kind         // a Go program's problem, which is not in the table
}

// Kind returns the spec's problem, with a Race that suits the input, or the
// zero Kind if there is no such problem.
func (s Spec) Kind() Kind {
	kind := s.entry()
	if kind.raceAt != nil {
		kind.Race = kind.raceAt(s.Size())
	}
	if !s.IsUsual() || s.Problem == inpaintName && s.Value(KeyLambda) != auto {
		if f, err := formula.Parse(s.Objective()); err == nil {
			kind.Formula = f.Notation()
		}
	}
	if !s.isOwn() { // its τ was chosen for its own formula
		kind.Race = untunedRace
	}
	return kind
}

func (s Spec) entry() Kind {
	kind, _ := s.lookup()
	return kind
}

func (s Spec) lookup() (Kind, error) {
	switch {
	case s.own != nil:
		return *s.own, nil
	case s.Problem == OwnName:
		return Kind{}, errors.New("only the Go program that posed this problem can solve it")
	}
	return Lookup(s.Problem)
}

// Settings returns the settings that apply to the spec's input, in menu order.
// A formula's clauses are there only once they are set, since its editor takes them.
func (s Spec) Settings() []Setting {
	return slices.DeleteFunc(s.applicable(), func(t Setting) bool { return t.Repeated && !t.Advanced && s.Set[t.Key] == "" })
}

func (s Spec) applicable() []Setting {
	in := s.source()
	settings := slices.DeleteFunc(s.entry().Settings(), func(t Setting) bool { return !t.AppliesTo(in) || !t.GoesWith(s.Set) })
	for i, t := range settings {
		settings[i] = s.adjusted(t)
	}
	return settings
}

// adjusted gives the size a worked formula's own default.
func (s Spec) adjusted(t Setting) Setting {
	if size := worked.Named(s.Set[KeySample]).Size; t.Key == KeySize && s.Problem == typedName && size > 0 {
		return t.StartingAt(strconv.Itoa(size))
	}
	return t
}

func (s Spec) setting(key string) (Setting, bool) {
	// Each frame asks many times, so this avoids building the whole list.
	t, found := setting.Find(s.entry().settings, key)
	if found && t.AppliesTo(s.source()) && t.GoesWith(s.Set) {
		return s.adjusted(t), true
	}
	return setting.Find(s.applicable(), key)
}

// Value returns the text of a setting, whether it is set or left at its
// default. It is empty for a setting that does not apply.
func (s Spec) Value(key string) string {
	t, applies := s.setting(key)
	if text, isSet := s.Set[key]; applies && isSet {
		return text
	}
	return t.Default
}

// number returns a valid spec's numeric setting, or 0 for auto.
func (s Spec) number(key string) float64 {
	v, _ := setting.ParseNumber(s.Value(key))
	return v
}

// lambda returns the value of λ in a formula.
func (s Spec) lambda() float64 { return cmp.Or(s.number(KeyLambda), 1) }

func (s Spec) isOn(key string) bool { return s.Value(key) == "true" }

// Size returns the size in force, or 0 if the input decides it.
func (s Spec) Size() int { return int(s.number(KeySize)) }

// With changes one setting, and drops any that no longer go with it. Empty text
// returns it to its default.
func (s Spec) With(key, text string) (Spec, error) {
	s, err := s.with(key, text)
	for _, t := range s.entry().settings {
		if s.Set[t.Key] != "" && !t.GoesWith(s.Set) {
			s = s.put(t.Key, "")
		}
	}
	return s, err
}

func (s Spec) with(key, text string) (Spec, error) {
	if text == "" {
		return s.put(key, ""), nil
	}
	t, applies := s.setting(key)
	if !applies {
		return s, s.refuse(key)
	}
	value, err := t.Canonical(text)
	if err != nil {
		return s, err
	}
	if value == t.Default && s.put(key, "").source() == s.put(key, value).source() {
		value = ""
	}
	return s.put(key, value), nil
}

func (s Spec) put(key, value string) Spec {
	set := map[string]string{}
	maps.Copy(set, s.Set)
	set[key] = value
	maps.DeleteFunc(set, func(_, v string) bool { return v == "" })
	if s.Set = set; len(set) == 0 {
		s.Set = nil
	}
	return s
}

// Step moves a setting as an arrow key does: up for 1 and down for −1.
func (s Spec) Step(key string, direction int) Spec {
	t, _ := s.setting(key)
	stepped, err := s.With(key, t.Next(s.Value(key), direction))
	if err != nil {
		return s
	}
	return stepped
}

// WithFiles changes the input to the given files, or with none to a sample. It
// drops the settings that were about the old input.
func (s Spec) WithFiles(files ...string) Spec {
	s.Files, s.file = slices.Clone(files), nil
	if s = s.put(KeySize, "").put(KeyNoise, ""); s.Problem == typedName {
		s.Set = nil // a formula file holds them all
	}
	for _, t := range append(slices.Clip(s.entry().settings), truthSetting) {
		if t.IsInput {
			s = s.put(t.Key, "")
		}
	}
	for key := range s.Set {
		if _, applies := s.setting(key); !applies {
			s = s.put(key, "")
		}
	}
	return s
}

// Validate reports a mistake in the spec itself. It reads no file.
func (s Spec) Validate() error {
	_, err := s.checked()
	return err
}

// checked returns a valid spec with its values in their usual spelling.
func (s Spec) checked() (Spec, error) {
	kind, err := s.lookup()
	if err != nil {
		return s, err
	}
	if err := kind.checkFileCount(len(s.Files)); err != nil && s.source() != fromTable {
		return s, err
	}
	if s.Problem == typedName && len(s.Files) > 0 {
		return s, nil // which settings apply depends on the file
	}
	for _, key := range slices.Sorted(maps.Keys(s.Set)) {
		switch text := s.Set[key]; {
		case text == "":
			return s, fmt.Errorf("--%s is empty: give it a value or leave it out", key)
		case s.ignores(key):
			t, _ := setting.Find(Flags(), key)
			_, err = t.Canonical(text)
		default:
			s, err = s.with(key, text)
		}
		if err != nil {
			return s, err
		}
	}
	if kind.check != nil {
		err = kind.check(s)
	}
	return s, err
}

// ignores reports a setting that does not apply but is let through, with a
// note, so that a script can give every problem the same size and seed.
func (s Spec) ignores(key string) bool {
	_, applies := s.setting(key)
	return !applies && (key == KeySize || key == KeySeed)
}

func (k Kind) checkFileCount(given int) error {
	switch {
	case given == 0 || given == len(k.Files):
		return nil
	case len(k.Files) == 0:
		return fmt.Errorf("%s takes no file: leave it out", k.Name)
	}
	return fmt.Errorf("%s takes %s, or no file for a sample, but got %d", k.Name, strings.Join(k.Files, " and "), given)
}

// refuse explains why a setting does not apply.
func (s Spec) refuse(key string) error {
	t, _ := setting.Find(s.entry().settings, key)
	switch names := owners(key); {
	case names == nil:
		return fmt.Errorf("there is no setting called %q", key)
	case !slices.Contains(names, s.Problem):
		return fmt.Errorf("--%s does not apply to %s, only to %s: leave it out", key, s.Problem, setting.Either(names))
	case s.Set[t.Unless] != "":
		return fmt.Errorf("--%s does not go with --%s: leave one of them out", key, t.Unless)
	case t.Needs != "":
		return fmt.Errorf("--%s goes only with %s", key, t.Needs)
	}
	return fmt.Errorf("--%s does not go with %s: leave one of them out", key, sourceNames[s.source()])
}
