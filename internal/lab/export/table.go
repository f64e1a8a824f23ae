package export

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/files/safetext"
)

// Table is text in columns. Its strings are plain; Write escapes them.
type Table struct {
	Title   string
	Columns []Column
	Rows    [][]string
	Notes   []string // lines under the table
}

// Column heads a column. Numeric ones are aligned right.
type Column struct {
	Name     string
	Numeric  bool
	Attached bool // it qualifies the column before, and stays beside it if the table is split
}

// Write writes the table as Text, Markdown, LaTeX or CSV. CSV has no title or notes.
func (t Table) Write(w io.Writer, format Format) error {
	var out strings.Builder
	switch format {
	case CSV:
		return t.writeCSV(w)
	case Text:
		t.text(&out)
	case Markdown:
		t.markdown(&out)
	case LaTeX:
		t.latex(&out)
	default:
		return fmt.Errorf("a table cannot be written as %s", format)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// aligned returns the header and the rows, escaped and padded to equal widths.
func (t Table) aligned(escape func(Column, string) string) [][]string {
	lines := make([][]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		cells := []string{escape(column, column.Name)}
		width := max(ansi.StringWidth(cells[0]), 3)
		for i, row := range t.Rows {
			cells = append(cells, escape(column, row[j]))
			width = max(width, ansi.StringWidth(cells[i+1]))
		}
		for i, cell := range cells {
			padding := strings.Repeat(" ", width-ansi.StringWidth(cell))
			if column.Numeric {
				lines[i] = append(lines[i], padding+cell)
			} else {
				lines[i] = append(lines[i], cell+padding)
			}
		}
	}
	return lines
}

func (t Table) text(out io.Writer) {
	if t.Title != "" {
		fmt.Fprintf(out, "%s\n\n", safetext.Terminal(t.Title))
	}
	for _, line := range t.aligned(func(_ Column, s string) string { return safetext.Terminal(s) }) {
		fmt.Fprintln(out, strings.TrimRight(strings.Join(line, "  "), " "))
	}
	if len(t.Notes) > 0 {
		fmt.Fprintln(out)
	}
	for _, note := range t.Notes {
		fmt.Fprintln(out, safetext.Terminal(note))
	}
}

func (t Table) markdown(out io.Writer) {
	if t.Title != "" {
		fmt.Fprintf(out, "**%s**\n\n", escapeMarkdown(t.Title))
	}
	for i, line := range t.aligned(func(_ Column, s string) string { return escapeMarkdown(s) }) {
		fmt.Fprintf(out, "| %s |\n", strings.Join(line, " | "))
		if i > 0 {
			continue
		}
		for j, header := range line {
			rule := strings.Repeat("-", ansi.StringWidth(header))
			if t.Columns[j].Numeric {
				rule = rule[1:] + ":"
			}
			fmt.Fprintf(out, "| %s ", rule)
		}
		fmt.Fprintln(out, "|")
	}
	for _, note := range t.Notes {
		fmt.Fprintf(out, "\n%s\n", escapeMarkdown(note))
	}
}

func (t Table) writeCSV(w io.Writer) error {
	records := make([][]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		records[0] = append(records[0], safetext.Spreadsheet(column.Name))
		for i, row := range t.Rows {
			records[i+1] = append(records[i+1], safetext.Spreadsheet(row[j]))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
