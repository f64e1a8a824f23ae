package mps

import (
	"errors"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/market"
	"github.com/saddle/saddle/internal/files/safetext"
)

var inf = math.Inf(1)

const sample = `* every kind of row and bound
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 L  less
 N  profit
 G  more
 E  equal
 E  up
 E  down
 L  l_range
 G  g_range
 N  spare
COLUMNS
    a_1       profit             1.5   less               2.0
    a_1       spare               9.   more              -1D0
    mark      'MARKER'                 'INTORG'
    b         equal                3
    c         up                   4
    mark      'MARKER'                 'INTEND'
    d         down                 5   profit              -2
    e         l_range              6
    f         g_range              7
    g         profit               0   $ empty
    h         profit               0
    i         profit               0
    j         profit               0
RHS
    rhs       less                10   more                20
    rhs       equal               30   profit               7
              up                  40   down                50
    rhs       l_range             60
    other     l_range             99
RANGES
    rng       up                   1   down                -2
    rng       l_range             -3   g_range             -4
BOUNDS
 UP bnd       a_1                  4
 LO bnd       a_1              -1e30
 LI bnd       c                    2
 PL bnd       c
 UP bnd       d                   -1
 FX bnd       e                    3
 FR bnd       f
 MI           g
 BV bnd       h                    1
 UI           i                    8
 LO bnd       j                    2
 SC bnd       j                    5
ENDATA
`

func TestEverySpellingGivesOneProgram(t *testing.T) {
	want := Program{
		Name: "SAMPLE", Maximise: true, Constant: -7,
		Cost:     []float64{1.5, 0, 0, -2, 0, 0, 0, 0, 0, 0},
		RowLower: []float64{-inf, 20, 30, 40, 48, 57, 0},
		RowUpper: []float64{10, inf, 30, 41, 50, 60, 4},
		Lower:    []float64{-inf, 0, 2, -inf, 3, -inf, -inf, 0, 0, 0},
		Upper:    []float64{4, 1, inf, -1, 3, inf, inf, 1, 8, 5},
		A: market.Matrix{
			Rows: 7, Cols: 10, RowStart: []int{0, 1, 2, 3, 4, 5, 6, 7},
			Columns: []int32{0, 0, 1, 2, 3, 4, 5}, Values: []float64{2, -1, 3, 4, 5, 6, 7},
		},
	}
	respell := func(pattern, with string) string { return regexp.MustCompile(pattern).ReplaceAllString(sample, with) }
	for name, content := range map[string]string{
		"fixed": sample, "names with spaces": respell("_", " "), "free": respell(" +", " "), "tabs": respell(" +", "\t"),
		"no indent": respell("(?m)^ +", ""), "CRLF": respell("\n", "\r\n"), "one line of sense": respell("E\n +MAX", "E maximize"),
		"no last line end": strings.TrimSpace(sample),
	} {
		p, err := Read(content)
		if err != nil || !Detect([]byte(content)) {
			t.Fatalf("%s: %v", name, err)
		}
		if len(p.RowNames) != 7 || p.RowNames[1] != "more" || p.ColumnNames[9] != "j" || !strings.Contains(content, p.ColumnNames[0]) || len(p.ColumnNames[0]) != 3 {
			t.Errorf("%s: got the names %q and %q", name, p.RowNames, p.ColumnNames)
		}
		for _, note := range []string{"(4 of 10) were relaxed", "others were dropped", `first, "rhs"`, "between 0 and 1", "negative upper", "semi-continuous"} {
			if !strings.Contains(strings.Join(p.Notes, "\n"), note) {
				t.Errorf("%s: no note says %q in %q", name, note, p.Notes)
			}
		}
		if p.Notes, p.RowNames, p.ColumnNames = nil, nil, nil; !reflect.DeepEqual(*p, want) {
			t.Errorf("%s: got %+v", name, *p)
		}
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range [][3]string{
		{"ENDATA", "QUADOBJ\n b b 1\nENDATA", `line 51: the section "QUADOBJ"`},
		{"ENDATA", "QCMATRIX less\nENDATA", `"QCMATRIX"`},
		{"ENDATA", "ENDATA\nNAME Q\nQMATRIX", `"QMATRIX"`},
		{"'INTORG'", "'SOSORG'", "SOSORG"},
		{"MAX", "UP", "MIN or MAX"},
		{" G  more", " G  less", `second row is called "less"`},
		{" G  more", " X  more", "line 8: a line of ROWS"},
		{"b         equal", "b         eqaul", `no row is called "eqaul"`},
		{"FR bnd       f", "FR bnd       z", `no column is called "z"`},
		{"FR bnd", "XX bnd", `"XX" is no type`},
		{"FR bnd", "UP bnd", "TYPE SET COLUMN VALUE"},
		{"1.5", "1,5", `"1,5" is not a number`},
		{"1.5", "inf", "not a finite number"},
		{"-1e30", " 1e30", `"a_1" has to be infinite`},
		{"other ", "rhs   ", "second value in RHS"},
		{"NAME ", "Minimize ", "not an MPS file"},
	} {
		if _, err := Read(strings.Replace(sample, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v, want an error with %q", c[1], err, c[2])
		}
	}
	for n := strings.Index(sample, "OBJSENSE"); n < len(sample)-1; n++ {
		if _, err := Read(sample[:n]); !errors.Is(err, limits.ErrTruncated) {
			t.Fatalf("cut to %d bytes: got %v", n, err)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	var out strings.Builder
	err := WriteValues(&out, []string{"=A1", `a,"b`, "#\x1b"}, []float64{0.1, -2, 1e-300})
	if want := "name,value\n\"'=A1\",0.1\n\"a,\"\"b\",-2\n\"#\\x1b\",1e-300\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add("ROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n")
	f.Fuzz(func(t *testing.T, content string) {
		p, err := Read(content)
		if err != nil {
			if message := err.Error(); safetext.Terminal(message) != message {
				t.Fatalf("the error %q is not printable", message)
			}
			return
		}
		if len(p.RowLower) != p.A.Rows || len(p.RowNames) != p.A.Rows || len(p.Cost) != p.A.Cols || len(p.ColumnNames) != p.A.Cols ||
			slices.ContainsFunc(slices.Concat(p.Cost, p.RowLower, p.RowUpper, p.Lower, p.Upper), math.IsNaN) {
			t.Fatalf("got %+v", p)
		}
	})
}
