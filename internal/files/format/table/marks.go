package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

// spelling is what one cell shows of its file's way with points and commas.
type spelling struct {
	decimal  byte // '.' or ',', or 0 if the cell shows neither
	doubtful bool // as in 1,234, that mark could group thousands instead
	grouped  bool
	truth    bool // it is a word such as True
}

var groupedNumber = regexp.MustCompile(`^([-+−]?[1-9]\d{0,2}(?:([.,'’ \x{a0}\x{202f}\x{2009}])\d{3})+?)(?:([.,])(\d*))?$`)

// parseCell reads a number with either decimal mark. A doubtful mark is taken as decimal.
func parseCell(cell string) (float64, spelling, error) {
	var s spelling
	plain, at := cell, strings.IndexByte(cell, '.')
	if comma := strings.IndexByte(cell, ','); comma >= 0 {
		plain, at = cell[:comma]+"."+cell[comma+1:], comma
	}
	if at >= 0 {
		s = spelling{decimal: cell[at], doubtful: couldGroup(cell[:at], cell[at+1:])}
	}
	value, err := text.Number(plain)
	if err != nil {
		if plain, s, ok := ungroup(cell); ok {
			value, err = text.Number(plain)
			return value, s, err
		}
		if truth, ok := truthValue(cell); ok {
			return truth, spelling{truth: true}, nil
		}
	}
	return value, s, err
}

// truthValues are as pandas, R and spreadsheets in the commoner languages spell them.
var truthValues = map[string]float64{
	"true": 1, "wahr": 1, "vrai": 1, "verdadero": 1, "verdadeiro": 1, "vero": 1, "waar": 1,
	"false": 0, "falsch": 0, "faux": 0, "falso": 0, "onwaar": 0,
}

func truthValue(cell string) (float64, bool) {
	value, ok := truthValues[strings.ToLower(cell)]
	return value, ok
}

func couldGroup(before, after string) bool {
	if len(after) != 3 || !isDigit(after[0]) || !isDigit(after[1]) || !isDigit(after[2]) {
		return false
	}
	before = strings.TrimLeft(before, "+-−")
	return len(before) >= 1 && len(before) <= 3 && before[0] != '0'
}

// ungroup respells 1,234.5, 1.234.567, 1 234,5 or 1'234 without its groups.
func ungroup(cell string) (plain string, s spelling, ok bool) {
	match := groupedNumber.FindStringSubmatch(cell)
	if match == nil {
		return "", s, false
	}
	whole, group, mark, fraction := match[1], match[2], match[3], match[4]
	s.grouped = true
	switch {
	case mark == group && len(fraction) == 3: // the last of several groups
		whole, fraction = whole+fraction, ""
	case mark == group:
		return "", s, false
	case mark != "":
		s.decimal = mark[0]
	}
	if group == "." || group == "," {
		s.decimal = otherMark(group[0])
	}
	return strings.ReplaceAll(whole, group, "") + "." + fraction, s, true
}

func otherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

// place is a cell and its position, counted from 1. The zero place is nowhere.
type place struct {
	line, column int
	cell         string
}

func (p place) String() string {
	return fmt.Sprintf("line %d, column %d: %s", p.line, p.column, text.Quote(p.cell))
}

// usage is what a file does with one of the two marks.
type usage struct {
	proof, doubt place   // the first cell where it must be decimal, and the first where it may be
	doubts       []int32 // the values that were read with it as decimal, for want of proof
}

// marks settles what points and commas mean, on the evidence of the whole file.
type marks struct {
	point, comma   usage
	grouped, truth place // the first cell of each kind
	whole          bool  // some cell has no mark, so a fixed three decimals cannot explain 1.234
}

func (m *marks) of(mark byte) *usage {
	if mark == '.' {
		return &m.point
	}
	return &m.comma
}

func (m *marks) observe(s spelling, at place, index int) error {
	if s.grouped && m.grouped.line == 0 {
		m.grouped = at
	}
	if s.truth {
		m.truth = cmp.Or(m.truth, at)
		return nil
	}
	if s.decimal == 0 {
		m.whole = true
		return nil
	}
	own, other := m.of(s.decimal), m.of(otherMark(s.decimal))
	switch {
	case own.proof.line != 0:
	case s.doubtful:
		if own.doubts = append(own.doubts, int32(index)); own.doubt.line == 0 {
			own.doubt = at
		}
	case other.proof.line != 0:
		return fmt.Errorf("%v has another decimal mark than %s on line %d; use one throughout", at, text.Quote(other.proof.cell), other.proof.line)
	default:
		*own = usage{proof: at}
	}
	return nil
}

// settle corrects the values whose doubtful mark turned out to group thousands.
func (m *marks) settle(values []float64, separator byte) (notes []string, err error) {
	var grouping usage
	switch {
	case m.point.proof.line != 0:
		grouping = m.comma
	case m.comma.proof.line != 0:
		grouping = m.point
	case m.comma.doubt.line != 0:
		return nil, ambiguous(m.comma.doubt, ",")
	case m.point.doubt.line == 0:
	case separator == ';' && m.whole: // where semicolons are usual, so is 1.234 for 1234
		return nil, ambiguous(m.point.doubt, ".")
	case separator == ';', m.whole && (separator == '\t' || separator == oneColumn):
		notes = append(notes, fmt.Sprintf("%v was read with a decimal point; if the point groups thousands, save without it", m.point.doubt))
	}
	for _, index := range grouping.doubts {
		values[index] = math.Round(1000 * values[index])
	}
	if m.grouped.line == 0 {
		m.grouped = grouping.doubt
	}
	if m.grouped.line != 0 {
		notes = append(notes, fmt.Sprintf("%v was read as having a thousands separator", m.grouped))
	}
	if m.truth.line != 0 {
		notes = append(notes, fmt.Sprintf("true and false were read as 1 and 0, from %v", m.truth))
	}
	return notes, nil
}

func ambiguous(at place, mark string) error {
	return fmt.Errorf("%v could be %s or %s; save it with commas between columns, decimal points and no thousands separators",
		at, strings.Replace(at.cell, mark, ".", 1), strings.Replace(at.cell, mark, "", 1))
}
