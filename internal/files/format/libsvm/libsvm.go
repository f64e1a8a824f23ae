// Package libsvm reads the format of LIBSVM and SVMlight: a line for each
// example, with its label and then INDEX:VALUE for each feature that is not 0.
package libsvm

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/linops"
)

var example = regexp.MustCompile(`^\s*[-+]?[\d.][-+\d.,eE]*(\s+qid:\d+)?((?:\s+\d+:[-+]?[\w.][-+\w.,]*)*)\s*$`)

// Detect reports whether head starts with examples. A label alone, or with a
// time of day, could be a table's row.
func Detect(head []byte) bool {
	const mostLines = 20
	for lines, rest := 0, string(head); rest != "" && lines < mostLines; {
		var line string
		var ended bool
		if line, rest, ended = text.CutLine(rest); !ended && strings.Count(line, ":") > 1 {
			line = line[:max(strings.LastIndexAny(line, " \t"), 0)] // head may end inside a pair
		}
		if line = uncommented(line); strings.TrimSpace(line) == "" {
			continue
		}
		match := example.FindStringSubmatch(line)
		if match == nil {
			return false
		}
		if match[2] != "" && !timeOfDay.MatchString(match[2]) {
			return true
		}
		lines++
	}
	return false
}

var timeOfDay = regexp.MustCompile(`^\s+\d\d?:[0-5]\d$`)

func uncommented(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return line
}

// List returns the features as the sparse matrix A, and the labels as y.
func List(content string) ([]array.Entry, error) {
	r := reader{a: market.Matrix{RowStart: []int{0}}}
	most := strings.Count(content, ":")
	if err := cmp.Or(limits.Sparse(1, 1, most), limits.Memory(12, most)); err != nil {
		return nil, err
	}
	r.a.Columns, r.a.Values = make([]int32, 0, most), make([]float64, 0, most)
	for number, rest := 1, content; rest != ""; number++ {
		var line string
		var ended bool
		line, rest, ended = text.CutLine(rest)
		if line = strings.TrimSpace(strings.TrimSuffix(uncommented(line), "\x1a")); line == "" {
			continue
		}
		if err := r.readExample(strings.Fields(line)); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		if !ended {
			r.a.Notes = append(r.a.Notes, text.NoLineEnd)
		}
	}
	return r.entries()
}

type reader struct {
	a        market.Matrix // with the file's own indices, until it is all read
	labels   []float64
	fromZero bool
}

func (r *reader) readExample(words []string) error {
	label, err := text.Number(words[0])
	if err != nil {
		return fmt.Errorf("the label %s %w; give each line one, with a decimal point", text.Quote(words[0]), err)
	}
	if r.labels, err = limits.Grow(r.labels, 1, limits.Dimension); err != nil {
		return err
	}
	last := -1
	for _, word := range words[1:] {
		before, after, _ := strings.Cut(word, ":")
		if before == "qid" {
			continue
		}
		index, errIndex := strconv.Atoi(before)
		value, errValue := text.Number(after)
		switch {
		case errIndex != nil || errValue != nil || index < 0:
			return fmt.Errorf("%s is not INDEX:VALUE, with a whole index and a finite value; correct it", text.Quote(word))
		case index >= limits.Dimension:
			return fmt.Errorf("the index %d is over the limit of %d columns; use fewer features", index, limits.Dimension)
		case index <= last:
			return fmt.Errorf("the index %d follows %d; list each feature once, in rising order", index, last)
		case value != 0:
			r.a.Columns, r.a.Values = append(r.a.Columns, int32(index)), append(r.a.Values, value)
		}
		last, r.fromZero = index, r.fromZero || index == 0
	}
	r.a.Rows, r.a.Cols = r.a.Rows+1, max(r.a.Cols, last+1)
	r.labels, r.a.RowStart = append(r.labels, label), append(r.a.RowStart, len(r.a.Values))
	return nil
}

func (r *reader) entries() ([]array.Entry, error) {
	if r.fromZero {
		r.a.Notes = append(r.a.Notes, "it has an index 0, so its features count from 0")
	} else {
		r.a.Cols = max(r.a.Cols-1, 0)
		for i := range r.a.Columns {
			r.a.Columns[i]--
		}
	}
	entry := func(name string, a array.Array) array.Entry {
		return array.Entry{Name: name, Shape: a.Shape, Sparse: a.Sparse != nil, Load: func() (array.Array, error) { return a, nil }}
	}
	return []array.Entry{
		entry("A", array.Array{Shape: linops.Shape{r.a.Rows, r.a.Cols}, Sparse: &r.a}),
		entry("y", array.Array{Shape: linops.Shape{r.a.Rows}, Values: r.labels}),
	}, limits.Sparse(r.a.Rows, r.a.Cols, len(r.a.Values))
}
