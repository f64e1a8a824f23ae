package octave

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/saddle/saddle/internal/files/format/array"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func variable(name, kind, rest string) string {
	return "# name: " + name + "\n# type: " + kind + "\n" + rest + "\n\n"
}

// forms stores a matrix in each way, under each name.
func forms(rows, cols int, values []float64) (string, []string) {
	size := fmt.Sprintf("# rows: %d\n# columns: %d\n", rows, cols)
	byRow, byColumn, triples := size, fmt.Sprintf("# ndims: 2\n %d %d\n", rows, cols), ""
	for row := range slices.Chunk(values, cols) {
		byRow += " " + strings.Trim(fmt.Sprint(row), "[]") + "\n"
	}
	for col := range cols {
		for row := range rows {
			byColumn += fmt.Sprintln("", values[row*cols+col])
			triples += fmt.Sprintln(row+1, col+1, values[row*cols+col])
		}
	}
	words := func(name string) string { return variable(name, "string", "# elements: 1\n# length: 3\n1 2") }
	pair := "# rows: 1\n# columns: 2\n" + words("<cell-element>") + variable("<cell-element>", "matrix", byRow)
	return "# Created by Octave\n" + variable("A", "global matrix", byRow) + words("t") + variable("N", "float matrix", byColumn) +
			variable("S", "sparse matrix", fmt.Sprintf("# nnz: %d\n", len(values))+size+triples) +
			variable("h", "function handle", "@<anonymous>\n@(x) x + k\n# length: 1\n"+variable("k", "scalar", "1")) +
			variable("s", "scalar struct", "# ndims: 2\n 1 1\n# length: 2\n"+words("t")+variable("a", "matrix", byRow)) +
			variable("many", "struct", "# ndims: 2\n 1 2\n# length: 1\n"+variable("a", "cell", pair)) + variable("c", "cell", pair),
		[]string{"A", "N", "S", "s.a", "many.2.a", "c.2"}
}

func TestEveryFormReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "cols")
		want := rapid.SliceOfN(rapid.Float64(), rows*cols, rows*cols).Draw(t, "values")
		content, names := forms(rows, cols, want)
		content = strings.ReplaceAll(content, "\n", rapid.SampledFrom([]string{"\n", "\r\n", " \n"}).Draw(t, "end"))
		entries, err := List(content)
		if entries = array.Usable(entries); err != nil || !Detect([]byte(content)) || len(entries) != len(names) {
			t.Fatalf("got %v, %v", entries, err)
		}
		for i, e := range entries {
			if a, err := e.Load(); err != nil || e.Name != names[i] || !slices.Equal(a.Shape, []int{rows, cols}) || !slices.Equal(a.Dense(), want) {
				t.Fatalf("%s: got %s, %v, %v", names[i], e.Name, a, err)
			}
		}
	})
}

func load(content string) (array.Array, error) {
	entries, err := List(content)
	if err != nil {
		return array.Array{}, err
	}
	e, err := array.Pick(entries, "")
	if err != nil {
		return array.Array{}, err
	}
	return e.Load()
}

var shortForms = map[string][]float64{
	variable("a", "uint8 scalar", "7"):                                {7},
	variable("a", "bool", "1"):                                        {1},
	variable("a", "double_range", "# base, limit, increment\n5 0 -2"): {5, 3, 1},
	variable("a", "diagonal matrix", "# rows: 2\n# columns: 3\n4\n5"): {4, 0, 0, 0, 5, 0},
}

func TestShortForms(t *testing.T) {
	for content, want := range shortForms {
		if a, err := load(content); err != nil || !slices.Equal(a.Dense(), want) {
			t.Errorf("%q: got %v, %v", content, a, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	const size = "# rows: 1\n# columns: 2\n"
	for want, content := range map[string]string{
		"cut short":               variable("a", "matrix", size+"1"),
		"has 3 numbers, not 2":    variable("a", "matrix", size+"1 2 3"),
		"does not give its rows":  variable("a", "matrix", "1 2"),
		"only a complex sparse":   variable("a", "sparse complex matrix", "# nnz: 1\n"+size+"1 1 (3,4)"),
		"outside the 1×2":         variable("a", "sparse matrix", "# nnz: 1\n"+size+"2 1 5"),
		"over the limit":          variable("a", "matrix", "# rows: 99999\n# columns: 99999\n"),
		"nests them over 32 deep": strings.Repeat(variable("c", "cell", "# rows: 1\n# columns: 1"), 40),
	} {
		if _, err := load(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzList(f *testing.F) {
	content, _ := forms(2, 2, []float64{1, 0, 3, 4})
	f.Add(content)
	for content := range shortForms {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		entries, _ := List(content)
		for _, e := range array.Usable(entries) {
			if a, err := e.Load(); err == nil && a.Sparse == nil && len(a.Values) != a.Shape.Size() {
				t.Fatalf("got %v", a)
			}
		}
	})
}
