// Package mps reads linear programs in the MPS format, fixed or free, and writes
// their solutions. It is written here to share the other readers' limits and
// spellings of numbers.
package mps

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/safetext"
)

// Program asks for the least, or the greatest, Cost·x + Constant
// with RowLower ≤ Ax ≤ RowUpper and Lower ≤ x ≤ Upper. A missing bound is infinite.
type Program struct {
	Name                  string
	Maximise              bool
	Cost                  []float64
	Constant              float64
	A                     market.Matrix // may have no rows
	RowLower, RowUpper    []float64
	Lower, Upper          []float64
	RowNames, ColumnNames []string // as the file spells them, so not safe to print
	Notes                 []string
}

var start = regexp.MustCompile(`(?i)(^|[\r\n])\s*ROWS[ \t]*[\r\n]\s*[NELG][ \t]`)

// Detect reports whether head holds the start of a ROWS section.
func Detect(head []byte) bool { return start.Match(head) }

// Read parses a whole file. Only names with spaces in them need the fixed
// columns, so those are tried second.
func Read(content string) (*Program, error) {
	free := newReader(freeFields)
	p, err := free.read(content)
	if err == nil {
		return p, nil
	}
	fixed := newReader(fixedFields)
	if p, errFixed := fixed.read(content); errFixed == nil || fixed.line > free.line {
		return p, errFixed
	}
	return nil, err
}

func freeFields(fields []string, line string) []string {
	return slices.AppendSeq(fields, strings.FieldsFuncSeq(line, isBlank))
}

func isBlank(r rune) bool { return r <= ' ' }

// fixedSpans are the columns of a line's six fields, counting from 0.
var fixedSpans = [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// fixedFields returns the fields that are not blank. A line with anything between
// them is split as a free one. Punched cards were numbered from column 73 on.
func fixedFields(fields []string, line string) []string {
	const cardNumber = 72
	part := func(from, to int) string {
		return strings.TrimFunc(line[min(from, len(line)):min(to, len(line))], isBlank)
	}
	end := 0
	for _, span := range fixedSpans {
		if part(end, span[0]) != "" {
			return freeFields(fields[:0], line)
		}
		if field := part(span[0], span[1]); field != "" {
			fields = append(fields, field)
		}
		end = span[1]
	}
	if part(end, cardNumber) != "" {
		return freeFields(fields[:0], line)
	}
	return fields
}

// WriteValues writes CSV with the columns name and value. No name can act as a
// spreadsheet's formula, and the values read back exactly.
func WriteValues(w io.Writer, names []string, values []float64) error {
	if len(names) != len(values) {
		return fmt.Errorf("%d values do not match %d names", len(values), len(names))
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	_, _ = out.WriteString("name,value\n")
	for i, name := range names {
		_, _ = fmt.Fprintf(out, "\"%s\",%v\n", strings.ReplaceAll(safetext.Spreadsheet(name), `"`, `""`), values[i])
	}
	return out.Flush()
}
