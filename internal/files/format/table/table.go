// Package table reads grids of numbers as spreadsheets, scripts and people save
// them: CSV, TSV or spaced columns, with decimal points or commas, under any
// headings. Whatever it skips or has to judge, it reports in a note.
package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

// Table is a full grid of numbers.
type Table struct {
	Rows, Cols int
	Values     []float64 // row-major
	Names      []string  // of the columns, if they have headings
	// MaybeHeaded says that the first row is 0, 1, …, as pandas heads columns that have no names.
	MaybeHeaded bool
	Notes       []string
}

var (
	commaNumber   = regexp.MustCompile(`^\s*[-+−]?\d+(,\d+([eE][-+]?\d+)?)?\s*$`)
	spacedGroups  = regexp.MustCompile(`^\s*([-+]?\d{1,3}( \d{3})*(\.\d+)?,?)+\s*$`)
	groupedCommas = regexp.MustCompile(`^\s*[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?\s*$`)
)

// Options say what is wanted of a table. The zero value takes a grid of finite numbers.
type Options struct {
	List        bool   // one row or column is expected, so a line like 1,5 holds one number
	Column      string // the heading of the only column to keep; the others may hold anything
	Infinite    bool   // allow ±∞
	NaN         bool   // read a missing value as NaN
	DropMissing bool   // drop each row with a missing value in any column of numbers
}

// Parse reads a grid from text in UTF-8 or a single-byte code page.
func Parse(data []byte, o Options) (Table, error) {
	if err := limits.Memory(1, len(data)); err != nil { // for the copy as a string
		return Table{}, err
	}
	if !utf8.Valid(data) { // the code page matters only for a no-break space
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // every byte has a mapping
	}
	content := string(data)
	lines := sample(content)
	l, err := findLayout(lines, findSeparator(lines))
	if err != nil {
		return Table{}, err
	}
	if l, err = weighCommas(l, lines, o.List); err != nil {
		return Table{}, err
	}
	names, picked := l.names(content), -1
	if l.options = o; o.Column != "" {
		if picked, err = Find(names, o.Column); err != nil {
			if l.headings > 1 {
				err = fmt.Errorf("%w (%s, and only the last gives names)", err, l.notes[0])
			}
			return Table{}, err
		}
		l.picked = l.columns()[picked]
	}
	t, err := l.read(content)
	t.Names = names
	if err == nil && o.DropMissing {
		err = t.dropMissing()
	}
	if err == nil && picked >= 0 {
		t.keepColumn(picked)
	}
	return t, err
}

// weighCommas handles the files whose separator could be part of their numbers.
func weighCommas(l *layout, lines []line, list bool) (*layout, error) {
	body := slices.DeleteFunc(slices.Clone(lines), func(each line) bool { return each.number < l.first.number })
	every := func(form *regexp.Regexp) bool {
		return !slices.ContainsFunc(body, func(each line) bool { return !form.MatchString(each.text) })
	}
	at := place{l.first.number, 1, trim(l.first.text)}
	switch {
	case l.separator == spaces && strings.Contains(at.cell, ",") && every(spacedGroups):
		return nil, fmt.Errorf("%v could be split at its spaces or at its commas; save it with semicolons between the columns", at)
	case l.separator != ',', l.labels > 0, len(l.header) > 1 && len(l.header) == l.end:
	case every(commaNumber) && list && len(body) > 1:
		single, err := findLayout(lines, oneColumn)
		if err == nil {
			single.notes = append(single.notes, "each line was read as one number with a decimal comma")
		}
		return single, err
	case l.end > 1 && (every(commaNumber) && !unevenlyPadded(body) || every(groupedCommas)):
		l.notes = append(l.notes, fmt.Sprintf("%v was read as %d numbers; if it is one, write it without commas", at, l.end))
	}
	return l, nil
}

// unevenlyPadded spots lines like 1,10 and 0,1, which cannot be decimals: a
// program that pads one with zeros pads all to the same length.
func unevenlyPadded(body []line) bool {
	padded, lengths := false, map[int]bool{}
	for _, each := range body {
		_, digits, _ := strings.Cut(trim(each.text), ",")
		padded = padded || len(digits) > 1 && strings.HasSuffix(digits, "0") && !strings.ContainsAny(digits, "eE")
		lengths[len(digits)] = true
	}
	return padded && len(lengths) > 1
}

func (l *layout) read(content string) (Table, error) {
	t := Table{Cols: len(l.columns()), MaybeHeaded: l.maybeHeaded, Notes: l.notes}
	var (
		m       marks
		cells   []string
		lastRow line
		gap     int // the first line between rows of numbers that could be a row of missing values
	)
	last, sawEmpty := l.first.number, false
	for each := range contentLines(content) {
		if each.number < l.first.number {
			continue
		}
		cells = split(cells, each.text, l.separator)
		if _, to := filled(cells); to == 0 && len(cells) > 1 {
			sawEmpty = true
			continue
		}
		if gap == 0 && (sawEmpty || t.Cols == 1 && each.number > last+1) {
			gap = last + 1
		}
		last, lastRow = each.number+each.breaks, each
		t.Rows++
		if err := limits.Dense(t.Rows, t.Cols); err != nil {
			return Table{}, err
		}
		var err error
		if t.Values, err = limits.Grow(t.Values, t.Cols, limits.NonZeros); err != nil {
			return Table{}, err
		}
		if err := l.appendRow(&t, row{each, cells}, &m); err != nil {
			return Table{}, err
		}
	}
	if gap != 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("rows with no values, from line %d on, were skipped", gap))
	}
	t.noteTotal(row{lastRow, split(cells, lastRow.text, l.separator)})
	notes, err := m.settle(t.Values, l.separator)
	t.Notes = append(t.Notes, notes...)
	return t, err
}

func (l *layout) appendRow(t *Table, r row, m *marks) error {
	for column := l.start(); column < min(l.end, len(r.cells)); column++ {
		at := place{r.number, column + 1, r.cells[column]}
		if l.words[column] {
			continue
		}
		value, s, err := parseCell(at.cell)
		if err != nil {
			value, err = l.standIn(at, err)
		} else {
			err = m.observe(s, at, len(t.Values))
		}
		if err != nil {
			return err
		}
		t.Values = append(t.Values, value)
	}
	for column := l.end; column < min(len(l.words), len(r.cells)); column++ {
		if l.words[column] && !isNumber(r.cells[column]) {
			r.cells[column] = ""
		}
	}
	return l.checkWidth(r)
}

func (l *layout) checkWidth(r row) error {
	from, to := filled(r.cells)
	switch {
	case from < l.margin && to > 0:
		return emptyCell(l.first, from)
	case to <= l.end && len(r.cells) >= l.end:
		return nil
	case to > l.end && to <= len(l.first.cells) && len(l.words) == l.end:
		return emptyCell(l.first, l.end)
	}
	fix := "give every row the same number"
	if l.separator == ',' {
		fix += ", with no commas inside numbers"
	}
	return fmt.Errorf("line %d has %s but line %d has %d; %s", r.number, countCells(to), l.first.number, l.end, fix)
}

var totalLabel = regexp.MustCompile(`(?i)^((grand |sub-?)?totals?|sum|summe|gesamt|totale?|totaal|mean|average|all):?$`)

// noteTotal warns of a last row that sums up the others.
func (t *Table) noteTotal(last row) {
	if from, to := filled(last.cells); t.Rows > 1 && from < to && totalLabel.MatchString(last.cells[from]) {
		t.Notes = append(t.Notes, fmt.Sprintf("line %d, labelled %s, was read as data; delete it if it sums up the other rows", last.number, text.Quote(last.cells[from])))
	}
}

func countCells(n int) string {
	if n == 1 {
		return "1 cell"
	}
	return fmt.Sprintf("%d cells", n)
}

func emptyCell(r row, column int) error {
	return place{line: r.number, column: column + 1}.empty()
}
