// Package octave reads the text that Octave's save writes by default. Each
// variable is some lines such as "# name: A" and "# rows: 2", then its numbers.
package octave

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/array"
	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/linops"
)

var (
	start       = regexp.MustCompile(`(?:^|[\r\n])\s*[#%] name: \S+\s+[#%] type: [a-z0-9_ ]+\s`)
	keywordLine = regexp.MustCompile(`^[#%] *([a-z]+): *(.*)$`)
)

// Detect reports whether head holds the start of a variable.
func Detect(head []byte) bool { return start.Match(head) }

// record is a variable, a field or a cell. Those of a struct or a cell array follow it.
type record struct {
	line     int // of its name
	keywords map[string]string
	body     string // from its name to the next record's
}

// List returns the file's arrays, with those inside structs and cells.
func List(content string) ([]array.Entry, error) {
	records, err := split(content)
	w := walker{records: records}
	for err == nil && len(w.records) > 0 {
		err = w.visit("", 0)
	}
	return w.entries, err
}

func split(content string) ([]record, error) {
	var records []record
	for number, rest := 1, content; rest != ""; number++ {
		from := rest
		var line string
		line, rest, _ = text.CutLine(rest)
		if line = strings.TrimSpace(line); line == "" || line[0] != '#' && line[0] != '%' {
			continue
		}
		match := keywordLine.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		if match[1] == "name" {
			if len(records) == array.MaxEntries {
				return nil, array.ErrTooMany
			}
			if n := len(records); n > 0 {
				records[n-1].body = strings.TrimSuffix(records[n-1].body, from)
			}
			records = append(records, record{number, map[string]string{}, from})
		}
		if n := len(records); n > 0 {
			records[n-1].keywords[match[1]] = match[2]
		}
	}
	return records, nil
}

type walker struct {
	records []record // those not visited yet
	entries []array.Entry
}

// visit takes the next record. Name is what to call it, if not by its own name.
func (w *walker) visit(name string, depth int) error {
	switch {
	case len(w.records) == 0:
		return limits.ErrTruncated
	case depth > array.MaxDepth:
		return array.ErrTooMany
	}
	r := w.records[0]
	w.records = w.records[1:]
	e := array.Entry{Name: cmp.Or(name, r.keywords["name"]), Complex: r.isComplex()}
	switch kind := r.kind(); {
	case kind == "scalar struct", kind == "struct", kind == "class":
		return w.visitFields(r, e.Name, depth)
	case kind == "cell":
		return w.visitCells(r, depth, func(i, _ int) string { return e.Name + "." + strconv.Itoa(i) })
	case kind == "function handle" && r.keywords["length"] != "": // the values that it captured follow
		listed := len(w.entries)
		err := w.visitFields(r, e.Name, depth)
		e.Other = "a function"
		w.entries = append(w.entries[:listed], e)
		return err
	case strings.Contains(kind, "string"):
		e.Other = "text"
	case r.isComplex() && (strings.Contains(kind, "sparse") || strings.Contains(kind, "diagonal")):
		e.Other = "a complex sparse matrix"
	default:
		if err := r.describe(&e); err != nil {
			return err
		}
	}
	w.entries = append(w.entries, e)
	return nil
}

// visitFields takes a struct's fields. In an array of structs, each is a cell array.
func (w *walker) visitFields(r record, name string, depth int) error {
	fields, err := r.integer("length")
	for ; err == nil && fields > 0; fields-- {
		if len(w.records) == 0 {
			return limits.ErrTruncated
		}
		next := w.records[0]
		field := "." + next.keywords["name"]
		if r.kind() == "scalar struct" || next.kind() != "cell" {
			err = w.visit(name+field, depth+1)
			continue
		}
		w.records = w.records[1:]
		err = w.visitCells(next, depth, func(i, count int) string {
			if count == 1 {
				return name + field
			}
			return name + "." + strconv.Itoa(i) + field
		})
	}
	return err
}

func (w *walker) visitCells(r record, depth int, name func(i, count int) string) error {
	shape, err := r.shape()
	for i := 1; err == nil && i <= shape.Size(); i++ {
		err = w.visit(name(i, shape.Size()), depth+1)
	}
	return err
}

func (r record) kind() string { return strings.TrimPrefix(r.keywords["type"], "global ") }

func (r record) isComplex() bool { return strings.Contains(r.kind(), "complex") }

func (r record) damaged(what string) error {
	return fmt.Errorf("the variable on line %d %s; save it again", r.line, what)
}

func (r record) integer(keyword string) (int, error) {
	n, err := strconv.Atoi(r.keywords[keyword])
	if err != nil || n < 0 {
		return 0, r.damaged("does not give its " + keyword)
	}
	return n, nil
}

// shape comes from the keywords rows and columns, or from the ndims numbers that start the body.
func (r record) shape() (linops.Shape, error) {
	if _, listed := r.keywords["ndims"]; !listed {
		rows, err := r.integer("rows")
		if err != nil {
			return nil, err
		}
		cols, err := r.integer("columns")
		return linops.Shape{rows, cols}, err
	}
	axes, err := r.integer("ndims")
	if err != nil || axes > array.MaxAxes {
		return nil, r.damaged("does not give its shape")
	}
	lengths, err := r.numbers(axes, false)
	shape := make(linops.Shape, len(lengths))
	for i, length := range lengths {
		if shape[i] = int(length); shape[i] < 0 || float64(shape[i]) != length {
			return nil, r.damaged("does not give its shape")
		}
	}
	return shape, err
}
