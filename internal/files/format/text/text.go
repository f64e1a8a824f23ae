// Package text holds what the readers of text formats share: encodings, line
// ends and the spelling of numbers.
package text

import (
	"bufio"
	"bytes"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/saddle/saddle/internal/files/safetext"
)

// NoLineEnd is the note for a file that only a count could show to be whole.
const NoLineEnd = "the last line has no line end; if the file was cut short, its last number is wrong"

// UTF8 returns the contents of r without a byte-order mark, converted from
// UTF-16 or UTF-32 if need be. Any other bytes pass unchanged.
func UTF8(r *bufio.Reader) io.Reader {
	head, _ := r.Peek(64) // an error comes back with the next read
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(r)
	}
	for ; bytes.HasPrefix(head, []byte("\ufeff")); head = head[3:] {
		_, _ = r.Discard(3)
	}
	return r
}

func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), mostlyZero(head, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostlyZero(head, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// mostlyZero spots UTF-16 with no mark: the high byte of each digit is zero.
func mostlyZero(head []byte, high int) bool {
	zeros := 0
	for i := 0; i+1 < len(head); i += 2 {
		if head[i+high] == 0 && head[i+1-high] != 0 {
			zeros++
		}
	}
	return zeros > len(head)/4
}

// IsBinary reports whether head holds control bytes that no text does.
func IsBinary(head []byte) bool {
	const escape, endOfFile = 0x1b, 0x1a
	for _, b := range head {
		if b < '\t' || b > '\r' && b < ' ' && b != escape && b != endOfFile {
			return true
		}
	}
	return false
}

// CutLine splits data at its first LF, CRLF or CR.
func CutLine[T string | []byte](data T) (line, rest T, found bool) {
	for i := range len(data) {
		switch {
		case data[i] > '\r':
		case data[i] == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return data[:i], data[i+2:], true
		case data[i] == '\r', data[i] == '\n':
			return data[:i], data[i+1:], true
		}
	}
	return data, data[len(data):], false
}

// Quote returns a short, printable excerpt of a file, for a message.
func Quote(s string) string { return `"` + safetext.Terminal(excerpt(s, 32)) + `"` }

func excerpt(s string, most int) string {
	if utf8.RuneCountInString(s) > most {
		return string([]rune(s[:min(len(s), utf8.UTFMax*most)])[:most-1]) + "…"
	}
	return s
}

// MostListed is how many names List spells out.
const MostListed = 12

// List joins names from a file as "a, b and c", for a message.
func List(names []string) string {
	shown := make([]string, min(len(names), MostListed))
	for i := range shown {
		shown[i] = safetext.Terminal(excerpt(names[i], 80))
	}
	if more := len(names) - len(shown); more > 0 {
		shown = append(shown, strconv.Itoa(more)+" more")
	}
	if last := len(shown) - 1; last > 0 {
		return strings.Join(shown[:last], ", ") + " and " + shown[last]
	}
	return strings.Join(shown, "")
}
