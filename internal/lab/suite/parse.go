package suite

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
)

const (
	maxBytes   = 4 << 20
	maxEntries = 4096
)

// Parse reads a suite whose paths start from folder. An error names the line.
func Parse(name, folder string, r io.Reader) (Suite, error) {
	data, err := io.ReadAll(io.LimitReader(text.UTF8(bufio.NewReader(r)), maxBytes+1))
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err == nil && (len(data) > maxBytes || slices.Contains(data, 0)) {
		err = errors.New("it is not a text file of problems")
	}
	if err != nil {
		return Suite{}, fmt.Errorf("cannot read the suite %s: %w", safetext.Shell(name), err)
	}
	s, lineOf := Suite{Name: name}, map[string]int{}
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(data)), "\n") {
		entries, err := parseLine(line, folder)
		for _, e := range entries {
			if first := lineOf[e.Name]; first > 0 {
				err = fmt.Errorf("%s is on line %d too: give each problem once", text.Quote(e.Name), first)
			}
			lineOf[e.Name] = i + 1
		}
		if s.Entries = append(s.Entries, entries...); len(s.Entries) > maxEntries {
			err = fmt.Errorf("a suite has at most %d problems", maxEntries)
		}
		if err != nil {
			return Suite{}, fmt.Errorf("%s, line %d: %w", safetext.Shell(name), i+1, err)
		}
	}
	if len(s.Entries) == 0 {
		return Suite{}, fmt.Errorf("the suite %s has no problem: write one to a line, such as tvl1 --size 64", safetext.Shell(name))
	}
	return s, nil
}

// split cuts a line into words as a shell would, up to any comment. A backslash
// is an ordinary character, as it is in a Windows path.
func split(line string) ([]string, error) {
	var words []string
	var quote rune
	inWord := false
	for _, r := range line {
		switch {
		case quote == 0 && unicode.IsSpace(r):
			inWord = false
			continue
		case !inWord && r == '#':
			return words, nil
		case !inWord:
			words, inWord = append(words, ""), true
		}
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"'):
			quote = r
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("a %c is not closed", quote)
	}
	return words, nil
}

// argument is a flag and its value, or with no key a file.
type argument struct {
	key, value string
	isSwitch   bool
}

// parseLine reads [LABEL:] PROBLEM [FILE...] [FLAG...], and returns an entry for each match of its globs.
func parseLine(line, folder string) ([]Entry, error) {
	words, err := split(line)
	if len(words) == 0 {
		return nil, err
	}
	label, labelled := strings.CutSuffix(words[0], ":")
	if labelled {
		words = words[1:]
	} else {
		label = ""
	}
	if len(words) == 0 {
		return nil, fmt.Errorf("%s is followed by no problem", text.Quote(label+":"))
	}
	if _, err := problem.Lookup(words[0]); err != nil {
		return nil, err
	}
	args, err := parseArguments(words[1:])
	if err != nil {
		return nil, err
	}
	matches, err := expand(args, folder)
	entries := make([]Entry, len(matches))
	for i, m := range matches {
		if entries[i], err = newEntry(words[0], m.args, folder); err != nil {
			return nil, err
		}
		if label != "" {
			entries[i].Name = strings.TrimSpace(label + " " + m.path)
		}
	}
	return entries, err
}

func parseArguments(words []string) ([]argument, error) {
	var args []argument
	for i := 0; i < len(words); i++ {
		flag, isFlag := strings.CutPrefix(words[i], "--")
		if !isFlag {
			args = append(args, argument{value: words[i]})
			continue
		}
		key, value, joined := strings.Cut(flag, "=")
		setting, known := flagNamed(key)
		switch {
		case !known && !slices.Contains(limitKeys, key):
			return nil, fmt.Errorf("a suite does not take --%s: use a problem's flags, or --%s", key, strings.Join(limitKeys, ", --"))
		case joined:
		case setting.Switch:
			value = "true"
		case i+1 == len(words):
			return nil, fmt.Errorf("--%s needs a value", key)
		default:
			i++
			value = words[i]
		}
		args = append(args, argument{key, value, setting.Switch})
	}
	return args, nil
}

func flagNamed(key string) (problem.Setting, bool) {
	for _, s := range problem.Flags() {
		if s.Key == key {
			return s, true
		}
	}
	return problem.Setting{}, false
}

func newEntry(name string, args []argument, folder string) (Entry, error) {
	e := Entry{Words: []string{name}, Spec: problem.Spec{Problem: name, Set: map[string]string{}}}
	for _, a := range args {
		e.Words = append(e.Words, a.words()...)
		if before, path := a.path(); path != "" && !filepath.IsAbs(path) {
			a.value = before + filepath.Join(folder, path)
		}
		switch setting, isSetting := flagNamed(a.key); {
		case a.key == "":
			e.Spec.Files = append(e.Spec.Files, a.value)
		case setting.Repeated && e.Spec.Set[a.key] != "":
			e.Spec.Set[a.key] += "\n" + a.value
		case isSetting:
			e.Spec.Set[a.key] = a.value
		default:
			set, err := parseLimit(a.key, a.value)
			if err != nil {
				return e, err
			}
			e.limits = append(e.limits, set)
		}
	}
	quoted := make([]string, len(e.Words))
	for i, word := range e.Words {
		quoted[i] = safetext.Shell(word)
	}
	e.Name = strings.Join(quoted, " ")
	// A formula file that cannot be read fails when it is built, as any other input does.
	if spec, err := e.Spec.Expanded(); err == nil {
		e.Spec = spec
	}
	return e, e.Spec.Validate()
}

func (a argument) words() []string {
	switch {
	case a.key == "":
		return []string{a.value}
	case a.isSwitch && a.value == "true":
		return []string{"--" + a.key}
	case a.isSwitch:
		return []string{"--" + a.key + "=" + a.value}
	}
	return []string{"--" + a.key, a.value}
}

var limitKeys = []string{"tol", "max-iter", "timeout", "optimum"}

func parseLimit(key, value string) (func(*lab.Goal), error) {
	x, err := strconv.ParseFloat(value, 64)
	finite := err == nil && !math.IsInf(x, 0) && !math.IsNaN(x)
	duration, err := time.ParseDuration(value)
	if err != nil {
		duration, err = time.ParseDuration(value + "s")
	}
	switch {
	case key == "tol" && finite && x >= 0:
		return func(g *lab.Goal) { g.Tol = x }, nil
	case key == "max-iter" && finite && x == math.Trunc(x) && x >= 1 && x <= math.MaxInt32:
		return func(g *lab.Goal) { g.MaxIter = int(x) }, nil
	case key == "timeout" && err == nil && duration >= 0:
		return func(g *lab.Goal) { g.Timeout = duration }, nil
	case key == "optimum" && finite:
		return func(g *lab.Goal) { g.Reference = lab.Given(x) }, nil
	}
	example := map[string]string{"tol": "1e-6", "max-iter": "5000", "timeout": "30s", "optimum": "88047.776"}[key]
	return nil, fmt.Errorf("--%s %s is not allowed: give a value such as %s", key, text.Quote(value), example)
}
