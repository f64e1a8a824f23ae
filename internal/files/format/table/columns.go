package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

var (
	// The headings that programs give to row numbers, and that people do.
	generatedIndex = regexp.MustCompile(`(?i)^(unnamed: 0(\.\d+)?|\.\.\.1|row\.?names?|level_0)$`)
	indexName      = regexp.MustCompile(`(?i)^(index|idx|(.*[_ .])?id|row|obs|n[or]\.?|#)$`)

	dateOrTime = regexp.MustCompile(`^(\d{4}-\d\d(-\d\d)?|\d{1,4}/\d\d?/\d{1,4}|\d\d?[-.]\d\d?[-.]\d{4}|\d\d?-\pL{3}-\d{2,4}|\d\d?:\d\d(:[\d.]+)?)([ T][\d:.+\-Z APM]+)?$`)
)

func isText(cell string) bool { return isWord(cell) || dateOrTime.MatchString(cell) }

func isNumber(cell string) bool {
	_, _, err := parseCell(cell)
	return err == nil
}

func isNatural(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

// findLabels skips the first columns while they name or number the rows. It says
// so, and also when it keeps a column that may be such.
func (l *layout) findLabels(body []row) {
	for l.end-l.start() > 1 && l.isLabels(body) {
		l.labels++
		l.note("column %d was skipped, as it labels the rows", l.start())
	}
	const telling = 4 // fewer rows count up by chance
	if l.end-l.start() < 2 || len(body) < telling {
		return
	}
	for at := l.start(); at < l.end; at++ {
		if at >= len(l.first.cells) || !isNatural(l.first.cells[at]) {
			continue
		}
		cells := column(body, at)
		unheaded := len(l.header) == l.end-1 || l.header == nil && !slices.ContainsFunc(column(body, 1), isNatural)
		if mostlyCountsUp(cells) || at == 0 && unheaded && all(cells, isNatural) && isDistinct(cells) {
			l.note("column %d runs %s, … and was read as data; delete it if it only numbers the rows", at+1, strings.Join(cells[:3], ", "))
			return
		}
	}
}

// isLabels judges the first column that has not been skipped.
func (l *layout) isLabels(body []row) bool {
	at := l.start()
	cells := column(body, at)
	_, named := filled(l.header)
	switch {
	case all(cells, isText):
		return len(body) > 1 || l.header != nil
	case named == l.end && (l.header[at] == "" || generatedIndex.MatchString(l.header[at])):
		return !l.isUnderATitle()
	case named == l.end:
		return indexName.MatchString(l.header[at]) && all(cells, isNatural) && isDistinct(cells)
	case at > 0 || len(l.header) != l.end-1 || named != l.end-1 || !isDistinct(cells):
		return false
	}
	// R's write.table gives its row names no heading at all. What looks like one
	// heading too few may also be a title.
	if strings.HasPrefix(l.first.text, `"`) && !strings.HasSuffix(l.first.text, `"`) {
		return true
	}
	if len(body) < 2 || !all(cells, isNatural) || !all(l.header, isWord) {
		return false
	}
	oneWordEach := all(l.header, func(cell string) bool { return !strings.Contains(cell, " ") })
	if len(l.header) == 1 {
		return oneWordEach && countsUp(cells)
	}
	return mostlyCountsUp(cells) || oneWordEach && (l.separator != spaces || l.indented)
}

// isUnderATitle reports a header that is one text among empty cells.
func (l *layout) isUnderATitle() bool {
	from, to := filled(l.header)
	return to-from == 1 && l.end-l.margin > 2
}

func isDistinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// mostlyCountsUp reports whole numbers that rise, at least half the time by 1,
// as row numbers do once some rows are dropped.
func mostlyCountsUp(cells []string) bool {
	ones, last := 0, 0
	for i, cell := range cells {
		n, err := strconv.Atoi(cell)
		if err != nil || n < 0 || i > 0 && n <= last {
			return false
		}
		if i > 0 && n == last+1 {
			ones++
		}
		last = n
	}
	return 2*ones >= len(cells)-1
}

// findWords skips the headed columns that hold words or dates and no number.
func (l *layout) findWords(body []row) {
	l.words = make([]bool, l.end)
	if len(l.header) < l.end-min(l.labels, 1) || len(body) < 2 {
		return
	}
	for at := l.start(); at < l.end; at++ {
		cells := column(body, at)
		onlyText := all(cells, func(cell string) bool { return isText(cell) || isMissing(cell) || !isValue(cell) })
		if onlyText && slices.ContainsFunc(cells, isText) && len(l.columns()) > 1 {
			l.words[at] = true
			l.note("column %d was skipped, as it holds no numbers under its heading %s", at+1, text.Quote(l.header[max(at-l.headerShift(), 0)]))
		}
	}
	for l.words[l.end-1] {
		l.end--
	}
}

// headerShift is 1 if the header has no cell above the row names.
func (l *layout) headerShift() int {
	if l.labels > 0 && len(l.header) == len(l.words)-1 {
		return 1
	}
	return 0
}

// columns returns the columns that are read.
func (l *layout) columns() []int {
	var columns []int
	for at := l.start(); at < l.end; at++ {
		if !l.words[at] {
			columns = append(columns, at)
		}
	}
	return columns
}

// names returns the headings of the columns that are read, if each has one.
func (l *layout) names(content string) []string {
	header, shift := l.header, l.headerShift()
	if header == nil {
		header = l.commentedHeader(content)
	}
	if _, named := filled(header); named+shift != len(l.words) || l.header != nil && l.isUnderATitle() {
		return nil
	}
	var names []string
	for _, at := range l.columns() {
		name := strings.Clone(strings.ReplaceAll(header[at-shift], `""`, `"`))
		names = append(names, cmp.Or(name, "column "+strconv.Itoa(at+1)))
	}
	return names
}

// commentedHeader returns the cells of a comment just above the numbers, which
// is where numpy.savetxt puts its header.
func (l *layout) commentedHeader(content string) []string {
	var above string
	for range l.first.number - 1 {
		above, content, _ = text.CutLine(content)
	}
	if above = trim(above); above == "" || !isComment(above) {
		return nil
	}
	above = strings.TrimLeft(above, "#%/")
	return split(nil, above, separatorOf(above))
}

// Find returns the position of a heading, in any case if that leaves no doubt.
func Find(names []string, name string) (int, error) {
	if names == nil {
		return 0, errors.New("its columns have no names; put a line of headings above them")
	}
	for _, same := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return strings.EqualFold(heading, name) },
	} {
		at := slices.IndexFunc(names, same)
		if at >= 0 && slices.ContainsFunc(names[at+1:], same) {
			return 0, fmt.Errorf("several columns are headed %s; rename one", text.Quote(name))
		}
		if at >= 0 {
			return at, nil
		}
	}
	return 0, fmt.Errorf("no column of numbers is headed %s; there are %s", text.Quote(name), text.List(names))
}

func (t *Table) keepColumn(at int) {
	values := make([]float64, t.Rows)
	for i := range values {
		values[i] = t.Values[i*t.Cols+at]
	}
	t.Cols, t.Values, t.Names = 1, values, t.Names[at:at+1]
}
