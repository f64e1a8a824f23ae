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
	Name    string
	Numeric bool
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
func (t Table) aligned(escape func(string) string) [][]string {
	lines := make([][]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		cells := []string{escape(column.Name)}
		width := max(ansi.StringWidth(cells[0]), 3)
		for i, row := range t.Rows {
			cells = append(cells, escape(row[j]))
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
	for _, line := range t.aligned(safetext.Terminal) {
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
	for i, line := range t.aligned(escapeMarkdown) {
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

// latex writes a bare tabular that needs no package. The title and notes are
// comments, for the author to turn into a caption.
func (t Table) latex(out io.Writer) {
	if t.Title != "" {
		fmt.Fprintf(out, "%% %s\n", escapeLaTeX(t.Title))
	}
	alignment := ""
	for _, column := range t.Columns {
		if column.Numeric {
			alignment += "r"
		} else {
			alignment += "l"
		}
	}
	fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\hline\n", alignment)
	for i, line := range t.aligned(escapeLaTeX) {
		fmt.Fprintf(out, "%s \\\\\n", strings.Join(line, " & "))
		if i == 0 {
			fmt.Fprintln(out, `\hline`)
		}
	}
	fmt.Fprint(out, "\\hline\n\\end{tabular}\n")
	for _, note := range t.Notes {
		fmt.Fprintf(out, "%% %s\n", escapeLaTeX(note))
	}
}

func (t Table) writeCSV(w io.Writer) error {
	records := make([][]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		records[0] = append(records[0], escapeCSV(column.Name))
		for i, row := range t.Rows {
			records[i+1] = append(records[i+1], escapeCSV(row[j]))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
