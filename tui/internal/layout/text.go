// Package layout arranges styled text into blocks of an exact size.
//
// A block is a string of lines joined by newlines. Every function that takes a
// theme spells its text for that terminal first, since that changes widths. A
// size of zero or less gives the empty block.
package layout

import (
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/theme"
)

// Width returns the number of cells that one line takes.
func Width(line string) int {
	// Frames are mostly colour sequences, box characters and blocks. Counting
	// those directly is many times faster than finding grapheme clusters.
	n := 0
	for i := 0; i < len(line); {
		switch c := line[i]; {
		case c == ansi.ESC:
			end := strings.IndexByte(line[i:], 'm')
			if end < 0 {
				return ansi.StringWidth(line)
			}
			i += end + 1
		case c >= ' ' && c < ansi.DEL:
			i++
			n++
		default:
			r, size := utf8.DecodeRuneInString(line[i:])
			if !Narrow(r) {
				return ansi.StringWidth(line)
			}
			i += size
			n++
		}
	}
	return n
}

// Narrow reports whether r is one of the common characters known to take one cell.
func Narrow(r rune) bool {
	switch {
	case r >= '─' && r <= '◯', r >= '⠀' && r <= '⣿', r >= ' ' && r <= '~':
		return true
	case r >= '®' && r <= 'ʯ', r >= 'Α' && r <= 'ω', r >= 'ᴬ' && r <= 'ᵪ':
		return true
	}
	return r >= '‐' && r <= '‧' || r >= '‰' && r <= '›' || r >= '⁰' && r <= 'ₜ' || r >= '←' && r <= '⋿'
}

// Clip shortens a line to at most w cells, ending it in an ellipsis if it was longer.
func Clip(th *theme.Theme, line string, w int) string {
	line = th.Text(line)
	if Width(line) <= w {
		return line
	}
	if w <= 0 {
		return ""
	}
	if th.ASCII {
		return ansi.Truncate(line, w, "~")
	}
	return ansi.Truncate(line, w, "…")
}

// Left makes a line exactly w cells wide, with the text at the left.
func Left(th *theme.Theme, line string, w int) string {
	line = th.Text(line)
	n := Width(line)
	if n > w {
		line = Clip(th, line, w)
		n = Width(line)
	}
	return line + spaces(w-n)
}

// Right makes a line exactly w cells wide, with the text at the right.
func Right(th *theme.Theme, line string, w int) string {
	line = Clip(th, line, w)
	return spaces(w-Width(line)) + line
}

// Ends makes a line of w cells with one text at each end. The right one gives way.
func Ends(th *theme.Theme, left, right string, w int) string {
	left = Clip(th, left, w)
	room := w - Width(left)
	return left + Right(th, Clip(th, right, room-1), room)
}

// Wrap breaks text into lines of at most w cells. Style the lines afterwards,
// or use Paragraph: a style does not carry over a line break.
func Wrap(th *theme.Theme, text string, w int) []string {
	if w <= 0 || text == "" {
		return nil
	}
	var lines []string
	for paragraph := range strings.SplitSeq(th.Text(text), "\n") {
		line, used := "", 0
		for word := range strings.SplitSeq(paragraph, " ") {
			n := Width(word)
			if used > 0 && used+1+n <= w {
				line, used = line+" "+word, used+1+n
				continue
			}
			if used > 0 {
				lines = append(lines, line)
			}
			if n > w {
				pieces := strings.Split(ansi.Hardwrap(word, w, true), "\n")
				lines = append(lines, pieces[:len(pieces)-1]...)
				word = pieces[len(pieces)-1]
			}
			line, used = word, Width(word)
		}
		lines = append(lines, line)
	}
	return lines
}

// Styler is what a lipgloss.Style does to text.
type Styler interface{ Render(text ...string) string }

// Paragraph wraps text and styles each line.
func Paragraph(th *theme.Theme, style Styler, text string, w int) []string {
	lines := Wrap(th, text, w)
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }
