package export

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"
)

// Lengths are in ems of the table's own font, unless a comment says otherwise.
const (
	// lineWidth is the narrowest line of the article class, at 11 pt, in ems of the normal size.
	lineWidth = 32.8
	columnGap = 0.7
	leastText = 7.5 // the narrowest that a column of text is wrapped to
	pageLines = 36  // the most lines in one tabular, which cannot break across pages
)

// fontSize is a LaTeX size, with its em as a fraction of the normal one.
type fontSize struct {
	command string
	em      float64
}

var fontSizes = []fontSize{{`\normalsize`, 1}, {`\small`, 0.94}, {`\footnotesize`, 0.86}}

// latex writes tabulars that need no package and fit an article's page. A wide
// table gets a smaller font, then wrapped text, and then is split by columns; a
// long one is split by rows. The title and notes are comments, to make a caption of.
func (t Table) latex(out io.Writer) {
	if t.Title != "" {
		fmt.Fprintf(out, "%% %s\n", escapeLaTeX(t.Title))
	}
	natural := t.naturalWidths()
	size := fontSizes[len(fontSizes)-1]
	if i := slices.IndexFunc(fontSizes, func(s fontSize) bool { return totalWidth(natural) <= lineWidth/s.em }); i >= 0 {
		size = fontSizes[i]
	}
	room, separator := lineWidth/size.em, ""
	fmt.Fprintf(out, "{%s\\setlength{\\tabcolsep}{%gem}\n", size.command, columnGap/2)
	for _, part := range t.splitColumns(room) {
		limit := part.textLimit(room)
		for _, page := range part.splitRows(limit) {
			fmt.Fprint(out, separator)
			page.tabular(out, limit)
			separator = "\n\n\\medskip\n"
		}
	}
	fmt.Fprint(out, "}\n")
	for _, note := range t.Notes {
		fmt.Fprintf(out, "%% %s\n", escapeLaTeX(note))
	}
}

// tabular writes the table whole, wrapping the text that is wider than limit.
func (t Table) tabular(out io.Writer, limit float64) {
	alignment := ""
	for _, column := range t.Columns {
		if column.Numeric {
			alignment += "r"
		} else {
			alignment += "l"
		}
	}
	fmt.Fprintf(out, "\\noindent\\begin{tabular}{@{}%s@{}}\n\\hline\n", alignment)
	lines := t.aligned(func(column Column, text string) string {
		if column.Numeric || textWidth(text) <= limit {
			return escapeLaTeX(text)
		}
		lines := wrap(text, limit)
		for i, line := range lines {
			lines[i] = escapeLaTeX(line)
		}
		return `\begin{tabular}[t]{@{}l@{}}` + strings.Join(lines, `\\ \enspace `) + `\end{tabular}`
	})
	for j := len(t.Columns) - 2; j >= 0; j-- {
		if t.spans(j) {
			centred := "c"
			if j+2 == len(t.Columns) {
				centred += "@{}"
			}
			lines[0] = slices.Replace(lines[0], j, j+2, `\multicolumn{2}{`+centred+"}{"+strings.TrimSpace(lines[0][j])+"}")
		}
	}
	for i, line := range lines {
		fmt.Fprintf(out, "%s \\\\\n", strings.Join(line, " & "))
		if i == 0 {
			fmt.Fprintln(out, `\hline`)
		}
	}
	fmt.Fprint(out, "\\hline\n\\end{tabular}")
}

// spans reports whether a column's heading covers the next column too, which has none.
func (t Table) spans(j int) bool { return j+1 < len(t.Columns) && t.Columns[j+1].Name == "" }

func (t Table) naturalWidths() []float64 {
	widths := make([]float64, len(t.Columns))
	for j, column := range slices.Backward(t.Columns) {
		if widths[j] = textWidth(column.Name); t.spans(j) {
			widths[j] -= widths[j+1] + columnGap
		}
		for _, row := range t.Rows {
			widths[j] = max(widths[j], textWidth(row[j]))
		}
	}
	return widths
}

func totalWidth(widths []float64) float64 {
	total := -columnGap
	for _, width := range widths {
		total += width + columnGap
	}
	return total
}

// wrapped returns the columns' widths once their text is wrapped at limit.
func (t Table) wrapped(natural []float64, limit float64) []float64 {
	widths := slices.Clone(natural)
	for j, column := range t.Columns {
		if !column.Numeric {
			widths[j] = min(widths[j], limit)
		}
	}
	return widths
}

// textLimit returns the greatest width of text with which the table fits in room.
func (t Table) textLimit(room float64) float64 {
	natural, limit := t.naturalWidths(), room
	for limit > leastText && totalWidth(t.wrapped(natural, limit)) > room {
		limit = max(limit-0.25, leastText)
	}
	return limit
}

// splitColumns returns tables that fit in room, each starting with the first column.
func (t Table) splitColumns(room float64) []Table {
	widths := t.wrapped(t.naturalWidths(), leastText)
	if totalWidth(widths) <= room {
		return []Table{t}
	}
	var parts []Table
	for from := 1; from < len(t.Columns); {
		to := from + 1
		for end := to; end <= len(t.Columns) && widths[0]+columnGap+totalWidth(widths[from:end]) <= room; end++ {
			if end == len(t.Columns) || !t.Columns[end].Attached {
				to = end
			}
		}
		part := Table{Columns: slices.Concat(t.Columns[:1], t.Columns[from:to])}
		for _, row := range t.Rows {
			part.Rows = append(part.Rows, slices.Concat(row[:1], row[from:to]))
		}
		parts, from = append(parts, part), to
	}
	return parts
}

// splitRows returns tables that each fit on a page, with text wrapped at limit.
func (t Table) splitRows(limit float64) []Table {
	pages, used := []Table{{Columns: t.Columns}}, 0
	for _, row := range t.Rows {
		lines := 1
		for _, cell := range row {
			lines = max(lines, len(wrap(cell, limit)))
		}
		if used += lines; used > pageLines && used > lines {
			pages, used = append(pages, Table{Columns: t.Columns}), lines
		}
		page := &pages[len(pages)-1]
		page.Rows = append(page.Rows, row)
	}
	return pages
}

// wrap breaks text into lines no wider than limit, of which all but the first
// leave room for an indent. It breaks after a space or punctuation if it can.
func wrap(text string, limit float64) []string {
	const indent = 0.5
	var lines []string
	for room := limit; textWidth(text) > room; room = limit - indent {
		if len(lines) == pageLines-1 { // a row cannot break across pages
			return append(lines, "…")
		}
		fits, breakable := 0, 0
		for i, r := range text {
			if textWidth(text[:i]) > room {
				break
			}
			if fits = i; r == ' ' || i > 0 && strings.ContainsRune(",:_/", rune(text[i-1])) {
				breakable = i
			}
		}
		if breakable > 0 {
			fits = breakable
		}
		lines, text = append(lines, text[:fits]), strings.TrimLeft(text[fits:], " ")
	}
	return append(lines, text)
}

// textWidth is a little over the width of text in Computer Modern.
func textWidth(text string) float64 {
	total := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune("il.,:;!'[]", r):
			total += 0.28
		case strings.ContainsRune(" -fjI", r):
			total += 0.365
		case strings.ContainsRune("rst()", r):
			total += 0.4
		case strings.ContainsRune("0123456789acegozτ", r):
			total += 0.5
		case strings.ContainsRune("bdhknpquvxy", r):
			total += 0.56
		case strings.ContainsRune("BCEFJLPSTZ", r):
			total += 0.73
		case strings.ContainsRune("MWm%@", r):
			total += 1.03
		case unicode.IsPrint(r) && r <= unicode.MaxASCII, strings.ContainsRune("λ×", r):
			total += 0.79
		case unicode.IsPrint(r):
			total += 1.2
		default:
			total += 5 // spelt as an escape
		}
	}
	return math.Ceil(total*100) / 100
}
