package export

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

const awkward = "=1+1 <b>&\\x{%}_|\x1b[2J\uffff"

func example() result.File {
	f := result.File{
		Problem:  result.Problem{Name: "tvl1", Label: "cat.png", Settings: map[string]string{"lambda": "2"}},
		Settings: result.Settings{Tol: 1e-3}, Optimum: result.UnknownOptimum(), Sweep: &result.Sweep{},
	}
	add := func(method string, status solve.Status, iterations int, seconds, passes result.Number) {
		f.Runs = append(f.Runs, result.Run{
			Cell: result.Cell{Method: method}, Status: status, CutShort: status == solve.MaxIter, Iterations: iterations, Seconds: seconds, Passes: passes, Gap: 5e-4,
			Trace: lab.Trace{{Iteration: 1, Passes: 1, Objective: -3, Gap: 1}, {Iteration: iterations, Seconds: float64(seconds), Passes: float64(passes), Gap: 5e-4, Tau: math.NaN()}},
		})
	}
	add("pdhg:tau=1", solve.Converged, 900, 0.9, 900)
	add("admm:inner=bcd,tau=1,p=1", solve.Converged, 150, 0.3, 150)
	add("admm:inner=bcd,tau=1,p=2", solve.Converged, 100, 0.45, 200)
	add("admm:inner=bcd,tau=0.1,p=1", solve.MaxIter, 600, 1.2, 600)
	return f
}

func exported(t *testing.T, kind Kind, format Format, f result.File, o Options) (path, text string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "out."+string(format))
	if err := kind.Save(path, f, o); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, string(data)
}

func ExampleWriteTables() {
	if err := WriteTables(os.Stdout, example(), Text, Options{}); err != nil {
		fmt.Println(err)
	}
	// Output:
	// tvl1 on cat.png, λ = 2, tolerance 0.001
	//
	// Method                      Status     Iterations  Seconds  Passes      Gap  Best by
	// pdhg:tau=1                  converged         900    0.900     900  5.0e-04
	// admm:inner=bcd,tau=1,p=1    converged         150    0.300     150  5.0e-04  seconds, passes
	// admm:inner=bcd,tau=1,p=2    converged         100    0.450     200  5.0e-04  iterations
	// admm:inner=bcd,tau=0.1,p=1  cut short        >600    >1.20    >600  5.0e-04
	//
	// Best by iterations: admm:inner=bcd,tau=1,p=2 (100 iterations, 0.450 s)
	// Best by seconds: admm:inner=bcd,tau=1,p=1 (150 iterations, 0.300 s)
	// Best by passes: admm:inner=bcd,tau=1,p=1 (150 passes, 0.300 s)
	// Cells cut short were far behind another; their costs are lower bounds.
	//
	// Each method at its own best settings
	//
	// Method          Iterations  at       vs PDHG  Seconds  at       vs PDHG  Passes  at       vs PDHG
	// pdhg                   900  τ=1                 0.900  τ=1                  900  τ=1
	// admm:inner=bcd         100  τ=1 p=2     9.0×    0.300  τ=1 p=1     3.0×     150  τ=1 p=1     6.0×
}

func TestTablesKeepTextAsText(t *testing.T) {
	f := example()
	f.Problem.Label, f.Runs[0].Method = "a\nb", awkward
	for format, want := range map[Format]string{
		Text:     `=1+1 <b>&\x{%}_|\x1b[2J`,
		Markdown: `| =1+1 \<b\>\&\\x{%}\_\|\\x1b\[2J`,
		LaTeX:    `=1+1 $<$b$>$\&$\backslash$x$\{$\%$\}$\_$|$$\backslash$x1b{[}2J`,
		CSV:      "\n'=1+1 <b>",
	} {
		_, text := exported(t, Tables, format, f, Options{})
		if text = strings.ReplaceAll(text, `\\ \enspace `, ""); !strings.Contains(text, want) || strings.Contains(text, "\x1b") || strings.Contains(text, "a\nb") {
			t.Errorf("%s lacks %s:\n%s", format, want, text)
		}
	}
	for want, text := range map[string]string{"-3e-7": "-3e-7", "'-a": "-a", "' @a": " @a", "a;'=b": "a;=b", `\t=a`: "\t=a", "'-1+2": "-1+2"} {
		if got := safetext.Spreadsheet(text); got != want {
			t.Errorf("%q becomes %q in CSV, want %q", text, got, want)
		}
	}
}

func TestTraces(t *testing.T) {
	_, text := exported(t, Traces, CSV, example(), Options{})
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) != 9 || strings.Join(records[3], "|") != "admm:inner=bcd,tau=1,p=1|1|0|-3|1|0|0|2||1|tvl1" || records[4][6] != "" {
		t.Errorf("%v\n%s", err, text)
	}
}

// svgText returns the text of an SVG, which must be well formed.
func svgText(t *testing.T, svg string) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}

func TestFigures(t *testing.T) {
	f := example()
	f.Problem.Label = awkward
	for want, kind := range map[string]Kind{"ADMM-optimal BCD τ=1 p=2": Convergence, ">600": HeatMap} {
		_, svg := exported(t, kind, SVG, f, Options{})
		if text := svgText(t, svg); !strings.Contains(text, want) || !strings.Contains(text, `<b>&\x{%}_|\x1b[2J?, λ = 2`) {
			t.Errorf("the SVG lacks %s or its title:\n%s", want, text)
		}
		_, data := exported(t, kind, PNG, f, Options{})
		if size, err := png.DecodeConfig(strings.NewReader(data)); err != nil || size.Width < 1800 {
			t.Errorf("the PNG is %d wide, %v", size.Width, err)
		}
	}
}

func TestPDFHasGreekText(t *testing.T) {
	path, _ := exported(t, HeatMap, PDF, example(), Options{})
	text, err := exec.Command(testenv.Program(t, "pdftotext"), path, "-").Output()
	if err != nil || !strings.Contains(string(text), "τ") || !strings.Contains(string(text), "λ = 2") {
		t.Errorf("%v\n%s", err, text)
	}
}

func TestFiguresSurviveAnyNumbers(t *testing.T) {
	for _, x := range []float64{0, -1, 5e-324, 1e308, math.Inf(1), math.NaN()} {
		f, n := example(), result.Number(x)
		f.Problem.Constrained, f.Settings.Tol = true, 0
		for i := range f.Runs {
			f.Runs[i].Seconds, f.Runs[i].Trace = n, lab.Trace{{Iteration: 1, Seconds: x, Gap: x, Violation: x}}
		}
		for _, o := range []Options{{}, {Metric: result.Seconds}, {Metric: result.Passes}, {Metric: result.Seconds, LogX: true}} {
			for _, kind := range []Kind{Convergence, HeatMap} {
				if _, svg := exported(t, kind, SVG, f, o); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
					t.Errorf("%g with %+v puts a number that is not finite in the SVG", x, o)
				}
			}
		}
	}
}

func TestAFailedExportKeepsTheOldFile(t *testing.T) {
	path, before := exported(t, Convergence, SVG, example(), Options{})
	err := Convergence.Save(path, example().WithoutTraces(), Options{})
	if after, _ := os.ReadFile(path); err == nil || string(after) != before {
		t.Errorf("got %v, and the file changed: %t", err, string(after) != before)
	}
	if _, err := HeatMap.FormatOf("map.jpg"); err == nil || !strings.Contains(err.Error(), ".svg, .png or .pdf") {
		t.Errorf("got %v", err)
	}
}

func TestCurvesKeepTheColoursOfTheirPlaces(t *testing.T) {
	f := example()
	f.Sweep, f.Runs = nil, f.Runs[:3]
	f.Runs[0].Trace = nil
	_, svg := exported(t, Convergence, SVG, f, Options{Places: []int{0, 1, 3}})
	for place, rgb := range Palette {
		if drawn := strings.Contains(svg, fmt.Sprintf("stroke:#%06X", rgb)); drawn != (place == 1 || place == 3) {
			t.Errorf("the colour of place %d is drawn: %t", place, drawn)
		}
	}
}
