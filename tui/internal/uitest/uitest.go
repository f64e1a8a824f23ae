// Package uitest holds what the tests of screens and widgets share. Only tests import it.
package uitest

import (
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Mode is one kind of terminal.
type Mode struct {
	Name    string
	Profile termenv.Profile
	theme.Options
}

// Modes lists every colour depth, with and without ASCII, on both backgrounds between them.
func Modes() []Mode {
	return []Mode{
		{"true colour", termenv.TrueColor, theme.Options{}},
		{"true colour, ASCII, light", termenv.TrueColor, theme.Options{ASCII: true, Light: true}},
		{"256 colours, light", termenv.ANSI256, theme.Options{Light: true}},
		{"16 colours", termenv.ANSI, theme.Options{}},
		{"16 colours, ASCII", termenv.ANSI, theme.Options{ASCII: true}},
		{"no colour, light", termenv.Ascii, theme.Options{Light: true}},
		{"no colour, ASCII", termenv.Ascii, theme.Options{ASCII: true}},
	}
}

// Renderer returns a renderer for the mode that belongs to no real terminal.
func (m Mode) Renderer() *lipgloss.Renderer {
	r := lipgloss.NewRenderer(io.Discard)
	r.SetColorProfile(m.Profile)
	r.SetHasDarkBackground(!m.Light)
	return r
}

// Theme returns the mode's theme.
func (m Mode) Theme() *theme.Theme { return theme.New(m.Renderer(), m.Options) }

// Themes returns the theme of every mode; the first is true colour.
func Themes() []*theme.Theme {
	var themes []*theme.Theme
	for _, m := range Modes() {
		themes = append(themes, m.Theme())
	}
	return themes
}

var (
	style = regexp.MustCompile("\x1b\\[[0-9;]*m")
	// tooRich matches a colour that a terminal of each depth cannot show.
	tooRich = map[theme.Depth]*regexp.Regexp{
		theme.NoColor:   regexp.MustCompile("\x1b\\[([0-9]+;)*([349]|10)[0-8][;m]"),
		theme.Colors16:  regexp.MustCompile("\x1b\\[([0-9]+;)*[34]8;"),
		theme.Colors256: regexp.MustCompile("\x1b\\[([0-9];|2[27];|[34]9;)*([34]8;5;[0-9]+;)?[34]8;2;"),
	}
)

// CheckBlock fails the test unless view is exactly w×h, holds no control
// character other than styles, and uses only what the theme's terminal can show.
func CheckBlock(t testing.TB, th *theme.Theme, view string, w, h int) {
	t.Helper()
	plain := style.ReplaceAllString(view, "")
	lines := strings.Split(plain, "\n")
	if len(lines) != h {
		t.Fatalf("got %d lines, want %d×%d:\n%s", len(lines), w, h, plain)
	}
	for y, line := range lines {
		if got := ansi.StringWidth(line); got != w {
			t.Fatalf("line %d is %d wide, want %d×%d:\n%s", y, got, w, h, plain)
		}
		for _, r := range line {
			if r < ' ' || r >= ansi.DEL && r < 0xa0 || th.ASCII && r >= utf8.RuneSelf {
				t.Fatalf("line %d holds %q:\n%s", y, r, plain)
			}
		}
	}
	if pattern := tooRich[th.Depth]; pattern != nil && pattern.MatchString(view) {
		t.Fatalf("the view holds %q, a colour that depth %d lacks", pattern.FindString(view), th.Depth)
	}
}

// Key returns the press of a key, given as tea.KeyMsg spells it.
func Key(name string) tea.KeyMsg { return keys.Press(name) }
