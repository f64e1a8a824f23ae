package lesson

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/syntax"
)

const (
	versionLine = "saddle lesson 3"
	maxRows     = 4
)

var (
	namePattern    = regexp.MustCompile(`^` + syntax.Word + `$`)
	headingPattern = regexp.MustCompile(`^\[\s*([A-Za-z]{2,})\s*\]\s*(.*)$`)
)

// field is a line "KEY: VALUE" or "KEY NAME: VALUE" above the first page.
type field struct {
	line             int
	key, name, value string
}

// Parse reads a lesson. Files that it names are looked for beside file. An
// error in the text is a [*Mistake] or [Mistakes].
func Parse(file string, r io.Reader) (*Lesson, error) { return whole(parse(file, r)) }

// whole refuses a lesson that has mistakes.
func whole(l *Lesson, err error) (*Lesson, error) {
	if err != nil {
		return nil, err
	}
	return l, nil
}

// parse goes on past mistakes, and returns them with what it could read.
func parse(file string, r io.Reader) (*Lesson, error) {
	l := &Lesson{File: file, studied: map[int]depth{}}
	lines, err := l.decode(r)
	if err != nil {
		return nil, err
	}
	if lines, err = l.skipVersion(lines); err != nil {
		return nil, err
	}
	end := slices.IndexFunc(lines, func(n line) bool { return headingPattern.MatchString(n.text) })
	if end < 0 {
		end = len(lines)
	}
	last := lines[len(lines)-1].number
	l.parseHeader(lines[1:end], lines[end-1].number)
	if len(l.Knobs) > 0 && len(l.Runs) > 0 { // else every page would be blamed for it
		l.parsePages(lines[end:], last)
	}
	if l.mistakes != nil {
		return l, l.mistakes
	}
	return l, nil
}

// skipVersion checks the version line, and returns the lines from it on.
func (l *Lesson) skipVersion(lines []line) ([]line, error) {
	at := slices.IndexFunc(lines, func(n line) bool { return n.text != "" })
	if at < 0 {
		return nil, l.mistake(1, "the file is empty; saddle lesson 1 --source prints a lesson to start from")
	}
	first := strings.Join(strings.Fields(strings.ToLower(lines[at].text)), " ")
	switch version, isLesson := strings.CutPrefix(first, "saddle lesson "); {
	case isLesson && slices.Contains([]string{"1", "2", "3"}, version):
		l.version = int(version[0] - '0')
		return lines[at:], nil
	case isLesson:
		return nil, l.mistake(lines[at].number, "this saddle reads lessons of versions 1 to 3, not %s; get a newer saddle", text.Quote(version))
	}
	return nil, l.mistake(lines[at].number, "a lesson begins with the line %q, not %s", versionLine, text.Quote(lines[at].text))
}

func (l *Lesson) parseHeader(lines []line, last int) {
	fields := l.splitFields(lines)
	// A line that could not be read may be the one that is missing, and may change the experiment.
	legible := l.mistakes == nil
	var missing []string
	for _, needed := range []string{"title: Why steps matter", "problem: tvl1", "knob τ: 0.01 [0.1] 1", "run PDHG: pdhg:tau={τ}"} {
		key := needed[:strings.IndexAny(needed, ": ")]
		if !slices.ContainsFunc(fields, func(f field) bool { return f.key == key }) {
			missing = append(missing, fmt.Sprintf("no %s; above its first page add a line such as %q", key, needed))
		}
	}
	if legible && missing != nil {
		l.complain(last, "the lesson has %s", strings.Join(missing, ". It has "))
	}
	// Names come first, so that any line may use them.
	for _, f := range fields {
		l.sound(f.line, l.declare(f))
	}
	if l.problemName == "" || len(l.Knobs) == 0 {
		return
	}
	if experiments := l.planExperiments(fields); l.mistakes == nil {
		l.Experiments = experiments
	}
	for _, f := range fields {
		l.sound(f.line, l.addRow(f))
	}
}

func (l *Lesson) splitFields(lines []line) []field {
	var fields []field
	for _, n := range lines {
		if n.text == "" {
			continue
		}
		head, value, found := strings.Cut(n.text, ":")
		key, name, _ := strings.Cut(strings.TrimSpace(head), " ")
		f := field{n.number, strings.ToLower(key), strings.TrimSpace(name), strings.TrimSpace(value)}
		if !found {
			l.complain(n.number, `%s is not "key: value"; text goes under a heading such as [read]`, text.Quote(n.text))
		} else if l.sound(n.number, f.check(fields, l.version)) {
			fields = append(fields, f)
		}
	}
	return fields
}

func (f field) check(earlier []field, version int) error {
	named := slices.Contains([]string{"knob", "run", "row"}, f.key)
	repeats := slices.Contains([]string{"run", "row", "file", problem.KeyLet}, f.key) || f.key == "knob" && version >= 3
	twin := slices.IndexFunc(earlier, func(e field) bool { return e.key == f.key })
	switch {
	case !named && !repeats && !isProblemFlag(f.key) && !slices.Contains([]string{"title", "summary", "problem", "tol", "max-iter"}, f.key):
		return fmt.Errorf("unknown key %s: use title, summary, problem, file, tol, max-iter, knob, run, row, or a problem's flag such as size", text.Quote(f.key))
	case named && f.name == "":
		return fmt.Errorf(`%s needs a name: write "%[1]s NAME: …"`, f.key)
	case !named && f.name != "":
		return fmt.Errorf(`%s takes no name: write "%[1]s: …"`, f.key)
	case f.value == "":
		return fmt.Errorf("%s has no value: give one after the colon, or remove the line", f.key)
	case twin >= 0 && !repeats:
		return fmt.Errorf("%s was given on line %d: keep one of the two", f.key, earlier[twin].line)
	}
	return nil
}

func (l *Lesson) declare(f field) error {
	switch f.key {
	case "title":
		l.Title = f.value
	case "problem":
		l.problemName = strings.ToLower(f.value)
	case "summary":
		l.Summary = f.value
	case "knob":
		if err := l.checkName(f.name); err != nil {
			return err
		}
		return l.addKnob(f.name, f.value)
	case "run":
		if err := l.checkName(f.name); err != nil {
			return err
		}
		if len(l.Runs) == lab.MaxRuns {
			return fmt.Errorf("a lesson has at most %d runs: remove one", lab.MaxRuns)
		}
		l.Runs, l.runLines = append(l.Runs, f.name), append(l.runLines, f.line)
	}
	return nil
}

func (l *Lesson) checkName(name string) error {
	switch {
	case !namePattern.MatchString(name):
		return fmt.Errorf("%s cannot be a name: use one word of letters and digits that begins with a letter", text.Quote(name))
	case l.Knobs.index(name) >= 0 || slices.Contains(l.words, name) || slices.Contains(l.Runs, name) || slices.Contains(reserved, name):
		return fmt.Errorf("the name %s is taken: choose another", name)
	}
	return nil
}

func (l *Lesson) addRow(f field) error {
	if f.key != "row" {
		return nil
	}
	if len(l.rows) == maxRows {
		return fmt.Errorf("a lesson has at most %d rows: remove one", maxRows)
	}
	value, err := l.compile(f.value, measured)
	if err == nil {
		l.rows = append(l.rows, row{f.name, value})
	}
	return err
}
