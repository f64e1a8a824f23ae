package mps

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

type column struct {
	cost, lower, upper      float64
	bounded, hasLower       bool // by a line of BOUNDS
	integer, semicontinuous bool
}

func (r *reader) readColumn(fields []string) error {
	if len(fields) == 3 && strings.EqualFold(fields[1], "'MARKER'") {
		return r.readMarker(fields[2])
	}
	if len(fields) != 3 && len(fields) != 5 {
		return r.misfit("COLUMN ROW VALUE, and at most one more ROW VALUE")
	}
	at, known := r.columnAt[fields[0]]
	if !known {
		at = len(r.columns)
		if err := makeRoom(at); err != nil {
			return err
		}
		name := strings.Clone(fields[0])
		r.columnAt[name], r.ColumnNames = at, append(r.ColumnNames, name)
		r.columns = append(r.columns, column{upper: math.Inf(1), integer: r.integers})
		r.entries.Cols++
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		row, errRow := r.findRow(pair[0])
		value, errValue := number(pair[1])
		err := cmp.Or(errRow, errValue)
		switch {
		case err != nil:
		case row.kind != 'N':
			err = r.entries.Add(float64(row.at), float64(at), value)
		case pair[0] == r.objective:
			err = r.addCost(at, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addCost(at int, value float64) error {
	c := &r.columns[at]
	if c.cost != 0 {
		r.note("costs that repeat a column were added up")
	}
	if c.cost += value; math.IsInf(c.cost, 0) {
		return fmt.Errorf("the costs of %s add up to infinity; scale them down", text.Quote(r.ColumnNames[at]))
	}
	return nil
}

func (r *reader) readMarker(mark string) error {
	word := strings.ToUpper(strings.Trim(mark, "'"))
	if word != "INTORG" && word != "INTEND" {
		return fmt.Errorf("the marker %s cannot be read; give a linear program, with only INTORG and INTEND", text.Quote(mark))
	}
	r.integers = word == "INTORG"
	return nil
}

func (r *reader) readBound(fields []string) error {
	const form = "TYPE SET COLUMN VALUE"
	if len(fields) < 2 || len(fields) > 4 {
		return r.misfit(form)
	}
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	needsValue := slices.Contains([]string{"UP", "LO", "FX", "LI", "UI"}, kind)
	set := ""
	if _, endsInColumn := r.columnAt[fields[len(fields)-1]]; len(fields) == 3 || len(fields) == 2 && !needsValue && endsInColumn {
		set, fields = fields[0], fields[1:]
	}
	at, known := r.columnAt[fields[0]]
	value := math.Inf(1)
	switch {
	case !known && set == "" && len(fields) == 2 && needsValue, known && len(fields) == 1 && needsValue:
		return r.misfit(form + ", with a column that COLUMNS lists")
	case !known:
		if set == "" {
			fields = fields[len(fields)-1:]
		}
		return fmt.Errorf("no column is called %s; correct the name, or list it under COLUMNS", text.Quote(fields[0]))
	case len(fields) == 2:
		var err error
		if value, err = bound(fields[1]); err != nil {
			return err
		}
	}
	if !r.isFirstSet(set) {
		return nil
	}
	return r.columns[at].setBound(kind, value)
}

func (c *column) setBound(kind string, value float64) error {
	switch kind {
	case "UP", "UI":
		c.upper = value
	case "SC", "SI": // 0, or between the bounds
		if c.upper, c.semicontinuous = value, true; value == 0 {
			c.upper = math.Inf(1)
		}
	case "PL":
		c.upper = math.Inf(1)
	case "LO", "LI":
		c.lower, c.hasLower = value, true
	case "MI":
		c.lower, c.hasLower = math.Inf(-1), true
	case "FX":
		c.lower, c.upper, c.hasLower = value, value, true
	case "FR":
		c.lower, c.upper, c.hasLower = math.Inf(-1), math.Inf(1), true
	case "BV":
		c.lower, c.upper, c.hasLower = 0, 1, true
	default:
		return fmt.Errorf("%s is no type of bound; use UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI", text.Quote(kind))
	}
	c.bounded = true
	c.integer = c.integer || slices.Contains([]string{"BV", "LI", "UI", "SI"}, kind)
	return nil
}

// finishColumns relaxes what is not linear, and follows CPLEX where solvers differ.
func (r *reader) finishColumns() error {
	integers := 0
	for at, c := range r.columns {
		if c.integer {
			integers++
		}
		if c.integer && !c.bounded {
			c.upper = 1
			r.note("an integer column with no bounds was taken to lie between 0 and 1")
		}
		if c.upper < 0 && !c.hasLower {
			c.lower = math.Inf(-1)
			r.note("a column with only a negative upper bound was given no lower bound, in place of 0")
		}
		if c.semicontinuous {
			c.lower, c.upper = min(c.lower, 0), max(c.upper, 0)
			r.note("a semi-continuous column was relaxed to the interval that holds both 0 and its bounds")
		}
		if err := checkBounds("column", r.ColumnNames[at], c.lower, c.upper); err != nil {
			return err
		}
		r.Cost, r.Lower, r.Upper = append(r.Cost, c.cost), append(r.Lower, c.lower), append(r.Upper, c.upper)
	}
	if integers > 0 {
		r.note("its integer columns (%d of %d) were relaxed, and may take fractions", integers, len(r.columns))
	}
	return nil
}
