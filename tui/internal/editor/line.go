package editor

import (
	"slices"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab/formula"
)

// line is text with a cursor.
type line struct {
	text []rune
	at   int
}

func newLine(text string) line {
	var l line
	l.insert(text)
	return l
}

func (l *line) String() string { return string(l.text) }

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

// word returns the ends of the word that the cursor is in or beside.
func (l *line) word() (start, end int) {
	for start = l.at; start > 0 && inWord(l.text[start-1]); {
		start--
	}
	for end = l.at; end < len(l.text) && inWord(l.text[end]); {
		end++
	}
	return start, end
}

// insert types text. What cannot be shown is left out, and line ends become spaces.
func (l *line) insert(text string) {
	var typed []rune
	for _, r := range text {
		switch {
		case len(l.text)+len(typed) > formula.MaxLength: // one over, so that the limit is reported
		case unicode.IsSpace(r):
			typed = append(typed, ' ')
		case unicode.IsPrint(r) && !unicode.IsMark(r):
			typed = append(typed, r)
		}
	}
	l.text, l.at = slices.Insert(l.text, l.at, typed...), l.at+len(typed)
}

// cut removes what lies between two places, in either order.
func (l *line) cut(a, b int) {
	start, end := max(min(a, b), 0), min(max(a, b), len(l.text))
	l.text, l.at = slices.Delete(l.text, start, end), start
}

// wordAway returns the far end of the next word to the left (−1) or the right (+1).
func (l *line) wordAway(direction int) int {
	at := l.at
	for _, wanted := range []bool{false, true} {
		for next := at + min(direction, 0); next >= 0 && next < len(l.text) && inWord(l.text[next]) == wanted; next += direction {
			at += direction
		}
	}
	return at
}

// press applies a key, as a shell's prompt would.
func (l *line) press(key tea.KeyMsg) {
	if key.Type == tea.KeySpace || key.Type == tea.KeyRunes && !key.Alt {
		l.insert(string(key.Runes))
		return
	}
	switch key.String() {
	case "left", "ctrl+b":
		l.at = max(l.at-1, 0)
	case "right", "ctrl+f":
		l.at = min(l.at+1, len(l.text))
	case "ctrl+left", "alt+left", "alt+b":
		l.at = l.wordAway(-1)
	case "ctrl+right", "alt+right", "alt+f":
		l.at = l.wordAway(1)
	case "home", "ctrl+a":
		l.at = 0
	case "end", "ctrl+e":
		l.at = len(l.text)
	case "backspace", "ctrl+h":
		l.cut(l.at-1, l.at)
	case "delete", "ctrl+d":
		l.cut(l.at, l.at+1)
	case "ctrl+w", "alt+backspace":
		l.cut(l.wordAway(-1), l.at)
	case "ctrl+u":
		l.cut(0, l.at)
	case "ctrl+k":
		l.cut(l.at, len(l.text))
	}
}
