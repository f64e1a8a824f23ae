package market

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/saddle/saddle/internal/files/format/limits"
)

func init() { _ = flag.Set("rapid.seed", "1") }

const (
	start   = "%%MatrixMarket matrix "
	general = start + "coordinate real general\n"
)

func read(input string) (Matrix, error) {
	listing, err := Read(iotest.OneByteReader(strings.NewReader(input)))
	if err != nil {
		return Matrix{}, err
	}
	return listing.Compress()
}

// dense also checks what Matrix promises.
func dense(t interface{ Fatalf(string, ...any) }, m Matrix) []float64 {
	values := make([]float64, m.Rows*m.Cols)
	for i := range m.Rows {
		for at := m.RowStart[i]; at < m.RowStart[i+1]; at++ {
			v := m.Values[at]
			if at > m.RowStart[i] && m.Columns[at] <= m.Columns[at-1] || int(m.Columns[at]) >= m.Cols || v == 0 || math.IsNaN(v-v) {
				t.Fatalf("entry %d is out of place in %v", at, m)
			}
			values[i*m.Cols+int(m.Columns[at])] = v
		}
	}
	return values
}

var forms = map[string][]float64{
	general + "% note\n\n2 3 2\n2 1 -.5\n\n1 3 1.5D+01 % note\n":               {0, 0, 15, -0.5, 0, 0},
	general + "1 2 4\n1 2 1\n1 1 3\n1 2 2\n1 1 -3\n":                           {0, 3},
	general + "1 1 1\n1 1 0.25-100\n":                                          {0.25e-100},
	general + "1 2 0\n":                                                        {0, 0},
	"\n%%matrixmarket MATRIX Coordinate Integer General\r\n1 1 1\r1\t1\t7\r\n": {7},
	start + "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n":                  {1, 1, 1, 0},
	start + "coordinate real symmetric\n2 2 1\n1 2 5\n":                        {0, 5, 5, 0},
	start + "coordinate real skew-symmetric\n2 2 1\n2 1 5\n":                   {0, -5, 5, 0},
	start + "array real general\n2 3\n1\n2\n3\n0\n5\n6\n":                      {1, 3, 5, 2, 0, 6},
	start + "array integer symmetric\n3 3\n1\n2\n3\n4\n5\n6\n":                 {1, 2, 3, 2, 4, 5, 3, 5, 6},
	start + "array real skew-symmetric\n3 3\n1\n2\n3\n":                        {0, -1, -2, 1, 0, -3, 2, 3, 0},
}

func TestForms(t *testing.T) {
	for input, want := range forms {
		if m, err := read(input); err != nil || !slices.Equal(dense(t, m), want) {
			t.Errorf("%q: got %v, %v; want %v", input, m, err, want)
		}
	}
}

var mistakes = map[string]string{
	start + "coordinate complex general\n1 1 1\n1 1 1 2\n":     "complex",
	start + "coordinate real\n":                                "banner must read",
	start + "array pattern general\n1 1\n":                     "cannot be a pattern",
	start + "array real general\n2 2\n1 2\n3 4\n":              "column by column",
	start + "array real general\n20000 20000\n":                "over the limit",
	start + "coordinate real symmetric\n2 3 0\n":               "cannot be symmetric",
	start + "coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n": "both sides of the diagonal",
	start + "coordinate real skew-symmetric\n2 2 1\n1 1 5\n":   "on its diagonal",
	start + "coordinate pattern general\n2 2 1\n1 1 5\n":       "line 3: the line does not fit",
	general + "2 2 1\n0 1 5\n":                                 `line 3: the row "0"`,
	general + "2 2 1\n1 3 5\n":                                 `line 3: the column "3"`,
	general + "2 2 1\n18446744073709551617 1 5\n":              "line 3: the row",
	general + "2 2 1\r\n1 1 nan\r\n":                           `line 3: "nan" is not a finite`,
	general + "2 2 1\n1 1 1,5\n":                               "decimal point",
	general + "2 2 1\n1 1 1\n2 2 1\n":                          "line 4: there are more entries",
	general + "2 2 2\n1 1 1e308\n1 1 1e308\n":                  "infinity",
	general + "2 2 200000000\n1 1 1\n":                         "entry 2 of 200000000 is missing",
	general + "2 2 300000000\n":                                "over the limit",
	general + "2000000000 2 1\n":                               "over the limit",
	general + "2 99999999999999999999 1\n":                     "over every limit",
	general + "0 0 0\n":                                        "empty",
	general + "2 -2 1\n":                                       "not a count",
}

func TestMistakes(t *testing.T) {
	for input, want := range mistakes {
		if m, err := read(input); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", input, m, err, want)
		}
	}
}

func TestNoCutGoesUnreported(t *testing.T) {
	const whole = general + "2 2 2\n1 1 1.5\n2 2 2.25\n"
	for n := range len(whole) {
		if m, err := read(whole[:n]); err == nil && len(m.Notes) == 0 {
			t.Errorf("%q passed for whole", whole[:n])
		}
	}
	if _, err := read(general + "2 2 2\n1 1"); !errors.Is(err, limits.ErrTruncated) {
		t.Errorf("a cut within a line gave %v", err)
	}
}

func TestEntriesInAnyOrderAddUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols, count := rapid.IntRange(1, 6).Draw(t, "rows"), rapid.IntRange(1, 6).Draw(t, "cols"), rapid.IntRange(0, 40).Draw(t, "count")
		input, want := fmt.Sprintf("%s%d %d %d\n", general, rows, cols, count), make([]float64, rows*cols)
		for range count {
			at, v := rapid.IntRange(0, len(want)-1).Draw(t, "at"), rapid.Float64Range(-1e9, 1e9).Draw(t, "value")
			input += fmt.Sprintf("%d %d %g\n", at/cols+1, at%cols+1, v)
			want[at] += v
		}
		if m, err := read(input); err != nil || !slices.Equal(dense(t, m), want) {
			t.Fatalf("got %v, %v; want %v", m, err, want)
		}
	})
}

func FuzzRead(f *testing.F) {
	for input := range forms {
		f.Add(input)
	}
	for input := range mistakes {
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		listing, err := Read(strings.NewReader(input))
		if err != nil || listing.Rows*listing.Cols > 1<<16 {
			return
		}
		if m, err := listing.Compress(); err == nil {
			dense(t, m)
		}
	})
}
