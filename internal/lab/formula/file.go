package formula

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
)

const maxFileBytes = 1 << 16

// The keys of the fields that add to the objective. Each may repeat.
const (
	KeyUnknown    = "unknown"
	KeyConstraint = "subject-to"
)

const keyObjective = "objective"

// File is a formula file: an objective, with its names and settings.
type File struct {
	Path      string
	Objective string
	Fields    []Field // the other lines

	passages []passage
}

// Field is a line such as "lambda: 500", "let b = photo.png" or "subject to: x >= 0".
type Field struct {
	Line       int
	Key, Value string
}

// passage is the objective, a constraint or an unknown, with a piece for each of its lines.
type passage struct {
	key, text string
	pieces    []piece
}

// piece says where a passage stands in the file, from one of its bytes on.
type piece struct{ start, line, column int }

var (
	// A field is written "key: value", "key = value", or as the flag is.
	fieldPattern   = regexp.MustCompile(`^(?:--([\pL][\pL\d-]*)\s*[:=]?|(?i:(let|unknown|subject[ -]+to))\s*(?:[:\s]|$)|([\pL][\pL\d_-]*)\s*[:=])\s*`)
	commentPattern = regexp.MustCompile(`(^|\s)#.*`)
)

// ReadFile parses a formula file, and its objective. path is for messages.
func ReadFile(path string, r io.Reader) (*File, error) {
	f := &File{Path: path}
	data, err := io.ReadAll(io.LimitReader(text.UTF8(bufio.NewReader(r)), maxFileBytes+1))
	rest := strings.TrimSuffix(string(data), "\x1a")
	switch {
	case err != nil:
		return nil, err
	case text.IsBinary([]byte(rest)), len(data) > maxFileBytes:
		return nil, fmt.Errorf("%s is not a formula file, which is plain text of at most %d KiB; give data with --let NAME=FILE",
			safetext.Terminal(path), maxFileBytes>>10)
	}
	open := false
	for number := 1; rest != ""; number++ {
		var line string
		line, rest, _ = text.CutLine(rest)
		if open, err = f.addLine(line, number, open); err != nil {
			return nil, f.AtLine(number, err)
		}
	}
	clauses := map[string][]string{}
	for _, p := range f.passages {
		if p.key == keyObjective {
			f.Objective = p.text
			continue
		}
		if p.text == "" {
			return nil, f.AtLine(p.pieces[0].line, fmt.Errorf("%s has no value", p.key))
		}
		clauses[p.key] = append(clauses[p.key], p.text)
		f.Fields = append(f.Fields, Field{p.pieces[0].line, p.key, p.text})
	}
	if f.Objective == "" {
		return nil, f.AtLine(1, errors.New(`there is no objective: add a line such as "objective: sum_squares(x - b)"`))
	}
	_, err = Parse(Join(f.Objective, clauses[KeyUnknown], clauses[KeyConstraint]))
	if m, ok := errors.AsType[*Mistake](f.Locate(err)); ok { // it has no place in a line
		return nil, f.AtLine(1, m)
	}
	return f, f.Locate(err)
}

// addLine takes a line. open says whether it may continue the last passage, and the result whether the next may.
func (f *File) addLine(line string, number int, open bool) (bool, error) {
	line = strings.TrimRight(commentPattern.ReplaceAllString(strings.Map(plainSpace, line), ""), " \\")
	value := strings.TrimLeft(line, " ")
	switch {
	case value == "":
		return open, nil
	case strings.ContainsRune(line, utf8.RuneError):
		return false, errors.New("this line is not in UTF-8: save the file again with that encoding")
	case strings.ContainsFunc(line, unicode.IsControl):
		return false, fmt.Errorf("%s holds control characters: save the file as plain text", text.Quote(value))
	}
	key := ""
	if match := fieldPattern.FindStringSubmatch(value); match != nil && !strings.HasPrefix(value[len(match[0])-1:], "==") {
		key, value = strings.ToLower(match[1]+match[2]+match[3]), value[len(match[0]):]
	}
	objective := slices.IndexFunc(f.passages, func(p passage) bool { return p.key == keyObjective })
	compares := func(text string) bool { return strings.ContainsAny(text, "<>=≤≥") }
	switch last := len(f.passages) - 1; {
	case key == keyObjective && objective >= 0:
		return false, fmt.Errorf("the objective began on line %d: keep one, and start a comment with #", f.passages[objective].pieces[0].line)
	case key == keyObjective, key == "" && !open && objective < 0:
		f.passages = append(f.passages, passage{key: keyObjective})
	case key == KeyUnknown:
		f.passages = append(f.passages, passage{key: key})
	case strings.HasPrefix(key, "subject") && strings.HasSuffix(key, "to"), key == "" && open && compares(value) && f.passages[last].key == KeyConstraint && compares(f.passages[last].text):
		f.passages = append(f.passages, passage{key: KeyConstraint})
	case key != "":
		f.Fields = append(f.Fields, Field{number, key, value})
		return false, nil
	case !open:
		return false, fmt.Errorf(`%s is neither "let NAME = VALUE" nor "SETTING: VALUE"; start a comment with #`, text.Quote(value))
	}
	p, bare := &f.passages[len(f.passages)-1], Unquote(value)
	if p.text != "" {
		p.text += " "
	}
	column := utf8.RuneCountInString(line[:len(line)-len(value)+strings.Index(value, bare)]) + 1
	p.pieces = append(p.pieces, piece{len(p.text), number, column})
	p.text += bare
	return p.key != KeyUnknown, nil
}

// plainSpace undoes tabs and what word processors put for spaces.
func plainSpace(r rune) rune {
	switch {
	case r == '\t', unicode.Is(unicode.Zs, r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}

// Unquote takes off the quotation marks that a shell would have needed.
func Unquote(value string) string {
	for _, marks := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}} {
		inside, opened := strings.CutPrefix(value, marks[0])
		if inside, closed := strings.CutSuffix(inside, marks[1]); opened && closed {
			return inside
		}
	}
	return value
}

// AtLine returns err as a mistake on a line of the file.
func (f *File) AtLine(line int, err error) error {
	return fmt.Errorf("%s:%d: %w", safetext.Terminal(f.Path), line, err)
}

// Locate gives a mistake in what the file says its line and column. Any other
// error is returned as it is, as it is if there is no file.
func (f *File) Locate(err error) error {
	m, ok := errors.AsType[*Mistake](err)
	if f == nil || !ok {
		return err
	}
	wrong := clauseAt(m.Source, m.Start)
	for _, p := range f.passages {
		before := map[string]string{KeyUnknown: "0; unknown ", KeyConstraint: "0; subject to "}[p.key]
		for _, c := range clausesOf(before + p.text) {
			if c.kind == wrong.kind && c.Start >= len(before) && (before + p.text)[c.Start:c.End] == m.Source[wrong.Start:wrong.End] {
				line, column := p.place(min(c.Start-len(before)+m.Start-wrong.Start, len(p.text)))
				return fmt.Errorf("%s:%d:%d: %s", safetext.Terminal(f.Path), line, column, m.Message)
			}
		}
	}
	return err
}

// place returns where a byte of the passage is in the file.
func (p passage) place(at int) (line, column int) {
	var in piece
	for _, next := range p.pieces {
		if next.start <= at {
			in = next
		}
	}
	return in.line, in.column + utf8.RuneCountInString(p.text[in.start:at])
}
