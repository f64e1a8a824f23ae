package formula

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
)

const maxFileBytes = 1 << 16

// File is a formula file: an objective, with its names and settings.
type File struct {
	Path      string
	Objective string
	Fields    []Field // the other lines

	pieces []piece // of the objective, one for each of its lines
}

// Field is a line such as "lambda: 500" or "let b = photo.png".
type Field struct {
	Line       int
	Key, Value string
}

// piece says where the objective stands in the file, from one of its bytes on.
type piece struct{ start, line, column int }

var (
	// A field is written "key: value", "key = value", or as the flag is.
	fieldPattern   = regexp.MustCompile(`^(?:--([\pL][\pL\d-]*)\s*[:=]?|(?i:(let))\s*[:\s]|([\pL][\pL\d_-]*)\s*[:=])\s*`)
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
	inObjective := false
	for number := 1; rest != ""; number++ {
		var line string
		line, rest, _ = text.CutLine(rest)
		if inObjective, err = f.addLine(line, number, inObjective); err != nil {
			return nil, f.AtLine(number, err)
		}
	}
	if f.Objective == "" {
		return nil, f.AtLine(1, errors.New(`there is no objective: add a line such as "objective: sum_squares(x - b)"`))
	}
	_, err = Parse(f.Objective)
	return f, f.Locate(err)
}

// addLine takes a line, and reports whether the next may continue the objective.
func (f *File) addLine(line string, number int, inObjective bool) (bool, error) {
	line = strings.TrimRight(commentPattern.ReplaceAllString(strings.Map(plainSpace, line), ""), " \\")
	value := strings.TrimLeft(line, " ")
	switch {
	case value == "":
		return inObjective, nil
	case strings.ContainsRune(line, utf8.RuneError):
		return false, errors.New("this line is not in UTF-8: save the file again with that encoding")
	case strings.ContainsFunc(line, unicode.IsControl):
		return false, fmt.Errorf("%s holds control characters: save the file as plain text", text.Quote(value))
	}
	key := ""
	if match := fieldPattern.FindStringSubmatch(value); match != nil {
		key, value = strings.ToLower(match[1]+match[2]+match[3]), value[len(match[0]):]
	}
	switch {
	case key != "" && key != "objective":
		f.Fields = append(f.Fields, Field{number, key, value})
		return false, nil
	case f.pieces != nil && key != "":
		return false, fmt.Errorf("the objective began on line %d: keep one, and start a comment with #", f.pieces[0].line)
	case f.pieces != nil && !inObjective:
		return false, fmt.Errorf(`%s is neither "let NAME = VALUE" nor "SETTING: VALUE"; start a comment with #`, text.Quote(value))
	case f.Objective != "":
		f.Objective += " "
	}
	bare := Unquote(value)
	column := utf8.RuneCountInString(line[:len(line)-len(value)+strings.Index(value, bare)]) + 1
	f.pieces = append(f.pieces, piece{len(f.Objective), number, column})
	f.Objective += bare
	return true, nil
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

// Locate gives a mistake in the file's objective its line and column. Any other
// error is returned as it is, as it is if there is no file.
func (f *File) Locate(err error) error {
	m, ok := errors.AsType[*Mistake](err)
	if f == nil || !ok || m.Source != f.Objective {
		return err
	}
	at := f.pieces[0]
	for _, p := range f.pieces {
		if p.start <= m.Start {
			at = p
		}
	}
	column := at.column + utf8.RuneCountInString(m.Source[at.start:m.Start])
	return fmt.Errorf("%s:%d:%d: %s", safetext.Terminal(f.Path), at.line, column, m.Message)
}
