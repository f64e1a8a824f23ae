package editor

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/lipgloss"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/layout"
)

const (
	widest     = 104
	prompt     = "min "
	splitLines = 3 // that a plan begins with
)

var clauseWords = regexp.MustCompile(`;(\s*unknown\b)?|\bsubject\s+to\b`)

// View keeps one height while the text fits two lines, so that the box stays still under the typing.
func (e *editor) View(w, h int) string {
	th := e.Theme
	panel := layout.Panel{Title: "Formula", Note: e.spec.Kind().Title, Focused: true, Padded: true}
	innerW, innerH := panel.Inner(w, h)
	width := min(innerW, widest)
	rule := []string{th.Faint.Render(strings.Repeat("─", width))}

	text := e.textLines(width, max(innerH/3, 2))
	help := slices.Concat(rule, []string{e.choiceLine(width)}, padded(e.helpLines(width), 2), padded(e.nameLines(width), 2))
	const verdictLines, fewest = 7, 2
	help = help[:max(min(len(help), innerH-len(text)-1-fewest), 0)]
	verdict := padded(e.verdictLines(width), max(min(verdictLines, innerH-len(text)-1-len(help)), 1))
	lines := slices.Concat(text, rule, verdict, help)
	return panel.Render(th, strings.Join(lines, "\n"), width+w-innerW, min(len(lines), innerH)+h-innerH)
}

// padded cuts or fills lines to n.
func padded(lines []string, n int) []string {
	return append(lines, make([]string, max(n-len(lines), 0))...)[:n]
}

// textLines draws at most h lines of the text, with the cursor among them, and notes each cell's place in it.
func (e *editor) textLines(w, h int) []string {
	th, text, styles := e.Theme, append(slices.Clone(e.line.text), ' '), e.styles()
	var lines []string
	var places [][]int
	cursorLine := 0
	for start := 0; start < len(text); {
		end := e.lineEnd(text, start, w-len(prompt))
		var b strings.Builder
		if b.WriteString(strings.Repeat(" ", len(prompt))); start == 0 {
			b.Reset()
			b.WriteString(th.Muted.Render(prompt))
		}
		cells := slices.Repeat([]int{start}, len(prompt))
		for from, at := start, start; at < end; at++ {
			cells = append(cells, slices.Repeat([]int{at}, layout.Width(th.Text(string(text[at]))))...)
			if at+1 == end || styles[at+1] != styles[at] {
				b.WriteString(styles[at].Render(th.Text(string(text[from : at+1]))))
				from = at + 1
			}
		}
		if e.line.at >= start {
			cursorLine = len(lines)
		}
		lines, places, start = append(lines, b.String()), append(places, cells), end
	}
	first := max(cursorLine+1-h, 0)
	last := min(first+h, len(lines))
	e.places = places[first:last]
	return padded(lines[first:last], max(last-first, 2))
}

// lineEnd returns where the line that begins at start breaks: after a clause or before a term if it can, or else after a space.
func (e *editor) lineEnd(text []rune, start, w int) int {
	space, term, clause, depth := 0, 0, 0, 0
	for at := start; at < len(text); at++ {
		switch text[at] {
		case '(':
			depth++
		case ')':
			depth--
		case '+':
			if depth <= 0 && at > start && clause == 0 {
				term = at
			}
		}
		if at > start && text[at-1] == ';' {
			clause = at
		}
		if w -= layout.Width(e.Theme.Text(string(text[at]))); w < 0 && at > start {
			for _, end := range []int{clause, term, space} {
				if end > start {
					return end
				}
			}
			return at
		}
		if text[at] == ' ' {
			space = at + 1
		}
	}
	return len(text)
}

// styles returns the style of each character, and of the cell after the last.
func (e *editor) styles() []*lipgloss.Style {
	th, text := e.Theme, e.line.text
	styles := slices.Repeat([]*lipgloss.Style{&th.Plain}, len(text)+1)
	paint := func(start, end int, style *lipgloss.Style) {
		for at := start; at < end; at++ {
			styles[at] = style
		}
	}
	unknowns := e.unknowns()
	for at := 0; at < len(text); at++ {
		word := line{text, at}
		start, end := word.word()
		name := string(text[start:end])
		if slices.ContainsFunc(unknowns, func(n problem.Name) bool { return n.Name == name }) {
			paint(start, end, &th.Bold)
		} else if _, isFunction := formula.Lookup(name); isFunction {
			paint(start, end, &th.Accent)
		}
		at = end
	}
	source := e.line.String()
	for _, at := range clauseWords.FindAllStringIndex(source, -1) {
		paint(utf8.RuneCountInString(source[:at[0]]), utf8.RuneCountInString(source[:at[1]]), &th.Muted)
	}
	if start, end, found := e.mistakeAt(); found && !e.unfinished() {
		wrong := th.Bad.Underline(true)
		paint(start, end, &wrong)
	}
	cursor := th.Plain.Reverse(true)
	styles[e.line.at] = &cursor
	return styles
}

// unfinished reports a mistake that is only the text's end, or the word being typed.
func (e *editor) unfinished() bool {
	start, end, found := e.mistakeAt()
	return found && !e.entered && (start == end || end == e.line.at && end-start < 16 && len(e.choices()) > 0 && inWord(e.line.text[end-1]))
}

func (e *editor) verdictLines(w int) []string {
	th := e.Theme
	if err := e.verdict.err; err != nil {
		message := err.Error()
		if m, ok := errors.AsType[*formula.Mistake](err); ok {
			message = m.Message
		}
		if start, end, _ := e.mistakeAt(); e.unfinished() && end > start {
			message = "tab completes " + e.choices()[e.chosen].name
		}
		if e.unfinished() || !e.checked() {
			return layout.Paragraph(th, th.Muted, "… "+safetext.Terminal(message), w)
		}
		return layout.Paragraph(th, th.Bad, "✗ "+safetext.Terminal(message), w)
	}
	var lines []string
	for _, warning := range e.verdict.warnings {
		lines = append(lines, layout.Paragraph(th, th.Warn, "! "+safetext.Terminal(warning), w)...)
	}
	for i, text := range e.verdict.plan {
		style := th.Muted
		if i < splitLines && len(e.verdict.plan) > splitLines {
			style = th.Accent
		}
		lines = append(lines, layout.Paragraph(th, style, text, w)...)
	}
	return lines
}

// choiceLine lists the completions, scrolled so that the chosen one shows.
func (e *editor) choiceLine(w int) string {
	th, choices := e.Theme, e.choices()
	_, explained := e.explained()
	start, end := e.line.word()
	var cells []string
	first, used := 0, 0
	for i, c := range choices {
		style := th.Muted
		if i == e.chosen && explained && (end > start || e.browsing) {
			style = th.Selected
		}
		cells = append(cells, style.Render(" "+c.name+" "))
		if i <= e.chosen {
			for used += layout.Width(cells[i]); used > w-1 && first < i; first++ {
				used -= layout.Width(cells[first])
			}
		}
	}
	return layout.Clip(th, strings.Join(cells[first:], ""), w)
}

func (e *editor) helpLines(w int) []string {
	th := e.Theme
	c, found := e.explained()
	if !found {
		return layout.Paragraph(th, th.Muted, "Add terms with weights of 0 or more. Inside a term: e + e, w * e, A @ e, e[1:], grad(e). After a ; come subject to x >= 0, or unknown w = grad(x).", w)
	}
	return layout.Paragraph(th, th.Plain, c.signature+": "+c.help, w)
}

func (e *editor) nameLines(w int) []string {
	th := e.Theme
	lines := []string{""}
	for _, n := range e.names() {
		item, last := th.Bold.Render(n.Name)+" "+th.Muted.Render(th.Text(n.Shape))+"   ", &lines[len(lines)-1]
		if *last != "" && layout.Width(*last+item)-3 > w {
			lines = append(lines, item)
		} else {
			*last += item
		}
	}
	return lines
}
