package mps

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

type row struct {
	kind            byte // N, E, L or G
	at              int  // in A, unless it is of kind N
	side, span      float64
	hasSide, ranged bool
}

func (r *reader) readRow(fields []string) error {
	if len(fields) != 2 || len(fields[0]) != 1 || !strings.ContainsAny(fields[0], "NELGnelg") {
		return r.misfit("N, E, L or G, and a name")
	}
	kind, name := strings.ToUpper(fields[0])[0], strings.Clone(fields[1])
	if _, taken := r.rowAt[name]; taken {
		return fmt.Errorf("a second row is called %s; rename it", text.Quote(name))
	}
	if err := makeRoom(len(r.rows)); err != nil {
		return err
	}
	r.rowAt[name], r.rows = len(r.rows), append(r.rows, row{kind: kind, at: len(r.RowNames)})
	switch {
	case kind != 'N':
		r.RowNames = append(r.RowNames, name)
		r.entries.Rows++
	case r.objective == "":
		r.objective = name
	default:
		r.note("of its rows of kind N, the first, %s, is the objective, and the others were dropped", text.Quote(r.objective))
	}
	return nil
}

func (r *reader) findRow(name string) (*row, error) {
	at, known := r.rowAt[name]
	if !known {
		return nil, fmt.Errorf("no row is called %s; correct the name, or list it under ROWS", text.Quote(name))
	}
	return &r.rows[at], nil
}

// readSides reads a line of RHS or RANGES, where the set's name may be left out.
func (r *reader) readSides(fields []string) error {
	if len(fields) < 2 || len(fields) > 5 {
		return r.misfit("SET ROW VALUE, and at most one more ROW VALUE")
	}
	set := ""
	if len(fields)%2 == 1 {
		set, fields = fields[0], fields[1:]
	}
	used := r.isFirstSet(set)
	for pair := range slices.Chunk(fields, 2) {
		row, errRow := r.findRow(pair[0])
		value, errValue := bound(pair[1])
		if err := cmp.Or(errRow, errValue); err != nil {
			return err
		}
		to, given := &row.side, &row.hasSide
		if r.section == "RANGES" {
			to, given = &row.span, &row.ranged
		}
		switch {
		case !used:
		case *given:
			return fmt.Errorf("the row %s has a second value in %s; remove one", text.Quote(pair[0]), r.section)
		default:
			*to, *given = value, true
		}
	}
	return nil
}

func (w row) bounds() (lower, upper float64) {
	span := math.Inf(1)
	if w.ranged || w.kind == 'E' {
		span = math.Abs(w.span)
	}
	switch below := w.kind == 'L' || w.kind == 'E' && w.span < 0; {
	case below && math.IsInf(span, 1):
		return -span, w.side
	case below:
		return w.side - span, w.side
	case math.IsInf(span, 1):
		return w.side, span
	}
	return w.side, w.side + span
}

func (r *reader) finishRows() error {
	for _, row := range r.rows {
		if row.kind == 'N' {
			continue
		}
		lower, upper := row.bounds()
		if err := checkBounds("row", r.RowNames[row.at], lower, upper); err != nil {
			return err
		}
		r.RowLower, r.RowUpper = append(r.RowLower, lower), append(r.RowUpper, upper)
	}
	if r.objective == "" {
		r.note("it has no row of kind N, so its objective is 0")
		return nil
	}
	r.Constant = 0 - r.rows[r.rowAt[r.objective]].side // the constant has changed sides
	if math.IsInf(r.Constant, 0) {
		return errors.New("the objective's constant is infinite; correct it under RHS")
	}
	return nil
}
