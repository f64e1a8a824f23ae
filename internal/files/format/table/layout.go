package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/saddle/saddle/internal/files/format/text"
)

// The layout is judged on the first lines, and then every line is held to it.
const sampleLines = 1000

var (
	errNoNumbers = errors.New("the text holds no rows of numbers; give a picture, a .npy array, a Matrix Market file or a CSV grid")

	numberLike   = regexp.MustCompile(`^[-+−(\[$€£]*[.,]?\d`)
	missingValue = regexp.MustCompile(`(?i)^([-+]?(nan|inf|infinity)|n/?a|<na>|null|none|missing)$`)
)

// layout says where the numbers are.
type layout struct {
	separator   byte
	first       row      // the first row of numbers
	header      []string // the cells of the heading just above it, if any
	headings    int      // the rows above the numbers
	indented    bool     // the heading starts with a space, as above the row labels that pandas prints
	margin      int      // empty columns at the left
	labels      int      // columns after the margin that name or number the rows
	end         int      // one past the last column of numbers
	words       []bool   // for each column, whether it holds words or dates and is skipped
	maybeHeaded bool     // the first row may be pandas' column numbers
	notes       []string
	options     Options
	picked      int // the column that options.Column names
}

type row struct {
	line
	cells []string
}

func (l *layout) start() int { return l.margin + l.labels }

func sample(data string) []line {
	var lines []line
	for l := range contentLines(data) {
		if lines = append(lines, l); len(lines) == sampleLines {
			break
		}
	}
	return lines
}

func findLayout(lines []line, separator byte) (*layout, error) {
	var rows []row
	for _, l := range lines {
		cells := split(nil, l.text, separator)
		if _, to := filled(cells); (to > 0 || len(cells) == 1) && !declared.MatchString(l.text) {
			rows = append(rows, row{l, cells})
		}
	}
	top := countHeadings(rows)
	if top == len(rows) {
		return nil, errNoNumbers
	}
	l := &layout{separator: separator, headings: top}
	if top > 0 {
		l.header, l.indented = rows[top-1].cells, strings.HasPrefix(rows[top-1].text, " ")
		l.notes = append(l.notes, headingNote(rows[:top]))
	}
	body := rows[top:]
	if _, l.end = filled(body[0].cells); l.end == 0 {
		return nil, emptyCell(body[0], 0)
	}
	l.first, l.margin = body[0], l.end
	for _, r := range body {
		from, to := filled(r.cells)
		l.margin = min(l.margin, from)
		if l.header == nil && len(r.cells) == len(l.first.cells) {
			l.end = max(l.end, to) // the first row may end in a hole
		}
	}
	if _, named := filled(l.header); len(l.header) == len(l.first.cells) {
		l.end = max(l.end, named) // a column with a name is no margin
	}
	l.findLabels(body)
	l.findWords(body)
	return l, l.checkNumberedHeader(body)
}

func headingNote(headings []row) string {
	first, last := headings[0], headings[len(headings)-1]
	if len(headings) == 1 {
		return fmt.Sprintf("line %d was skipped as a heading: %s", first.number, text.Quote(first.text))
	}
	return fmt.Sprintf("lines %d to %d were skipped as headings", first.number, last.number)
}

// countHeadings counts the rows above the numbers.
func countHeadings(rows []row) int {
	width := commonWidth(rows)
	for i := range rows {
		if i > 0 && isLikeTheLast(rows[i:]) || !isHeading(rows[i:], width) {
			return i
		}
	}
	return len(rows)
}

// isLikeTheLast reports whether the first of rows has its numbers in the same
// columns as the last, as among rows that mix words and numbers.
func isLikeTheLast(rows []row) bool {
	first, last := rows[0].cells, rows[len(rows)-1].cells
	return len(rows) > 1 && slices.ContainsFunc(first, isNumber) &&
		slices.EqualFunc(first, last, func(a, b string) bool { return isValue(a) == isValue(b) && (a == "") == (b == "") })
}

// isHeading judges the first of rows. One that is as wide as the numbers and
// mostly numbers itself is data with a mistake in it, and must not be skipped.
func isHeading(rows []row, width int) bool {
	from, to := filled(rows[0].cells)
	cells, last := rows[0].cells[from:to], rows[len(rows)-1].cells
	switch {
	case to == 0: // "", which is how a single column spells a missing value
		return false
	case !slices.ContainsFunc(cells, isValue):
		return to != width || slices.ContainsFunc(cells, isWord)
	case isWord(cells[0]) && (to != width || isWord(cells[1])):
		return !allStartWithWords(rows)
	case isTitle(cells):
		return to != width || len(cells) > 1 && !slices.ContainsFunc(cells, isMissing) && !isTitle(last)
	}
	return isNumberedHeader(rows)
}

// commonWidth is the width of the last row that ends in a value.
func commonWidth(rows []row) int {
	for _, r := range slices.Backward(rows) {
		if _, to := filled(r.cells); to > 0 && isValue(r.cells[to-1]) {
			return to
		}
	}
	return 0
}

// isValue reports whether a cell is meant as a number, even a broken or missing one.
func isValue(cell string) bool {
	_, isTruth := truthValue(cell)
	return numberLike.MatchString(cell) || isMissing(cell) || isTruth
}

func isMissing(cell string) bool { return missingValue.MatchString(cell) || isCellError(cell) }

func isWord(cell string) bool {
	return strings.ContainsFunc(cell, unicode.IsLetter) && !isValue(cell)
}

// isTitle spots a heading that starts with a digit, such as a date or "400 nm".
func isTitle(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		_, _, err := parseCell(cell)
		return !errors.Is(err, text.ErrNotNumber)
	})
}

func allStartWithWords(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool {
		from, _ := filled(r.cells)
		return !isWord(r.cells[from])
	})
}

// isNumberedHeader spots ",0,1,2" above labelled rows, as pandas writes by default.
func isNumberedHeader(rows []row) bool {
	cells := rows[0].cells
	if len(rows) < 2 || cells[0] != "" {
		return false
	}
	const telling = 3 // rows, for their numbers to vouch for headings such as years
	index := column(rows[1:], 0)
	if !countsUp(cells[1:]) {
		return len(index) >= telling && countsUp(index) && index[0] == "0" && all(cells[1:], isNumber)
	}
	return countsUp(index) || all(index, isText) || cells[1] == "0" && all(index, isNatural)
}

// checkNumberedHeader deals with a first row of 0,1,2,…, which may be data or
// what pandas writes with index=False.
func (l *layout) checkNumberedHeader(body []row) error {
	const telling = 3 // fewer columns count up by chance
	cells := l.first.cells
	if l.header != nil || len(body) < 2 {
		return nil
	}
	if cells[0] != "0" || !countsUp(cells) {
		l.noteNumericHeader(body)
		return nil
	}
	// pandas gives every float its decimal mark, and so would have written 0.0.
	decimals := all(body[1].cells, func(cell string) bool { return strings.ContainsAny(cell, ".,") })
	switch {
	case len(cells) >= telling && decimals:
		return fmt.Errorf("line %d counts 0, 1, 2, … and may be column numbers or data; delete it, or write its 0 as 0.0 to keep it", l.first.number)
	case len(cells) >= telling:
		l.note("line %d counts 0, 1, 2, … and was read as data; delete it if it numbers the columns", l.first.number)
	case decimals:
		l.note("line %d, %s, was read as data; delete it if it is the heading that pandas writes", l.first.number, text.Quote(l.first.text))
	}
	l.maybeHeaded = true
	return nil
}

// noteNumericHeader warns of a first row of rising whole numbers, such as years
// or wavelengths, above rows of decimals.
func (l *layout) noteNumericHeader(body []row) {
	const telling = 3 // columns, and rows below
	if l.end-l.start() < telling || len(body) <= telling || len(l.first.cells) < l.end {
		return
	}
	headings := l.first.cells[l.start():l.end]
	rising := slices.IsSortedFunc(headings, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
	if !all(headings, isNatural) || !rising || !isDistinct(headings) {
		return
	}
	for _, r := range body[1 : 1+telling] {
		if len(r.cells) < l.end || slices.ContainsFunc(r.cells[l.start():l.end], isNatural) {
			return
		}
	}
	l.note("line %d, %s, was read as data; delete it if it heads the columns", l.first.number, text.Quote(l.first.text))
}

func (l *layout) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

func all(cells []string, test func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !test(cell) })
}

func column(rows []row, at int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		if at < len(r.cells) {
			cells[i] = r.cells[at]
		}
	}
	return cells
}

// countsUp reports whether cells are 0, 1, 2, … or 1, 2, 3, ….
func countsUp(cells []string) bool {
	from := 0
	if len(cells) > 0 && cells[0] == "1" {
		from = 1
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(from+i) {
			return false
		}
	}
	return len(cells) > 0
}
