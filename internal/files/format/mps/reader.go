package mps

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/text"
)

var errNotMPS = errors.New("this is not an MPS file, which has the sections ROWS and COLUMNS; export the program as MPS")

// sections gives the reader of each section's lines.
var sections = map[string]func(*reader, []string) error{
	"NAME":     (*reader).stray,
	"OBJSENSE": (*reader).readSense,
	"ROWS":     (*reader).readRow,
	"COLUMNS":  (*reader).readColumn,
	"RHS":      (*reader).readSides,
	"RANGES":   (*reader).readSides,
	"BOUNDS":   (*reader).readBound,
	"ENDATA":   (*reader).readTrailer,
}

// namedSections are the other sections whose heading has more than one word.
var namedSections = []string{"OBJNAME", "QSECTION", "QCMATRIX", "CSECTION"}

type reader struct {
	Program
	split   func(fields []string, line string) []string
	line    int
	section string
	sets    map[string]string // the first named set in RHS, RANGES and BOUNDS

	rowAt, columnAt map[string]int
	rows            []row // with the free ones
	columns         []column
	entries         market.Listing
	objective       string
	integers        bool // between the marks INTORG and INTEND
	saysMaximise    bool // in a comment
}

func newReader(split func([]string, string) []string) *reader {
	return &reader{split: split, sets: map[string]string{}, rowAt: map[string]int{}, columnAt: map[string]int{}}
}

func (r *reader) read(content string) (*Program, error) {
	var fields []string
	for rest := content; rest != ""; {
		var line string
		var ended bool
		line, rest, ended = text.CutLine(rest)
		r.line++
		if fields = freeFields(fields[:0], line); len(fields) == 0 {
			continue
		}
		var err error
		switch {
		case line[0] == '*', fields[0] == "*":
			r.saysMaximise = r.saysMaximise || strings.HasPrefix(line, "*SENSE:Max")
		case r.isHeading(line, fields):
			err = r.readHeading(fields)
		case r.section == "":
			err = errNotMPS
		default:
			err = sections[r.section](r, r.uncommented(r.split(fields[:0], line)))
		}
		switch {
		case err == nil:
		case r.section == "":
			return nil, errNotMPS
		case !ended && r.section != "ENDATA":
			return nil, limits.ErrTruncated
		default:
			return nil, fmt.Errorf("line %d: %w", r.line, err)
		}
	}
	r.line++
	switch r.section {
	case "":
		return nil, errNotMPS
	case "ENDATA":
		return r.finish()
	}
	return nil, fmt.Errorf("its last line, ENDATA, is missing: %w", limits.ErrTruncated)
}

// isHeading goes by the words, since free files may start data in the first column.
func (r *reader) isHeading(line string, fields []string) bool {
	indented := isBlank(rune(line[0]))
	if indented && len(fields) > 1 && r.section != "" {
		return false
	}
	word := strings.ToUpper(fields[0])
	if len(fields) == 1 {
		_, isSense := senses[word]
		return sections[word] != nil || !indented && !isSense
	}
	return word == "NAME" && r.section == "" || word == "OBJSENSE" || slices.Contains(namedSections, word)
}

func (r *reader) readHeading(fields []string) error {
	word := strings.ToUpper(fields[0])
	switch {
	case sections[word] == nil:
		return fmt.Errorf("the section %s cannot be read; give a linear program with only NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES and BOUNDS", text.Quote(fields[0]))
	case r.section == "ENDATA":
		return r.readTrailer(fields)
	}
	r.section = word
	switch {
	case word == "NAME":
		r.Name = strings.Clone(strings.Join(fields[1:], " "))
	case len(fields) > 1:
		return r.readSense(fields[1:])
	}
	return nil
}

// uncommented drops the remark that a $ starts, unless a name starts with it.
func (r *reader) uncommented(fields []string) []string {
	for i := 2; i < len(fields); i++ {
		if fields[i][0] != '$' {
			continue
		}
		_, isRow := r.rowAt[fields[i]]
		if _, isColumn := r.columnAt[fields[i]]; !isRow && !isColumn {
			return fields[:i]
		}
	}
	return fields
}

func (*reader) stray([]string) error {
	return errors.New("this line is in no section; start the rows with the line ROWS")
}

func (r *reader) readTrailer([]string) error {
	r.note("what follows ENDATA was skipped")
	return nil
}

// senses says which words ask for a maximum.
var senses = map[string]bool{"MAX": true, "MAXIMIZE": true, "MAXIMISE": true, "MIN": false, "MINIMIZE": false, "MINIMISE": false}

func (r *reader) readSense(fields []string) error {
	word := strings.Join(fields, " ")
	maximise, known := senses[strings.ToUpper(word)]
	if !known {
		return fmt.Errorf("OBJSENSE is %s; write MIN or MAX", text.Quote(word))
	}
	r.Maximise, r.saysMaximise = maximise, false
	return nil
}

// note adds a note unless it is there.
func (r *reader) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

func (r *reader) misfit(form string) error {
	return fmt.Errorf("a line of %s must be %s", r.section, form)
}

// isFirstSet reports whether a line belongs to its section's first set of values.
func (r *reader) isFirstSet(set string) bool {
	first := cmp.Or(r.sets[r.section], set)
	r.sets[r.section] = first
	if set != first && set != "" {
		r.note("of the sets in %s, only the first, %s, was used", r.section, text.Quote(first))
		return false
	}
	return true
}

// makeRoom checks the limits before the count of rows or columns grows by one.
func makeRoom(count int) error {
	const checkEvery, bytesEach = 1 << 16, 256
	switch {
	case count == limits.Dimension:
		return fmt.Errorf("it is over the limit of %d rows or columns; use a smaller program", limits.Dimension)
	case count%checkEvery == checkEvery-1:
		return limits.Memory(bytesEach, checkEvery)
	}
	return nil
}

func number(field string) (float64, error) {
	value, err := text.Number(field)
	if err != nil {
		return 0, fmt.Errorf("%s %w; correct it", text.Quote(field), err)
	}
	return value, nil
}

// infinite is where CPLEX and HiGHS take a bound to be none.
const infinite = 1e20

// bound is number for a side, a range or a bound, which may be infinite.
func bound(field string) (float64, error) {
	if value, err := text.Float(field); err == nil && math.Abs(value) >= infinite {
		return math.Copysign(math.Inf(1), value), nil
	}
	return number(field)
}

func (r *reader) finish() (*Program, error) {
	if len(r.columns) == 0 {
		return nil, errors.New("the program has no unknowns; list them under COLUMNS")
	}
	if err := cmp.Or(r.finishRows(), r.finishColumns()); err != nil {
		return nil, err
	}
	if r.saysMaximise && !r.Maximise {
		r.note("it is minimised, though a comment says to maximise; for that, add the line OBJSENSE MAX")
	}
	p := r.Program
	var err error
	if p.A, err = r.entries.Compress(); err != nil {
		return nil, err
	}
	p.Notes, p.A.Notes = append(p.Notes, p.A.Notes...), nil
	return &p, nil
}

// checkBounds refuses bounds that no number is near. Those that only cross make
// a program that is sound but infeasible.
func checkBounds(kind, name string, lower, upper float64) error {
	if lower < math.Inf(1) && upper > math.Inf(-1) {
		return nil
	}
	return fmt.Errorf("the %s %s has to be infinite, as its bound is %g or more in size; correct that bound", kind, text.Quote(name), infinite)
}
