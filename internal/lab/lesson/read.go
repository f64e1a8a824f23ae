package lesson

import (
	"bufio"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
)

const maxBytes = 1 << 16

//go:embed builtin/*.txt
var builtinFiles embed.FS

func builtinNames() []string {
	names, _ := fs.Glob(builtinFiles, "builtin/*.txt") // the pattern is well formed
	slices.SortFunc(names, func(a, b string) int { return byNumber(numberOf(a), numberOf(b)) })
	return names
}

func numberOf(builtinName string) string {
	number, _, _ := strings.Cut(path.Base(builtinName), "-")
	return number
}

func isNumber(name string) bool { return name != "" && strings.Trim(name, "0123456789") == "" }

// Builtin returns the lessons in the binary, by their numbers, which start at 0. They must not be changed.
var Builtin = sync.OnceValue(func() []*Lesson {
	var lessons []*Lesson
	for i, name := range builtinNames() {
		l, err := Parse(path.Base(name), strings.NewReader(Source(i)))
		if err != nil {
			panic(err)
		}
		lessons = append(lessons, l)
	}
	return lessons
})

// Source returns the text of the built-in lesson with that index.
func Source(index int) string {
	data, _ := builtinFiles.ReadFile(builtinNames()[index]) // the name was just listed
	return string(data)
}

// Number reads a lesson's name as the index of a built-in lesson. A name that
// is not a whole number is a file's, and gives −1.
func Number(name string) (index int, err error) {
	if !isNumber(name) {
		return -1, nil
	}
	if n, err := strconv.Atoi(name); err == nil && n < len(builtinNames()) {
		return n, nil
	}
	return -1, fmt.Errorf("there is no lesson %s: give 0 to %d, or ./%[1]s for a file of that name", name, len(builtinNames())-1)
}

// Find returns the built-in lesson with that number, or reads the file of that name.
func Find(name string) (*Lesson, error) { return whole(find(name)) }

func find(name string) (*Lesson, error) {
	switch index, err := Number(name); {
	case err != nil:
		return nil, err
	case index >= 0:
		return Builtin()[index], nil
	}
	return read(name)
}

// Read parses the lesson in a file.
func Read(name string) (*Lesson, error) { return whole(read(name)) }

func read(name string) (*Lesson, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, unreadable(name, err)
	}
	defer file.Close() //nolint:errcheck // nothing was written
	return parse(name, file)
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w; give a lesson's text file or its number", safetext.Terminal(name), err)
}

// line is a line of a file that is not a comment.
type line struct {
	number int
	text   string // trimmed, and safe to print
	indent int
}

func (l *Lesson) decode(r io.Reader) ([]line, error) {
	data, err := io.ReadAll(io.LimitReader(text.UTF8(bufio.NewReader(r)), maxBytes+1))
	switch {
	case err != nil:
		return nil, unreadable(l.File, err)
	case len(data) > maxBytes:
		return nil, l.mistake(1, "a lesson holds at most %d KiB; save it as plain text, or split it in two", maxBytes>>10)
	}
	var lines []line
	for number, rest := 1, strings.TrimSuffix(string(data), "\x1a"); rest != ""; number++ {
		var raw string
		switch raw, rest, _ = text.CutLine(rest); {
		case text.IsBinary([]byte(raw)):
			return nil, l.mistake(number, "this is not plain text; save the lesson as a .txt file in UTF-8")
		case !utf8.ValidString(raw):
			return nil, l.mistake(number, "this line is not in UTF-8; save the file again with that encoding")
		}
		raw = strings.Map(plainSpace, strings.ReplaceAll(raw, "\t", "  "))
		if trimmed := strings.TrimSpace(raw); !strings.HasPrefix(trimmed, "#") {
			lines = append(lines, line{number, safetext.Terminal(trimmed), len(raw) - len(strings.TrimLeft(raw, " "))})
		}
	}
	return lines, nil
}

// plainSpace undoes what word processors put in place of spaces, and drops
// characters that take no room.
func plainSpace(r rune) rune {
	switch {
	case unicode.Is(unicode.Zs, r):
		return ' '
	case r == '\ufeff', r == '\u200b', r == '\u00ad':
		return -1
	}
	return r
}
