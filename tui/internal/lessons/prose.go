package lessons

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/charmbracelet/lipgloss"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/tui/internal/layout"
)

var (
	wordPattern     = regexp.MustCompile(`[\pL\pN_]+`)
	unbrokenPattern = regexp.MustCompile(`[^ ]+`)
	// A relation such as "τ = 0.1" stays on one line: its spaces are ties until
	// the text is wrapped.
	relationPattern = regexp.MustCompile(` ([=<>≤≥≽⪰≻]) `)
)

const tie = "\u00a0"

// prose is a page's text, wrapped, with the lines that each choice takes.
type prose struct {
	lines   []string
	choices []layout.Rect
}

func (p *prose) add(lines ...string) {
	if len(p.lines) > 0 && len(lines) > 0 {
		p.lines = append(p.lines, "")
	}
	p.lines = append(p.lines, lines...)
}

// prose sets the page in a column w wide.
func (c *class) prose(w int) prose {
	th := c.state.Theme
	var p prose
	if c.roomy {
		p.add(c.verdict(w)...)
	}
	paragraphs, whole := c.current().Text(c.Findings, c.At)
	for _, paragraph := range paragraphs {
		var lines []string
		if paragraph.Refuted != nil {
			lines = layout.Paragraph(th, th.Warn, "! The measurements do not bear this out:", w)
		}
		for i, line := range paragraph.Lines {
			if c.roomy && i > 0 && line.Formula != paragraph.Lines[i-1].Formula {
				lines = append(lines, "")
			}
			lines = append(lines, c.wrap(line, w)...)
		}
		p.add(lines...)
	}
	switch {
	case c.Err != nil:
		p.add(layout.Paragraph(th, th.Bad, safetext.Terminal(c.Err.Error()), w)...)
	case !whole:
		p.add(th.Muted.Render("Measuring…"))
	}
	c.addQuestion(&p, w)
	return p
}

func (c *class) wrap(line lesson.Line, w int) []string {
	if line.Formula {
		return c.formula(line, w)
	}
	// Each word is styled by itself, since a style does not carry over a line break.
	th := c.state.Theme
	var b strings.Builder
	for _, span := range line.Spans {
		switch run := slices.Index(c.Runs, span.Text); {
		case span.Measured:
			b.WriteString(th.Title.Render(span.Text))
		case span.Term && run >= 0:
			b.WriteString(c.runStyle(run).Bold(true).Render(span.Text))
		case span.Term:
			b.WriteString(unbrokenPattern.ReplaceAllStringFunc(tieSigns(span.Text), func(word string) string { return th.Bold.Render(word) }))
		default:
			b.WriteString(wordPattern.ReplaceAllStringFunc(span.Text, c.colourRun))
		}
	}
	lines := layout.Wrap(th, relationPattern.ReplaceAllString(b.String(), tie+"$1"+tie), w)
	for i, text := range lines {
		lines[i] = strings.ReplaceAll(text, tie, " ")
	}
	return lines
}

// tieSigns keeps a pair of signs, such as ⟨ ⟩, on one line.
func tieSigns(term string) string {
	if strings.ContainsFunc(term, unicode.IsLetter) {
		return term
	}
	return strings.ReplaceAll(term, " ", tie)
}

// formula indents a line, unless that would break it.
func (c *class) formula(line lesson.Line, w int) []string {
	th, text := c.state.Theme, ""
	for _, span := range line.Spans {
		text += th.Text(span.Text)
	}
	lines := layout.Paragraph(th, th.Accent, text, w)
	if layout.Width(text)+2 <= w && len(lines) > 0 {
		lines[0] = "  " + lines[0]
	}
	return lines
}

func (c *class) runStyle(run int) lipgloss.Style {
	return c.state.Theme.Style(c.state.Theme.Series(run))
}

func (c *class) colourRun(word string) string {
	if run := slices.Index(c.Runs, word); run >= 0 {
		return c.runStyle(run).Render(word)
	}
	return word
}
