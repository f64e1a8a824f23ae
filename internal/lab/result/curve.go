package result

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
)

// The columns of a curve. Without headings, the first three come in this order.
const (
	iterationColumn = iota
	objectiveColumn
	secondsColumn
	passesColumn
	violationColumn
)

// curveHeadings match a heading in lower case, with only its letters and digits.
var curveHeadings = [...]*regexp.Regexp{
	iterationColumn: regexp.MustCompile(`^(iterations?|iters?|itr?|nit|k|n|steps?|epochs?)$`),
	objectiveColumn: regexp.MustCompile(`^(obj(ective)?(val(ue)?|function)?|cost|loss|energy|value|f|fx|fval|fun|phi|φ)$`),
	secondsColumn:   regexp.MustCompile(`^(seconds?|secs?|s|t|(cpu|wall|run|elapsed)?(time|elapsed)(s|secs?|seconds)?)$`),
	passesColumn:    regexp.MustCompile(`^passes(overa)?$`),
	violationColumn: regexp.MustCompile(`^((constraint)?violation|infeasibility)$`),
}

var (
	notInAHeading = regexp.MustCompile(`[^\pL\d]`)
	curveFileName = regexp.MustCompile(`(?i)\.(csv|tsv|txt|dat)(\.gz)?$`)
)

// IsCurve reports whether a file is named as a table is, and holds no result.
func IsCurve(path string) bool {
	if !curveFileName.MatchString(path) {
		return false
	}
	_, err := Load(path)
	return err != nil
}

// readCurve reads another solver's history. Its gaps are not set.
func readCurve(path string) (lab.Trace, []string, error) {
	table, err := format.ReadMatrix(path)
	if err != nil {
		return nil, nil, err
	}
	// The reader remarks on headings and on a column that counts the rows, which are expected here.
	notes := slices.DeleteFunc(table.Notes, func(note string) bool {
		return strings.Contains(note, "numbers the rows") || table.Names != nil && strings.Contains(note, "skipped as a heading")
	})
	name := safetext.Terminal(path)
	columns, note, err := findColumns(table)
	if note != "" {
		notes = append(notes, name+": "+note)
	}
	var trace lab.Trace
	if err == nil {
		trace, err = curveOf(table.Dense(), columns)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	return trace, notes, nil
}

// findColumns returns where each of a curve's columns is in the table, or −1,
// and a note on any heading that it does not know.
func findColumns(table format.Matrix) (columns []int, note string, err error) {
	var unused []string
	columns = slices.Repeat([]int{-1}, len(curveHeadings))
	inOrder := table.Cols == 2 || table.Cols == 3
	for at, heading := range table.Names {
		plain := notInAHeading.ReplaceAllString(strings.ToLower(heading), "")
		switch column := slices.IndexFunc(curveHeadings[:], func(r *regexp.Regexp) bool { return r.MatchString(plain) }); {
		case column < 0:
			unused = append(unused, text.Quote(heading))
		case columns[column] >= 0:
			return nil, "", fmt.Errorf("the headings %s and %s mean the same; keep one of those columns",
				text.Quote(table.Names[columns[column]]), text.Quote(heading))
		default:
			columns[column], inOrder = at, inOrder && column == at
		}
	}
	switch {
	case columns[iterationColumn] >= 0 && columns[objectiveColumn] >= 0:
		if len(unused) > 0 {
			note = strings.Join(unused, ", ") + " not used; the headings that are read are iteration, objective, seconds, passes and violation"
		}
		return columns, note, nil
	case !inOrder:
		return nil, "", errors.New("a curve needs the columns iteration, objective and optionally seconds; give them in that order, or under those headings")
	}
	for at := range table.Cols {
		columns[at] = at
	}
	if len(unused) > 0 {
		note = "its columns were read in order, as " + strings.Join([]string{"iteration", "objective", "seconds"}[:table.Cols], ", ")
	}
	return columns, note, nil
}

func curveOf(table format.Matrix, columns []int) (lab.Trace, error) {
	trace := make(lab.Trace, table.Rows)
	last := lab.Point{Iteration: -1}
	for i := range trace {
		cell := func(column int, absent float64) float64 {
			if columns[column] < 0 {
				return absent
			}
			return table.Values[i*table.Cols+columns[column]]
		}
		nan := math.NaN()
		iteration := cell(iterationColumn, 0)
		p := lab.Point{
			Iteration: int(iteration), Objective: cell(objectiveColumn, 0), Seconds: cell(secondsColumn, nan),
			Passes: cell(passesColumn, nan), Violation: cell(violationColumn, nan), Tau: nan,
		}
		switch {
		case iteration != math.Trunc(iteration) || iteration < 0 || iteration > math.MaxInt32:
			return nil, fmt.Errorf("row %d has the iteration %g; count in whole numbers from 0 or 1, in the first column or one headed iteration", i+1, iteration)
		case p.Iteration <= last.Iteration:
			return nil, fmt.Errorf("row %d has iteration %d after %d; give one run, with rising iterations", i+1, p.Iteration, last.Iteration)
		case p.Seconds < last.Seconds:
			return nil, fmt.Errorf("row %d has %g seconds after %g; give the total so far, not each iteration's own", i+1, p.Seconds, last.Seconds)
		case p.Passes < last.Passes:
			return nil, fmt.Errorf("row %d has %g passes after %g; give the total so far, not each iteration's own", i+1, p.Passes, last.Passes)
		case p.Violation < 0:
			return nil, fmt.Errorf("row %d has the violation %g; give a norm, which is 0 or more", i+1, p.Violation)
		}
		trace[i], last = p, p
	}
	return trace, nil
}
