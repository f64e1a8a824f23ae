package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/safetext"
)

// Mistake is something wrong in a lesson's file.
type Mistake struct {
	File string
	Line int
	Err  error
}

func (m *Mistake) Error() string {
	return fmt.Sprintf("%s:%d: %v", safetext.Terminal(m.File), m.Line, m.Err)
}

func (m *Mistake) Unwrap() error { return m.Err }

// Mistakes are those of one file, by line. As an error they give the first.
type Mistakes []*Mistake

func (ms Mistakes) Error() string {
	if len(ms) == 1 {
		return ms[0].Error()
	}
	return fmt.Sprintf("%v (and %d more, which saddle lesson --check lists)", ms[0], len(ms)-1)
}

// add notes a mistake, unless its line has one.
func (ms *Mistakes) add(m *Mistake) {
	if at, found := slices.BinarySearchFunc(*ms, m, func(a, b *Mistake) int { return cmp.Compare(a.Line, b.Line) }); !found {
		*ms = slices.Insert(*ms, at, m)
	}
}

func (l *Lesson) mistake(line int, format string, args ...any) *Mistake {
	return &Mistake{File: l.File, Line: line, Err: fmt.Errorf(format, args...)}
}

// complain notes a mistake in the text, and parsing goes on.
func (l *Lesson) complain(line int, format string, args ...any) {
	l.mistakes.add(l.mistake(line, format, args...))
}

// sound reports whether err is nil, and otherwise complains of it.
func (l *Lesson) sound(line int, err error) bool {
	if err != nil {
		l.complain(line, "%w", err)
	}
	return err == nil
}

// asMistakes returns the mistakes that err stands for, or none.
func asMistakes(err error) Mistakes {
	if m, ok := errors.AsType[*Mistake](err); ok {
		return Mistakes{m}
	}
	ms, _ := errors.AsType[Mistakes](err)
	return ms
}
