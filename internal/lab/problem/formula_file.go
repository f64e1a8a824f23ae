package problem

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/setting"
)

// Expanded returns a spec that names a formula file as the settings which that
// holds, under any that the spec has. Any other spec is returned as it is.
func (s Spec) Expanded() (Spec, error) {
	if s.Problem != typedName || len(s.Files) != 1 {
		return s, nil
	}
	file, err := readFormulaFile(s.Files[0])
	if err != nil {
		return s, err
	}
	beside := func(name string) string {
		if name = filepath.FromSlash(name); filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(file.Path), name)
	}
	// What decides the input goes first, since it decides which settings apply.
	out := Spec{Problem: typedName, file: file}.put(KeyObjective, file.Objective).put(KeySample, s.Set[KeySample])
	order := func(f formula.Field) int { return -slices.Index([]string{KeyLet, shapeSetting.Key, KeySample}, f.Key) }
	seen := map[string]int{}
	for _, f := range slices.SortedStableFunc(slices.Values(file.Fields), func(p, q formula.Field) int { return order(p) - order(q) }) {
		if out, err = out.withField(f, seen, beside); err != nil {
			return s, file.AtLine(f.Line, err)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(s.Set)) {
		if flag, _ := setting.Find(Flags(), key); !flag.Repeated {
			out = out.put(key, s.Set[key])
		} else if out, err = out.WithBeside(key, s.Set[key], func(path string) string { return path }); err != nil {
			return s, err
		}
	}
	return out, nil
}

func readFormulaFile(path string) (*formula.File, error) {
	in, err := os.Open(path)
	var file *formula.File
	if err == nil {
		defer in.Close() //nolint:errcheck // nothing was written
		file, err = formula.ReadFile(path, in)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w; give a formula file, or the formula itself with --objective", safetext.Terminal(path), failure.Err)
	}
	return file, err
}

// withField applies a line of a formula file. seen holds the line of each thing set so far.
func (s Spec) withField(f formula.Field, seen map[string]int, beside func(string) string) (Spec, error) {
	if f.Key == "λ" {
		f.Key = KeyLambda
	}
	what := f.Key
	if f.Key == KeyLet {
		what, _, _ = strings.Cut(f.Value, "=")
		what = "the name " + strings.TrimSpace(what)
	} else {
		f.Value = formula.Unquote(f.Value)
	}
	t, known := setting.Find(s.entry().Settings(), f.Key)
	switch {
	case !known:
		var keys []string
		for _, t := range s.entry().Settings() {
			keys = append(keys, t.Key)
		}
		if nearest, near := formula.Nearest(f.Key, keys); near {
			return s, fmt.Errorf("unknown setting %s: did you mean %s?", text.Quote(f.Key), nearest)
		}
		return s, fmt.Errorf(`unknown setting %s: give a name its value as "let NAME = VALUE", and start a comment with #`, text.Quote(f.Key))
	case seen[what] > 0 && (f.Key == KeyLet || !t.Repeated):
		return s, fmt.Errorf("%s was given on line %d", what, seen[what])
	case f.Value == "" && t.Switch:
		f.Value = "true"
	case f.Value == "":
		return s, fmt.Errorf("%s has no value", f.Key)
	}
	if seen[what] = f.Line; f.Key == KeySample {
		_, err := t.Canonical(f.Value)
		return s.put(f.Key, f.Value), err // even the default, which tells a sample from a person's data
	}
	return s.WithBeside(f.Key, f.Value, beside)
}
