package export

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
)

// latexSamples are the widest, longest and oddest tables that results give.
func latexSamples() map[string]result.File {
	race := example()
	race.Sweep, race.Problem.Label = nil, "κ=10"
	constrained := example()
	constrained.Sweep, constrained.Problem.Constrained = nil, true
	constrained.Runs[1].Method = "admm:inner=multigrid,tau=0.00012345,p=20,ridge=0.001,overstep=1.25,form=admm"
	constrained.Runs[0].Status, constrained.Runs[0].Iterations, constrained.Runs[2].Tol = solve.MaxIter, 100_000_000, new(1e-8)

	long := example()
	long.Problem.Constrained = true
	for i := range 120 {
		run := long.Runs[i%3]
		run.Method, run.Variant = fmt.Sprintf("admm:inner=proxgrad,tau=%d,p=%d", 1+i%20, 1+i/20), result.Variant{Lambda: 0.0125, Size: 1024}
		long.Runs = append(long.Runs, run)
	}

	odd := example()
	every := "Dvořák Åsa Ærø façade 漢字 Ж 🙂 ą !` ?` -- \"a\" \x00"
	for r := range rune(0x2300) {
		if r > ' ' && r <= unicode.MaxLatin1 || latexText[r] != "" || latexMath[r] != "" {
			every += string(r)
		}
	}
	odd.Sweep, odd.Problem.Label = nil, every
	odd.Runs[1].Method, odd.Runs[2].Method, odd.Runs[3].Method = strings.ReplaceAll(every, ":", ""), strings.Repeat("W", 60), "[*"+awkward
	return map[string]result.File{"race": race, "constrained": constrained, "sweep": example(), "long": long, "odd": odd, "empty": {}}
}

func TestLaTeXCompilesAndFitsAnArticle(t *testing.T) {
	pdflatex := testenv.Program(t, "pdflatex")
	var body strings.Builder
	for name, f := range latexSamples() {
		_, table := exported(t, Tables, LaTeX, f, Options{})
		fmt.Fprintf(&body, "\\typeout{Table %s}\n%s\n", name, table)
		// The comments are meant for a caption, so they must compile too.
		for _, comment := range regexp.MustCompile(`(?m)^% (.*)`).FindAllStringSubmatch(table, -1) {
			fmt.Fprintf(&body, "\\setbox0\\hbox{%s}\n", comment[1])
		}
	}
	for _, size := range []string{"10pt", "11pt", "12pt"} {
		dir := t.TempDir()
		document := "\\documentclass[" + size + "]{article}\n\\begin{document}\n" + body.String() + "\\end{document}\n"
		if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(document), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := exec.Command(pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
		cmd.Dir = dir
		if log, err := cmd.Output(); err != nil || strings.Contains(string(log), "Overfull") {
			t.Errorf("at %s: %v\n%s", size, err, log)
		}
	}
}

func TestLaTeXKeepsEveryRowAndColumn(t *testing.T) {
	samples := latexSamples()
	_, race := exported(t, Tables, LaTeX, samples["race"], Options{})
	if strings.Count(race, `\noindent`) != 1 || !strings.Contains(race, `$\kappa$=10`) || !strings.Contains(race, "ADMM-optimal BCD") {
		t.Errorf("want one tabular with its text in words:\n%s", race)
	}
	table := runsTable(samples["long"], LaTeX)
	cells := 0
	for _, part := range table.splitColumns(lineWidth) {
		for _, page := range part.splitRows(leastText) {
			cells += len(page.Rows) * (len(page.Columns) - 1)
		}
	}
	if want := len(table.Rows) * (len(table.Columns) - 1); cells != want {
		t.Errorf("the parts have %d cells, want %d", cells, want)
	}
}
