package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/files/format/text"
)

// ErrMissing marks the error for a value that is missing or NaN.
var ErrMissing = errors.New("a value is missing")

// MissingError is an ErrMissing that says where.
type MissingError string

func (e MissingError) Error() string { return string(e) }

// Is makes the error match ErrMissing.
func (MissingError) Is(target error) bool { return target == ErrMissing }

func (p place) empty() error {
	return MissingError(fmt.Sprintf("line %d, column %d is empty; fill it in, with 0 if that is meant", p.line, p.column))
}

// standIn returns the value of a cell that holds no finite number, if the
// options allow it one. Cause is why it could not be parsed.
func (l *layout) standIn(at place, cause error) (float64, error) {
	value, err := text.Float(at.cell)
	infinite := err == nil && math.IsInf(value, 0)
	missing := !infinite && (isMissing(at.cell) || slices.Contains([]string{"", "?", "-", "."}, at.cell))
	unwanted := l.options.Column != "" && at.column-1 != l.picked
	switch {
	case missing && (unwanted || l.options.NaN || l.options.DropMissing):
		return math.NaN(), nil
	case unwanted, infinite && l.options.Infinite:
		return value, nil
	case at.cell == "":
		return 0, at.empty()
	}
	err = fmt.Errorf("%v %w; correct it, or remove its row or column", at, cause)
	if missing {
		err = MissingError(err.Error())
	}
	return 0, err
}

func (t *Table) dropMissing() error {
	kept := t.Values[:0]
	for row := range slices.Chunk(t.Values, t.Cols) {
		if !slices.ContainsFunc(row, math.IsNaN) {
			kept = append(kept, row...)
		}
	}
	rows := len(kept) / t.Cols
	switch {
	case rows == 0:
		return errors.New("every row has a missing value, so none is left; remove the emptiest columns")
	case rows < t.Rows:
		t.Notes = append(t.Notes, fmt.Sprintf("rows with a missing value (%d of %d) were dropped", t.Rows-rows, t.Rows))
	}
	t.Rows, t.Values = rows, kept
	return nil
}
