package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
)

func readPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("docs", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(page), "\r", "")
}

func TestTheCommandsOnTheFormulasPageConverge(t *testing.T) {
	t.Parallel()
	page, folder, script := readPage(t, "formulas.md"), t.TempDir(), ""
	for _, block := range regexp.MustCompile("(?s)```(sh|ini)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		if block[1] == "sh" {
			script += block[2]
		} else if err := os.WriteFile(filepath.Join(folder, "fit.txt"), []byte(block[2]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	shell := exec.Command(testenv.Program(t, "sh"), "-ec", script)
	shell.Dir = folder
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, output)
	}
	split := regexp.MustCompile(`(?m)^(f\(x\)|g\(v\)|v) = .*`).FindAllString(page, -1)
	for _, line := range split {
		if len(split) != 3 || !strings.Contains(string(output), line+"\n") {
			t.Errorf("the page shows %q, but saddle prints:\n%s", line, output)
		}
	}
}

func TestTheProblemsPageHasEveryFormula(t *testing.T) {
	page := readPage(t, "problems.md")
	for _, kind := range problem.Kinds() {
		for _, sample := range kind.Samples {
			spec, _ := problem.Spec{Problem: kind.Name}.OnSample(sample)
			if !strings.Contains(page, "| `"+spec.Objective()+"` |") {
				t.Errorf("%s, %s: the page lacks %s", kind.Name, sample, spec.Objective())
			}
		}
	}
}
