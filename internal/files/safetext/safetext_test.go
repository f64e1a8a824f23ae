package safetext

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/saddle/saddle/internal/testing/testenv"
)

var spellings = []struct{ text, terminal, shell string }{
	{"scans/größe-2.png", "scans/größe-2.png", "scans/größe-2.png"},
	{"admm:tau=0.1,p=2", "admm:tau=0.1,p=2", "admm:tau=0.1,p=2"},
	{"", "", "''"},
	{"it's $HOME *", "it's $HOME *", `'it'\''s $HOME *'`},
	{`~\a`, `~\a`, `'~\a'`},
	{"\x1b[2J'", `\x1b[2J'`, `$'\033[2J\047'`},
	{"a\n1\xff", `a\n1\xff`, `$'a\0121\377'`},
	{"\u202e\u009b", `\u202e\u009b`, `$'\342\200\256\302\233'`},
}

func TestSpellings(t *testing.T) {
	for _, c := range spellings {
		if terminal, shell := Terminal(c.text), Shell(c.text); terminal != c.terminal || shell != c.shell {
			t.Errorf("%q: got %s and %s, want %s and %s", c.text, terminal, shell, c.terminal, c.shell)
		}
	}
}

func TestBashReadsEachWordBack(t *testing.T) {
	var words []string
	for _, c := range spellings {
		words = append(words, c.text)
	}
	for b := 1; b < 256; b++ {
		words = append(words, string([]byte{byte(b)}), string([]byte{'\t', byte(b), '7'}))
	}
	script := `printf '%s\0'`
	for _, word := range words {
		script += " " + Shell(word)
	}
	out, err := exec.Command(testenv.Program(t, "bash"), "-c", script).Output()
	if got := strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00"); err != nil || !slices.Equal(got, words) {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzNoControlSurvives(f *testing.F) {
	for _, c := range spellings {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, s string) {
		for _, safe := range []string{Terminal(s), Shell(s)} {
			if !utf8.ValidString(safe) || strings.ContainsFunc(safe, unicode.IsControl) || Terminal(safe) != safe {
				t.Fatalf("%q became %q", s, safe)
			}
		}
	})
}
