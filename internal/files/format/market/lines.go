package market

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

const maxLineBytes = 1 << 20

// lines steps through a file, splitting each line into fields without allocating.
type lines struct {
	*bufio.Scanner
	number       int
	fields       [][]byte
	unterminated bool // the file ends in the middle of the current line
}

func newLines(r io.Reader) *lines {
	in := &lines{Scanner: bufio.NewScanner(r)}
	in.Buffer(make([]byte, 1<<16), maxLineBytes)
	in.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		line, rest, found := text.CutLine(data)
		if len(data) == 0 || !atEOF && len(rest) == 0 { // a CR may yet be followed by LF
			return 0, nil, nil
		}
		in.unterminated = !found
		return len(data) - len(rest), line, nil
	})
	return in
}

func (in *lines) next() bool {
	if !in.Scan() {
		return false
	}
	in.number++
	in.fields = in.fields[:0]
	line, start := in.Bytes(), 0
	for i := 0; i <= len(line); i++ {
		if i == len(line) || line[i] <= ' ' {
			if i > start {
				in.fields = append(in.fields, line[start:i])
			}
			start = i + 1
		}
	}
	return true
}

// nextData skips blank lines and comments.
func (in *lines) nextData() bool {
	for in.next() {
		if len(in.fields) > 0 && !in.isComment() {
			return true
		}
	}
	return false
}

func (in *lines) isComment() bool { return in.fields[0][0] == '%' }

// errorf blames the current line, unless a failed read is what broke it.
func (in *lines) errorf(format string, args ...any) error {
	if err := in.failure(); err != nil {
		return err
	}
	return fmt.Errorf("line %d: %w", in.number, fmt.Errorf(format, args...))
}

func (in *lines) failure() error {
	if errors.Is(in.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is over %d bytes long; put one entry on each line", in.number+1, maxLineBytes)
	}
	return in.Err()
}

// endError explains why the file stopped before what was due.
func (in *lines) endError(due string) error {
	if err := in.failure(); err != nil {
		return err
	}
	return fmt.Errorf("%s is missing: %w", due, limits.ErrTruncated)
}
