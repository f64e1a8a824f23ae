package table

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

var grid = []float64{0.5, -2, 1234, 4, 5.25, 6}

// spellings all hold grid. Each has a part of the note that it must give, or none.
var spellings = map[string][2]string{
	"plain":                {"0.5,-2,1234\n4,5.25,6\n"},
	"CRLF":                 {"0.5,-2,1234\r\n4,5.25,6"},
	"CR":                   {"0.5,-2,1234\r4,5.25,6\r\x1a"},
	"tabs":                 {"0.5\t-2\t1234\n4\t5.25\t6\n"},
	"aligned":              {"  0.5    -2  1234\n    4  5.25     6\n"},
	"spaces and tabs":      {"0.5 -2\t1234\n4\t5.25 6\n"},
	"padded":               {"0.5 , -2,\t1234\n4 , 5.25,\t6\n"},
	"bars":                 {"|0.5|-2|1234|\n|4|5.25|6|\n"},
	"decimal commas":       {"0,5;-2;1234\n4;5,25;6\n"},
	"spaced commas":        {"0,5 -2 1234\n4 5,25 6\n"},
	"quoted commas":        {`"0,5","-2",1234` + "\n" + `4,"5,25",6`},
	"declared":             {"sep=;\n0.5;-2;1234\n4;5.25;6\n"},
	"exponents":            {"5e-1,−2,1.234D+03\n+4.,.525E1,6\n"},
	"comments":             {"# a, b; c\n\n0.5,-2,1234\n#####\n% more\n\n4,5.25,6\n\n"},
	"margins":              {",,,,\n,0.5,-2,1234,\n,4,5.25,6,\n,,,,\n"},
	"header":               {"a,b,c\n0.5,-2,1234\n4,5.25,6\n", "line 1 was skipped"},
	"title and header":     {"Scan 3; 12 May, 2024\n\nx 1,x 2,x 3\n0.5,-2,1234\n4,5.25,6\n", "lines 1 to 3"},
	"spaced title":         {"Scan 3\n0.5 -2 1234\n4 5.25 6\n", "line 1 was skipped"},
	"title as wide":        {"Scan of 2024\n0.5 -2 1234\n4 5.25 6\n", "line 1 was skipped"},
	"date":                 {"2024-05-12,,\n0.5,-2,1234\n4,5.25,6\n", "line 1 was skipped"},
	"headed by units":      {"400 nm,500 nm,600 nm\n0.5,-2,1234\n4,5.25,6\n", "line 1 was skipped"},
	"code page":            {"H\xf6he;b;c\n0,5;-2;1\xa0234\n4;5,25;6\n", "Höhe"},
	"pandas":               {",0,1,2\n0,0.5,-2,1234\n1,4,5.25,6\n", "column 1 was skipped"},
	"R's write.csv":        {`"","V1","V2","V3"` + "\n" + `"1",0.5,-2,1234` + "\n" + `"2",4,5.25,6`, "column 1 was skipped"},
	"R's write.table":      {`"V1" "V2" "V3"` + "\n" + `"1" 0.5 -2 1234` + "\n" + `"2" 4 5.25 6`, "column 1 was skipped"},
	"pandas, rows dropped": {",0,1,2\n7,0.5,-2,1234\n3,4,5.25,6\n", "column 1 was skipped"},
	"pandas, float index":  {",a,b,c\n0.25,0.5,-2,1234\n0.75,4,5.25,6\n", "column 1 was skipped"},
	"pandas, saved twice":  {",Unnamed: 0,a,b,c\n0,4,0.5,-2,1234\n1,9,4,5.25,6\n", "column 2 was skipped"},
	"pandas, two levels":   {",,a,b,c\n1,1,0.5,-2,1234\n1,2,4,5.25,6\n", "column 2 was skipped"},
	"pandas, printed":      {"     a     b     c\n9  0.5    -2  1234\n1    4  5.25     6\n", "column 1 was skipped"},
	"dated rows":           {"day,a,b,c\n2024-01-31 12:00:00,0.5,-2,1234\n2024-02-01 12:00:00,4,5.25,6\n", "column 1 was skipped"},
	"R, unquoted":          {"a\tb\tc\n12\t0.5\t-2\t1234\n5\t4\t5.25\t6\n", "column 1 was skipped"},
	"R's write.csv2":       {`"";"a";"b";"c"` + "\n" + `"3";0,5;-2;1234` + "\n" + `"8";4;5,25;6`, "column 1 was skipped"},
	"identifiers":          {"patient_id,a,b,c\n1041,0.5,-2,1234\n977,4,5.25,6\n", "column 1 was skipped"},
	"words between":        {"a,sex,b,c\n0.5,male,-2,1234\n4,female,5.25,6\n", `heading "sex"`},
	"names and words":      {"name,kind,a,b,c,day,note\nAda,x,0.5,-2,1234,1/2/2024,\nBo,y,4,5.25,6,2/2/2024,late\n", `heading "day"`},
	"named rows":           {"row one,0.5,-2,1234\nrow two,4,5.25,6\n", "column 1 was skipped"},
	"remarks":              {"a,b,c,state\n0.5,-2,1234,\n4,5.25,6,checked\n", "column 4 was skipped"},
	"empty row":            {"0.5,-2,1234\n,,\n4,5.25,6\n", "from line 2"},
	"grouped by comma":     {"0.5\t-2\t1,234\n4\t5.25\t6\n", "thousands"},
	"grouped by point":     {"0,5;-2;1.234\n4;5,25;6\n", "thousands"},
	"grouped by space":     {"0,5\t-2\t1 234\n4\t5,25\t6\n", "thousands"},
	"both marks":           {"0,5;-2;1.234,00\n4;5,25;6\n", "thousands"},
}

func TestSpellingsOfOneGrid(t *testing.T) {
	for name, c := range spellings {
		got, err := Parse([]byte(c[0]), Options{})
		if err != nil || got.Rows != 2 || got.Cols != 3 || !slices.Equal(got.Values, grid) {
			t.Errorf("%s: got %v, %v", name, got, err)
		} else if notes := strings.Join(got.Notes, "\n"); !strings.Contains(notes, c[1]) || c[1] == "" && notes != "" {
			t.Errorf("%s: got the notes %q, want %q", name, notes, c[1])
		}
	}
}

var mistakes = map[string]string{
	"1,2\n3,NaN\n":                 `line 2, column 2: "NaN" is not a finite`,
	"nan,nan\n3,4\n":               `line 1, column 1: "nan" is not a finite`,
	"1,2\n-Inf,4\n":                `line 2, column 1: "-Inf" is not a finite`,
	"1,1e999\n":                    `line 1, column 2: "1e999" is not a finite`,
	"NA,NA\n3,4\n":                 `line 1, column 1: "NA" is not a number`,
	"1,2\n#N/A,4\n":                `line 2, column 1: "#N/A"`,
	"1,2\n####,4\n":                `line 2, column 1: "####"`,
	"x,2\n3,4\n":                   `line 1, column 1: "x"`,
	"x 2\n3 4\n":                   `line 1, column 1: "x"`,
	"1O\n2\n":                      `line 1, column 1: "1O"`,
	"1+2j,3+4j\n5j,6j\n":           `line 1, column 1: "1+2j"`,
	"a,b\n1,x\n2,3\n":              `line 2, column 2: "x"`,
	"1,0x1p2\n":                    "is not a number",
	"1;2\n3;1,23,4\n":              "is not a number",
	"1,2\n3,\x1b[2J\n":             `"\x1b[2J"`,
	"1,2\n3,4\nTotal,6\n":          `line 3, column 1: "Total"`,
	"1,,3\n4,5,6\n":                "line 1, column 2 is empty",
	",2,3\n4,5,6\n":                "line 1, column 1 is empty",
	",1,2\n4,5,6\n":                "line 1, column 1 is empty",
	"1,2,\n4,5,6\n":                "line 1, column 3 is empty",
	"1\t2\t3\n4\t\t6\n":            "line 2, column 2 is empty",
	"\"\"\n2\n":                    "line 1, column 1 is empty",
	"1\n\"\"\n2\n":                 "line 2, column 1 is empty",
	"1,2,3\n4,5\n":                 "line 2 has 2 cells but line 1 has 3",
	"1\n2,3,4\n5,6,7\n":            "line 2 has 3 cells but line 1 has 1",
	"1,234;5\n6;7\n":               "could be 1.234 or 1234",
	"1.234;5\n6;7\n":               "could be 1.234 or 1234",
	"1,5;2.5\n":                    "another decimal mark",
	"1 234,2 345\n3 456,4 567\n":   "at its spaces or at its commas",
	"0,1,2,3\n0.1,0.2,0.3,0.4\n":   "column numbers or data",
	"0,1,2\n0.1,0.2,0.3\n":         "column numbers or data",
	"a,b\n1,$2\n3,$4\n":            `"$2" is not a number`,
	"only words\nand more words\n": "no rows of numbers",
	" \n\n":                        "no rows of numbers",
}

func TestMistakesAreNamedWithTheirPosition(t *testing.T) {
	for input, want := range mistakes {
		if got, err := Parse([]byte(input), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", input, got, err, want)
		}
	}
}

func TestWholeNumbersThatCannotBeDecimalsNeedNoNote(t *testing.T) {
	got, err := Parse([]byte("1,10\n0,1\n"), Options{})
	if err != nil || !slices.Equal(got.Values, []float64{1, 10, 0, 1}) || len(got.Notes) > 0 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestJudgementsAreNoted(t *testing.T) {
	grid, list := Options{}, Options{List: true}
	for _, c := range []struct {
		options Options
		input   string
		want    []float64
		note    string
	}{
		{grid, "1,234\n5,678\n", []float64{1, 234, 5, 678}, "read as 2 numbers"},
		{grid, "1,10\n0,25\n", []float64{1, 10, 0, 25}, "read as 2 numbers"},
		{grid, "1,0\n0,25\n", []float64{1, 0, 0, 25}, "read as 2 numbers"},
		{grid, "1,234,567.5\n", []float64{1, 234, 567.5}, "read as 3 numbers"},
		{grid, "1.234;5.678\n", []float64{1.234, 5.678}, "read with a decimal point"},
		{grid, "1.234.567;2\n", []float64{1234567, 2}, "thousands"},
		{grid, "0,1,2\n3,4,5\n", []float64{0, 1, 2, 3, 4, 5}, "read as data"},
		{grid, "a,b\nTRUE,2\nFalse,true\n", []float64{1, 2, 0, 1}, "read as 1 and 0"},
		{grid, "True,2\nFalse,3\n", []float64{1, 2, 0, 3}, "read as 1 and 0"},
		{grid, "y,t\n5,1\n5,2\n7,3\n5,5\n", []float64{5, 1, 5, 2, 7, 3, 5, 5}, "column 2 runs 1, 2, 3"},
		{grid, "a b\n9 1 1\n2 1 1\n7 1 1\n4 1 1\n", []float64{9, 1, 1, 2, 1, 1, 7, 1, 1, 4, 1, 1}, "column 1 runs 9, 2, 7"},
		{grid, "9,10,11\n" + strings.Repeat(".5,.5,.5\n", 3), append([]float64{9, 10, 11}, slices.Repeat([]float64{.5}, 9)...), "heads the columns"},
		{grid, ",2019,2020\n0,5,6\n1,5,6\n2,5,6\n", []float64{5, 6, 5, 6, 5, 6}, "line 1 was skipped"},
		{grid, "9,.5\n2,.5\n7,.5\n4,.5\n", []float64{9, .5, 2, .5, 7, .5, 4, .5}, "column 1 runs 9, 2, 7"},
		{list, "0\n2.5\n", []float64{0, 2.5}, `"0", was read as data`},
		{list, "b\n1,5\n2\n-3,125\n", []float64{1.5, 2, -3.125}, "decimal comma"},
		{list, "1,5\n2,5\n3,5\n", []float64{1.5, 2.5, 3.5}, "decimal comma"},
		{list, "1\n\n3\n", []float64{1, 3}, "from line 2"},
		{list, ",0\n0,5\n1,7\n", []float64{5, 7}, "column 1 was skipped"},
	} {
		got, err := Parse([]byte(c.input), c.options)
		if err != nil || !slices.Equal(got.Values, c.want) || !strings.Contains(strings.Join(got.Notes, "\n"), c.note) {
			t.Errorf("%q: got %v, %v; want %v with the note %q", c.input, got, err, c.want, c.note)
		}
	}
	if got, err := Parse([]byte("1,234\n5,678\n"), Options{List: true}); err == nil {
		t.Errorf("a list that could be decimals or thousands gave %v", got)
	}
}

func TestColumnsKeepTheirNames(t *testing.T) {
	for input, want := range map[string][]string{
		",a,b\n0,1,2\n":                      {"a", "b"},
		"a\tb\n1\t5\t6\n2\t7\t8\n":           {"a", "b"},
		"a,kind,b\n1,x,2\n3,y,4\n":           {"a", "b"},
		"# a b\n1 2\n":                       {"a", "b"},
		"# a,b\n1.5,2\n":                     {"a", "b"},
		`"a, in ""m""",,c` + "\n1,2,3\n":     {`a, in "m"`, "column 2", "c"},
		"Results of the first day\n1 2\n3 4": nil,
		"1,2\n":                              nil,
	} {
		if got, err := Parse([]byte(input), Options{}); err != nil || !slices.Equal(got.Names, want) {
			t.Errorf("%q: got %q, %v; want %q", input, got.Names, err, want)
		}
	}
}

// A grid in any style is read exactly, or refused as ambiguous.
func TestAnyStyleReadsBack(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Map(rapid.IntRange(-99999, 99999), func(n int) float64 { return float64(n) / 1000 }))
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 5).Draw(t, "rows"), rapid.IntRange(2, 5).Draw(t, "cols")
		values := rapid.SliceOfN(value, rows*cols, rows*cols).Draw(t, "values")
		style := rapid.SampledFrom([][2]string{{",", "."}, {", ", "."}, {";", "."}, {";", ","}, {"\t", "."}, {"\t", ","}, {"  ", "."}}).Draw(t, "style")
		end := rapid.SampledFrom([]string{"\n", "\r\n", "\r", "\n\n"}).Draw(t, "end")
		input := rapid.SampledFrom([]string{"", "Results, day 2" + end, strings.Repeat("x"+style[0], cols-1) + "y" + end}).Draw(t, "heading")
		for row := range slices.Chunk(values, cols) {
			var cells []string
			for _, v := range row {
				cells = append(cells, strings.Replace(strconv.FormatFloat(v, 'g', -1, 64), ".", style[1], 1))
			}
			input += strings.Join(cells, style[0]) + end
		}
		got, err := Parse([]byte(input), Options{})
		if style != [2]string{",", "."} && strings.Contains(fmt.Sprint(err), "could be") {
			return
		}
		if err != nil || got.Cols != cols || !slices.Equal(got.Values, values) {
			t.Fatalf("%q: got %v, %v", input, got, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, c := range spellings {
		f.Add([]byte(c[0]), false)
	}
	for input := range mistakes {
		f.Add([]byte(input), true)
	}
	f.Fuzz(func(t *testing.T, data []byte, list bool) {
		got, err := Parse(data, Options{List: list})
		if err != nil {
			return
		}
		notFinite := func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
		if got.Names != nil && len(got.Names) != got.Cols || len(got.Values) == 0 || len(got.Values) != got.Rows*got.Cols || slices.ContainsFunc(got.Values, notFinite) {
			t.Fatalf("got %v", got)
		}
	})
}
