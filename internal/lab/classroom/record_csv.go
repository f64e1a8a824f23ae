package classroom

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/files/safetext"
)

var tableColumns = []string{"name", "key", "kind", "topic", "question", "answer", "try", "right", "place", "passes", "iterations"}

// writeCSV writes each student's answers, and then their best entry in each challenge.
func (c savedClass) writeCSV(w io.Writer) error {
	rows := [][]string{tableColumns}
	for _, s := range c.Students {
		for _, row := range append(s.answerRows(), c.entryRows(s.Number)...) {
			row = append([]string{s.Name, s.Key}, row...)
			for i, field := range row {
				row[i] = safetext.Spreadsheet(field)
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (s savedStudent) answerRows() (rows [][]string) {
	shortestFirst := func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) } // so numbers are in order
	for _, key := range slices.SortedFunc(maps.Keys(s.Progress.Lessons), shortestFirst) {
		lesson := s.Progress.Lessons[key]
		for _, a := range lesson.Answers() {
			for try, chosen := range a.Chosen {
				right := "" // not yet known
				if a.Right != "" {
					right = strconv.FormatBool(chosen == a.Right)
				}
				rows = append(rows, []string{"answer", lesson.Title, a.Question, chosen, strconv.Itoa(try + 1), right, "", "", ""})
			}
		}
	}
	return rows
}

func (c savedClass) entryRows(student int) (rows [][]string) {
	for i, challenge := range c.Challenges {
		if at := slices.IndexFunc(challenge.Board, func(e savedEntry) bool { return e.Student == student }); at >= 0 {
			e, task := challenge.Board[at], fmt.Sprintf("%s on %s, to %g", challenge.Title, challenge.Input, challenge.Tol)
			rows = append(rows, []string{
				"entry", fmt.Sprint("Challenge ", i+1), task, e.Method, "", "",
				strconv.Itoa(at + 1), strconv.FormatFloat(e.Passes, 'f', 1, 64), strconv.Itoa(e.Iterations),
			})
		}
	}
	return rows
}
