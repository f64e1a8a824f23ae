package theme

import (
	"io"
	"strings"
	"testing"
)

func TestReadLight(t *testing.T) {
	const attributes = "\x1b[?62;22c"
	for answer, want := range map[string]bool{
		"\x1b]11;rgb:ffff/fcfc/f0f0\a" + attributes:     true,
		"\x1b]11;rgb:1c1c/1c1c/1c1c\x1b\\" + attributes: false,
		"\x1b]11;rgb:fd/f6/e3\a" + attributes:           true,
		attributes:                                      false,
	} {
		in := strings.NewReader(answer + "q")
		got := readLight(in)
		if rest, _ := io.ReadAll(in); got != want || string(rest) != "q" {
			t.Errorf("%q: got %v and left %q, want %v and q", answer, got, rest, want)
		}
	}
}
