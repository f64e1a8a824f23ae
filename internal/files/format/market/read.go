package market

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

// Entries are held in blocks, so that memory follows the lines that really
// arrive and growing never copies gigabytes.
const blockEntries = 1 << 16

type entry struct {
	row, col int32
	value    float64
}

// Listing is a matrix as its file lists it, with a symmetric half filled in.
type Listing struct {
	Rows, Cols   int
	blocks       [][]entry
	count        int
	checked      int  // the count up to which memory is known to suffice
	upper, lower bool // which triangles a symmetric file lists
	notes        []string
}

// Read parses a whole file of UTF-8 text.
func Read(r io.Reader) (*Listing, error) {
	in := newLines(r)
	h, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	l := &Listing{Rows: h.rows, Cols: h.cols}
	next := entry{row: int32(h.firstRow(0))}
	for done := range h.entries {
		if !in.nextData() {
			return nil, in.endError(fmt.Sprintf("entry %d of %d", done+1, h.entries))
		}
		if in.unterminated && done+1 < h.entries {
			return nil, in.endError(fmt.Sprintf("entry %d of %d", done+2, h.entries))
		}
		if err := h.parseEntry(in.fields, &next); err != nil {
			return nil, in.errorf("%w", err)
		}
		if err := l.add(next, h.mirror); err != nil {
			return nil, in.errorf("%w", err)
		}
		if next.row++; h.dense && int(next.row) == h.rows {
			next.col++
			next.row = int32(h.firstRow(int(next.col)))
		}
	}
	if in.unterminated {
		l.notes = append(l.notes, text.NoLineEnd)
	}
	if in.nextData() {
		return nil, in.errorf("there are more entries than the %d that the size line gives; correct that line", h.entries)
	}
	return l, in.failure()
}

// parseEntry sets e from a line. An array's lines give no position, so e's is kept.
func (h *header) parseEntry(fields [][]byte, e *entry) (err error) {
	want, form := 3, "ROW COLUMN VALUE"
	if h.dense {
		want, form = 1, "one value to a line, column by column"
	} else if h.pattern {
		want, form = 2, "ROW COLUMN"
	}
	if len(fields) < want || len(fields) > want && fields[want][0] != '%' {
		return fmt.Errorf("the line does not fit the banner, which calls for %s", form)
	}
	if !h.dense {
		if e.row, err = parseIndex(fields[0], "row", h.rows); err != nil {
			return err
		}
		if e.col, err = parseIndex(fields[1], "column", h.cols); err != nil {
			return err
		}
	}
	if h.pattern {
		e.value = 1
		return nil
	}
	e.value, err = parseValue(string(fields[want-1]))
	return err
}

func parseIndex(field []byte, axis string, length int) (int32, error) {
	index := 0
	for _, digit := range field {
		if digit < '0' || digit > '9' || index > length {
			index = -1
			break
		}
		index = 10*index + int(digit-'0')
	}
	if index < 1 || index > length {
		return 0, fmt.Errorf("the %s %s is not a whole number from 1 to %d; correct it or the size line", axis, text.Quote(string(field)), length)
	}
	return int32(index - 1), nil
}

func parseValue(field string) (float64, error) {
	value, err := text.Number(field)
	if err == nil {
		return value, nil
	}
	fix := "correct it"
	if strings.Contains(field, ",") {
		fix = "write it with a decimal point and no commas"
	}
	return 0, fmt.Errorf("%s %w; %s", text.Quote(field), err, fix)
}

const entryBytes, checkEvery = 16, 1 << 20

// NewListing starts a matrix with no entries.
func NewListing(rows, cols int) (*Listing, error) {
	return &Listing{Rows: rows, Cols: cols}, limits.Sparse(rows, cols, 0)
}

// Add lists a value at a row and column that count from 0. They are
// floats because the formats that use this store them as any other array.
func (l *Listing) Add(row, col, value float64) error {
	e := entry{int32(row), int32(col), value}
	if row < 0 || row >= float64(l.Rows) || col < 0 || col >= float64(l.Cols) || float64(e.row) != row || float64(e.col) != col {
		return fmt.Errorf("an entry lies outside the %d×%d matrix; save it again", l.Rows, l.Cols)
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Errorf("the sparse matrix holds %v at (%d, %d), counting from 0; replace it", value, e.row, e.col)
	}
	return l.add(e, 0)
}

func (l *Listing) add(e entry, mirror float64) error {
	switch {
	case e.value == 0:
		return nil
	case mirror < 0 && e.row == e.col:
		return fmt.Errorf("a skew-symmetric matrix cannot have %g on its diagonal; call it general in the banner", e.value)
	case mirror != 0 && e.row != e.col:
		l.upper, l.lower = l.upper || e.row < e.col, l.lower || e.row > e.col
		l.push(entry{e.col, e.row, mirror * e.value})
	}
	l.push(e)
	if l.count >= l.checked {
		l.checked += checkEvery
		if err := limits.Memory(entryBytes, checkEvery); err != nil {
			return err
		}
	}
	return limits.Sparse(l.Rows, l.Cols, l.count)
}

func (l *Listing) push(e entry) {
	if l.count%blockEntries == 0 {
		l.blocks = append(l.blocks, make([]entry, 0, min(l.count, blockEntries)))
	}
	last := &l.blocks[len(l.blocks)-1]
	*last = append(*last, e)
	l.count++
}
