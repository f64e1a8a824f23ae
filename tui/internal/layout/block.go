package layout

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/theme"
)

// Rect is a part of the screen, in cells.
type Rect struct{ X, Y, W, H int }

// Contains reports whether the cell at (x, y) is in r.
func (r Rect) Contains(x, y int) bool {
	return x >= r.X && x < r.X+r.W && y >= r.Y && y < r.Y+r.H
}

// Touches reports whether two one-line labels overlap or run into each other.
func (r Rect) Touches(other Rect) bool {
	return r.Y == other.Y && r.X <= other.X+other.W && other.X <= r.X+r.W
}

// Empty reports whether r has no cell.
func (r Rect) Empty() bool { return r.W <= 0 || r.H <= 0 }

// Fit cuts or pads a block to exactly w×h.
func Fit(th *theme.Theme, block string, w, h int) string {
	if w <= 0 || h <= 0 {
		return ""
	}
	return strings.Join(fitLines(th, block, w, h), "\n")
}

func fitLines(th *theme.Theme, block string, w, h int) []string {
	lines := make([]string, h)
	for i := range lines {
		var line string
		line, block, _ = strings.Cut(block, "\n")
		lines[i] = Left(th, line, w)
	}
	return lines
}

// Size returns the width of a block's longest line, and its number of lines.
func Size(block string) (w, h int) {
	for line := range strings.SplitSeq(block, "\n") {
		w, h = max(w, Width(line)), h+1
	}
	return w, h
}

// Center puts a block in the middle of w×h.
func Center(th *theme.Theme, block string, w, h int) string {
	block = th.Text(block)
	bw, bh := Size(block)
	margin := spaces((w - bw) / 2)
	above := strings.Repeat("\n", max((h-bh)/2, 0))
	return Fit(th, above+margin+strings.ReplaceAll(block, "\n", "\n"+margin), w, h)
}

// Message wraps text and centres each line in w×h, for a panel with nothing else to show.
func Message(th *theme.Theme, style Styler, text string, w, h int) string {
	lines := Paragraph(th, style, text, min(w, 64))
	for i, line := range lines {
		lines[i] = Center(th, line, w, 1)
	}
	return Center(th, strings.Join(lines, "\n"), w, h)
}

// Beside joins exact blocks of one height from left to right, skipping empty ones.
func Beside(blocks ...string) string {
	var columns [][]string
	height, size := 0, 0
	for _, block := range blocks {
		if block != "" {
			lines := strings.Split(block, "\n")
			columns = append(columns, lines)
			height, size = max(height, len(lines)), size+len(block)
		}
	}
	var b strings.Builder
	b.Grow(size)
	for y := range height {
		if y > 0 {
			b.WriteByte('\n')
		}
		for _, lines := range columns {
			if y < len(lines) {
				b.WriteString(lines[y])
			} else {
				b.WriteString(spaces(Width(lines[0])))
			}
		}
	}
	return b.String()
}

// Stack joins blocks from top to bottom, skipping empty ones.
func Stack(blocks ...string) string {
	var kept []string
	for _, block := range blocks {
		if block != "" {
			kept = append(kept, block)
		}
	}
	return strings.Join(kept, "\n")
}

// Join stacks a Joined panel under another, in place of that one's bottom edge.
func Join(above, below string) string { return above[:strings.LastIndexByte(above, '\n')+1] + below }

// Share returns the size of part i when total is split as evenly as possible into n parts.
func Share(total, n, i int) int { return (total*(i+1))/n - (total*i)/n }

// Overlay draws the exact block top over the exact block base, with its corner at (x, y).
func Overlay(base, top string, x, y int) string {
	lines := strings.Split(base, "\n")
	for i, line := range strings.Split(top, "\n") {
		if y+i < 0 || y+i >= len(lines) {
			continue
		}
		under := lines[y+i]
		rest := Width(under) - x - Width(line)
		left, right := ansi.Truncate(under, x, ""), ansi.TruncateLeft(under, x+Width(line), "")
		if Width(right) > rest { // a wide character straddles the edge
			right = " " + ansi.TruncateLeft(under, x+Width(line)+1, "")
		}
		lines[y+i] = left + ansi.ResetStyle + spaces(x-Width(left)) + line + right
	}
	return strings.Join(lines, "\n")
}

// Panel is a box with a title in its top edge.
type Panel struct {
	Title   string
	Note    string // at the right of the top edge, if there is room
	Foot    string // in the bottom edge, if there is room
	Focused bool
	Joined  bool // its top edge is also the bottom of a panel above; see Join
	Padded  bool // leave a blank column inside each side
}

// Inner returns the size of the body of a panel of w×h.
func (p Panel) Inner(w, h int) (int, int) {
	if p.Padded {
		w -= 2
	}
	return max(w-2, 0), max(h-2, 0)
}

// Render draws the panel around body, at exactly w×h.
func (p Panel) Render(th *theme.Theme, body string, w, h int) string {
	if w < 4 || h < 2 {
		return Fit(th, "", w, h)
	}
	border, ink, heading := lipgloss.RoundedBorder(), th.Faint, th.Bold
	if th.ASCII {
		border = lipgloss.ASCIIBorder()
	}
	if p.Joined {
		border.TopLeft, border.TopRight = border.MiddleLeft, border.MiddleRight
	}
	if p.Focused {
		ink, heading = th.Accent, th.Title
	}
	label := func(style Styler, text string, room int) string {
		if text == "" || Width(th.Text(text)) > room-2 {
			return ""
		}
		return " " + style.Render(th.Text(text)) + " "
	}
	edge := func(first, left, right, last string) string {
		rule := strings.Repeat(border.Top, w-2-Width(left)-Width(right))
		return ink.Render(first) + left + ink.Render(rule) + right + ink.Render(last)
	}
	title := label(heading, Clip(th, p.Title, w-4), w-2)
	note := label(th.Muted, p.Note, w-3-Width(title))

	left, right := ink.Render(border.Left), ink.Render(border.Right)
	if p.Padded {
		left, right = left+" ", " "+right
	}
	var b strings.Builder
	b.Grow(len(body) + h*64 + 8*w)
	b.WriteString(edge(border.TopLeft, title, note, border.TopRight))
	innerW, innerH := p.Inner(w, h)
	for _, line := range fitLines(th, body, innerW, innerH) {
		b.WriteByte('\n')
		b.WriteString(left)
		b.WriteString(line)
		b.WriteString(right)
	}
	b.WriteByte('\n')
	b.WriteString(edge(border.BottomLeft, "", label(th.Muted, p.Foot, w-2), border.BottomRight))
	return b.String()
}
